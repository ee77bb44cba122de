#include "msm/msm.h"

#include "base/parallel.h"
#include "msm/classes.h"
#include "msm/pippenger.h"
#include "msm/sample.h"

#include <stdlib.h>

enum { SUMS_PER_THREAD = 4 };

g1 msm_plain(const g1_affine *bases, const fr *scalars, size_t count) {
    g1 sum = {0};
    for (size_t i = 0; i < count; i++) {
        g1 term = g1_from_affine(&bases[i]);
        g1_mul(&term, &term, scalars[i]);
        g1_add(&sum, &sum, &term);
    }
    return sum;
}

typedef struct {
    const msm_bases *bases;
    const msm_scalars *scalars;
    g1 *sum;
    msm_guess guess;
} sum_task;

static origami_status run_task(void *tasks, size_t index, origami_error *err) {
    const sum_task *task = (const sum_task *)tasks + index;
    msm_scalars scalars = *task->scalars;
    SCRATCH(scratch);
    if (task->guess.repeats) {
        TRY(msm_find_classes(&scalars, &scratch, err));
    }
    return scalars.classes
               ? msm_by_class(task->bases->points, &scalars, task->sum, err)
               : pippenger_sum(task->bases, scalars.values, scalars.count, task->sum, err);
}

origami_status msm(const g1_affine *bases, const fr *scalars, size_t count, g1 *sum,
                   origami_error *err) {
    return msm_many(&(msm_bases){.points = bases, .count = count},
                    &(msm_scalars){.values = scalars, .count = count}, 1, sum, err);
}

static int dearest_first(const void *a, const void *b) {
    size_t first = ((const sum_task *)a)->guess.cost, second = ((const sum_task *)b)->guess.cost;
    return (first < second) - (first > second);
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
        tasks[i] = (sum_task){bases, &scalars[i], &sums[i], msm_sample(&scalars[i])};
        left += tasks[i].guess.cost;
    }
    qsort(tasks, count, sizeof *tasks, dearest_first);
    for (; done < count; done++) {
        size_t cost = tasks[done].guess.cost;
        if (cost < (size_t)4 * ADDITIONS_PER_THREAD ||
            cost * SUMS_PER_THREAD * parallel_width() <= left) {
            break;
        }
        TRY(run_task(tasks, done, err));
        left -= cost;
    }
    return parallel_tasks(count - done, run_task, tasks + done, err);
}
