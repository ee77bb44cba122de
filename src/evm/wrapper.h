// The wrapping circuit: it checks a recursive KZG proof up to one pairing, and publishes the two
// points of that pairing with the proof's statement.
// See docs/formats/evm.md#the-wrapping-circuit.
#pragma once

#include "evm/matrices.h"
#include "gadget/rows.h"
#include "recursion/closing.h"
#include "relation/lower.h"

enum { WRAPPER_MOST_ROWS = 1 << 23 };

// Its public values. The pairing says: right = tau left.
enum {
    WRAPPER_LEFT,
    WRAPPER_RIGHT = WRAPPER_LEFT + G1_PIECES,
    WRAPPER_STEPS = WRAPPER_RIGHT + G1_PIECES,
    WRAPPER_DIGEST,
    WRAPPER_CHAINS, // the starts of all chains, and then their ends
};

// All that the program depends on.
typedef struct {
    const recursion_setup *setup;
    proof_part_key *keys;     // by form
    matrix_circuit *matrices; // one for each part that has maps
    size_t matrix_count;
} wrapper_program;

// Leaves the keys, those of the matrices too, to the caller.
MUST_CHECK origami_status wrapper_program_init(wrapper_program *w, const recursion_setup *setup,
                                               arena *owner, origami_error *err);

// The machine's input is what closing_verify reads, and then the proofs of the matrices. `pair`
// gets the left and the right point. Fails only for memory.
MUST_CHECK origami_status wrapper_run(machine *m, const wrapper_program *w, point_var pair[2],
                                      origami_error *err);
// The last part of that: one claim about a pairing, in place of all that were deferred.
MUST_CHECK origami_status wrapper_batch(const deferred *later, point_var pair[2],
                                        origami_error *err);

// How many values all chains have, at one end.
size_t wrapper_chain_values(const relation_set *user);
