// Reading JSON with Jansson, without the loss of a digit.
#pragma once

#include <jansson.h>

#include "base/error.h"

typedef json_t *json_document;

// A document that is released when its scope ends.
#define SCRATCH_JSON(name) __attribute__((cleanup(json_release))) json_document name = NULL

// Takes text in any encoding. Every number comes back as a string of the characters that were
// written, since Jansson holds only 64 bits of one. A key that comes twice is refused.
MUST_CHECK origami_status json_read(const void *bytes, size_t size, const char *name,
                                    json_t **document, origami_error *err);
// The same for a piece of a file, which starts on this line.
MUST_CHECK origami_status json_read_from_line(const void *bytes, size_t size, const char *name,
                                              size_t line, json_t **document, origami_error *err);
void json_release(json_t **document);
