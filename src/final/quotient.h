// The quotient of the identity by X^n - 1.
//
// Write it as t(X) = T(X, X^n), with T of degree below n in its first variable. On the coset
// s * w^j, X^n is the constant s^n, so there t is the polynomial T(X, s^n). These are the pieces:
// each takes one transform of n points for each polynomial, and the verifier interpolates in X^n.
// See docs/protocol.md#the-final-proof.
#pragma once

#include "final/argument.h"

// Fills the pieces among `values`, which holds each polynomial's values on the domain, and zeros
// for the pieces. It overwrites the known polynomials and, on failure, all but the fixed columns.
MUST_CHECK origami_status quotient_fill(const argument *a, fr *const *values, origami_error *err);

// t(z), from the pieces' values at z.
fr quotient_at(const argument *a, fr z, const fr *pieces);
