// What a back end supplies for vectors: loops on the calling thread.
#pragma once

#include "field/fr.h"

// The operands of one loop. Each kernel reads only those that it names.
typedef struct {
    fr *out;
    const fr *a, *b;
    fr scalar;
    size_t count;
} span;

typedef void span_fn(const span *s);

// Batch inversion pays for one true inversion in so many elements, which it keeps on the stack.
enum { INVERSE_BATCH = 1024 };

typedef struct {
    span_fn *mul;        // a * b
    span_fn *scale;      // scalar * a, where the limbs of `a` may be any 256 bits
    span_fn *add_scaled; // a + scalar * b, where the limbs of `b` may be any 256 bits
    span_fn *inverse;    // 1 / a, for at most INVERSE_BATCH elements
    fr (*dot)(const span *s);
    void (*from_u64)(fr *out, const uint64_t *numbers, size_t count);
    size_t (*decode)(fr *out, const uint8_t *bytes, size_t count);
    void (*encode)(uint8_t *bytes, const fr *a, size_t count);
} vector_kernels;

extern const vector_kernels VECTOR_SCALAR, VECTOR_IFMA;

// Of two things that do one job, the one for the back end in use.
#ifdef __x86_64__
#define FOR_BACKEND(scalar, ifma) (cpu_backend == BACKEND_IFMA ? (ifma) : (scalar))
#else
#define FOR_BACKEND(scalar, ifma) (scalar)
#endif

// Sums gain nothing from IFMA, so every back end has these.
void span_add(const span *s);   // a + b
void span_sub(const span *s);   // a - b
void span_shift(const span *s); // a + scalar
void span_fill(const span *s);  // scalar
fr span_sum(const span *s);     // of a
