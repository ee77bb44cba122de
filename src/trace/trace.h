// A stream of steps, in any of the formats, or made from circom's inputs.
#pragma once

#include "base/progress.h"
#include "circuit/step.h"
#include "io/csv.h"

typedef struct inputs_reader inputs_reader;

typedef enum { TRACE_UNKNOWN, TRACE_CSV, TRACE_RECORDS, TRACE_WTNS, TRACE_SNARKJS } trace_format;

struct origami_trace {
    arena memory;
    stream source;
    warnings warnings;
    progress_sink progress;
    trace_format format; // known from the first step on, as the columns are
    wanted_columns wanted;
    csv_reader csv;
    inputs_reader *inputs; // or NULL
    uint64_t steps;
    bool has_warned;
    origami_status status; // A trace that has failed gives that failure from then on.
    origami_error fault;
};

// "-" is standard input. Nothing is read before the first step.
MUST_CHECK origami_status trace_open(const char *path, warnings warn, origami_trace **trace,
                                     origami_error *err);
MUST_CHECK origami_status trace_next(origami_trace *trace, origami_step *step, bool *found,
                                     origami_error *err);
void trace_free(origami_trace *trace);
