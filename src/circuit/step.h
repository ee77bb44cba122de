// One run of one part: its columns, and the challenges drawn for it so far.
#pragma once

#include "circuit/circuit.h"

struct origami_step {
    arena memory;
    const origami_circuit *circuit;
    uint32_t part_number;
    const part *part;

    // Each has all the rows, and the unusable ones are 0 but for a recurrence's closing row. A
    // fixed column's points into the circuit, and must not be written.
    fr **columns;
    fr *challenges;
    origami_fill_fn *fill;
    void *user;
    uint32_t round;         // being filled: the challenges of earlier rounds are drawn
    origami_column filling; // whose callback is running, or ORIGAMI_NONE
};

MUST_CHECK origami_status step_new(const origami_circuit *circuit, uint32_t part_number,
                                   origami_step **step, origami_error *err);

static inline bindings step_bindings(const origami_step *step) {
    return (bindings){(const fr *const *)step->columns, step->challenges, FR_ONE};
}

static inline fr step_cell(const origami_step *step, origami_cell cell) {
    return step->columns[cell.column][cell.row];
}

// Where the chains stand, by their shared numbers: what the last step left with, or NULL.
typedef const fr *const *chain_ends;

// Computes the columns of a round that do not come from the trace, maps and callbacks included.
// The caller has stored the challenges of the earlier rounds.
MUST_CHECK origami_status step_fill_round(origami_step *step, uint32_t round, chain_ends ends,
                                          origami_error *err);
