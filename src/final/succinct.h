// The succinct final proof: the quotient argument for the identity of argument.h, and one opening.
// See docs/protocol.md#the-final-proof.
#pragma once

#include "final/argument.h"

// What a key commits to: the fixed columns in order, and then the permutation's.
size_t succinct_preprocessed_count(const relation *rel);
MUST_CHECK origami_status succinct_preprocess(const relation *rel, const commit_key *key,
                                              arena *owner, g1_affine **commitments,
                                              origami_error *err);
// On each row of copied column `k`, the label of the next cell equal to it.
MUST_CHECK origami_status succinct_permutation_column(const relation *rel, size_t k, fr *labels,
                                                      origami_error *err);

// Replaces terms by the sums of (term - drift) before each.
void succinct_sum_in_place(fr *terms, size_t rows, fr drift);

// The columns of `masked`, and `gate_sums`, are transformed in place, and restored on success.
// `gate_sums` is NULL where F is 0 on every row.
MUST_CHECK origami_status succinct_prove(claim *c, relaxed *masked, fr *gate_sums,
                                         const commit_key *key, transcript *t, origami_error *err);

// Needs the relation's fixed data only for its maps, and the key's bases only under Pedersen.
MUST_CHECK origami_status succinct_verify(claim *c, const claim_commitments *folded,
                                          const g1_affine *preprocessed, const commit_key *key,
                                          transcript *t, origami_error *err);
