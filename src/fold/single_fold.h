// The prover's side of the paper's Single Fold, of two relaxed instances. A relaxed instance has a
// scalar u and a slack (elsewhere called an error term) E, and its gates say f = E.
// See docs/protocol.md#folding.
#pragma once

#include "fold/cross_terms.h"

// What it takes to commit to the instances of one relation, and to fold them.
typedef struct {
    const protocol *protocol;
    const instance_layout *layout;
    const commit_key *key;
    gate_engine engine;
} fold_context;

// Sends the commitments of one round, or with ORIGAMI_NONE of all rounds, to the columns of `x`.
// `sparse_forms` may be NULL.
MUST_CHECK origami_status fold_send_columns(const fold_context *context, const relaxed *x,
                                            uint32_t round, const msm_scalars *sparse_forms,
                                            transcript *t, origami_error *err);
// The commitment to link `number` of `x`.
MUST_CHECK origami_status fold_commit_link(const fold_context *context, const relaxed *x,
                                           size_t number, g1_bytes *commitment, origami_error *err);

// A fold whose messages are sent, and which has changed no instance yet.
typedef struct {
    fold_line line;
    // These two are for logarithmic weights. A fold that the recursion circuit checks sends its
    // scalars in the clear, as the circuit hides them, and has a short r.
    bool in_circuit;
    bool of_accumulators; // The right has a slack, which moves with beta. Only in a circuit.

    fr *blinds;       // of the cross terms
    fr reweigh_blind; // what the change of beta adds to the blinding factor of the left slack
    fr r;
    origami_digest digest;
} pending_fold;

// Sends the commitments to the cross terms, and draws r. The caller sets `line`,
// and the transcript already binds both instances.
MUST_CHECK origami_status fold_begin(const fold_context *context, pending_fold *fold, rng *source,
                                     transcript *t, arena *owner, origami_error *err);
// out = left + r * right, where `out` is one of the two.
void fold_apply(const instance_layout *layout, const pending_fold *fold, relaxed *out);

// Folds a mask into the accumulator, which stays as it is, to give `masked` in `owner`.
MUST_CHECK origami_status fold_mask(const fold_context *context, const relaxed *accumulator,
                                    rng *source, transcript *t, arena *owner, relaxed *masked,
                                    origami_error *err);
