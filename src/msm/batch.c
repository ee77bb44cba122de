// Many multiplications go in step, so that each doubling or addition is a batch for the adder.
#include "msm/batch.h"

#include "base/parallel.h"
#include "curve/adder.h"
#include "curve/glv.h"
#include "msm/msm.h"

#include <stdlib.h>
#include <string.h>

enum {
    ADDITIONS_PER_TASK = 4 * ADDER_CAPACITY,
    // How many outputs go in step. With fewer, the inversions cost more than batching saves.
    FEWEST_IN_STEP = 24,
    MOST_IN_STEP = 1024,
    MOST_TERMS_IN_STEP = 4096, // each has a kilobyte of multiples
};

typedef struct {
    g1_affine *out;
    const g1_affine *a, *b;
    size_t count;
    bool subtract;
} addition;

static origami_status add_stretch(void *context, size_t index, origami_error *err) {
    const addition *job = context;
    SCRATCH(scratch);
    adder *batch;
    TRY(adder_new(&scratch, &batch, err));
    size_t first = index * ADDITIONS_PER_TASK;
    adder_add_arrays(batch, job->out + first, job->a + first, job->b + first, job->subtract,
                     min_size(ADDITIONS_PER_TASK, job->count - first));
    return ORIGAMI_OK;
}

static origami_status add_all(addition job, origami_error *err) {
    return parallel_tasks((job.count + ADDITIONS_PER_TASK - 1) / ADDITIONS_PER_TASK, add_stretch,
                          &job, err);
}

origami_status g1_add_many(g1_affine *out, const g1_affine *a, const g1_affine *b, size_t count,
                           origami_error *err) {
    return add_all((addition){out, a, b, count, false}, err);
}

origami_status g1_sub_many(g1_affine *out, const g1_affine *a, const g1_affine *b, size_t count,
                           origami_error *err) {
    return add_all((addition){out, a, b, count, true}, err);
}

// out[i] is the sum over k < ways of points[k * count + i] times scalars[k] if they are `shared`,
// and times scalars[i] if not.
typedef struct {
    g1_affine *out;
    const g1_affine *points;
    const fr *scalars;
    size_t count, ways;
    bool shared;
    size_t task_count;
} combination;

// One of the ways, for a stretch of the outputs.
typedef struct {
    const glv_scalar *scalars; // output i has scalars[i * step]
    size_t step, length;
    g1_affine *odd[2]; // [half][m * count + i] = (2m + 1) * lambda^half * point i
} way;

typedef struct {
    adder *batch;
    g1_affine *sums;
    size_t first, count;
} stretch;

static origami_status prepare_way(const combination *job, const stretch *part, size_t k,
                                  arena *scratch, way *out, origami_error *err) {
    size_t count = part->count, distinct = job->shared ? 1 : count, multiples = 1, length = 0;
    glv_scalar *scalars;
    NEW_RAW(scratch, scalars, distinct);
    for (size_t i = 0; i < distinct; i++) {
        glv_recode(&scalars[i], job->scalars[job->shared ? k : part->first + i]);
        multiples = max_size(multiples, scalars[i].multiples);
        length = max_size(length, scalars[i].length);
    }
    g1_affine *odd;
    NEW_RAW(scratch, odd, 2 * multiples * count);
    g1_affine *turned = odd + multiples * count, *doubled = turned;
    memcpy(odd, job->points + k * job->count + part->first, count * sizeof *odd);
    adder_add_arrays(part->batch, doubled, odd, odd, false, multiples > 1 ? count : 0);
    for (size_t m = 1; m < multiples; m++) {
        adder_add_arrays(part->batch, odd + m * count, odd + (m - 1) * count, doubled, false,
                         count);
    }
    for (size_t i = 0; i < multiples * count; i++) {
        turned[i] = (g1_affine){fq_mul(odd[i].x, GLV_BETA), odd[i].y};
    }
    *out = (way){scalars, job->shared ? 0 : 1, length, {odd, turned}};
    return ORIGAMI_OK;
}

static void add_digits(const stretch *part, const way *term, size_t at, int half) {
    if (term->step == 0 && term->scalars->digit[at][half] == 0) {
        return;
    }
    uint16_t chosen[MOST_IN_STEP] = {0};
    size_t count = 0;
    for (size_t i = 0; i < part->count; i++) {
        chosen[count] = (uint16_t)i;
        count += term->scalars[i * term->step].digit[at][half] != 0;
    }
    for (size_t j = 0; j < count; j++) {
        size_t i = chosen[j];
        int8_t digit = term->scalars[i * term->step].digit[at][half];
        const g1_affine *multiple = &term->odd[half][(size_t)abs(digit) / 2 * part->count + i];
        adder_push(part->batch, &part->sums[i], g1_ref_to(&part->sums[i], false),
                   g1_ref_to(multiple, digit < 0));
    }
    adder_run(part->batch);
}

static origami_status combine_stretch(void *context, size_t index, origami_error *err) {
    const combination *job = context;
    SCRATCH(scratch);
    size_t first = job->count * index / job->task_count, length = 0;
    stretch part = {.sums = job->out + first,
                    .first = first,
                    .count = job->count * (index + 1) / job->task_count - first};
    way *ways;
    TRY(adder_new(&scratch, &part.batch, err));
    NEW(&scratch, ways, job->ways);
    for (size_t k = 0; k < job->ways; k++) {
        TRY(prepare_way(job, &part, k, &scratch, &ways[k], err));
        length = max_size(length, ways[k].length);
    }
    memset(part.sums, 0, part.count * sizeof *part.sums);
    for (size_t at = length; at-- > 0;) {
        for (size_t k = 0; k < job->ways; k++) {
            add_digits(&part, &ways[k], at, 0);
            add_digits(&part, &ways[k], at, 1);
        }
        if (at > 0) {
            adder_add_arrays(part.batch, part.sums, part.sums, part.sums, false, part.count);
        }
    }
    return ORIGAMI_OK;
}

static origami_status combine_one(void *context, size_t index, origami_error *err) {
    const combination *job = context;
    SCRATCH(scratch);
    g1_affine *points;
    NEW_RAW(&scratch, points, job->ways);
    for (size_t k = 0; k < job->ways; k++) {
        points[k] = job->points[k * job->count + index];
    }
    g1 sum;
    TRY(msm(points, job->shared ? job->scalars : &job->scalars[index], job->ways, &sum, err));
    job->out[index] = g1_to_affine(&sum);
    return ORIGAMI_OK;
}

static origami_status combine_all(combination job, origami_error *err) {
    size_t threads = parallel_width();
    size_t most = min_size(MOST_IN_STEP, MOST_TERMS_IN_STEP / max_size(job.ways, 1));
    if (min_size(job.count / threads, most) < FEWEST_IN_STEP) {
        return parallel_tasks(job.count, combine_one, &job, err);
    }
    job.task_count = (job.count + most * threads - 1) / (most * threads) * threads;
    return parallel_tasks(job.task_count, combine_stretch, &job, err);
}

origami_status g1_mul_many(g1_affine *out, const g1_affine *points, const fr *scalars, size_t count,
                           origami_error *err) {
    return combine_all((combination){out, points, scalars, count, .ways = 1}, err);
}

origami_status g1_combine_many(g1_affine *out, const g1_affine *points, size_t count,
                               const fr *scalars, size_t ways, origami_error *err) {
    return combine_all((combination){out, points, scalars, count, ways, .shared = true}, err);
}
