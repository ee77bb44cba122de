// Failures, and all that the command prints. A function that can fail takes `err` last.
#pragma once

#include <origami.h>

#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PLURAL(count) ((count) == 1 ? "" : "s")

#define TRY(call)                                                                                  \
    do {                                                                                           \
        origami_status outcome = (call);                                                           \
        if (outcome) {                                                                             \
            return outcome;                                                                        \
        }                                                                                          \
    } while (0)

// Each records a message, and evaluates to a status.
#define FAIL(status, ...) (message_set(err, __VA_ARGS__), (status))
#define REFUSE(...) FAIL(ORIGAMI_INVALID, __VA_ARGS__)
#define OUT_OF_MEMORY FAIL(ORIGAMI_NO_MEMORY, "out of memory")
#define SYSTEM_FAULT(path, action) (message_from_errno(err, path, action), ORIGAMI_SYSTEM)

// The arguments may include the message itself.
void message_set(origami_error *err, const char *format, ...) PRINTF_LIKE(2);
void message_from_errno(origami_error *err, const char *path, const char *action);
// Passes `status` on. After a failure, the message then starts with `name`.
origami_status about(const char *name, origami_status status, origami_error *err);

// Sets up the standard streams so that a failed write is an error, never a signal.
void report_begin(void);
// No progress, summaries or notes from now on.
void report_be_quiet(void);
// Standard output carries a file, so summaries go to standard error.
void report_yield_stdout(void);

// These go to standard error. Any thread may warn.
void report_error(const origami_error *err);
void report_warning(void *unused, const char *message);
void report_note(const char *format, ...) PRINTF_LIKE(1);
// Redraws the line of progress, if there is a terminal for it.
void report_progress(const char *format, ...) PRINTF_LIKE(1);

// These go to standard output.
void report_summary(const char *format, ...) PRINTF_LIKE(1);
void report_result(const origami_buffer *text);
void report_rejection_as_json(const origami_error *err);
// Did all of it arrive?
origami_status report_end(origami_error *err);

int exit_status(origami_status status);
// The time since report_begin.
double seconds(void);
