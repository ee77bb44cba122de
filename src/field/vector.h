// Vectors of scalars, on the vector back end and, when long, on all threads.
// An output may be one of the inputs, but must not overlap them otherwise.
#pragma once

#include "field/fr.h"

void vec_fill(fr *out, fr value, size_t count);
void vec_add(fr *out, const fr *a, const fr *b, size_t count);
void vec_sub(fr *out, const fr *a, const fr *b, size_t count);
void vec_mul(fr *out, const fr *a, const fr *b, size_t count);
void vec_scale(fr *out, const fr *a, fr factor, size_t count);
// a + value, in every place.
void vec_shift(fr *out, const fr *a, fr value, size_t count);
// a + factor * b: the fold.
void vec_add_scaled(fr *out, const fr *a, fr factor, const fr *b, size_t count);
// first, first * ratio, first * ratio^2, ...
void vec_powers(fr *out, fr first, fr ratio, size_t count);
// Batch inversion. The inverse of 0 is 0.
void vec_inverse(fr *out, const fr *a, size_t count);
fr vec_dot(const fr *a, const fr *b, size_t count);
// The sum of low[i] high[j] b[j * low_count + i].
fr vec_dot_tensor(const fr *low, size_t low_count, const fr *high, size_t high_count, const fr *b);
fr vec_sum(const fr *a, size_t count);
// Uniform, and the same for one state of `source` on every back end and number of threads.
void vec_random(fr *out, rng *source, size_t count);

void vec_from_u64(fr *out, const uint64_t *numbers, size_t count);
// From 32 little-endian bytes each, which need not be aligned and may lie in `out` itself. Returns
// the place of the first that reaches the modulus, or `count`; `out` is good up to that place.
MUST_CHECK size_t vec_decode(fr *out, const uint8_t *bytes, size_t count);
void vec_encode(uint8_t *bytes, const fr *a, size_t count);

void vec_write(writer *out, const fr *values, size_t count);
MUST_CHECK origami_status vec_read(reader *in, fr *values, size_t count, origami_error *err);
