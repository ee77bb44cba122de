// The final proof of the paper's appendix: the prover sends the masked witness, and the verifier
// checks all of it.
// See docs/protocol.md#the-final-proof.
#pragma once

#include "final/claim.h"

void reveal_prove(const claim *c, const relaxed *masked, transcript *t);

// Needs the relation's fixed data, and the key's bases.
MUST_CHECK origami_status reveal_verify(const claim *c, const claim_commitments *commitments,
                                        const commit_key *key, transcript *t, origami_error *err);
