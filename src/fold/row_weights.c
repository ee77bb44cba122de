#include "fold/row_weights.h"

#include "base/parallel.h"
#include "field/vector.h"

static void spread_bits(const fr *betas, size_t count, fr *weights) {
    weights[0] = FR_ONE;
    for (size_t done = 1; done < count; done *= 2) {
        vec_scale(weights + done, weights, *betas++, done);
    }
}

origami_status row_weights_spread(const instance_layout *layout, const fr *betas, arena *owner,
                                  const fr **p_and_q, origami_error *err) {
    size_t periods = layout->rel->rows / layout->period;
    fr *weights;
    NEW_RAW(owner, weights, layout->period + periods);
    spread_bits(betas, layout->period, weights);
    spread_bits(betas + __builtin_ctzll(layout->period), periods, weights + layout->period);
    *p_and_q = weights;
    return ORIGAMI_OK;
}

// Adding 1 to a row that ends in just b ones clears those, and sets bit b.
void row_weights_fill_ratios(const instance_layout *layout, const fr *betas, fr *ratios) {
    size_t rows = layout->rel->rows;
    fr cleared = FR_ONE;
    for (size_t bit = 1; bit < rows; bit *= 2) {
        fr ratio = fr_mul(*betas, fr_inverse(cleared));
        for (size_t row = bit - 1; row < rows; row += 2 * bit) {
            ratios[row] = ratio;
        }
        cleared = fr_mul(cleared, *betas++);
    }
    ratios[rows - 1] = FR_ZERO;
}

typedef struct {
    block sum;
    size_t gates; // that are in it
} running_block;

typedef struct {
    const gate_batch *batch;
    const fr *weights;      // by gate
    running_block *running; // by worker
    fr *sums;
    size_t rows;
} gate_sum_job;

static void add_gate(void *context, const program_output *output) {
    const gate_sum_job *job = context;
    running_block *running = &job->running[output->worker];
    size_t count = output->rows.count;
    block term;
    if (running->gates == 0) {
        block_load_rows(&running->sum, job->sums, output->rows, 0, job->rows);
    }
    block_scale(&term, output->values, job->weights[job->batch->gates[output->root]], count);
    block_add(&running->sum, &running->sum, &term, count);
    if (++running->gates == job->batch->count) {
        block_store_rows(job->sums, &running->sum, output->rows);
        running->gates = 0;
    }
}

static origami_status sum_gates(const gate_engine *engine, const relaxed *x, arena *owner,
                                fr **sums, origami_error *err) {
    SECRET_SCRATCH(scratch);
    const instance_layout *layout = engine->layout;
    const relation *rel = layout->rel;
    fr *weights;
    NEW_RAW(&scratch, weights, rel->gates.count);
    for (size_t i = 0; i < rel->gates.count; i++) {
        fr raise = fr_pow(x->scalars[SCALAR_U], layout->degree - relation_gate_degree(rel, i));
        weights[i] = fr_mul(x->scalars[layout->w + i], raise);
    }
    NEW(owner, *sums, rel->rows);
    gate_sum_job job = {.weights = weights, .sums = *sums, .rows = rel->rows};
    NEW(&scratch, job.running, parallel_width());
    bindings at = relaxed_bindings(x);
    for (size_t i = 0; i < engine->batches.count; i++) {
        job.batch = &engine->batches.items[i];
        TRY(program_run(job.batch->code, &at, job.batch->rows, add_gate, &job, err));
    }
    return ORIGAMI_OK;
}

origami_status row_weights_slack(const gate_engine *engine, const relaxed *x, arena *owner,
                                 fr **gate_sums, fr *slack, origami_error *err) {
    SCRATCH(scratch);
    const instance_layout *layout = engine->layout;
    const fr *p;
    TRY(sum_gates(engine, x, owner, gate_sums, err));
    TRY(row_weights_spread(layout, x->scalars + layout->beta, &scratch, &p, err));
    *slack = layout_weigh_rows(layout, p, *gate_sums);
    return ORIGAMI_OK;
}

static bool are_zeros(const fr *values, size_t count) {
    while (count > 0 && fr_is_zero(values[count - 1])) {
        count--;
    }
    return count == 0;
}

// The sum is taken bit by bit, from the highest: low half + (beta + X slope) high half. Each bit
// halves the vectors and adds one, for the next power of X. That is 4n products in all.
origami_status row_weights_terms(const gate_engine *engine, const relaxed *x, const fr *betas,
                                 const fr *slopes, fr *terms, origami_error *err) {
    SECRET_SCRATCH(scratch);
    const instance_layout *layout = engine->layout;
    size_t bits = layout_betas(layout);
    if (are_zeros(slopes, bits) || are_zeros(x->scalars + layout->w, layout->rel->gates.count)) {
        vec_fill(terms, FR_ZERO, bits);
        return ORIGAMI_OK;
    }
    fr **of_power, *space;
    NEW(&scratch, of_power, bits + 1);
    NEW_RAW(&scratch, space, layout->rel->rows);
    TRY(sum_gates(engine, x, &scratch, &of_power[0], err));
    for (size_t top = 1; top <= bits; top++) {
        size_t bit = bits - top;
        size_t half = (size_t)1 << bit;
        of_power[top] = space + half;
        vec_scale(of_power[top], of_power[top - 1] + half, slopes[bit], half);
        for (size_t k = 0; k < top; k++) {
            vec_add_scaled(of_power[k], of_power[k], betas[bit], of_power[k] + half, half);
            if (k > 0) {
                vec_add_scaled(of_power[k], of_power[k], slopes[bit], of_power[k - 1] + half, half);
            }
        }
    }
    for (size_t k = 0; k < bits; k++) {
        terms[k] = of_power[k + 1][0];
    }
    return ORIGAMI_OK;
}
