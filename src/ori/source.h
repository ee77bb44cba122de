// The text of a circuit, and messages that point into it.
#pragma once

#include "base/error.h"

// UTF-8 with "\n" line ends, followed by a NUL. A place in it is the offset of a byte.
typedef struct {
    const char *name, *text;
    size_t size;
} source;

// From 1.
size_t source_line(const source *file, size_t at);
// Makes the message "file:line:column: message", followed by the line and a caret.
void source_locate(const source *file, size_t at, origami_error *message);

#define FAULT_AT(file, at, ...)                                                                    \
    (error_set(err, __VA_ARGS__), source_locate(file, at, err), ORIGAMI_INVALID)

// Gives a failure its place.
static inline origami_status source_locate_error(const source *file, size_t at,
                                                 origami_status status, origami_error *err) {
    if (status != ORIGAMI_OK) {
        source_locate(file, at, err);
    }
    return status;
}
