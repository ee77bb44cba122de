// Each window of bits sends every base to the bucket of its digit. Threads take whole windows, from
// the highest down, and when none is left they help with the blocks of those that are unfinished.
#include "msm/pippenger.h"

#include "base/parallel.h"
#include "msm/plan.h"
#include "msm/terms.h"

#include <stdatomic.h>

// Narrow windows are filled together, up to this many buckets, so that they share batches.
enum { SHARED_BUCKETS = 4096 };

// So few are faster one by one.
enum { FEW_TERMS = 2 };

// A step is one block of terms, for one piece of their scalars.
typedef struct {
    _Atomic size_t steps_taken;
    _Atomic size_t helpers;
} window_progress;

typedef struct {
    const msm_bases *bases;
    const fr *scalars;
    size_t count;
    terms *blocks;
    size_t block_count;
    msm_plan plan;
    _Atomic size_t windows_taken;
    window_progress progress[SCALAR_BITS];
    g1 *sums; // by thread
} pippenger_job;

// What one thread has gathered: banked + 2^bit * recent, and the windows that are in its buckets.
typedef struct {
    g1 banked, recent;
    unsigned bit;
    buckets *set;
    bucket_run open[SCALAR_BITS];
    unsigned open_start[SCALAR_BITS];
    size_t open_count, buckets_used;
} window_share;

static void read_scalars(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    const pippenger_job *work = context;
    for (size_t block = begin; block < end; block++) {
        size_t first = block * TERMS_CAPACITY;
        terms_from(&work->blocks[block], work->scalars + first,
                   min_size(TERMS_CAPACITY, work->count - first));
    }
}

static void choose_plan(pippenger_job *work) {
    msm_scalar_lengths lengths = {0};
    for (size_t block = 0; block < work->block_count; block++) {
        const terms *some = &work->blocks[block];
        lengths.top = (unsigned)max_size(lengths.top, some->top);
        for (size_t bit = 0; bit <= some->top; bit++) {
            lengths.reach[bit] += some->reach[bit];
        }
    }
    msm_plan_windows(&work->plan, &lengths, SCALAR_BITS, parallel_width());
    if (work->count <= work->bases->covered && lengths.top >= work->bases->stride) {
        msm_plan with_multiples;
        msm_plan_windows(&with_multiples, &lengths, work->bases->stride, parallel_width());
        if (with_multiples.cost < work->plan.cost) {
            work->plan = with_multiples;
        }
    }
}

static const g1_affine *bases_of_piece(const msm_bases *bases, size_t piece) {
    return piece == 0 ? bases->points : bases->multiples + (piece - 1) * bases->covered;
}

// Horner's rule can only go down. To go up, it finishes and starts again.
static void move_to_bit(window_share *own, unsigned bit) {
    bool again = bit > own->bit;
    for (unsigned left = again ? own->bit : own->bit - bit;
         left > 0 && !g1_is_infinity(&own->recent); left--) {
        g1_double(&own->recent, &own->recent);
    }
    if (again) {
        g1_add(&own->banked, &own->banked, &own->recent);
        own->recent = (g1){0};
    }
    own->bit = bit;
}

static void close_windows(window_share *own) {
    buckets_settle(own->set);
    buckets_fold(own->set, own->open, own->open_count);
    for (size_t i = 0; i < own->open_count; i++) {
        for (unsigned bit = own->open[i].width; bit-- > 0;) {
            g1_affine part = buckets_take(own->set, own->open[i].first + ((size_t)1 << bit) - 1);
            move_to_bit(own, own->open_start[i] + bit);
            g1_add_affine(&own->recent, &own->recent, &part);
        }
    }
    own->open_count = own->buckets_used = 0;
}

static size_t steps_in(const pippenger_job *work, const msm_window *window) {
    return window->pieces * work->block_count;
}

static void fill_window(pippenger_job *work, window_share *own, size_t index) {
    const msm_window *window = &work->plan.windows[index];
    bucket_run run = {(uint32_t)own->buckets_used, window->width};
    own->open[own->open_count] = run;
    own->open_start[own->open_count++] = window->start;
    own->buckets_used += msm_plan_buckets(window->width);
    bucket_arrivals list;
    for (size_t step; (step = work->progress[index].steps_taken++) < steps_in(work, window);) {
        size_t piece = step / work->block_count, block = step % work->block_count;
        terms_window(&work->blocks[block],
                     bases_of_piece(work->bases, piece) + block * TERMS_CAPACITY,
                     window->start + (unsigned)piece * work->plan.stride, run, &list);
        buckets_add(own->set, &list);
    }
}

// Finds the window that has the most left for each thread, if that is worth a fold.
static bool find_unfinished(const pippenger_job *work, size_t *index) {
    size_t most = ADDITIONS_PER_THREAD / 2;
    *index = SIZE_MAX;
    for (size_t i = 0; i < work->plan.window_count; i++) {
        const msm_window *window = &work->plan.windows[i];
        size_t steps = steps_in(work, window), taken = work->progress[i].steps_taken;
        if (taken >= steps) {
            continue;
        }
        size_t each = window->terms * (steps - taken) / steps / (work->progress[i].helpers + 2);
        if (each > most) {
            most = each;
            *index = i;
        }
    }
    return *index != SIZE_MAX;
}

static size_t buckets_needed(const msm_plan *plan) {
    size_t all = 0, most = SHARED_BUCKETS;
    for (size_t i = 0; i < plan->window_count; i++) {
        all += msm_plan_buckets(plan->windows[i].width);
        most = max_size(most, msm_plan_buckets(plan->windows[i].width));
    }
    return min_size(all, most);
}

static origami_status sum_share(void *context, size_t thread, origami_error *err) {
    pippenger_job *work = context;
    const msm_plan *plan = &work->plan;
    SCRATCH(scratch);
    window_share own = {0};
    TRY(buckets_new(buckets_needed(plan), &scratch, &own.set, err));
    for (size_t taken; (taken = ++work->windows_taken) <= plan->window_count;) {
        size_t index = plan->window_count - taken;
        if (own.buckets_used + msm_plan_buckets(plan->windows[index].width) > SHARED_BUCKETS) {
            close_windows(&own);
        }
        fill_window(work, &own, index);
    }
    close_windows(&own);
    for (size_t index; find_unfinished(work, &index);) {
        work->progress[index].helpers++;
        fill_window(work, &own, index);
        close_windows(&own);
    }
    move_to_bit(&own, 0);
    g1_add(&work->sums[thread], &own.banked, &own.recent);
    return ORIGAMI_OK;
}

origami_status pippenger_sum(const msm_bases *bases, const fr *scalars, size_t count, g1 *sum,
                             origami_error *err) {
    if (count <= FEW_TERMS) {
        *sum = msm_plain(bases->points, scalars, count);
        return ORIGAMI_OK;
    }
    SCRATCH(scratch);
    pippenger_job work = {.bases = bases, .scalars = scalars, .count = count};
    work.block_count = (count + TERMS_CAPACITY - 1) / TERMS_CAPACITY;
    NEW_RAW(&scratch, work.blocks, work.block_count);
    parallel_for(work.block_count, 4, read_scalars, &work);
    choose_plan(&work);
    size_t threads = min_size(work.plan.cost / ADDITIONS_PER_THREAD + 1, parallel_width());
    NEW_RAW(&scratch, work.sums, threads);
    TRY(parallel_tasks(threads, sum_share, &work, err));
    *sum = (g1){0};
    for (size_t i = 0; i < threads; i++) {
        g1_add(sum, sum, &work.sums[i]);
    }
    return ORIGAMI_OK;
}
