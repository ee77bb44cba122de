// The binary trace: one record for each step. docs/formats/trace.md has the layout.
#pragma once

#include "circuit/step.h"
#include "io/stream.h"
#include "io/wanted.h"

// Each column takes the least width that holds its values.
MUST_CHECK origami_status trace_record_write(const origami_step *step, writer *out,
                                             origami_error *err);

// `wanted` has the step's columns, in order. Others in the record are added to `extra`.
MUST_CHECK origami_status trace_record_read(stream *in, const wanted_columns *wanted,
                                            origami_step *step, extra_columns *extra,
                                            origami_error *err);

// The pieces of a record, in their order. A name is good until the stream's next call.
typedef struct {
    uint32_t rows, columns;
} trace_record_header;

MUST_CHECK origami_status trace_record_head(stream *in, trace_record_header *head,
                                            origami_error *err);
MUST_CHECK origami_status trace_record_name(stream *in, const char **name, uint32_t *length,
                                            origami_error *err);
MUST_CHECK origami_status trace_record_width(stream *in, uint8_t *width, origami_error *err);
