// The group law on arrays of affine points, on the vector back end and all threads. Every case is
// handled, and `out` may be the same array as an input.
#pragma once

#include "curve/g1.h"

// out[i] = a[i] + b[i], and a[i] - b[i].
MUST_CHECK origami_status g1_add_many(g1_affine *out, const g1_affine *a, const g1_affine *b,
                                      size_t count, origami_error *err);
MUST_CHECK origami_status g1_sub_many(g1_affine *out, const g1_affine *a, const g1_affine *b,
                                      size_t count, origami_error *err);

// out[i] = scalars[i] * points[i].
MUST_CHECK origami_status g1_mul_many(g1_affine *out, const g1_affine *points, const fr *scalars,
                                      size_t count, origami_error *err);

// out[i] = the sum over k < ways of scalars[k] * points[k * count + i]. The terms share their
// doublings, and a scalar of 1 costs one addition.
MUST_CHECK origami_status g1_combine_many(g1_affine *out, const g1_affine *points, size_t count,
                                          const fr *scalars, size_t ways, origami_error *err);

// out[i] = scalars[i] * base. The scalars may be secret: what is derived from them is wiped.
MUST_CHECK origami_status g1_multiples(g1_affine *out, const g1_affine *base, const fr *scalars,
                                       size_t count, origami_error *err);
