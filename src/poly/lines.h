// Short transforms, which fit in the first-level cache. A long one is made of passes of these.
#pragma once

#include "field/fr.h"

enum { LINE_BITS = 7, LONGEST_LINE = 1 << LINE_BITS, BUNDLE_LINES = 8 };

// Bundles of lines, each line a transform of `length` elements on a coset of its own. Element i
// of line k of bundle b lies at i * element_step + k * line_step + b * bundle_step.
//
// Forward, coefficients in bit-reversed order become values. The layer that joins halves of size h
// turns (a, b) at place j of the halves into (a + tb, a - tb), with t = shift^(length / 2h) w^j
// and w of order 2h. Backward, given the inverses of the shifts and roots, it undoes that.
typedef struct {
    const fr *in;
    fr *out;
    size_t length, lines, bundles;
    size_t element_step, line_step, bundle_step;
    fr shifts[BUNDLE_LINES]; // of each line, the same in all bundles
    const fr *roots;         // roots[h + j] is that w^j
    bool backward;
} ntt_line_batch;

void ntt_lines_scalar(const ntt_line_batch *batch);
// For full bundles.
void ntt_lines_fma(const ntt_line_batch *batch);
void ntt_lines_ifma(const ntt_line_batch *batch);
