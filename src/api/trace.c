// Steps from files, and to them.
#include "trace/trace.h"

#include "api/options.h"
#include "trace/record.h"

origami_status origami_trace_open(const char *path, const origami_options *options,
                                  origami_trace **trace, origami_error *err) {
    *trace = NULL;
    options_in_force given;
    TRY(options_begin(options, &given, err));
    TRY(trace_open(path, given.warnings, trace, err));
    (*trace)->progress = given.progress;
    return ORIGAMI_OK;
}

origami_status origami_trace_next(origami_trace *trace, origami_step *step, bool *found,
                                  origami_error *err) {
    PROGRESS_TO(trace->progress);
    TRY(trace_next(trace, step, found, err));
    progress_report("Reading", stream_offset(&trace->source), trace->source.size);
    return ORIGAMI_OK;
}

void origami_trace_free(origami_trace *trace) {
    trace_free(trace);
}

origami_status origami_step_save(const origami_step *step, origami_buffer *bytes,
                                 origami_error *err) {
    *bytes = (origami_buffer){0};
    SCRATCH_WRITER(out);
    TRY(trace_record_write(step, &out, err));
    return writer_hand_over(&out, bytes, err);
}
