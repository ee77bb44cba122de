// Points on the machine. Their coordinates do not fit in a scalar, so each is five words.
//
// No point is infinity, and a sum never adds two points with one x: the circuit proves that. An
// honest prover gets there by blinding or offsetting each point that it sends.
// See docs/recursion.md#the-machine.
#pragma once

#include "gadget/machine.h"

enum { WINDOW_BITS = 4, SHORT_WINDOWS = 16, FULL_WINDOWS = 32 };

static inline g1_affine point_value(const machine *m, point_var point) {
    return m->points.items[point].value;
}

// The next point of the input. The circuit checks that it is on the curve.
point_var point_read(machine *m);
point_var point_constant(machine *m, const g1_affine *value);
// The scalars of curve/pieces.h. The circuit checks that the coordinates are reduced, so that a
// point has one encoding.
void point_pieces(machine *m, point_var point, var pieces[G1_PIECES]);

// A multiplier's digits are shown to be odd and below 16 in size by the lookups of a sum. So each
// multiplier must go into one.

// transcript_shorten of the challenge.
multiplier multiplier_short(machine *m, var challenge);
// The scalar itself, at twice the cost in a sum.
multiplier multiplier_full(machine *m, var scalar);

// base + the terms, of which there is at least one. All have equally many windows.
point_var point_sum(machine *m, point_var base, const machine_term *terms, size_t count);
