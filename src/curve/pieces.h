// A point as three scalars, for hashes over the scalar field. Each coordinate is cut at bit 104:
//
//     x_high,   y_high,   x_low + 2^104 y_low.
//
// Infinity is three zeros, as (0, 0) is not on the curve.
#pragma once

#include "curve/g1.h"

enum { G1_PIECES = 3, G1_LOW_BITS = 104 };

void g1_to_pieces(const g1_affine *p, fr pieces[G1_PIECES]);
