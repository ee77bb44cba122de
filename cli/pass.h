// One pass over traces. A pipe may keep us waiting, so another thread reads it, a step ahead. Plain
// files are read between steps, which is faster than taking a core from the prover's threads.
// Large witnesses are made by that other thread too, unless there is to be only one.
#pragma once

#include "job.h"

typedef origami_status pass_step_fn(void *user, origami_step *step, origami_error *err);
typedef origami_status pass_tick_fn(void *user, origami_error *err);

typedef struct {
    const char *doing; // for the line of progress
    pass_step_fn *take;
    pass_tick_fn *tick; // If set: called after each step, and several times a second while waiting.
    void *user;
    trace_file *files; // NULL: all of the job's
    size_t count;
    uint64_t total;   // the steps, if they have been counted; otherwise 0
    uint64_t skipped; // how many of them `take` will pass over at the start
    uint64_t unmade;  // with --inputs: how many at the start `take` gets without their values
    bool stops_at_total;
    bool is_repeat; // The files have had their warnings.
} pass;

origami_status pass_run(job *work, pass plan, origami_error *err);
