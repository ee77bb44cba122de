// A whole proof, after its header: the records, the chains' ends, and for each part that has steps,
// its mask and its final proof.
// See docs/protocol.md#the-final-proof.
#pragma once

#include "fold/prover.h"
#include "fold/statement.h"

typedef struct {
    origami_final final;
    bool by_sumcheck; // only where sumcheck_serves
} proof_form;

// Writes from the last record on. The run stays as it is.
MUST_CHECK origami_status proof_close(const prover *p, proof_form form, channel *wire,
                                      origami_error *err);

// What a verifier holds for one part. See reveal.h and succinct.h for how much each needs.
typedef struct {
    const commit_key *key;
    const g1_affine *preprocessed;
} proof_part_key;

// `statement` starts empty, and says what was proved only if this succeeds.
MUST_CHECK origami_status proof_verify(const protocol *p, proof_form form,
                                       const proof_part_key *keys, channel *wire,
                                       origami_statement *statement, origami_error *err);
