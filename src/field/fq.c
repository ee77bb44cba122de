#include "field/fq.h"

fq fq_inverse(fq a) {
    return fq_of_limbs(mont_inverse(fq_limbs(a), &FQ_MODULUS));
}

bool fq_decode(const uint8_t *bytes, fq *out) {
    return mont_decode(bytes, out->limb, &FQ_MODULUS);
}

void fq_encode(fq a, uint8_t *bytes) {
    mont_encode(fq_limbs(a), bytes, &FQ_MODULUS);
}

fq fq_from_wide(const uint8_t bytes[64]) {
    return fq_of_limbs(mont_from_wide(bytes, &FQ_MODULUS));
}

// q is 3 modulo 4. The exponent is from tools/constants.py.
bool fq_sqrt(fq a, fq *root) {
    static const u256 exponent = {
        {0x4f082305b61f3f52, 0x65e05aa45a1c72a3, 0x6e14116da0605617, 0x0c19139cb84c680a}};
    *root = fq_of_limbs(mont_pow(fq_limbs(a), exponent, &FQ_MODULUS));
    return fq_equal(fq_square(*root), a);
}

bool fq_is_odd(fq a) {
    return mont_to_integer(fq_limbs(a), &FQ_MODULUS).limb[0] & 1;
}
