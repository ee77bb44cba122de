// All that the command prints.
#pragma once

#include "message.h"

// Sets up the standard streams so that a failed write is an error, never a signal.
void report_begin(void);
// No progress, summaries or notes from now on.
void report_be_quiet(void);
// From now on a line feed in a message shows as '?', so that no name can pose as a line of ours.
void report_keep_to_one_line(void);
// Standard output carries a file, so summaries go to standard error.
void report_yield_stdout(void);
// The work is done and must not be repeated, so a lost summary is only worth a warning.
void report_excuse_stdout(void);

// These go to standard error. Any thread may warn.
void report_error(const origami_error *err);
void report_warning(void *unused, const char *message);
void report_warn(const char *format, ...) PRINTF_LIKE(1);
void report_note(const char *format, ...) PRINTF_LIKE(1);
// How long the line of progress may be: 0 if it is not shown.
size_t report_progress_width(void);
// Redraws that line, cut to that length.
void report_progress(const char *format, ...) PRINTF_LIKE(1);

// These go to standard output.
void report_summary(const char *format, ...) PRINTF_LIKE(1);
void report_result(const origami_buffer *text);
// 0x, and two digits for each byte.
void report_hex(const origami_buffer *bytes);
void report_rejection_as_json(const origami_error *err);
// Did all of it arrive?
origami_status report_end(origami_error *err);

int report_exit_status(origami_status status);
// The time since report_begin.
double report_seconds(void);
