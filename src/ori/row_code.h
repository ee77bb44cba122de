// The formula of a fixed column, as straight-line code from `row` to an exact integer.
#pragma once

#include <stdatomic.h>

#include "ori/integer.h"

// An integer that is known, or one that depends on the row and lies in a slot of the code.
typedef struct {
    integer known;
    uint32_t slot; // 0 if it is known
} row_term;

static inline row_term row_term_of(integer known) {
    return (row_term){known, 0};
}

#define TERM_ROW ((row_term){.slot = 1})

typedef struct {
    token_kind op; // TOKEN_OPEN_SQUARE for list[a]
    uint32_t at;
    row_term a, b;
    integer_list list;
} row_step;

// Starts as {0}. Step i writes slot i + 2.
typedef LIST(row_step) row_code;

// Does the step now if its operands are known, and otherwise appends it.
MUST_CHECK origami_status row_code_apply(row_code *code, row_step step, const source *file,
                                         arena *owner, row_term *out, origami_error *err);

// What all the formulas of a file have cost, and may cost. Starts as {0}.
typedef struct {
    atomic_size_t spent;
    size_t cells;
} row_budget;

// out[row] is `result`, reduced into the field. Runs on all threads.
MUST_CHECK origami_status row_code_fill(const row_code *code, row_term result, const source *file,
                                        row_budget *budget, fr *out, size_t rows,
                                        origami_error *err);
