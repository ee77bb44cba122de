// The recursion circuit: its program, and laying that out for a user's circuit.
// See docs/recursion.md#the-recursion-circuit.
#pragma once

#include "gadget/rows.h"
#include "recursion/summary.h"
#include "relation/lower.h"

enum { RECURSION_MOST_ROWS = 1 << 22 };

// Runs the program on the machine's input. Slot i is for a step of part i mod the number of parts.
// `out` gets the summary that it leaves with. Fails only for memory.
MUST_CHECK origami_status recursion_run(machine *m, const recursion_setup *setup, size_t slots,
                                        summary *out, origami_error *err);

// Reads a step of the recursion circuit. If `counts` is 1, it must have left with the summary that
// has this hash.
MUST_CHECK origami_status recursion_replay_own(machine *m, const recursion_setup *setup,
                                               const run_constants *run, var hash, var counts,
                                               instance *step, origami_error *err);

typedef struct {
    size_t rows, slots;
} recursion_size;

// The size of the circuit for these relations, which need no digest yet. Quick.
MUST_CHECK origami_status recursion_size_for(const relation_set *user, recursion_size *size,
                                             origami_error *err);

typedef struct {
    size_t points;                    // of a step of each part
    size_t pedersen_bytes, kzg_bytes; // of a proof, apart from its list
} recursion_cost;

MUST_CHECK origami_status recursion_cost_of(const relation_set *user, recursion_size size,
                                            recursion_cost *cost, origami_error *err);

typedef struct {
    recursion_size size;
    machine_circuit rows;
    lowered_circuit relations; // with their digest
} recursion_circuit;

// Release it whatever the status.
MUST_CHECK origami_status recursion_circuit_init(recursion_circuit *c, const relation_set *user,
                                                 recursion_size size, arena *owner,
                                                 origami_error *err);
void recursion_circuit_release(recursion_circuit *c);
