// Sparse matrices, as R1CS has them. Variable 0 is the scalar u, and variable i + 1 is x[i].
#pragma once

#include "field/fr.h"

// Row j has the terms from starts[j] up to starts[j + 1], in any order; repeats add up.
typedef struct {
    size_t rows, variables;
    const uint32_t *starts;
    const uint32_t *term_variables;
    const fr *term_coefficients;
} matrix;

// A matrix rearranged for fast products.
typedef struct matrix_plan matrix_plan;

MUST_CHECK origami_status matrix_plan_new(const matrix *m, arena *owner, const matrix_plan **plan,
                                          origami_error *err);

// out = M * (u, x), on all threads: `rows` values from `variables` - 1.
void matrix_apply(const matrix_plan *plan, fr u, const fr *x, fr *out);
// The same, term by term.
void matrix_apply_plain(const matrix *m, fr u, const fr *x, fr *out);
// (*on_u, on_x) += weights * M, for `rows` weights.
void matrix_add_transposed(const matrix *m, const fr *weights, fr *on_u, fr *on_x);
