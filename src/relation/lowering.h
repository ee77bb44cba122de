// The work in progress on one part, shared by the arguments that add to it.
// See docs/protocol.md#relations.
#pragma once

#include "relation/lower.h"

typedef struct {
    row_set rows;
    expr column; // 1 on those rows, and 0 on the others
    row_span span;
} row_selector;

typedef struct {
    const part *from;
    relation *rel;
    graph *g; // the relation's
    recipe_list *recipes;
    arena *owner;
    LIST(row_selector) selectors;
    hash_index known_selectors;
} lowering;

// Added things are called OWNER.ROLE, such as "small.Z".
MUST_CHECK origami_status lowering_add_column(lowering *l, const char *owner, const char *role,
                                              uint32_t round, origami_column *added,
                                              origami_error *err);
MUST_CHECK origami_status lowering_add_challenge(lowering *l, const char *owner, const char *role,
                                                 challenge_scope scope, uint32_t round, expr *added,
                                                 origami_error *err);
// rows * polynomial = 0. With a NULL `role` it is called `owner`.
MUST_CHECK origami_status lowering_add_gate(lowering *l, const char *owner, const char *role,
                                            expr rows, expr polynomial, origami_error *err);
MUST_CHECK origami_status lowering_add_recipe(lowering *l, uint32_t round, recipe_fn *fill,
                                              void *data, origami_error *err);
// Has the prover fill the first `count` rows of `self` with start then next.
MUST_CHECK origami_status lowering_add_recurrence(lowering *l, origami_column self, expr start,
                                                  expr next, size_t count, origami_error *err);

MUST_CHECK origami_status lowering_selector(lowering *l, row_set rows, row_selector *out,
                                            origami_error *err);
// The rows from `first` to `last`, both included.
MUST_CHECK origami_status lowering_range_selector(lowering *l, size_t first, size_t last, expr *out,
                                                  origami_error *err);

// Tuples are compressed to t[0] + theta[1] t[1] + ..., with an independent challenge for each
// place.
typedef struct {
    expr *thetas;
    size_t width;
} tuple_compressor;

MUST_CHECK origami_status lowering_add_compressor(lowering *l, const char *owner,
                                                  challenge_scope scope, uint32_t round,
                                                  size_t width, tuple_compressor *out,
                                                  origami_error *err);
expr lowering_compress_tuple(lowering *l, const tuple_compressor *by, const expr *tuple);

// The first round in which both tuples are known, if that is after `*round`.
MUST_CHECK origami_status lowering_wait_for(lowering *l, const expr *a, const expr *b, size_t width,
                                            uint32_t *round, origami_error *err);

// A column Z that starts at 1 and takes the factor above / below from each usable row, with the
// gate Z[1] * below = Z * above. Without `blind` that closes the product by wrapping around.
MUST_CHECK origami_status lowering_add_grand_product(lowering *l, const char *owner,
                                                     const char *role, const char *gate_role,
                                                     uint32_t round, expr above, expr below,
                                                     expr *z, origami_error *err);

MUST_CHECK origami_status lower_lookups_halo2(lowering *l, origami_error *err);
MUST_CHECK origami_status lower_lookups_logup(lowering *l, origami_error *err);
MUST_CHECK origami_status lower_shuffles(lowering *l, origami_error *err);
// The first fills in `copied`, and the second, which takes longer, `next_copy`.
MUST_CHECK origami_status lower_copied_columns(lowering *l, origami_error *err);
MUST_CHECK origami_status lower_copies(const part *from, arena *owner, relation *rel,
                                       origami_error *err);
