// The search that both lookup arguments start with: which row of the table does each input equal?
// See docs/protocol.md#lookups.
#pragma once

#include "circuit/tuples.h"
#include "relation/lowering.h"

// A tuple of expressions on some rows, and its values in the present step.
typedef struct {
    const graph *g;
    const expr *places;
    size_t width;
    row_span rows;
} tuple_source;

typedef struct {
    tuple_source source;
    bool is_fixed, is_indexed; // a fixed table is indexed once for the run
    tuple_index index;
} lookup_table;

void lookup_table_init(lookup_table *table, const lowering *l, const lookup *of);
// How many of the table's rows differ, as far as that is known before a step.
MUST_CHECK origami_status lookup_table_size(const lookup_table *table, const relation *rel,
                                            size_t *distinct, origami_error *err);

// Indexes the table as it is in this step. The index of one that is not fixed lies in `scratch`.
MUST_CHECK origami_status lookup_table_load(lookup_table *table, recipe_workspace *w,
                                            arena *scratch, origami_error *err);
// For each row j of the input, matches[j] becomes the first equal row of the table, and that row's
// count goes up. Where there is none, it becomes ORIGAMI_NONE and the workspace notes the failure.
MUST_CHECK origami_status lookup_table_match(const lookup_table *table, const tuple_source *input,
                                             recipe_workspace *w, uint32_t *matches,
                                             uint64_t *counts, origami_error *err);
