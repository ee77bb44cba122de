#include "base/pool.h"

#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <string.h>
#include <time.h>

enum {
    POOL_SIZE = 1024,
    STACK_BYTES = 8 << 20,
    // About what it costs to sleep and be woken.
    POLL_NANOSECONDS = 100000,
};

// Only the borrower touches `is_started` and writes the job, so the pool needs no lock that a fork
// could leave held.
struct pool_thread {
    _Alignas(64) atomic_bool is_borrowed;
    bool is_started;
    pthread_t id;
    sem_t offered, done;
    pool_fn *job; // NULL asks the thread to end
    void *context;
    unsigned number;
};

static pool_thread pool[POOL_SIZE];

static int64_t nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

// Loops follow each other closely, so a thread polls for a moment before it sleeps. While it polls,
// it yields to whatever else wants the core.
static void wait_for(sem_t *event) {
    int64_t end = nanoseconds() + POLL_NANOSECONDS;
    while (sem_trywait(event) != 0) {
        if (nanoseconds() < end) {
            sched_yield();
        } else if (sem_wait(event) == 0) {
            return;
        }
    }
}

static void *serve(void *argument) {
    pool_thread *self = argument;
    for (wait_for(&self->offered); self->job; wait_for(&self->offered)) {
        self->job(self->context, self->number);
        sem_post(&self->done);
    }
    return NULL;
}

// Signals sent to the process are for the host's threads. Ours get only those of their own faults.
static sigset_t blocked_signals(void) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
    sigset_t blocked;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        sigdelset(&blocked, faults[i]);
    }
    return blocked;
}

static bool start(pool_thread *thread) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sem_init(&thread->offered, 0, 0);
    sem_init(&thread->done, 0, 0);
    sigset_t blocked = blocked_signals(), before;
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    thread->is_started = pthread_create(&thread->id, &attributes, serve, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return thread->is_started;
}

static bool try_to_borrow(pool_thread *thread) {
    return !atomic_load(&thread->is_borrowed) && !atomic_exchange(&thread->is_borrowed, true);
}

unsigned pool_borrow(pool_thread **threads, unsigned wanted) {
    unsigned count = 0;
    for (pool_thread *thread = pool; thread < pool + POOL_SIZE && count < wanted; thread++) {
        if (!try_to_borrow(thread)) {
            continue;
        }
        if (!thread->is_started && !start(thread)) {
            pool_return(&thread, 1);
            break;
        }
        threads[count++] = thread;
    }
    return count;
}

void pool_return(pool_thread **threads, unsigned count) {
    for (unsigned i = 0; i < count; i++) {
        atomic_store(&threads[i]->is_borrowed, false);
    }
}

void pool_offer(pool_thread *thread, pool_fn *job, void *context, unsigned number) {
    thread->job = job;
    thread->context = context;
    thread->number = number;
    sem_post(&thread->offered);
}

bool pool_withdraw(pool_thread *thread) {
    return sem_trywait(&thread->offered) == 0;
}

void pool_await(pool_thread *thread) {
    wait_for(&thread->done);
}

// The child of a fork has none of the threads, and starts its own when it needs them.
static void forget_threads(void) {
    memset(pool, 0, sizeof pool);
}

__attribute__((constructor)) static void watch_for_forks(void) {
    pthread_atfork(NULL, NULL, forget_threads);
}

// After dlclose the threads' code is gone, so they end first. At exit, one that is still borrowed
// is left to its work.
__attribute__((destructor)) static void end_threads(void) {
    for (pool_thread *thread = pool; thread < pool + POOL_SIZE; thread++) {
        if (!try_to_borrow(thread)) {
            continue;
        }
        if (thread->is_started) {
            pool_offer(thread, NULL, NULL, 0);
            pthread_join(thread->id, NULL);
            thread->is_started = false;
        }
        pool_return(&thread, 1);
    }
}
