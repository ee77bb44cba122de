// The scalar field of BN254. Elements are passed by value, and are always fully reduced.
#pragma once

#include "base/bytes.h"
#include "base/random.h"

// x * 2^256 mod r, in little-endian limbs. All zero bytes are 0.
typedef struct {
    uint64_t limb[4];
} fr;

enum { FR_BYTES = 32 };

extern const fr FR_ZERO, FR_ONE;

fr fr_add(fr a, fr b);
fr fr_sub(fr a, fr b);
fr fr_neg(fr a);
fr fr_mul(fr a, fr b);
fr fr_square(fr a);
fr fr_pow(fr a, uint64_t exponent);
// The inverse of 0 is 0.
fr fr_inverse(fr a);
bool fr_is_zero(fr a);
bool fr_equal(fr a, fr b);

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
// The same, but a value just below the modulus is shown as a negative number.
fr_text fr_signed_decimal(fr a);
