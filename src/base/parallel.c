#include "base/parallel.h"

#include <omp.h>
#include <pthread.h>

// ThreadSanitizer sees a race only if the ranges go to different threads, so it has them dealt out.
#ifdef __has_feature
#if __has_feature(thread_sanitizer)
#define SCHEDULE static, 1
#endif
#endif
#ifndef SCHEDULE
#define SCHEDULE dynamic
#endif

static _Thread_local unsigned team;   // 0 until it is chosen
static _Thread_local unsigned proven; // the most threads that were seen to start
static _Thread_local bool inside;

static void *do_nothing(void *unused) {
    return unused;
}

// OpenMP ends the process when it cannot start a thread, so try them first.
static unsigned threads_that_start(unsigned wanted) {
    pthread_t threads[MAX_THREADS];
    unsigned others = 0;
    while (others + 1 < wanted && pthread_create(&threads[others], NULL, do_nothing, NULL) == 0) {
        others++;
    }
    for (unsigned i = 0; i < others; i++) {
        pthread_join(threads[i], NULL);
    }
    return others + 1;
}

void parallel_use(unsigned threads) {
    team = (unsigned)min_size(threads ? threads : (unsigned)omp_get_num_procs(), MAX_THREADS);
    if (team > proven) {
        team = proven = threads_that_start(team);
#pragma omp parallel num_threads(team)
        inside = false; // Starts them now, while there is room.
    }
}

unsigned parallel_width(void) {
    if (inside) {
        return 1;
    }
    if (team == 0) {
        parallel_use(0);
    }
    return team;
}

void parallel_for(size_t count, size_t grain, parallel_fn *work, void *context) {
    size_t ranges = (count + grain - 1) / grain;
    unsigned width = ranges > 1 ? parallel_width() : 1;
    if (width == 1) {
        for (size_t begin = 0; begin < count; begin += grain) {
            work(context, begin, min_size(begin + grain, count), 0);
        }
        return;
    }
#pragma omp parallel num_threads(width)
    {
        inside = true;
#pragma omp for schedule(SCHEDULE) nowait
        for (size_t range = 0; range < ranges; range++) {
            size_t begin = range * grain;
            work(context, begin, min_size(begin + grain, count), (unsigned)omp_get_thread_num());
        }
        inside = false;
    }
}

typedef struct {
    task_fn *task;
    void *context;
    pthread_mutex_t lock;
    size_t first_failed;
    origami_status status;
    origami_error *err;
} task_set;

static void run_task(void *context, size_t index, size_t end, unsigned worker) {
    (void)end, (void)worker;
    task_set *set = context;
    origami_error own;
    origami_status status = set->task(set->context, index, &own);
    if (status != ORIGAMI_OK) {
        pthread_mutex_lock(&set->lock);
        if (index < set->first_failed) {
            set->first_failed = index;
            set->status = FAIL(set->err, status, "%s", own.message);
        }
        pthread_mutex_unlock(&set->lock);
    }
}

origami_status parallel_tasks(size_t count, task_fn *task, void *context, origami_error *err) {
    task_set set = {task, context, PTHREAD_MUTEX_INITIALIZER, SIZE_MAX, ORIGAMI_OK, err};
    parallel_for(count, 1, run_task, &set);
    return set.status;
}
