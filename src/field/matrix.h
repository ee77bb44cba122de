// Sparse matrices, as R1CS has them. Variable 0 is the scalar u, and variable i + 1 is x[i].
#pragma once

#include "field/fr.h"

// Row j has the terms from starts[j] up to starts[j + 1], in any order; repeats add up.
typedef struct {
    size_t rows, variables;
    const uint32_t *starts;
    const uint32_t *term_variables;
    // Few coefficients are distinct, so a term may give its own as a place in this list. Without
    // `term_places`, the list has one for each term.
    const fr *coefficients;
    const uint32_t *term_places;
} matrix;

static inline fr matrix_coefficient(const matrix *m, size_t term) {
    return m->coefficients[m->term_places ? m->term_places[term] : term];
}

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
