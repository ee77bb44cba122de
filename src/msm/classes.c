// A class is a bucket. Each thread has its own for the rows that it takes, and they are gathered.
#include "msm/classes.h"

#include "base/index.h"
#include "base/parallel.h"
#include "msm/buckets.h"
#include "msm/pippenger.h"

#include <stdatomic.h>

enum { MOST_SLOTS = 1 << 17 };

// A slot remembers only the latest class that hashes to it. A collision then splits a class in two,
// which costs a multiplication, and no choice of scalars makes the search slow.
origami_status msm_find_classes(msm_scalars *scalars, arena *owner, origami_error *err) {
    SCRATCH(scratch);
    uint32_t *latest, *classes, found = 0;
    fr *values;
    size_t slots = 1;
    while (slots < min_size(2 * scalars->count, MOST_SLOTS)) {
        slots *= 2;
    }
    NEW(&scratch, latest, slots);
    NEW_RAW(owner, classes, scalars->count);
    NEW_RAW(owner, values, scalars->count);
    for (size_t row = 0; row < scalars->count; row++) {
        fr value = scalars->values[row];
        if (fr_is_zero(value)) {
            classes[row] = ORIGAMI_NONE;
            continue;
        }
        uint32_t *slot = &latest[hash_word(0, value.limb[0]) & (slots - 1)];
        if (found == 0 || !fr_equal(values[*slot], value)) {
            *slot = found++;
            values[*slot] = value;
        }
        classes[row] = *slot;
    }
    *scalars = (msm_scalars){values, scalars->count, classes, .class_count = found};
    return ORIGAMI_OK;
}

typedef struct {
    const g1_affine *bases;
    const msm_scalars *scalars;
    size_t share_count;
    _Atomic size_t rows_taken;
    buckets *sets[MAX_THREADS];
} class_job;

static void sum_share(void *context, size_t index, size_t end, unsigned worker) {
    (void)end, (void)worker;
    class_job *work = context;
    const g1_affine *bases = work->bases;
    const uint32_t *classes = work->scalars->classes;
    size_t count = work->scalars->count;
    bucket_arrivals list;
    for (size_t row; (row = atomic_fetch_add(&work->rows_taken, ARRIVALS_CAPACITY)) < count;) {
        size_t kept = 0;
        for (size_t stop = min_size(row + ARRIVALS_CAPACITY, count); row < stop; row++) {
            list.bucket[kept] = classes[row];
            list.point[kept] = g1_ref_to(&bases[row], false);
            kept += classes[row] != ORIGAMI_NONE;
        }
        list.count = kept;
        buckets_add(work->sets[index], &list);
    }
    buckets_settle(work->sets[index]);
}

static void gather(const class_job *work) {
    bucket_arrivals list;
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

static origami_status sum_classes(const g1_affine *bases, const msm_scalars *scalars,
                                  g1_affine *by_class, origami_error *err) {
    SCRATCH(scratch);
    class_job work = {.bases = bases, .scalars = scalars, .share_count = shares_for(scalars)};
    for (size_t i = 0; i < work.share_count; i++) {
        TRY(buckets_new(scalars->class_count, &scratch, &work.sets[i], err));
    }
    parallel_for(work.share_count, 1, sum_share, &work);
    gather(&work);
    for (size_t bucket = 0; bucket < scalars->class_count; bucket++) {
        by_class[bucket] = buckets_take(work.sets[0], bucket);
    }
    return ORIGAMI_OK;
}

static bool is_unclassed(const msm_scalars *scalars, size_t row) {
    return scalars->classes[row] == ORIGAMI_NONE && !fr_is_zero(scalars->unclassed[row]);
}

origami_status msm_by_class(const g1_affine *bases, const msm_scalars *scalars, g1 *sum,
                            origami_error *err) {
    SCRATCH(scratch);
    size_t most = scalars->class_count, used = 0;
    for (size_t row = 0; scalars->unclassed && row < scalars->count; row++) {
        most += is_unclassed(scalars, row);
    }
    g1_affine *points;
    fr *values;
    NEW_RAW(&scratch, points, most);
    NEW_RAW(&scratch, values, most);
    msm_class_sums *sums = scalars->kept ? scalars->kept : &(msm_class_sums){.by_class = points};
    if (!sums->are_known) {
        TRY(sum_classes(bases, scalars, sums->by_class, err));
        sums->are_known = true;
    }
    for (size_t i = 0; i < scalars->class_count; i++) {
        if (!g1_affine_is_infinity(&sums->by_class[i])) {
            points[used] = sums->by_class[i];
            values[used++] = scalars->values[i];
        }
    }
    for (size_t row = 0; most > scalars->class_count && row < scalars->count; row++) {
        if (is_unclassed(scalars, row)) {
            points[used] = bases[row];
            values[used++] = scalars->unclassed[row];
        }
    }
    return pippenger_sum(&(msm_bases){.points = points, .count = used}, values, used, sum, err);
}
