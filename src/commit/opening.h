// One batched opening of many committed polynomials at many points. The claims are reduced to one,
// as in SHPLONK, which is shown by a KZG quotient or by the inner-product argument. Commitments are
// unblinded here, and the opening hides nothing.
#pragma once

#include "commit/commit.h"
#include "transcript/transcript.h"

// Polynomial number `polynomial` takes `value` at z * w^rotation, with rotation below the rows.
typedef struct {
    uint32_t polynomial, rotation;
    fr value;
} opening_claim;

// The transcript must already bind the commitments, z and the values; z is not in the domain.
typedef struct {
    size_t rows;
    fr z;
    const opening_claim *claims;
    size_t count;
} opening;

// Each polynomial is given by its values on the domain. `spent` may be NULL, or an arena that is
// released as soon as the polynomials and the claims are no longer read.
MUST_CHECK origami_status opening_prove(const opening *claims, const commit_key *key,
                                        const fr *const *polynomials, arena *spent, transcript *t,
                                        origami_error *err);

// Under KZG only key->scheme is read, and the time does not grow with the rows.
MUST_CHECK origami_status opening_verify(const opening *claims, const commit_key *key,
                                         const g1_affine *commitments, transcript *t,
                                         origami_error *err);
