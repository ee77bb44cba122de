// Threads. All parallel work goes through here.
#pragma once

#include <stdatomic.h>

#include "base/error.h"

enum { MAX_THREADS = 256 };

// Sets how many threads the calling thread's loops use from now on; 0 is all cores. It takes fewer
// where the system cannot start that many.
void parallel_use(unsigned threads);

// How many workers a loop started here would have: 1 inside another loop.
unsigned parallel_width(void);

// Does the items from `begin` up to `end`. No two calls at once share a `worker`, which is below
// parallel_width() as seen by the loop's caller.
typedef void parallel_fn(void *context, size_t begin, size_t end, unsigned worker);

// Covers 0 to `count` in ranges of `grain` items (the last may be shorter), in any order. A single
// range runs on the calling thread, where it may start loops of its own.
void parallel_for(size_t count, size_t grain, parallel_fn *work, void *context);

// For workers that search for the first of something: makes `*least` no more than `value`.
static inline void parallel_lower(atomic_size_t *least, size_t value) {
    size_t seen = atomic_load(least);
    while (value < seen && !atomic_compare_exchange_weak(least, &seen, value)) {
    }
}

// Runs `count` tasks that can fail, and returns the failure of the first that did.
typedef origami_status task_fn(void *context, size_t index, origami_error *err);
MUST_CHECK origami_status parallel_tasks(size_t count, task_fn *task, void *context,
                                         origami_error *err);
