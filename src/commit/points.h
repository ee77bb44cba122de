// The random points at which openings and setups are checked.
#pragma once

#include "transcript/transcript.h"

// A hash never gives 0, but the caller of the interactive form may, and 0 would erase a claim.
MUST_CHECK origami_status opening_nonzero_challenge(transcript *t, const char *label, fr *challenge,
                                                    origami_error *err);

bool opening_is_in_domain(size_t rows, fr x);
// out[j] = 1 / (w^j - x): the values that divide a polynomial by X - x.
void opening_inverse_distances(size_t rows, fr x, fr *out);
