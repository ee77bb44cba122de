// The blocks that check the machine's points and compute its sums.
#pragma once

#include "gadget/foreign.h"

size_t curve_rows_blocks(const machine *m);
// After the scalars, from which it copies constants and digits.
MUST_CHECK origami_status curve_rows_write(sheet *s, origami_error *err);

// After the rows are planned. `gap_inverse` gets the formula for curve_rows_fill_gaps.
MUST_CHECK origami_status curve_rows_constrain(const sheet *s, expr *gap_inverse,
                                               origami_error *err);
// Once the operands are in place: shows for each addition that its two x differ.
MUST_CHECK origami_status curve_rows_fill_gaps(const graph *g, expr gap_inverse, row_set additions,
                                               fr *const *columns, origami_error *err);
