// The steps that a generator makes from a stream of JSON inputs.
#pragma once

#include "trace/trace.h"
#include "witness/generator.h"

// A step that was read ahead, to be made beside others.
typedef struct {
    writer copy;
    json_object_text text;
    fr *wires;
    origami_status status;
    origami_error fault;
} pending_step;

struct inputs_reader {
    origami_generator *generator;
    json_objects objects;
    pending_step *batch; // GENERATOR_MAX_WORKERS of them
    size_t count, taken;
};

// `source` must outlive the reader, whose memory is in the source's arena.
MUST_CHECK origami_status inputs_reader_open(origami_generator *generator, stream *source,
                                             inputs_reader **reader_made, origami_error *err);
// With a NULL step, it passes over the inputs.
MUST_CHECK origami_status inputs_reader_next(inputs_reader *in, origami_step *step, bool *found,
                                             origami_error *err);
// Accepts NULL.
void inputs_reader_close(inputs_reader *in);
