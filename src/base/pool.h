// The library's threads, which the whole process shares. Only base/parallel.c uses them directly.
#pragma once

#include <stdbool.h>

typedef struct pool_thread pool_thread;
typedef void pool_fn(void *context, unsigned number);

// Takes up to `wanted` idle threads for the caller alone, and starts more where too few are idle.
// Returns how many it got: fewer where the system refuses.
unsigned pool_borrow(pool_thread **threads, unsigned wanted);
void pool_return(pool_thread **threads, unsigned count);

// Asks a borrowed thread to call `job(context, number)`. One of the next two must follow.
void pool_offer(pool_thread *thread, pool_fn *job, void *context, unsigned number);
// Takes the offer back, and returns true, if the thread has not begun.
bool pool_withdraw(pool_thread *thread);
// Waits until the thread has done its job.
void pool_await(pool_thread *thread);
