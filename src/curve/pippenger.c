// Each window of bits sends every base to the bucket of its digit. The work is laid out in a line,
// window after window, and each thread takes an equal stretch of it.
#include "curve/pippenger.h"

#include "base/parallel.h"
#include "curve/plan.h"
#include "curve/terms.h"

// Narrow windows are filled together, up to this many buckets, so that they share batches.
enum { SHARED_BUCKETS = 4096 };

typedef struct {
    const msm_bases *bases;
    const fr *scalars;
    size_t count;
    terms *blocks;
    size_t block_count;
    msm_plan plan;
    size_t share_count;
    g1 *sums; // by share
} job;

// One thread's stretch of the line.
typedef struct {
    size_t begin, end;
    buckets *set;
    bucket_run open[SCALAR_BITS]; // the windows that are in the buckets, the highest first
    size_t open_count, used;
    g1 sum; // of the windows above those, in units of the lowest bit that they have
} share;

static void read_scalars(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    const job *work = context;
    for (size_t block = begin; block < end; block++) {
        size_t first = block * TERMS_CAPACITY;
        terms_from(&work->blocks[block], work->scalars + first,
                   min_size(TERMS_CAPACITY, work->count - first));
    }
}

static void choose_plan(job *work) {
    scalar_lengths lengths = {0};
    for (size_t block = 0; block < work->block_count; block++) {
        const terms *some = &work->blocks[block];
        lengths.top = (unsigned)max_size(lengths.top, some->top);
        for (size_t bit = 0; bit <= some->top; bit++) {
            lengths.reach[bit] += some->reach[bit];
        }
    }
    plan_windows(&work->plan, &lengths, SCALAR_BITS, parallel_width());
    if (work->count <= work->bases->covered && lengths.top >= work->bases->stride) {
        msm_plan with_multiples;
        plan_windows(&with_multiples, &lengths, work->bases->stride, parallel_width());
        if (with_multiples.cost < work->plan.cost) {
            work->plan = with_multiples;
        }
    }
}

static const g1_affine *bases_of_piece(const msm_bases *bases, size_t piece) {
    return piece == 0 ? bases->points : bases->multiples + (piece - 1) * bases->covered;
}

// Folds the open windows, and takes in their bits by Horner's rule.
static void close_windows(share *own) {
    buckets_settle(own->set);
    buckets_fold(own->set, own->open, own->open_count);
    for (size_t i = 0; i < own->open_count; i++) {
        for (unsigned bit = own->open[i].width; bit-- > 0;) {
            g1_affine part = buckets_take(own->set, own->open[i].first + ((size_t)1 << bit) - 1);
            g1_double(&own->sum, &own->sum);
            g1_add_affine(&own->sum, &own->sum, &part);
        }
    }
    own->open_count = own->used = 0;
}

// The window's terms lie on the line from `at`. A block belongs to the share in which it starts.
static void fill_window(const job *work, share *own, const msm_window *window, size_t at) {
    if (own->used + buckets_for(window->width) > SHARED_BUCKETS) {
        close_windows(own);
    }
    bucket_run run = {(uint32_t)own->used, window->width};
    own->open[own->open_count++] = run;
    own->used += buckets_for(window->width);
    arrivals list;
    for (unsigned bit = window->start; bit < SCALAR_BITS; bit += work->plan.stride) {
        const g1_affine *bases = bases_of_piece(work->bases, bit / work->plan.stride);
        for (size_t block = 0; block < work->block_count && at < own->end; block++) {
            const terms *some = &work->blocks[block];
            if (at >= own->begin && some->reach[bit] > 0) {
                terms_window(some, bases + block * TERMS_CAPACITY, bit, run, &list);
                buckets_add(own->set, &list);
            }
            at += some->reach[bit];
        }
    }
}

static size_t buckets_needed(const msm_plan *plan) {
    size_t all = 0, most = SHARED_BUCKETS;
    for (size_t i = 0; i < plan->window_count; i++) {
        all += buckets_for(plan->windows[i].width);
        most = max_size(most, buckets_for(plan->windows[i].width));
    }
    return min_size(all, most);
}

static origami_status sum_share(void *context, size_t index, origami_error *err) {
    const job *work = context;
    const msm_plan *plan = &work->plan;
    SCRATCH(scratch);
    share own = {.begin = plan->cost * index / work->share_count,
                 .end = plan->cost * (index + 1) / work->share_count};
    TRY(buckets_new(buckets_needed(plan), &scratch, &own.set, err));
    unsigned lowest_bit = 0;
    for (size_t i = plan->window_count, at = 0; i-- > 0 && at < own.end;) {
        const msm_window *window = &plan->windows[i];
        if (at + window->terms > own.begin) {
            fill_window(work, &own, window, at);
        }
        lowest_bit = window->start;
        at += window->terms + window->overhead;
    }
    close_windows(&own);
    for (unsigned bit = 0; bit < lowest_bit && !g1_is_infinity(&own.sum); bit++) {
        g1_double(&own.sum, &own.sum);
    }
    work->sums[index] = own.sum;
    return ORIGAMI_OK;
}

origami_status pippenger(const msm_bases *bases, const fr *scalars, size_t count, g1 *sum,
                         origami_error *err) {
    SCRATCH(scratch);
    job work = {.bases = bases, .scalars = scalars, .count = count};
    work.block_count = (count + TERMS_CAPACITY - 1) / TERMS_CAPACITY;
    NEW_RAW(&scratch, work.blocks, work.block_count);
    parallel_for(work.block_count, 4, read_scalars, &work);
    choose_plan(&work);
    work.share_count = min_size(work.plan.cost / ADDITIONS_PER_THREAD + 1, parallel_width());
    NEW_RAW(&scratch, work.sums, work.share_count);
    TRY(parallel_tasks(work.share_count, sum_share, &work, err));
    *sum = (g1){0};
    for (size_t i = 0; i < work.share_count; i++) {
        g1_add(sum, sum, &work.sums[i]);
    }
    return ORIGAMI_OK;
}
