// What is left to show of one masked instance, whichever final proof shows it.
//
// The mask has made the witness uniform, so nothing from here on needs hiding. The prover reveals
// the blinding factors and the short vectors, and all the gates are combined into one,
//
//     F = sum of c_i f_i.
//
// In the paper's scheme the c_i are the powers of a challenge, and F must equal the same
// combination of the slacks. Under compression they are the instance's w_i u^(degree - d_i), and
// the sum of p q F over the rows must be the slack e.
// See docs/protocol.md#the-final-proof.
#pragma once

#include "fold/single_fold.h"
#include "fold/tree.h"

// What a sumcheck leaves: some columns, read as multilinear polynomials, have values at one point.
typedef struct {
    LIST(origami_column) columns;
    fr *values;
    fr *point; // for each bit of the row, from the highest down
} claim_evaluations;

typedef struct {
    const instance_layout *layout;
    const relation *rel;
    const fr *scalars;
    const fr *public_values, *link_values;
    fr e;
    // F is 0, and there is no E: for one step that was never folded, and after a sumcheck.
    bool is_plain;

    graph exprs; // the relation's, extended
    expr gate_sum;
    const claim_evaluations *evaluations; // NULL without a sumcheck
} claim;

static inline bool claim_commits_to_map(const claim *c, size_t number) {
    return c->rel->columns.items[number].role == ROLE_MAP && !c->evaluations;
}

// Makes F from the scalars and, in the paper's scheme, a challenge. `slack_weights` gets the factor
// of each slack in what F is compared with.
MUST_CHECK origami_status claim_combine_gates(claim *c, transcript *t, arena *owner,
                                              fr **slack_weights, origami_error *err);

static inline bindings claim_bindings(const claim *c, const fr *const *columns) {
    return (bindings){columns, c->scalars + SCALAR_CHALLENGES, c->scalars[SCALAR_U]};
}

// The sum of p q F, from F's values.
fr claim_weigh_rows(const claim *c, const fr *gate_sums);

// Calls `visit` for each cell that must equal a known value: the public cells, then the links'.
typedef origami_status claim_tie_fn(void *context, origami_cell cell, fr value, origami_error *err);
MUST_CHECK origami_status claim_each_tie(const claim *c, claim_tie_fn *visit, void *context,
                                         origami_error *err);

// Sets the claim's public values and links from the cells that they equal.
MUST_CHECK origami_status claim_read_ties(const relaxed *masked, arena *owner, claim *c,
                                          origami_error *err);
// The prover's side. `gate_sums` gets F's values on the rows.
MUST_CHECK origami_status claim_prove(const instance_layout *layout, const relaxed *masked,
                                      transcript *t, arena *owner, claim *c, fr **gate_sums,
                                      origami_error *err);

// The verifier's commitments, without their blinding.
typedef struct {
    g1_affine *columns; // by slot
    g1_affine gate_sum; // in the paper's scheme
} claim_commitments;

MUST_CHECK origami_status claim_verify(const tree_root *x, const short_key *shorts, transcript *t,
                                       arena *owner, claim *c, claim_commitments *commitments,
                                       origami_error *err);
