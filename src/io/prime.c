#include "io/prime.h"

#include <string.h>

#include "field/fr.h"

// The names that circom's --prime takes, by the prime's size and highest 64 bits.
static const char *prime_name(const uint8_t *prime, size_t size) {
    static const struct {
        size_t size;
        uint64_t top;
        const char *name;
    } known[] = {
        {32, 0x73eda753299d7d48, "bls12381"},        {32, 0x12ab655e9a2ca556, "bls12377"},
        {32, 0x4000000000000000, "pallas or vesta"}, {32, 0xffffffff00000001, "secq256r1"},
        {32, 0x30644e72e131a029, "grumpkin"},        {8, 0xffffffff00000001, "goldilocks"},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (size == known[i].size && memcmp(prime + size - 8, &known[i].top, 8) == 0) {
            return known[i].name;
        }
    }
    return "unknown";
}

static void append_hex(const uint8_t *number, size_t size, origami_error *err) {
    error_append(err, "0x");
    while (size > 0) {
        error_append(err, "%02x", number[--size]);
    }
}

origami_status prime_check(const uint8_t *prime, size_t size, origami_error *err) {
    if (size == 0 || size > MAX_PRIME_BYTES) {
        return FAIL(err, ORIGAMI_INVALID, "its field elements have %zu bytes, not %d", size,
                    FR_BYTES);
    }
    if (size == FR_BYTES && memcmp(prime, &FR_MODULUS.p, FR_BYTES) == 0) {
        return ORIGAMI_OK;
    }
    error_set(err, "it is made for the prime ");
    append_hex(prime, size, err);
    error_append(err, " (%s), and Origami works with that of BN254, ", prime_name(prime, size));
    append_hex((const uint8_t *)&FR_MODULUS.p, FR_BYTES, err);
    error_append(err, ": compile the circuit with --prime bn128");
    return ORIGAMI_INVALID;
}
