// Scalars as signed digits. Negating a point is free, so a sign is as good as a bit.
#pragma once

#include "field/fr.h"

// A magnitude is below r / 2 < 2^253, and signed digits need one bit more.
enum { SCALAR_BITS = 254 };

INLINE unsigned digits_bit_length(u256 number) {
    for (unsigned i = 4; i-- > 0;) {
        if (number.limb[i]) {
            return 64 * i + 64 - (unsigned)__builtin_clzll(number.limb[i]);
        }
    }
    return 0;
}

// Booth's digit for a window of `width` bits: the window read in two's complement, plus the bit
// below it. `bits` starts with that bit. The digit is at most 2^(width - 1) in size, and windows
// that tile the number, of whatever widths, add up to it with no carry between them.
INLINE int32_t digits_booth(uint64_t bits, unsigned width) {
    int64_t window = (int64_t)(bits << (63 - width)) >> (63 - width);
    return (int32_t)((window + 1) >> 1);
}

// 64 bits from `start` on, of the number whose limbs are `low` and then `high`.
INLINE uint64_t digits_bits_from(uint64_t low, uint64_t high, unsigned start) {
    return low >> start | high << 1 << (63 - start);
}
