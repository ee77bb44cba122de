#include "field/fr.h"

fr fr_inverse(fr a) {
    return fr_of_limbs(mont_inverse(fr_limbs(a), &FR_MODULUS));
}

fr fr_from_u64(uint64_t number) {
    return fr_of_limbs(mont_from_integer((u256){{number}}, &FR_MODULUS));
}

bool fr_decode(const uint8_t *bytes, fr *out) {
    return mont_decode(bytes, out->limb, &FR_MODULUS);
}

void fr_encode(fr a, uint8_t *bytes) {
    mont_encode(fr_limbs(a), bytes, &FR_MODULUS);
}

fr fr_from_wide(const uint8_t bytes[64]) {
    return fr_of_limbs(mont_from_wide(bytes, &FR_MODULUS));
}

fr fr_pow(fr a, uint64_t exponent) {
    return fr_of_limbs(mont_pow(fr_limbs(a), (u256){{exponent}}, &FR_MODULUS));
}

fr fr_random(rng *source) {
    uint8_t bytes[64];
    rng_bytes(source, bytes, sizeof bytes);
    return fr_from_wide(bytes);
}
