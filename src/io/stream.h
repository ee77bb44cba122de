// A file or pipe, read once from start to end through a buffer.
#pragma once

#include "base/memory.h"

// The unread bytes lie from `at` up to `end`. A NUL follows them, and a word can be loaded there.
typedef struct {
    const char *name;
    arena *owner;
    int file; // -1 once nothing is left to read from it
    uint8_t *data;
    size_t at, end, capacity;
    size_t size;   // of a plain file; otherwise 0
    bool is_piped; // its writer may have died at any byte
    size_t passed; // bytes of the input that came before `data`
} stream;

// A stream that is closed when its scope ends. Declare it after its arena.
#define SCRATCH_STREAM(name) __attribute__((cleanup(stream_close))) stream name = {.file = -1}

// A stream keeps `path` or `name`, and needs closing even if it fails to open.
MUST_CHECK origami_status stream_open(const char *path, arena *owner, stream *in,
                                      origami_error *err);
MUST_CHECK origami_status stream_of_standard_input(arena *owner, stream *in, origami_error *err);
// A stream of a copy of these bytes. It needs no closing.
MUST_CHECK origami_status stream_of(const void *bytes, size_t size, const char *name, arena *owner,
                                    stream *in, origami_error *err);
void stream_close(stream *in);

static inline size_t stream_left(const stream *in) {
    return in->end - in->at;
}

static inline size_t stream_offset(const stream *in) {
    return in->passed + in->at;
}

#define STREAM_FAULT(in, offset, err, ...)                                                         \
    (error_set(err, __VA_ARGS__), error_prefix(err, "%s: offset %zu: ", (in)->name, offset),       \
     ORIGAMI_INVALID)

// Makes room for `size` bytes at `end`, which may move the unread ones; then takes in those that
// were put there.
MUST_CHECK origami_status stream_reserve(stream *in, size_t size, origami_error *err);
void stream_extend(stream *in, size_t size);

// Has at least `size` unread bytes in the buffer, or all that remain.
MUST_CHECK origami_status stream_peek(stream *in, size_t size, origami_error *err);
// Points at the next `size` bytes, until the next call. It is a fault if there are fewer.
MUST_CHECK origami_status stream_view(stream *in, size_t size, const uint8_t **bytes,
                                      origami_error *err);
MUST_CHECK origami_status stream_read(stream *in, void *bytes, size_t size, origami_error *err);
MUST_CHECK origami_status stream_skip(stream *in, size_t size, origami_error *err);
