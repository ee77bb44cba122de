// Evaluates a lookup's tuples, and matches them through a hash index. Only the prover needs this,
// to fill the multiplicities or the permuted columns.
// See docs/protocol.md#lookups.
#include "relation/table.h"

#include "base/parallel.h"
#include "relation/batch.h"

enum { MATCH_GRAIN = 2048 };

void lookup_table_init(lookup_table *table, const lowering *l, const lookup *of) {
    *table = (lookup_table){
        .source = {l->g, of->table, of->width, {.count = l->from->usable}},
        .is_fixed = true,
    };
    for (size_t i = 0; i < of->width; i++) {
        table->is_fixed &= expr_at(l->g, of->table[i])->degree == 0;
    }
}

// A place that is a plain column is read where it lies.
static origami_status evaluate_tuples(const tuple_source *source, const bindings *at, arena *owner,
                                      const fr *const **values, origami_error *err) {
    SCRATCH(scratch);
    const fr **columns;
    NEW(owner, columns, source->width);
    LIST(expr) roots = {0};
    LIST(fr *) outputs = {0};
    for (size_t i = 0; i < source->width; i++) {
        const expr_node *node = expr_at(source->g, source->places[i]);
        if (expr_reads_column(node) && node->b == 0) {
            columns[i] = at->columns[node->a];
            continue;
        }
        fr *computed;
        NEW_RAW(owner, computed, source->g->rows);
        columns[i] = computed;
        PUSH(&scratch, roots, source->places[i]);
        PUSH(&scratch, outputs, computed);
    }
    *values = columns;
    if (roots.count == 0) {
        return ORIGAMI_OK;
    }
    const program *code;
    TRY(program_compile(source->g, roots.items, roots.count, &scratch, &code, err));
    return program_fill(code, at, source->rows, outputs.items, err);
}

static origami_status index_table(const tuple_source *source, const bindings *at, arena *owner,
                                  tuple_index *index, origami_error *err) {
    const fr *const *values;
    TRY(evaluate_tuples(source, at, owner, &values, err));
    return tuple_index_build(values, source->width, source->rows.count, owner, index, err);
}

origami_status lookup_table_size(const lookup_table *table, const relation *rel, size_t *distinct,
                                 origami_error *err) {
    *distinct = table->source.rows.count;
    if (table->is_fixed) {
        SCRATCH(scratch);
        bindings at;
        tuple_index index;
        TRY(relation_fixed_bindings(rel, &scratch, &at, err));
        TRY(index_table(&table->source, &at, &scratch, &index, err));
        *distinct = index.rows.count;
    }
    return ORIGAMI_OK;
}

origami_status lookup_table_load(lookup_table *table, recipe_workspace *w, arena *scratch,
                                 origami_error *err) {
    if (!table->is_indexed) {
        bindings at = recipe_bindings(w);
        arena *owner = table->is_fixed ? w->owner : scratch;
        TRY(index_table(&table->source, &at, owner, &table->index, err));
        table->is_indexed = table->is_fixed;
    }
    return ORIGAMI_OK;
}

typedef struct {
    const tuple_index *index;
    const fr *const *values;
    row_span rows;
    uint32_t *matches;
} match_job;

static void match_rows(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    const match_job *job = context;
    for (size_t i = begin; i < end; i++) {
        size_t row = row_span_at(job->rows, i);
        job->matches[row] = tuple_index_find(job->index, job->values, row);
    }
}

origami_status lookup_table_match(const lookup_table *table, const tuple_source *input,
                                  recipe_workspace *w, uint32_t *matches, uint64_t *counts,
                                  origami_error *err) {
    SCRATCH(scratch);
    bindings at = recipe_bindings(w);
    match_job job = {.index = &table->index, .rows = input->rows, .matches = matches};
    TRY(evaluate_tuples(input, &at, &scratch, &job.values, err));
    parallel_for(input->rows.count, MATCH_GRAIN, match_rows, &job);
    for (size_t i = 0; i < input->rows.count; i++) {
        uint32_t match = matches[row_span_at(input->rows, i)];
        if (match == ORIGAMI_NONE) {
            w->lookup_failed = true;
        } else {
            counts[match]++;
        }
    }
    return ORIGAMI_OK;
}
