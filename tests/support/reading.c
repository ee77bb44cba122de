#include "support/reading.h"

#include "support/test.h"
#include "trace/record.h"

origami_error heard;
origami_error steps_read;

static void listen_to(void *user, const char *message) {
    error_append(user, "%s\n", message);
}

origami_options *options_that_listen(void) {
    origami_options *options;
    assert_ok(origami_options_new(&options, &error));
    origami_options_set_warnings(options, listen_to, &heard);
    heard.message[0] = '\0';
    return options;
}

static void note_step(const origami_step *step) {
    const char *before = steps_read.message[0] ? " | " : "";
    for (size_t i = 0; i < step->part->columns.count; i++) {
        if (column_is_from_trace(&step->part->columns.items[i])) {
            for (size_t row = 0; row < step->part->trace_rows; row++) {
                error_append(&steps_read, "%s%s", row == 0 ? before : " ",
                             fr_signed_decimal(step->columns[i][row]).text);
            }
            before = "; ";
        }
    }
    error_append(&steps_read, "%s", before[0] == ';' ? "" : "*");
}

origami_status read_steps(const origami_circuit *circuit, const char *path) {
    origami_options *options = options_that_listen();
    origami_step *step;
    origami_trace *trace;
    steps_read.message[0] = '\0';
    assert_ok(origami_step_new(circuit, 0, &step, &error));
    origami_status status = origami_trace_open(path, options, &trace, &error);
    for (bool found = true; status == ORIGAMI_OK && found;) {
        status = origami_trace_next(trace, step, &found, &error);
        if (found) {
            note_step(step);
        }
    }
    origami_trace_free(trace);
    origami_step_free(step);
    origami_options_free(options);
    return status;
}
