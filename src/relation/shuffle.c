// Shuffles. Within a step, a grand product that starts and ends at 1:
//
//     Z[1] (beta + right) = Z (beta + left).
//
// Across steps, a running sum whose last values, over all the steps, add up to 0:
//
//     Z - Z[-1] = 1 / (beta + left) - 1 / (beta + right).
// See docs/protocol.md#shuffles.
#include "expr/rotations.h"
#include "relation/lowering.h"

// beta + left and beta + right, each compressed, with challenges drawn after `round`.
static origami_status shift_sides(lowering *l, const shuffle *one, uint32_t round, expr *left,
                                  expr *right, origami_error *err) {
    challenge_scope scope = one->across ? SCOPE_RUN_SHUFFLE : SCOPE_STEP;
    tuple_compressor thetas;
    expr beta;
    TRY(lowering_add_compressor(l, one->name, scope, round, one->width, &thetas, err));
    TRY(lowering_add_challenge(l, one->name, "beta", scope, round, &beta, err));
    *left = expr_add(l->g, beta, lowering_compress_tuple(l, &thetas, one->left));
    *right = expr_add(l->g, beta, lowering_compress_tuple(l, &thetas, one->right));
    return ORIGAMI_OK;
}

static origami_status lower_within(lowering *l, const shuffle *one, origami_error *err) {
    uint32_t round = 0;
    expr left, right, z;
    TRY(lowering_wait_for(l, one->left, one->right, one->width, &round, err));
    TRY(shift_sides(l, one, round, &left, &right, err));
    TRY(lowering_add_grand_product(l, one->name, "Z", "product", round + 1, left, right, &z, err));

    // Z is 1 on row 0 and, under `blind`, on the closing row.
    uint32_t closing = (uint32_t)(l->from->usable % l->from->rows);
    row_selector ends;
    TRY(lowering_selector(l, (row_set){&(origami_rows){0, closing, closing ? closing : 1}, 1},
                          &ends, err));
    return lowering_add_gate(l, one->name, "ends", ends.column, expr_sub(l->g, z, EXPR_ONE), err);
}

// Z sums 1 / left - 1 / right down the usable rows, and its last value is the step's tally. The
// tallies stay hidden, and the verifier checks that their commitments add up to one of 0. Unlike a
// running product, this lets a shard start without knowing what the steps before it came to.
static origami_status lower_across(lowering *l, const shuffle *one, origami_error *err) {
    graph *g = l->g;
    uint32_t round = l->from->across_round + 1;
    uint32_t last = (uint32_t)l->from->usable - 1;
    expr left, right, usable, first;
    origami_column self;
    TRY(lowering_wait_for(l, one->left, one->right, one->width, &round, err));
    TRY(shift_sides(l, one, l->from->across_round, &left, &right, err));
    TRY(lowering_add_column(l, one->name, "Z", round, &self, err));
    TRY(lowering_range_selector(l, 0, last, &usable, err));
    TRY(lowering_range_selector(l, 0, 0, &first, err));

    expr z = expr_cell(g, self, 0);
    expr later = expr_sub(g, EXPR_ONE, first);
    expr gain = expr_sub(g, z, expr_mul(g, later, expr_cell(g, self, -1)));
    expr above = expr_sub(g, right, left);
    expr below = expr_mul(g, left, right);
    TRY(lowering_add_gate(l, one->name, "sum", usable, expr_sub(g, expr_mul(g, gain, below), above),
                          err));

    expr term = expr_mul(g, above, expr_inverse(g, below));
    expr next_term = term;
    TRY(expr_rotate(&(rotation_cache){0}, l->owner, g, &next_term, 1, err));
    TRY(lowering_add_recurrence(l, self, term, expr_add(g, z, next_term), l->from->usable, err));

    origami_cell *tally;
    NEW(l->owner, tally, 1);
    *tally = (origami_cell){self, last};
    relation_link link = {
        .name = one->name, .kind = LINK_TALLY, .round = round, .cells = tally, .count = 1};
    PUSH(l->owner, l->rel->links, link);
    return ORIGAMI_OK;
}

origami_status lower_shuffles(lowering *l, origami_error *err) {
    for (size_t i = 0; i < l->from->shuffles.count; i++) {
        const shuffle *one = &l->from->shuffles.items[i];
        TRY(one->across ? lower_across(l, one, err) : lower_within(l, one, err));
    }
    return ORIGAMI_OK;
}
