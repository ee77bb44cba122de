// Scalars and points as the EVM has them: big-endian words of 32 bytes, with x and then y for a
// point. No point is infinity.
#pragma once

#include "curve/g1.h"

enum { WORD_BYTES = 32, WORDS_OF_A_POINT = 2 };

void words_write_number(writer *out, u256 number);
void words_write_scalars(writer *out, const fr *values, size_t count);
void words_write_points(writer *out, const g1_affine *points, size_t count);

MUST_CHECK origami_status words_read_scalars(reader *in, fr *values, size_t count,
                                             origami_error *err);
MUST_CHECK origami_status words_read_points(reader *in, g1_affine *points, size_t count,
                                            origami_error *err);

// The word, modulo r.
fr words_reduce(const uint8_t word[WORD_BYTES]);
