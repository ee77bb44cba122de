// A class is a bucket. Each thread sums a stretch of the bases, and the first gathers their sums.
#include "curve/classes.h"

#include "base/parallel.h"
#include "curve/buckets.h"
#include "curve/pippenger.h"

typedef struct {
    const g1_affine *bases;
    const msm_scalars *scalars;
    size_t share_count;
    buckets *sets[MAX_THREADS];
} job;

static void sum_share(void *context, size_t index, size_t next, unsigned worker) {
    (void)worker;
    const job *work = context;
    const uint32_t *classes = work->scalars->classes;
    size_t row = work->scalars->count * index / work->share_count;
    size_t end = work->scalars->count * next / work->share_count;
    arrivals list;
    while (row < end) {
        size_t kept = 0;
        for (size_t stop = min_size(row + ARRIVALS_CAPACITY, end); row < stop; row++) {
            list.bucket[kept] = classes[row];
            list.point[kept] = ref_to(&work->bases[row], false);
            kept += classes[row] != ORIGAMI_NONE;
        }
        list.count = kept;
        buckets_add(work->sets[index], &list);
    }
    buckets_settle(work->sets[index]);
}

static void gather(const job *work) {
    arrivals list;
    list.count = 0;
    for (size_t i = 1; i < work->share_count; i++) {
        for (size_t bucket = 0; bucket < work->scalars->class_count; bucket++) {
            list.bucket[list.count] = (uint32_t)bucket;
            list.point[list.count] = work->sets[i]->held[bucket];
            list.count += list.point[list.count] != NULL;
            if (list.count == ARRIVALS_CAPACITY) {
                buckets_add(work->sets[0], &list);
            }
        }
    }
    buckets_add(work->sets[0], &list);
    buckets_settle(work->sets[0]);
}

// With n shares, each has count / n additions, and gathering takes up to n * class_count.
static size_t shares_for(const msm_scalars *scalars) {
    size_t most = min_size(parallel_width(), scalars->count / ADDITIONS_PER_THREAD), n = 1;
    while (n < most && n * (n + 1) * scalars->class_count <= scalars->count) {
        n++;
    }
    return n;
}

origami_status msm_by_class(const g1_affine *bases, const msm_scalars *scalars, g1 *sum,
                            origami_error *err) {
    SCRATCH(scratch);
    job work = {.bases = bases, .scalars = scalars, .share_count = shares_for(scalars)};
    for (size_t i = 0; i < work.share_count; i++) {
        TRY(buckets_new(scalars->class_count, &scratch, &work.sets[i], err));
    }
    parallel_for(work.share_count, 1, sum_share, &work);
    gather(&work);

    g1_affine *points;
    fr *values;
    size_t used = 0, most = min_size(scalars->count, scalars->class_count);
    NEW_RAW(&scratch, points, most);
    NEW_RAW(&scratch, values, most);
    for (size_t bucket = 0; bucket < scalars->class_count; bucket++) {
        if (work.sets[0]->held[bucket]) {
            points[used] = buckets_take(work.sets[0], bucket);
            values[used++] = scalars->values[bucket];
        }
    }
    for (size_t i = 0; i < work.share_count; i++) {
        arena_release(&scratch, work.sets[i]);
    }
    return msm(points, values, used, sum, err);
}
