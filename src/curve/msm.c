#include "curve/msm.h"

#include "base/parallel.h"
#include "curve/classes.h"
#include "curve/digits.h"
#include "curve/pippenger.h"

#include <stdlib.h>

enum {
    FEW_TERMS = 2, // so few are faster one by one
    SAMPLES = 32,
    TYPICAL_WIDTH = 12,
    SUMS_PER_THREAD = 4,
};

g1 msm_plain(const g1_affine *bases, const fr *scalars, size_t count) {
    g1 sum = {0};
    for (size_t i = 0; i < count; i++) {
        g1 term = g1_from_affine(&bases[i]);
        g1_mul(&term, &term, scalars[i]);
        g1_add(&sum, &sum, &term);
    }
    return sum;
}

static origami_status one_sum(const msm_bases *bases, const msm_scalars *scalars, g1 *sum,
                              origami_error *err) {
    if (scalars->classes) {
        return msm_by_class(bases->points, scalars, sum, err);
    }
    if (scalars->count <= FEW_TERMS) {
        *sum = msm_plain(bases->points, scalars->values, scalars->count);
        return ORIGAMI_OK;
    }
    return pippenger(bases, scalars->values, scalars->count, sum, err);
}

origami_status msm(const g1_affine *bases, const fr *scalars, size_t count, g1 *sum,
                   origami_error *err) {
    return one_sum(&(msm_bases){.points = bases, .count = count},
                   &(msm_scalars){.values = scalars, .count = count}, sum, err);
}

// In additions, from a sample that follows no period of the rows.
static size_t guess_cost(const msm_scalars *scalars) {
    size_t count = scalars->classes ? scalars->class_count : scalars->count, windows = 1;
    for (uint32_t i = 0; i < SAMPLES && count > 0; i++) {
        bool negative = false;
        size_t place = (size_t)((u128)(i * UINT32_C(0x9e3779b9)) * count >> 32);
        unsigned length = bit_length(scalar_magnitude(scalars->values[place], &negative));
        windows += (length + TYPICAL_WIDTH - 1) / TYPICAL_WIDTH;
    }
    return min_size(count, scalars->count) * windows / SAMPLES +
           (scalars->classes ? scalars->count : 0);
}

typedef struct {
    const msm_bases *bases;
    const msm_scalars *scalars;
    g1 *sum;
    size_t cost;
} sum_task;

static int dearest_first(const void *a, const void *b) {
    size_t first = ((const sum_task *)a)->cost, second = ((const sum_task *)b)->cost;
    return (first < second) - (first > second);
}

static origami_status run_task(void *tasks, size_t index, origami_error *err) {
    const sum_task *task = (const sum_task *)tasks + index;
    return one_sum(task->bases, task->scalars, task->sum, err);
}

// A sum is cheapest on one thread. Only those that would keep the others waiting get them all.
origami_status msm_many(const msm_bases *bases, const msm_scalars *scalars, size_t count, g1 *sums,
                        origami_error *err) {
    SCRATCH(scratch);
    sum_task *tasks;
    NEW_RAW(&scratch, tasks, count);
    size_t left = 0, done = 0;
    for (size_t i = 0; i < count; i++) {
        if (scalars[i].count > bases->count) {
            return FAIL(err, ORIGAMI_INVALID, "sum %zu has %zu scalars, but there are %zu bases", i,
                        scalars[i].count, bases->count);
        }
        tasks[i] = (sum_task){bases, &scalars[i], &sums[i], guess_cost(&scalars[i])};
        left += tasks[i].cost;
    }
    qsort(tasks, count, sizeof *tasks, dearest_first);
    for (; done < count; done++) {
        size_t cost = tasks[done].cost;
        if (cost < (size_t)4 * ADDITIONS_PER_THREAD ||
            cost * SUMS_PER_THREAD * parallel_width() <= left) {
            break;
        }
        TRY(run_task(tasks, done, err));
        left -= cost;
    }
    return parallel_tasks(count - done, run_task, tasks + done, err);
}
