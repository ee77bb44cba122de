// How a matrix is laid out for products: the sliced ELLPACK form.
//
// Rows are taken in windows, which are the threads' tasks. In a window, rows of like shape are
// put eight to a slice, one in each lane, so that a slice is a few steps of eight terms. A long row
// is instead spread over the lanes of slices of its own. Lanes that run out are padded with 0 * u.
//
// Most coefficients are small integers, which cost a fifth of a product. The others are few but
// often repeated, and lie in a table. Either way a row is reduced once, whatever its length.
#pragma once

#include "field/matrix.h"

enum {
    SLICE_LANES = 8,
    WINDOW_ROWS = 512,
    LONG_ROW = 48,
    SLICE_STEPS = 256, // of either kind at most, so that a lane's sum stays below 2^40 p
};

typedef struct {
    uint32_t variables[SLICE_LANES];
    int32_t coefficients[SLICE_LANES]; // in a small step the integers, else places in the table
} matrix_term_group;

typedef enum {
    SLICE_OF_ZEROS,     // rows without a term
    SLICE_OF_COPIES,    // rows whose one term has the coefficient 1
    SLICE_OF_NEGATIONS, // or -1
    SLICE_OF_SUMS,      // any other short rows
    SLICE_STARTS_ROW,   // of one long row, rows[0]
    SLICE_CONTINUES_ROW,
} matrix_slice_kind;

// Its large steps come first, and then its small ones.
typedef struct {
    uint16_t rows[SLICE_LANES]; // counted from the window's first
    uint16_t large_steps, small_steps;
    matrix_slice_kind kind;
} matrix_slice;

typedef struct {
    size_t first_slice, first_step;
} matrix_window;

struct matrix_plan {
    size_t window_count;
    const matrix_window *windows; // and one more, for the end
    const matrix_slice *slices;
    const matrix_term_group *steps;
    const fr *table; // starts with 0
};

// One product in progress.
typedef struct {
    const matrix_plan *plan;
    fr u;
    const fr *x;
    fr *out;
} matrix_product;

// Writes the sum of each lane to its place.
typedef void matrix_slice_fn(const matrix_product *product, const matrix_slice *part,
                             const matrix_term_group *steps, void *const places[SLICE_LANES]);
matrix_slice_fn matrix_slice_sums_fma, matrix_slice_sums_ifma;
