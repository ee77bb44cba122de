// The scalar field of BN254. Elements are passed by value, and are always fully reduced.
#pragma once

#include "base/bytes.h"
#include "base/random.h"
#include "field/montgomery.h"

// x * 2^256 mod r, in little-endian limbs. All zero bytes are 0.
typedef struct {
    uint64_t limb[4];
} fr;

enum { FR_BYTES = 32 };

// These and QUOTIENT_FACTOR are from tools/constants.py.
static const modulus FR_MODULUS = {
    .p = {{0x43e1f593f0000001, 0x2833e84879b97091, 0xb85045b68181585d, 0x30644e72e131a029}},
    .one = {{0xac96341c4ffffffb, 0x36fc76959f60cd29, 0x666ea36f7879462e, 0x0e0a77c19a07df2f}},
    .one_squared = {{0x1bb8e645ae216da7, 0x53fe3ab1e35c59e3, 0x8c49833d53bb8085,
                     0x0216d0b17f4e44a5}},
    .negated_inverse = 0xc2e1f593efffffff,
};
static const fr FR_ZERO = {{0}};
static const fr FR_ONE = {
    {0xac96341c4ffffffb, 0x36fc76959f60cd29, 0x666ea36f7879462e, 0x0e0a77c19a07df2f}};

// For an integer s below 2^40 p, the top 52 bits of (s / 2^250) * QUOTIENT_FACTOR, as a product of
// 104 bits, fall short of s / p by less than 2. It is 2^302 / p, rounded down.
#define QUOTIENT_FACTOR UINT64_C(0x15291d18988e8)

// The same limbs under the other type: neither leaves Montgomery form.
INLINE u256 fr_limbs(fr a) {
    return LIMBS_AS(u256, a);
}

INLINE fr fr_of_limbs(u256 a) {
    return LIMBS_AS(fr, a);
}

INLINE fr fr_add(fr a, fr b) {
    return fr_of_limbs(mont_add(fr_limbs(a), fr_limbs(b), &FR_MODULUS));
}

INLINE fr fr_sub(fr a, fr b) {
    return fr_of_limbs(mont_sub(fr_limbs(a), fr_limbs(b), &FR_MODULUS));
}

INLINE fr fr_neg(fr a) {
    return fr_sub(FR_ZERO, a);
}

INLINE fr fr_mul(fr a, fr b) {
    return fr_of_limbs(mont_mul(fr_limbs(a), fr_limbs(b), &FR_MODULUS));
}

INLINE fr fr_square(fr a) {
    return fr_mul(a, a);
}

INLINE bool fr_is_zero(fr a) {
    return u256_is_zero(fr_limbs(a));
}

INLINE bool fr_equal(fr a, fr b) {
    return u256_equal(fr_limbs(a), fr_limbs(b));
}

// The scalar's distance from 0, going up or down.
INLINE u256 fr_magnitude(fr scalar, bool *negative) {
    uint64_t borrow = 0;
    u256 up = mont_to_integer(fr_limbs(scalar), &FR_MODULUS);
    u256 down = u256_sub(FR_MODULUS.p, up, &borrow);
    u256_sub(down, up, &borrow);
    *negative = borrow != 0;
    return u256_add(u256_masked(down, borrow), u256_masked(up, ~borrow));
}

fr fr_pow(fr a, uint64_t exponent);
// The inverse of 0 is 0.
fr fr_inverse(fr a);

fr fr_from_u64(uint64_t number);
// From 32 little-endian bytes; false if they reach the modulus.
MUST_CHECK bool fr_decode(const uint8_t *bytes, fr *out);
void fr_encode(fr a, uint8_t *bytes);
// 64 little-endian bytes, reduced: uniform if they are.
fr fr_from_wide(const uint8_t bytes[64]);
fr fr_random(rng *source);

// Decimal or 0x hex, with an optional sign. The message gives the cause but not the place.
MUST_CHECK origami_status fr_parse(const char *text, size_t length, fr *out, origami_error *err);

// For printing: `fr_decimal(x).text` is good until the end of the statement.
typedef struct {
    char text[ORIGAMI_VALUE_DIGITS];
} fr_text;

fr_text fr_decimal(fr a);
// The same, but a value within 2^128 of the modulus is shown as a negative number.
fr_text fr_signed_decimal(fr a);
