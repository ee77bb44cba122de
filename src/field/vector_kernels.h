// What a back end supplies for vectors: loops on the calling thread.
#pragma once

#include "field/fr.h"

// The operands of one loop. Each kernel reads only those that it names.
typedef struct {
    fr *out;
    const fr *a, *b;
    fr scalar;
    size_t count;
} vec_span;

typedef void vec_span_fn(const vec_span *s);

// Batch inversion pays for one true inversion in so many elements, which it keeps on the stack.
enum { INVERSE_BATCH = 1024 };

typedef struct {
    vec_span_fn *mul;        // a * b
    vec_span_fn *scale;      // scalar * a, where the limbs of `a` may be any 256 bits
    vec_span_fn *add_scaled; // a + scalar * b, where the limbs of `b` may be any 256 bits
    vec_span_fn *inverse;    // 1 / a, for at most INVERSE_BATCH elements
    fr (*dot)(const vec_span *s);
    void (*from_u64)(fr *out, const uint64_t *numbers, size_t count);
    size_t (*decode)(fr *out, const uint8_t *bytes, size_t count);
    void (*encode)(uint8_t *bytes, const fr *a, size_t count);
} vector_kernels;

extern const vector_kernels VECTOR_SCALAR, VECTOR_FMA, VECTOR_IFMA;

// Sums gain nothing from lanes, so every back end has these.
void vec_span_add(const vec_span *s);   // a + b
void vec_span_sub(const vec_span *s);   // a - b
void vec_span_shift(const vec_span *s); // a + scalar
void vec_span_fill(const vec_span *s);  // scalar
fr vec_span_sum(const vec_span *s);     // of a
