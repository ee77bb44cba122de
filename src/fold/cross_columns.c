// The cross terms of the paper's scheme: for each gate f of degree d, the d - 1 columns B_k in
//
//     f(left + X right) = E_left + B_1 X + ... + B_(d-1) X^(d-1) + E_right X^d.
// See docs/protocol.md#folding.
#include <stdatomic.h>

#include "base/parallel.h"
#include "fold/cross_terms.h"

typedef struct {
    const gate_engine *engine;
    const gate_batch *batch;
    bool of_mask;
    block *values; // each worker's, by place, for the block of rows that it is at
    fr **columns;
    atomic_bool right_fails;
} column_job;

static void interpolate(const column_job *job, const program_output *last, const block *values) {
    size_t d = relation_gate_degree(job->engine->layout->rel, job->batch->gates[last->root]);
    fr **columns = job->columns + gate_batch_terms(job->batch, last->root, job->of_mask);
    size_t count = last->rows.count;
    for (size_t k = 1; k < d; k++) {
        const fr *factors = job->engine->interpolation[d] + k * (d + 1);
        block sum, term;
        block_scale(&sum, last->values, factors[d], count);
        for (size_t point = 0; point < d; point++) {
            block_scale(&term, &values[point], factors[point], count);
            block_add(&sum, &sum, &term, count);
        }
        block_store_rows(columns[k - 1], &sum, last->rows);
    }
    if (job->of_mask) {
        block_store_rows(columns[d - 1], last->values, last->rows);
    }
}

static void take_value(void *context, const program_output *output) {
    column_job *job = context;
    block *values = job->values + output->worker * job->batch->place_count;
    if (output->point != AT_INFINITY) {
        values[gate_engine_place(job->engine, job->batch, output)] = *output->values;
        return;
    }
    if (!block_is_zero(output->values, output->rows.count)) {
        atomic_store(&job->right_fails, true);
    }
    interpolate(job, output, values + job->batch->places[output->root]);
}

origami_status cross_term_columns(const gate_engine *engine, const gate_batch *batch,
                                  fold_line *line, arena *owner, fr ***columns,
                                  origami_error *err) {
    SCRATCH(scratch);
    column_job job = {.engine = engine, .batch = batch, .of_mask = line->of_mask};
    size_t terms = gate_batch_terms(batch, batch->count, line->of_mask);
    NEW_RAW(&scratch, job.values, parallel_width() * batch->place_count);
    NEW(owner, job.columns, terms);
    for (size_t i = 0; i < terms; i++) {
        NEW(owner, job.columns[i], row_span_end(batch->rows));
    }
    bindings left = relaxed_bindings(line->left);
    bindings right = relaxed_bindings(line->right);
    TRY(program_run_line(batch->code, &left, &right, batch->rows, take_value, &job, err));
    line->right_holds &= !atomic_load(&job.right_fails);
    *columns = job.columns;
    return ORIGAMI_OK;
}
