// The objects of a JSON list, of JSON Lines or of a file that is one object, one at a time, so that
// memory does not grow with their number. It finds where each ends, and leaves the rest to
// json_read.
#pragma once

#include "io/text.h"

enum { JSON_MAX_OBJECT_BYTES = 1 << 30 };

// Starts as {0}, and its `text` is opened and closed by the caller.
typedef struct {
    text_lines text;
    size_t line_ends; // passed so far
    enum { JSON_OUTSIDE, JSON_LIST_START, JSON_AFTER_ITEM, JSON_AFTER_COMMA } place;
} json_objects;

typedef struct {
    const uint8_t *text; // good until the next one; NULL after the last
    size_t size, line;
} json_object_text;

MUST_CHECK origami_status json_objects_next(json_objects *objects, json_object_text *next,
                                            origami_error *err);
