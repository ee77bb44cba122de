// Telling the caller how far long work has come. A public function says where the reports go, so
// that the code below it needs no argument for that.
#pragma once

#include "origami.h"

// With a NULL `report`, the reports are dropped.
typedef struct {
    origami_progress_fn *report;
    void *user;
} progress_sink;

// Until the scope ends, this thread's reports go to `sink`.
#define PROGRESS_TO(sink)                                                                          \
    __attribute__((cleanup(progress_restore), unused)) progress_sink outer_sink =                  \
        progress_swap(sink)

progress_sink progress_swap(progress_sink sink);
void progress_restore(const progress_sink *sink);

// A stage starts with a `done` of 0. `total` is 0 where it is not known. Not for the tasks of a
// parallel loop.
void progress_report(const char *stage, uint64_t done, uint64_t total);
