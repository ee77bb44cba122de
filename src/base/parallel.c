#include "base/parallel.h"

#include <pthread.h>

#include "base/limits.h"
#include "base/pool.h"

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

static _Thread_local unsigned team; // 0 until it is chosen
static _Thread_local bool inside;

// Read once for each thread, since that opens files and every step asks.
static unsigned all_cores(void) {
    static _Thread_local unsigned cores;
    if (cores == 0) {
        cores = limits_cores();
    }
    return cores;
}

// Starts the threads now, so that work is planned for as many as there are.
void parallel_use(unsigned threads) {
    pool_thread *others[MAX_THREADS];
    size_t wanted = min_size(threads ? threads : all_cores(), MAX_THREADS);
    team = 1 + pool_borrow(others, (unsigned)wanted - 1);
    pool_return(others, team - 1);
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

typedef struct {
    const loop *loop;
    queue queues[MAX_THREADS];
    unsigned queue_count;
} shared_loop;

// Each worker starts with a queue of its own, and then helps with the others. So from loop to loop
// a core gets much the same rows, and finds them in its cache.
static void take_part(void *context, unsigned worker) {
    shared_loop *shared = context;
    inside = true;
    for (unsigned i = 0; i < (HELPING ? shared->queue_count : 1); i++) {
        drain(shared->loop, &shared->queues[(worker + i) % shared->queue_count], worker);
    }
    inside = false;
}

// The caller works too, and does not wait for a thread that the system has not yet given a core.
// `in_order` makes one queue for all.
static void run_loop(const loop *l, bool in_order) {
    size_t ranges = (l->count + l->grain - 1) / l->grain;
    unsigned width = ranges > 1 ? parallel_width() : 1;
    if (width == 1) {
        drain(l, &(queue){.end = ranges}, 0);
        return;
    }
    pool_thread *others[MAX_THREADS];
    unsigned borrowed = pool_borrow(others, (unsigned)min_size(width, ranges) - 1);
    shared_loop shared;
    shared.loop = l;
    shared.queue_count = in_order && HELPING ? 1 : borrowed + 1;
    for (size_t i = 0, count = shared.queue_count; i < count; i++) {
        shared.queues[i] = (queue){ranges * i / count, ranges * (i + 1) / count};
    }
    for (unsigned i = 0; i < borrowed; i++) {
        pool_offer(others[i], take_part, &shared, i + 1);
    }
    take_part(&shared, 0);
    for (unsigned i = 0; i < borrowed; i++) {
        if (!HELPING || !pool_withdraw(others[i])) {
            pool_await(others[i]);
        }
    }
    pool_return(others, borrowed);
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
