// The cross terms of the compressed constraint, which are scalars.
//
// Along the line each weight is linear in X too. So a gate is still evaluated at only d + 1
// points, and at each its rows are summed three times, for the quadratic p(X) q(X). The gate's own
// weight and the powers of u are multiplied in afterwards, as polynomials. Logarithmic weights
// are the same on both sides, so for them one sum will do.
// See docs/protocol.md#compression.
#include <stdatomic.h>

#include "base/parallel.h"
#include "field/vector.h"
#include "fold/row_weights.h"

enum { AT_0, AT_1, AT_FAR, SAMPLES };      // where p(X) q(X) is sampled: 0, 1 and infinity
enum { WEIGHT_TERMS = WEIGHT_DEGREE + 1 }; // coefficients of w(X) p(X) q(X)
enum { MOST_SUMMED_ROWS = 1 << 24 };       // that a block_sum takes

typedef struct {
    block samples[SAMPLES];
    size_t first_row; // of the block that they are for, or SIZE_MAX
} block_weights;

typedef struct {
    const gate_engine *engine;
    const gate_batch *batch;
    const fr *scalars[SAMPLES]; // the instance's, at those points
    const fr *p[SAMPLES];       // followed by q
    size_t samples;
    block_weights *weights; // by worker
    block_sum *sums;        // by worker, place and sample
    atomic_bool right_fails;
    fr *totals; // by degree, point and power of X in the weights
} sum_job;

static void weigh_rows(const sum_job *job, row_span rows, block_weights *out) {
    const instance_layout *layout = job->engine->layout;
    unsigned shift = (unsigned)__builtin_ctzll(layout->period);
    size_t first = row_span_at(rows, 0) >> shift;
    bool one_q = first == (row_span_end(rows) - 1) >> shift;
    uint32_t places[BLOCK_ROWS];
    for (size_t i = 0; !one_q && i < rows.count; i++) {
        places[i] = (uint32_t)(row_span_at(rows, i) >> shift);
    }
    for (size_t s = 0; s < job->samples; s++) {
        block *sample = &out->samples[s];
        const fr *q = job->p[s] + layout->period;
        block_load_rows(sample, job->p[s], rows, 0, layout->period);
        if (one_q) {
            block_scale(sample, sample, q[first], rows.count);
        } else {
            block factors;
            block_gather(&factors, q, places, 0, UINT32_MAX, rows.count);
            block_mul(sample, sample, &factors, rows.count);
        }
    }
    out->first_row = row_span_at(rows, 0);
}

static void take_value(void *context, const program_output *output) {
    sum_job *job = context;
    if (block_is_zero(output->values, output->rows.count)) {
        return;
    }
    if (output->point == AT_INFINITY) {
        atomic_store(&job->right_fails, true);
    }
    block_weights *weights = &job->weights[output->worker];
    if (weights->first_row != row_span_at(output->rows, 0)) {
        weigh_rows(job, output->rows, weights);
    }
    size_t place = output->worker * job->batch->place_count +
                   gate_engine_place(job->engine, job->batch, output);
    for (size_t s = 0; s < job->samples; s++) {
        block_sum_add(&job->sums[place * SAMPLES + s], output->values, &weights->samples[s],
                      output->rows.count);
    }
}

static fr *totals_at(const sum_job *job, size_t degree, size_t point) {
    return job->totals + (degree * (job->engine->layout->degree + 1) + point) * WEIGHT_TERMS;
}

// polynomial += (at_0 + slope X) * factor, for a factor of `count` coefficients.
static void add_linear_times(fr *polynomial, fr at_0, fr slope, const fr *factor, size_t count) {
    for (size_t k = 0; k < count; k++) {
        polynomial[k] = fr_add(polynomial[k], fr_mul(at_0, factor[k]));
        polynomial[k + 1] = fr_add(polynomial[k + 1], fr_mul(slope, factor[k]));
    }
}

static void collect_gate(const sum_job *job, size_t root, unsigned workers) {
    const instance_layout *layout = job->engine->layout;
    uint32_t number = job->batch->gates[root];
    size_t degree = relation_gate_degree(layout->rel, number);
    for (size_t point = 0; point <= degree; point++) {
        fr sums[SAMPLES] = {0};
        for (size_t worker = 0; worker < workers; worker++) {
            size_t place = worker * job->batch->place_count + job->batch->places[root] + point;
            for (size_t s = 0; s < job->samples && job->weights[worker].first_row != SIZE_MAX;
                 s++) {
                sums[s] = fr_add(sums[s], block_sum_value(&job->sums[place * SAMPLES + s]));
            }
        }
        if (job->samples == SAMPLES) { // From values to coefficients.
            sums[AT_1] = fr_sub(sums[AT_1], fr_add(sums[AT_0], sums[AT_FAR]));
        }
        add_linear_times(totals_at(job, degree, point), job->scalars[AT_0][layout->w + number],
                         job->scalars[AT_FAR][layout->w + number], sums, SAMPLES);
    }
}

static origami_status sum_rows(sum_job *job, const fold_line *line, row_span rows,
                               origami_error *err) {
    SCRATCH(scratch);
    unsigned workers = parallel_width();
    NEW_RAW(&scratch, job->weights, workers);
    NEW(&scratch, job->sums, workers * job->batch->place_count * SAMPLES);
    for (size_t worker = 0; worker < workers; worker++) {
        job->weights[worker].first_row = SIZE_MAX;
    }
    bindings left = relaxed_bindings(line->left);
    bindings right = relaxed_bindings(line->right);
    TRY(program_run_line(job->batch->code, &left, &right, rows, take_value, job, err));
    for (size_t root = 0; root < job->batch->count; root++) {
        collect_gate(job, root, workers);
    }
    return ORIGAMI_OK;
}

// By Horner's rule in u(X), so that the gates of degree d get u^(degree - d).
static void assemble(const sum_job *job, fr *coefficients) {
    const gate_engine *engine = job->engine;
    vec_fill(coefficients, FR_ZERO, engine->layout->degree + WEIGHT_TERMS);
    for (size_t d = 1; d <= engine->layout->degree; d++) {
        for (size_t k = d + WEIGHT_TERMS - 1; k-- > 0;) {
            fr old = coefficients[k];
            coefficients[k] = FR_ZERO;
            add_linear_times(&coefficients[k], job->scalars[AT_0][SCALAR_U],
                             job->scalars[AT_FAR][SCALAR_U], &old, 1);
        }
        for (size_t k = 0; k <= d && engine->interpolation[d]; k++) {
            for (size_t point = 0; point <= d; point++) {
                vec_add_scaled(coefficients + k, coefficients + k,
                               engine->interpolation[d][k * (d + 1) + point],
                               totals_at(job, d, point), WEIGHT_TERMS);
            }
        }
    }
}

origami_status cross_term_scalars(const gate_engine *engine, fold_line *line, fr *coefficients,
                                  origami_error *err) {
    SCRATCH(scratch);
    const instance_layout *layout = engine->layout;
    fr *at_1;
    NEW_RAW(&scratch, at_1, layout->scalars);
    vec_add(at_1, line->left->scalars, line->right->scalars, layout->scalars);
    sum_job job = {.engine = engine, .scalars = {line->left->scalars, at_1, line->right->scalars}};
    job.samples = layout->logarithmic ? 1 : SAMPLES;
    for (size_t s = 0; s < SAMPLES; s++) {
        job.p[s] = job.scalars[s] + layout->p;
    }
    if (layout->logarithmic) {
        TRY(row_weights_spread(layout, line->betas, &scratch, &job.p[AT_0], err));
    }
    NEW(&scratch, job.totals, (size_t)(layout->degree + 1) * (layout->degree + 1) * WEIGHT_TERMS);
    for (size_t i = 0; i < engine->batches.count; i++) {
        job.batch = &engine->batches.items[i];
        row_span rows = job.batch->rows;
        for (size_t done = 0; done < rows.count; done += MOST_SUMMED_ROWS) {
            size_t count = min_size(MOST_SUMMED_ROWS, rows.count - done);
            TRY(sum_rows(&job, line, row_span_slice(rows, done, count), err));
        }
    }
    line->right_holds &= !atomic_load(&job.right_fails);
    assemble(&job, coefficients);
    return ORIGAMI_OK;
}
