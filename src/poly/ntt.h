// The number-theoretic transform, in place, on the vector back end and all threads. Values are in
// the order of the rows. Coefficients are in bit-reversed order.
#pragma once

#include "field/fr.h"

// What transforms of one size need; the size is a power of two from 1. Threads may share it.
typedef struct ntt ntt;

MUST_CHECK origami_status ntt_new(size_t size, arena *owner, const ntt **plan, origami_error *err);

// Values on the coset shift * w^j, from coefficients. `values` may be `coefficients`.
void ntt_evaluate(const ntt *plan, fr shift, const fr *coefficients, fr *values);
// Its inverse, for a shift other than 0.
void ntt_interpolate(const ntt *plan, fr shift, const fr *values, fr *coefficients);
