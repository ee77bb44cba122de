// Scalars as spreadsheets, scripts and other tools write them.
#pragma once

#include "field/fr.h"
#include "io/stream.h"

// What fr_parse takes, and also 7.0, 7,0, 7.0E+00 and a typographic minus. What may have lost
// digits, or has two readings, is refused. The message quotes the text and gives the cause, but not
// the place.
MUST_CHECK origami_status number_parse(const char *text, size_t length, fr *out,
                                       origami_error *err);

// Takes plain integers that are known to be below the modulus into Montgomery form, where they lie.
void number_from_integers(fr *values, size_t count);

// Reads little-endian integers of `width` bytes, up to 8 or else 32. One that reaches the modulus
// is a fault, which calls it `what` and numbers it from `first`.
MUST_CHECK origami_status number_read_scalars(stream *in, size_t width, const char *what,
                                              size_t first, fr *values, size_t count,
                                              origami_error *err);
