// The base field of BN254. Elements are passed by value, and are always fully reduced.
#pragma once

#include "field/montgomery.h"

// x * 2^256 mod q, in little-endian limbs. All zero bytes are 0.
typedef struct {
    uint64_t limb[4];
} fq;

enum { FQ_BYTES = 32 };

// From tools/constants.py.
static const modulus FQ_MODULUS = {
    .p = {{0x3c208c16d87cfd47, 0x97816a916871ca8d, 0xb85045b68181585d, 0x30644e72e131a029}},
    .one = {{0xd35d438dc58f0d9d, 0x0a78eb28f5c70b3d, 0x666ea36f7879462c, 0x0e0a77c19a07df2f}},
    .one_squared = {{0xf32cfc5b538afa89, 0xb5e71911d44501fb, 0x47ab1eff0a417ff6,
                     0x06d89f71cab8351f}},
    .negated_inverse = 0x87d20782e4866389,
};
static const fq FQ_ZERO = {{0}};
static const fq FQ_ONE = {
    {0xd35d438dc58f0d9d, 0x0a78eb28f5c70b3d, 0x666ea36f7879462c, 0x0e0a77c19a07df2f}};

// The same limbs under the other type: neither leaves Montgomery form.
INLINE u256 fq_limbs(fq a) {
    return LIMBS_AS(u256, a);
}

INLINE fq fq_of_limbs(u256 a) {
    return LIMBS_AS(fq, a);
}

INLINE fq fq_add(fq a, fq b) {
    return fq_of_limbs(mont_add(fq_limbs(a), fq_limbs(b), &FQ_MODULUS));
}

INLINE fq fq_sub(fq a, fq b) {
    return fq_of_limbs(mont_sub(fq_limbs(a), fq_limbs(b), &FQ_MODULUS));
}

INLINE fq fq_neg(fq a) {
    return fq_sub(FQ_ZERO, a);
}

INLINE fq fq_mul(fq a, fq b) {
    return fq_of_limbs(mont_mul(fq_limbs(a), fq_limbs(b), &FQ_MODULUS));
}

INLINE fq fq_square(fq a) {
    return fq_mul(a, a);
}

INLINE bool fq_is_zero(fq a) {
    return u256_is_zero(fq_limbs(a));
}

INLINE bool fq_equal(fq a, fq b) {
    return u256_equal(fq_limbs(a), fq_limbs(b));
}

// The inverse of 0 is 0.
fq fq_inverse(fq a);
// Sets `root` to a^((q + 1) / 4), and says whether its square is `a`. If not, `a` has no root.
MUST_CHECK bool fq_sqrt(fq a, fq *root);
// Of the integer below q that `a` stands for.
bool fq_is_odd(fq a);

// From 32 little-endian bytes; false if they reach the modulus.
MUST_CHECK bool fq_decode(const uint8_t *bytes, fq *out);
void fq_encode(fq a, uint8_t *bytes);
// 64 little-endian bytes, reduced: uniform if they are.
fq fq_from_wide(const uint8_t bytes[64]);
