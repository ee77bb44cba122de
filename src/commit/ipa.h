// The inner-product argument of Bulletproofs, without blinding. A polynomial with the values a is
// <a, b> at x, where b holds the Lagrange coefficients at x.
#pragma once

#include "commit/commit.h"
#include "transcript/transcript.h"

// Shows what the polynomial with these key->rows values is at x. Overwrites the values.
MUST_CHECK origami_status ipa_prove(const commit_key *key, fr *values, fr x, transcript *t,
                                    origami_error *err);
MUST_CHECK origami_status ipa_verify(const commit_key *key, const g1 *commitment, fr x, fr y,
                                     transcript *t, origami_error *err);
