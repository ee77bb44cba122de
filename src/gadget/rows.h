// A machine's program as an ordinary circuit, of gates, lookups and copies.
//
// The circuit is narrow and long, since whoever checks its folds or its proof pays for each column.
// It has two lanes, side by side: scalar_rows.h, and the blocks of curve_rows.h with the machine's
// loose words below them. Its public values are the machine's, under the name "statement".
// See docs/recursion.md#the-rows.
#pragma once

#include "circuit/step.h"
#include "gadget/machine.h"

enum { MACHINE_LEAST_ROWS = 1 << 13 }; // for the table of limbs

// How many rows each lane needs.
typedef struct {
    size_t scalars, words;
} machine_height;

machine_height machine_height_of(const machine *m);
// The fewest rows that a circuit of this height can have.
size_t machine_rows_for(machine_height height);

typedef struct {
    origami_circuit *circuit; // the caller's to free
    expr quotients[2], gap_inverse;
    row_set additions;
} machine_circuit;

MUST_CHECK origami_status machine_circuit_new(const machine *m, size_t rows, machine_circuit *out,
                                              origami_error *err);
// Fills a step of the circuit from a machine that has run the same program.
MUST_CHECK origami_status machine_circuit_fill(const machine_circuit *c, const machine *m,
                                               origami_step *step, origami_error *err);
