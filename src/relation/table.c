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

static bool is_plain_column(const expr_node *node) {
    return expr_reads_column(node) && node->b == 0;
}

// A place that is a plain column is read where it lies. So is a rotated one, unless it is fixed.
static origami_status index_table(const tuple_source *source, const bindings *at, arena *owner,
                                  tuple_index *index, origami_error *err) {
    SCRATCH(scratch);
    const fr **columns;
    uint32_t *rotations;
    NEW(owner, columns, source->width);
    NEW(owner, rotations, source->width);
    LIST(expr) roots = {0};
    LIST(fr *) outputs = {0};
    for (size_t i = 0; i < source->width; i++) {
        const expr_node *node = expr_at(source->g, source->places[i]);
        if (node->op == OP_CELL || is_plain_column(node)) {
            columns[i] = at->columns[node->a];
            rotations[i] = node->b;
            continue;
        }
        fr *computed;
        NEW_RAW(owner, computed, source->g->rows);
        columns[i] = computed;
        PUSH(&scratch, roots, source->places[i]);
        PUSH(&scratch, outputs, computed);
    }
    if (roots.count > 0) {
        const program *code;
        TRY(program_compile(source->g, roots.items, roots.count, &scratch, &code, err));
        TRY(program_fill(code, at, source->rows, outputs.items, err));
    }
    tuple_columns table = {columns, source->width, rotations, source->g->rows};
    return tuple_index_build(table, source->rows.count, owner, index, err);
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
    const tuple_source *input;
    uint32_t *matches;
    const fr **places; // the input's columns or, for each worker in turn, a block of each place
    size_t *taken;     // by worker: how many places of its block are there
} match_job;

static void match_rows(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    const match_job *job = context;
    size_t first = job->input->rows.first + begin;
    tuple_index_find_many(job->index, job->places, first, end - begin, job->matches + first);
}

static void match_block(void *context, const program_output *output) {
    const match_job *job = context;
    size_t width = job->input->width;
    const fr **places = job->places + output->worker * width;
    block_store((fr *)places[output->root], output->values, output->rows.count);
    if (++job->taken[output->worker] % width == 0) {
        uint32_t found[BLOCK_ROWS];
        tuple_index_find_many(job->index, places, 0, output->rows.count, found);
        for (size_t i = 0; i < output->rows.count; i++) {
            job->matches[row_span_at(output->rows, i)] = found[i];
        }
    }
}

// Plain columns are searched for where they lie, and other inputs block by block.
static origami_status find_matches(match_job *job, const bindings *at, origami_error *err) {
    SECRET_SCRATCH(scratch);
    const tuple_source *input = job->input;
    size_t width = input->width, plain = 0;
    NEW(&scratch, job->places, parallel_width() * width);
    for (; plain < width && is_plain_column(expr_at(input->g, input->places[plain])); plain++) {
        job->places[plain] = at->columns[expr_at(input->g, input->places[plain])->a];
    }
    if (plain == width && !input->rows.list) {
        parallel_for(input->rows.count, MATCH_GRAIN, match_rows, job);
        return ORIGAMI_OK;
    }
    fr *blocks;
    const program *code;
    NEW_RAW(&scratch, blocks, parallel_width() * width * BLOCK_ROWS);
    NEW(&scratch, job->taken, parallel_width());
    for (size_t i = 0; i < parallel_width() * width; i++) {
        job->places[i] = blocks + i * BLOCK_ROWS;
    }
    TRY(program_compile(input->g, input->places, width, &scratch, &code, err));
    return program_run(code, at, input->rows, match_block, job, err);
}

origami_status lookup_table_match(const lookup_table *table, const tuple_source *input,
                                  recipe_workspace *w, uint32_t *matches, uint64_t *counts,
                                  origami_error *err) {
    bindings at = recipe_bindings(w);
    TRY(find_matches(&(match_job){&table->index, input, .matches = matches}, &at, err));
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
