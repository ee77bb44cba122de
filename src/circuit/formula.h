// Columns that the prover computes: row by row, or each row from the one before.
#pragma once

#include "expr/program.h"

// It refers to its graph. Threads may share it.
typedef struct formula formula;

MUST_CHECK origami_status formula_compile(const graph *g, expr value, arena *owner,
                                          const formula **code, origami_error *err);
// Column `self` = start then next. All of `next` that does not read `self` runs on the vector code,
// inverses too, and only the rest goes from row to row.
MUST_CHECK origami_status formula_compile_recurrence(const graph *g, uint32_t self, expr start,
                                                     expr next, arena *owner, const formula **code,
                                                     origami_error *err);

// Fills the first `count` rows of `out`, which for a recurrence is the column `self` of `at`.
// `carried`, unless it is NULL, takes the place of a recurrence's start.
MUST_CHECK origami_status formula_fill(const formula *code, const bindings *at, size_t count,
                                       const fr *carried, fr *out, origami_error *err);
