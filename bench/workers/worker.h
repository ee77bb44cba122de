// Requests and answers, as harness/worker.py describes them.
#pragma once

#include "base/error.h"

#include <jansson.h>

typedef origami_status job_fn(void *context, origami_error *err);

// Each repeat calls `prepare`, which may be NULL, and then times `run`.
typedef struct {
    const char *name;
    job_fn *prepare, *run;
} job;

// Adds figures other than the times to an answer.
typedef void report_fn(void *context, json_t *answer);

// Answers requests until standard input ends.
MUST_CHECK origami_status worker_serve(const job *jobs, size_t count, report_fn *report,
                                       void *context, origami_error *err);
MUST_CHECK origami_status worker_number(const char *text, size_t *number, origami_error *err);
// Prints the cause of a failure, and gives the program's exit status.
int worker_exit(origami_status status, const origami_error *err);
