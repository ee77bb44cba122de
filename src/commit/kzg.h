// KZG: f(x) = y just when q = (f - y) / (X - x) is a polynomial, and a pairing checks that at tau.
#pragma once

#include "commit/commit.h"
#include "transcript/transcript.h"

// Shows that the polynomial with these key->rows values is y at x, which is not in the domain.
// Overwrites the values.
MUST_CHECK origami_status kzg_prove(const commit_key *key, fr *values, fr x, fr y, transcript *t,
                                    origami_error *err);
MUST_CHECK origami_status kzg_verify(const commit_scheme *scheme, const g1 *commitment, fr x, fr y,
                                     transcript *t, origami_error *err);

// Is product = tau * point?
bool kzg_is_tau_times(const commit_scheme *scheme, const g1 *point, const g1 *product);
