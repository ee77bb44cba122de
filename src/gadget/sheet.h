// The columns of a machine's circuit, and writing to them.
//
// The program is walked twice by the same code: once to plan the circuit, which sets the fixed
// columns and the copies, and then for each input, to fill the witness.
// See docs/recursion.md#the-rows.
#pragma once

#include "circuit/builder.h"
#include "gadget/machine.h"

// A word is four limbs. Three have a column, and the fourth is what is left of the word.
enum { LIMB_BITS = 13, WORD_LIMBS = WORD_BITS / LIMB_BITS };

typedef enum {
    SHEET_SCALARS, // the operands of gates, and the states of permutations
    SHEET_WORDS,   // below 2^52 on every row
    SHEET_LIMBS,
    SHEET_OPERANDS = SHEET_LIMBS + WORD_LIMBS - 1, // of blocks: copied, or looked up
    SHEET_WITNESSES,

    SHEET_CONSTANTS = SHEET_WITNESSES, // of gates and of rounds, beside the scalars
    SHEET_IS_GATE,
    SHEET_IS_MIX,
    SHEET_IS_FULL_ROUND,
    SHEET_IS_PARTIAL_ROUNDS,
    SHEET_RANGE, // all limbs
    SHEET_IS_BLOCK,
    SHEET_COEFFICIENTS, // of each block's relation
    SHEET_TAGS,         // which multiple of which point a block holds, or wants
    SHEET_COLUMNS,
} sheet_column;

typedef struct {
    const machine *m;
    fr *const *columns; // the fixed ones to plan, and the witnesses to fill
    uint64_t *words;    // SHEET_WORDS as numbers; NULL while planning

    // While planning:
    builder *b;
    arena *owner;
    origami_cell *homes; // by variable: its first cell, with the row ORIGAMI_NONE before that
    LIST(origami_rows) additions;
    origami_status status;
    origami_error *err;
} sheet;

static inline void sheet_fix(const sheet *s, sheet_column to, size_t row, fr value) {
    if (s->b) {
        s->columns[to][row] = value;
    }
}

static inline void sheet_put(const sheet *s, sheet_column to, size_t row, fr value) {
    if (!s->b) {
        s->columns[to][row] = value;
    }
}

static inline void sheet_put_word(const sheet *s, size_t row, uint64_t word) {
    if (!s->b) {
        s->words[row] = word;
    }
}

static inline origami_cell sheet_cell(sheet_column in, size_t row) {
    return (origami_cell){in, (uint32_t)row};
}

// Makes two cells equal.
void sheet_tie(sheet *s, origami_cell a, origami_cell b);
// Makes a cell equal to all others of the variable.
void sheet_tie_var(sheet *s, origami_cell cell, var a);
// The same, and puts the variable's value there.
void sheet_put_var(sheet *s, sheet_column to, size_t row, var a);

// Adds left = right on the rows that a fixed column selects.
MUST_CHECK origami_status sheet_add_gate(builder *b, const char *name, size_t number,
                                         sheet_column selector, expr left, expr right,
                                         origami_error *err);
