// What the tests of G1 share.
#pragma once

#include "msm/batch.h"
#include "msm/msm.h"
#include "support/backends.h"

#include <string.h>

static inline void *allocate(arena *owner, size_t count, size_t size) {
    void *memory = arena_alloc(owner, count, size, true);
    assert_non_null(memory);
    return memory;
}

static inline fr *random_scalars(arena *owner, size_t count, rng *source) {
    fr *scalars = allocate(owner, count, sizeof *scalars);
    for (size_t i = 0; i < count; i++) {
        scalars[i] = fr_random(source);
    }
    return scalars;
}

// Points with these logarithms.
static inline g1_affine *points_of(arena *owner, const fr *logarithms, size_t count) {
    g1_affine *points = allocate(owner, count, sizeof *points);
    assert_ok(g1_multiples(points, &G1_GENERATOR, logarithms, count, &error));
    return points;
}

static inline g1 times(const g1_affine *point, fr scalar) {
    g1 product = g1_from_affine(point);
    g1_mul(&product, &product, scalar);
    return product;
}

static inline bool same_point(g1 p, g1 q) {
    return g1_equal(&p, &q);
}

// Byte for byte, so the coordinates must be reduced.
static inline bool is_affine_form(const g1_affine *got, g1 wanted) {
    g1_affine affine = g1_to_affine(&wanted);
    return memcmp(got, &affine, sizeof affine) == 0;
}
