// LogUp: the inputs a lie in the table t exactly if, for some multiplicities m,
//
//     sum of 1 / (beta + a)  =  sum of m / (beta + t).
//
// Each lookup has a column h for its terms on the left. Those into one table share m, beta and the
// column g of the terms on the right.
// See docs/protocol.md#lookups.
#include <string.h>

#include "base/mutant.h"
#include "base/parallel.h"
#include "field/vector.h"
#include "relation/table.h"

enum { SPREAD_GRAIN = 8192 };

typedef struct {
    const lookup *of;
    tuple_source source;
    origami_column h;
    uint32_t *matches; // by row, in this step

    // A place of the input that is a column of the lookup's round, or ORIGAMI_NONE. That column and
    // h are both constant on the rows that match one row of the table, so their commitments share
    // the sums of those rows' bases.
    uint32_t shared_place;
    msm_class_sums sums;
    size_t sums_capacity;
} logup_input;

typedef struct {
    lookup_table table;
    LIST(logup_input) inputs;
    origami_column m, g;
    expr denominator; // beta + t
    size_t in_use;    // in this step, no input matches a row from here on
    fr *inverses;     // of the denominator on the rows before that
} logup_table;

static origami_status prepare_input(logup_input *input, size_t rows, recipe_workspace *w,
                                    origami_error *err) {
    if (!input->matches) {
        NEW_RAW(w->owner, input->matches, rows);
        memset(input->matches, 0xff, rows * sizeof *input->matches);
    }
    return ORIGAMI_OK;
}

// Sharing pays where a row of the table has several matches, and most of the column is looked up.
static bool shares_sums(const logup_table *t, const logup_input *input) {
    size_t rows = input->source.rows.count;
    return input->shared_place != ORIGAMI_NONE && 2 * t->in_use <= rows &&
           2 * rows >= t->table.source.rows.count;
}

static origami_status commit_input_by_class(const logup_table *t, logup_input *input,
                                            recipe_workspace *w, origami_error *err) {
    const graph *g = input->source.g;
    origami_column own = expr_at(g, input->source.places[input->shared_place])->a;
    w->sparse_forms[own] = (msm_scalars){0};
    input->sums.are_known = false;
    if (!shares_sums(t, input)) {
        return ORIGAMI_OK;
    }
    if (input->sums_capacity < t->in_use) {
        arena_release(w->owner, input->sums.by_class);
        input->sums_capacity = 0;
        NEW_RAW(w->owner, input->sums.by_class, t->in_use);
        input->sums_capacity = t->in_use;
    }
    w->sparse_forms[own] =
        (msm_scalars){.values = t->table.index.table.columns[input->shared_place],
                      .count = g->rows,
                      .classes = input->matches,
                      .class_count = t->in_use,
                      .unclassed = w->columns[own],
                      .kept = &input->sums};
    return ORIGAMI_OK;
}

static origami_status fill_multiplicities(void *data, recipe_workspace *w, origami_error *err) {
    SCRATCH(scratch);
    logup_table *t = data;
    size_t rows = t->table.source.rows.count;
    uint64_t *counts;
    NEW(&scratch, counts, rows);
    TRY(lookup_table_load(&t->table, w, &scratch, err));
    for (size_t i = 0; i < t->inputs.count; i++) {
        logup_input *input = &t->inputs.items[i];
        TRY(prepare_input(input, t->table.source.g->rows, w, err));
        TRY(lookup_table_match(&t->table, &input->source, w, input->matches, counts, err));
    }
    for (t->in_use = rows; t->in_use > 1 && counts[t->in_use - 1] == 0;) {
        t->in_use--;
    }
    vec_from_u64(w->columns[t->m], counts, t->in_use);
    vec_fill(w->columns[t->m] + t->in_use, FR_ZERO, rows - t->in_use);
    for (size_t i = 0; i < t->inputs.count; i++) {
        if (t->inputs.items[i].shared_place != ORIGAMI_NONE) {
            TRY(commit_input_by_class(t, &t->inputs.items[i], w, err));
        }
    }
    return ORIGAMI_OK;
}

typedef struct {
    const msm_scalars *form;
    fr *column;
} spread_job;

static void spread_classes(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    const spread_job *job = context;
    for (size_t row = begin; row < end; row++) {
        uint32_t match = job->form->classes[row];
        job->column[row] = match == ORIGAMI_NONE ? FR_ZERO : job->form->values[match];
    }
}

// An input's inverse is that of the row it matches, so only the table is inverted, and h has as
// few distinct values as the table has rows in use.
static origami_status fill_inverses(void *data, recipe_workspace *w, origami_error *err) {
    SCRATCH(scratch);
    logup_table *t = data;
    size_t rows = t->table.source.rows.count;
    if (!t->inverses) {
        NEW_RAW(w->owner, t->inverses, t->table.source.g->rows);
    }
    bindings at = recipe_bindings(w);
    const program *code;
    TRY(program_compile(t->table.source.g, &t->denominator, 1, &scratch, &code, err));
    TRY(program_fill(code, &at, (row_span){.count = t->in_use}, &t->inverses, err));
    vec_inverse(t->inverses, t->inverses, t->in_use);
    vec_mul(w->columns[t->g], w->columns[t->m], t->inverses, t->in_use);
    vec_fill(w->columns[t->g] + t->in_use, FR_ZERO, rows - t->in_use);
    for (size_t i = 0; i < t->inputs.count; i++) {
        logup_input *input = &t->inputs.items[i];
        msm_scalars *form = &w->sparse_forms[input->h];
        *form = (msm_scalars){t->inverses, rows, input->matches, t->in_use,
                              .kept = shares_sums(t, input) ? &input->sums : NULL};
        parallel_for(rows, SPREAD_GRAIN, spread_classes, &(spread_job){form, w->columns[input->h]});
    }
    return ORIGAMI_OK;
}

// Only a fixed table's values outlive the search for the matches.
static uint32_t find_shared_place(const lowering *l, const logup_table *t, const lookup *one,
                                  uint32_t round) {
    for (uint32_t place = 0; t->table.is_fixed && place < one->width; place++) {
        const expr_node *node = expr_at(l->g, one->input[place]);
        if (node->op == OP_CELL && node->b == 0 && l->rel->columns.items[node->a].round == round) {
            return place;
        }
    }
    return ORIGAMI_NONE;
}

// Adds h with the gate h * (beta + a) = 1, and adds h to `sum`, both on the lookup's rows only.
static origami_status lower_input(lowering *l, logup_input *input, const tuple_compressor *thetas,
                                  expr beta, uint32_t round, expr *sum, origami_error *err) {
    graph *g = l->g;
    const lookup *one = input->of;
    row_selector rows;
    TRY(lowering_selector(l, one->rows, &rows, err));
    input->source = (tuple_source){g, one->input, one->width, rows.span};
    TRY(lowering_add_column(l, one->name, "h", round, &input->h, err));
    expr h = expr_cell(g, input->h, 0);
    expr product =
        expr_mul(g, h, expr_add(g, beta, lowering_compress_tuple(l, thetas, one->input)));
    *sum = expr_add(g, *sum, expr_mul(g, rows.column, h));
    return lowering_add_gate(l, one->name, "input", rows.column, expr_sub(g, product, EXPR_ONE),
                             err);
}

static origami_status note_costs(lowering *l, const logup_table *t, origami_error *err) {
    size_t distinct;
    size_t looked_up = 0;
    TRY(lookup_table_size(&t->table, l->rel, &distinct, err));
    for (size_t i = 0; i < t->inputs.count; i++) {
        size_t rows = t->inputs.items[i].source.rows.count;
        looked_up += rows;
        PUSH(l->owner, l->recipes->wide_commitments, min_size(rows, distinct));
    }
    l->recipes->additions += (double)(looked_up + min_size(looked_up, distinct));
    PUSH(l->owner, l->recipes->wide_commitments, min_size(looked_up, distinct));
    return ORIGAMI_OK;
}

static origami_status lower_table(lowering *l, logup_table *t, origami_error *err) {
    graph *g = l->g;
    const lookup *first = t->inputs.items[0].of;
    uint32_t round = 0;
    for (size_t i = 0; i < t->inputs.count; i++) {
        TRY(lowering_wait_for(l, t->inputs.items[i].of->input, first->table, first->width, &round,
                              err));
    }
    tuple_compressor thetas;
    expr beta, usable;
    expr sum = EXPR_ZERO;
    TRY(lowering_add_column(l, first->name, "m", round + MUTANT("multiplicities_late"), &t->m,
                            err));
    TRY(lowering_add_compressor(l, first->name, SCOPE_STEP, round, first->width, &thetas, err));
    TRY(lowering_add_challenge(l, first->name, "beta", SCOPE_STEP, round, &beta, err));
    for (size_t i = 0; i < t->inputs.count; i++) {
        logup_input *input = &t->inputs.items[i];
        input->shared_place = find_shared_place(l, t, input->of, round);
        TRY(lower_input(l, input, &thetas, beta, round + 1, &sum, err));
    }
    TRY(lowering_add_column(l, first->name, "g", round + 1, &t->g, err));
    TRY(lowering_range_selector(l, 0, l->from->usable - 1, &usable, err));
    t->denominator = expr_add(g, beta, lowering_compress_tuple(l, &thetas, first->table));
    expr terms = expr_cell(g, t->g, 0);
    expr product = expr_mul(g, terms, t->denominator);
    TRY(lowering_add_gate(l, first->name, "table", usable,
                          expr_sub(g, product, expr_cell(g, t->m, 0)), err));
    sum = expr_sub(g, sum, expr_mul(g, usable, terms));
    PUSH(l->owner, l->rel->sums, (relation_sum){first->name, sum, t->g});
    TRY(lowering_add_recipe(l, round, fill_multiplicities, t, err));
    TRY(lowering_add_recipe(l, round + 1, fill_inverses, t, err));
    return note_costs(l, t, err);
}

typedef struct {
    const logup_table *tables;
    const lookup *of;
} table_key;

static bool is_table(const void *context, uint32_t item) {
    const table_key *key = context;
    const tuple_source *other = &key->tables[item].table.source;
    return other->width == key->of->width &&
           memcmp(other->places, key->of->table, other->width * sizeof(expr)) == 0;
}

origami_status lower_lookups_logup(lowering *l, origami_error *err) {
    SCRATCH(scratch);
    hash_index known = {0};
    logup_table *tables;
    NEW(l->owner, tables, l->from->lookups.count);
    for (size_t i = 0; i < l->from->lookups.count; i++) {
        const lookup *one = &l->from->lookups.items[i];
        uint64_t hash = hash_bytes(0, one->table, one->width * sizeof(expr));
        uint32_t number = index_find(&known, hash, is_table, &(table_key){tables, one});
        if (number == ORIGAMI_NONE) {
            number = (uint32_t)known.count;
            lookup_table_init(&tables[number].table, l, one);
            TRY(index_add(&known, &scratch, hash, number, err));
        }
        PUSH(l->owner, tables[number].inputs, (logup_input){.of = one});
    }
    for (size_t i = 0; i < known.count; i++) {
        TRY(lower_table(l, &tables[i], err));
    }
    return ORIGAMI_OK;
}
