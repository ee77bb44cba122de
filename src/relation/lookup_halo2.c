// Origami lookups: Halo2's argument as the paper's gates f1 to f8, corrected.
//
// A' is a permutation of the input A, and S' one of the table S, such that each A' equals the S'
// beside it or the A' above it. The grand products Z and W show that they are permutations.
// See docs/protocol.md#lookups.
#include "base/mutant.h"
#include "relation/table.h"

typedef struct {
    lookup_table table;
    tuple_source input;
    expr compressed_table;
    origami_column permuted_input, permuted_table;
} permutation_recipe;

// A' takes the table's values in the table's order, each as often as it is looked up. The values
// that nobody looks up go beside the repeats, from the last row upward.
static void arrange(const fr *table, const uint64_t *counts, size_t rows, fr *inputs, fr *tables,
                    uint32_t *repeats) {
    size_t filled = 0;
    size_t repeat_count = 0;
    for (size_t row = 0; row < rows; row++) {
        for (size_t i = 0; i < counts[row]; i++, filled++) {
            inputs[filled] = tables[filled] = table[row];
            if (i > 0) {
                repeats[repeat_count++] = (uint32_t)filled;
            }
        }
    }
    for (size_t row = 0; row < rows; row++) {
        if (counts[row] == 0) {
            tables[repeats[--repeat_count]] = table[row];
        }
    }
}

static origami_status fill_permutations(void *data, recipe_workspace *w, origami_error *err) {
    SCRATCH(scratch);
    permutation_recipe *r = data;
    size_t rows = r->input.rows.count;
    uint32_t *matches;
    uint64_t *counts;
    fr *table;
    NEW_RAW(&scratch, matches, rows);
    NEW(&scratch, counts, rows);
    NEW_RAW(&scratch, table, r->input.g->rows);
    TRY(lookup_table_load(&r->table, w, &scratch, err));
    TRY(lookup_table_match(&r->table, &r->input, w, matches, counts, err));
    for (size_t row = 0; row < rows; row++) {
        counts[0] += matches[row] == ORIGAMI_NONE; // Any value will do: the step is false.
    }
    bindings at = recipe_bindings(w);
    TRY(relation_evaluate_rows(r->input.g, r->compressed_table, &at, table, err));
    arrange(table, counts, rows, w->columns[r->permuted_input], w->columns[r->permuted_table],
            matches);
    return ORIGAMI_OK;
}

// The rows that the lookup leaves out look up the table's own value there.
static origami_status complete_input(lowering *l, const lookup *one, tuple_source *input,
                                     origami_error *err) {
    graph *g = l->g;
    row_selector rows;
    expr *places;
    TRY(lowering_selector(l, one->rows, &rows, err));
    NEW(l->owner, places, one->width);
    for (size_t i = 0; i < one->width; i++) {
        expr change = expr_mul(g, rows.column, expr_sub(g, one->input[i], one->table[i]));
        bool everywhere = rows.span.count == l->from->usable;
        places[i] = everywhere ? one->input[i] : expr_add(g, one->table[i], change);
    }
    *input = (tuple_source){g, places, one->width, {.count = l->from->usable}};
    return ORIGAMI_OK;
}

static origami_status add_closing_gates(lowering *l, const char *name, expr z, expr w,
                                        origami_error *err) {
    graph *g = l->g;
    expr closing;
    TRY(lowering_range_selector(l, l->from->usable, l->from->usable, &closing, err));
    TRY(lowering_add_gate(l, name, "f3", closing, expr_sub(g, expr_mul(g, z, z), z), err));
    return lowering_add_gate(l, name, "f4", closing, expr_sub(g, expr_mul(g, w, w), w), err);
}

static origami_status add_identities(lowering *l, const char *name, const permutation_recipe *r,
                                     expr input, uint32_t round, origami_error *err) {
    graph *g = l->g;
    expr a = expr_cell(g, r->permuted_input, 0);
    expr s = expr_cell(g, r->permuted_table, 0);
    expr beta, gamma, z, w, usable, first;
    TRY(lowering_add_challenge(l, name, "beta", SCOPE_STEP, round, &beta, err));
    TRY(lowering_add_challenge(l, name, "gamma", SCOPE_STEP, round, &gamma, err));
    TRY(lowering_add_grand_product(l, name, "Z", "f1", round + 1, expr_add(g, input, beta),
                                   expr_add(g, a, beta), &z, err));
    TRY(lowering_add_grand_product(l, name, "W", "f2", round + 1,
                                   expr_add(g, r->compressed_table, gamma), expr_add(g, s, gamma),
                                   &w, err));
    if (l->from->usable < l->from->rows) {
        TRY(add_closing_gates(l, name, z, w, err));
    }
    TRY(lowering_range_selector(l, 0, l->from->usable - 1, &usable, err));
    TRY(lowering_range_selector(l, 0, 0, &first, err));
    expr beside = expr_sub(g, a, s);
    expr above = expr_sub(g, a, expr_cell(g, r->permuted_input, -1));
    TRY(lowering_add_gate(l, name, "f5", usable, expr_mul(g, beside, above), err));
    TRY(lowering_add_gate(l, name, "f6", first, beside, err));
    TRY(lowering_add_gate(l, name, "f7", first, expr_sub(g, z, EXPR_ONE), err));
    return lowering_add_gate(l, name, "f8", first, expr_sub(g, w, EXPR_ONE), err);
}

static origami_status lower_lookup(lowering *l, const lookup *one, origami_error *err) {
    permutation_recipe *r;
    NEW(l->owner, r, 1);
    lookup_table_init(&r->table, l, one);
    TRY(complete_input(l, one, &r->input, err));

    uint32_t round = 0;
    tuple_compressor thetas;
    TRY(lowering_wait_for(l, one->input, one->table, one->width, &round, err));
    TRY(lowering_add_compressor(l, one->name, SCOPE_STEP, round, one->width, &thetas, err));
    r->compressed_table = lowering_compress_tuple(l, &thetas, one->table);
    if (one->width > 1) {
        round++;
        PUSH(l->owner, l->recipes->wide_commitments, l->from->usable);
        PUSH(l->owner, l->recipes->wide_commitments, l->from->usable);
    } else {
        l->recipes->additions += 2.0 * (double)l->from->usable;
    }
    TRY(lowering_add_column(l, one->name, "A'", round + MUTANT("permuted_input_late"),
                            &r->permuted_input, err));
    TRY(lowering_add_column(l, one->name, "S'", round + MUTANT("permuted_table_late"),
                            &r->permuted_table, err));
    TRY(lowering_add_recipe(l, round, fill_permutations, r, err));
    return add_identities(l, one->name, r, lowering_compress_tuple(l, &thetas, r->input.places),
                          round, err);
}

origami_status lower_lookups_halo2(lowering *l, origami_error *err) {
    for (size_t i = 0; i < l->from->lookups.count; i++) {
        TRY(lower_lookup(l, &l->from->lookups.items[i], err));
    }
    return ORIGAMI_OK;
}
