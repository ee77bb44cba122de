// Text as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or a legacy
// code page, with any line ends. It comes out as UTF-8 with "\n" line ends and no mark.
#pragma once

#include <iconv.h>

#include "base/bytes.h"
#include "io/stream.h"

// All of `size` bytes, followed by a NUL, as a reader named by `name`. Text that holds a NUL is
// refused, as binary.
MUST_CHECK origami_status text_decode(const void *bytes, size_t size, const char *name,
                                      arena *owner, reader *text, origami_error *err);

// The same text, a line at a time. Starts as {0}.
typedef struct {
    // Without its end, and followed by a NUL; NULL after the last. It is good until the next.
    const char *line;
    size_t length;
    size_t number; // from 1
    bool is_ended; // false only for a last line without a line end

    stream *source;
    const char *wide_encoding; // or NULL, where the source is read as it is
    stream narrowed;           // what has been converted from a wide encoding
    stream legacy_line;
    iconv_t from_wide, from_legacy; // NULL until they are needed
    bool after_return;
} text_lines;

// Lines that are closed when their scope ends.
#define SCRATCH_LINES(name) __attribute__((cleanup(text_lines_close))) text_lines name = {0}

// Tells the encoding by the first bytes. Lines use their source's arena, and do not close it.
MUST_CHECK origami_status text_lines_open(stream *source, text_lines *lines, origami_error *err);
MUST_CHECK origami_status text_lines_next(text_lines *lines, origami_error *err);
// For text whose lines may be endless, in place of text_lines_next: the stream of it, which is
// still in a legacy code page if the source is; and a way to add to that, unless the source has
// ended.
stream *text_lines_stream(text_lines *lines);
MUST_CHECK origami_status text_lines_read_more(text_lines *lines, origami_error *err);
void text_lines_close(text_lines *lines);

#define LINE_FAULT(lines, err, ...)                                                                \
    (error_set(err, __VA_ARGS__),                                                                  \
     error_prefix(err, "%s:%zu: ", (lines)->source->name, (lines)->number), ORIGAMI_INVALID)
