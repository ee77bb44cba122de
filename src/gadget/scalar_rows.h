// The column of scalars: the public values, the gates, the permutations and the equalities, one
// below the other.
#pragma once

#include "gadget/sheet.h"

size_t scalar_rows_count(const machine *m);
void scalar_rows_write(sheet *s);
MUST_CHECK origami_status scalar_rows_constrain(builder *b, origami_error *err);
