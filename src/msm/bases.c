// Multiples of the bases, with which the windows of an MSM share their buckets.
#include "base/parallel.h"
#include "curve/adder.h"
#include "msm/pippenger.h"
#include "msm/plan.h"

// More memory has to save at least one addition in this many.
enum { LEAST_SAVING = 40, LEAST_STRIDE = 4 };

origami_status msm_bases_new(const g1_affine *points, size_t count, arena *owner, msm_bases **bases,
                             origami_error *err) {
    NEW(owner, *bases, 1);
    **bases = (msm_bases){.points = points, .count = count};
    return ORIGAMI_OK;
}

static unsigned best_stride(size_t count, size_t budget) {
    msm_scalar_lengths lengths = {.top = SCALAR_BITS - 1};
    for (size_t bit = 0; bit < SCALAR_BITS; bit++) {
        lengths.reach[bit] = count;
    }
    size_t affordable = budget / sizeof(g1_affine) / count + 1, least = SIZE_MAX;
    unsigned best = SCALAR_BITS;
    for (unsigned stride = best; stride >= LEAST_STRIDE && msm_plan_pieces(stride) <= affordable;
         stride--) {
        msm_plan plan;
        msm_plan_windows(&plan, &lengths, stride, parallel_width());
        size_t saving = msm_plan_pieces(stride) > msm_plan_pieces(best) ? least / LEAST_SAVING : 0;
        if (plan.cost < least - saving) {
            best = stride;
            least = plan.cost;
        }
    }
    return best;
}

typedef struct {
    const g1_affine *points;
    g1_affine *multiples;
    size_t count;
    unsigned stride;
} precompute_job;

static origami_status double_stretch(void *context, size_t index, origami_error *err) {
    const precompute_job *work = context;
    size_t first = index * ADDER_CAPACITY, count = min_size(ADDER_CAPACITY, work->count - first);
    SCRATCH(scratch);
    adder *batch;
    TRY(adder_new(&scratch, &batch, err));
    const g1_affine *from = work->points + first;
    for (size_t piece = 1; piece < msm_plan_pieces(work->stride); piece++) {
        g1_affine *to = work->multiples + (piece - 1) * work->count + first;
        for (unsigned bit = 0; bit < work->stride; bit++) {
            adder_add_arrays(batch, to, from, from, false, count);
            from = to;
        }
    }
    return ORIGAMI_OK;
}

origami_status msm_bases_precompute(msm_bases *bases, size_t count, size_t budget, arena *owner,
                                    origami_error *err) {
    count = min_size(count, bases->count);
    if (count <= bases->covered) {
        return ORIGAMI_OK;
    }
    precompute_job work = {
        .points = bases->points, .count = count, .stride = best_stride(count, budget)};
    if (work.stride == SCALAR_BITS) {
        return ORIGAMI_OK;
    }
    NEW_RAW(owner, work.multiples, (msm_plan_pieces(work.stride) - 1) * count);
    TRY(parallel_tasks((count + ADDER_CAPACITY - 1) / ADDER_CAPACITY, double_stretch, &work, err));
    bases->multiples = work.multiples;
    bases->covered = count;
    bases->stride = work.stride;
    return ORIGAMI_OK;
}

void msm_bases_forget(msm_bases *bases) {
    *bases = (msm_bases){.points = bases->points, .count = bases->count};
}
