#include "base/parallel.h"

#include <omp.h>
#include <pthread.h>

// ThreadSanitizer sees a race only if the ranges go to different threads, so under it no worker
// helps another.
#ifdef __has_feature
#if __has_feature(thread_sanitizer)
#define HELPING false
#endif
#endif
#ifndef HELPING
#define HELPING true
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

// Some consecutive ranges, which are taken in order.
typedef struct {
    _Alignas(64) atomic_size_t next;
    size_t end;
} queue;

typedef struct {
    size_t count, grain;
    parallel_fn *work;
    void *context;
} loop;

static void drain(const loop *l, queue *from, unsigned worker) {
    for (size_t range; (range = from->next++) < from->end;) {
        size_t begin = range * l->grain;
        l->work(l->context, begin, min_size(begin + l->grain, l->count), worker);
    }
}

// Each worker starts with a queue of its own, and then helps with the others. So from loop to loop
// a core gets much the same rows, and finds them in its cache. `in_order` makes one queue for all.
static void run_loop(const loop *l, bool in_order) {
    size_t ranges = (l->count + l->grain - 1) / l->grain;
    unsigned width = ranges > 1 ? parallel_width() : 1;
    if (width == 1) {
        drain(l, &(queue){.end = ranges}, 0);
        return;
    }
    queue queues[MAX_THREADS];
    size_t count = in_order && HELPING ? 1 : width;
    for (size_t i = 0; i < count; i++) {
        queues[i] = (queue){ranges * i / count, ranges * (i + 1) / count};
    }
#pragma omp parallel num_threads(width)
    {
        unsigned worker = (unsigned)omp_get_thread_num();
        size_t stride = HELPING ? 1 : (size_t)omp_get_num_threads();
        inside = true;
        for (size_t i = 0; i < count; i += stride) {
            drain(l, &queues[(worker + i) % count], worker);
        }
        inside = false;
    }
}

void parallel_for(size_t count, size_t grain, parallel_fn *work, void *context) {
    run_loop(&(loop){count, grain, work, context}, false);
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
    run_loop(&(loop){count, 1, run_task, &set}, true);
    return set.status;
}
