// Scalars and coordinates as integers, and runs of their bits.
#pragma once

#include "field/fq.h"
#include "field/fr.h"

INLINE u256 fr_integer(fr a) {
    return mont_to_integer(fr_limbs(a), &FR_MODULUS);
}

INLINE u256 fq_integer(fq a) {
    return mont_to_integer(fq_limbs(a), &FQ_MODULUS);
}

// `count` bits, at most 64, from bit `first` on. Those past the last are 0.
INLINE uint64_t u256_bits(u256 a, unsigned first, unsigned count) {
    unsigned limb = first / 64;
    u128 low = limb < 4 ? a.limb[limb] : 0;
    u128 high = limb < 3 ? a.limb[limb + 1] : 0;
    return (uint64_t)((high << 64 | low) >> first % 64 & (((u128)1 << count) - 1));
}

// The same for up to 256 bits, reduced to a scalar.
fr fr_from_bits(u256 a, unsigned first, unsigned count);

static inline fr fr_power_of_two(unsigned exponent) {
    return fr_pow(fr_from_u64(2), exponent);
}

static inline fr fr_from_i64(int64_t number) {
    return number < 0 ? fr_neg(fr_from_u64(-(uint64_t)number)) : fr_from_u64((uint64_t)number);
}
