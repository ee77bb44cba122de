// The sums over an R1CS's matrices, which a native verifier works out entry by entry. The wrapping
// circuit cannot afford that, and checks a proof of them, on a narrow circuit of their own.
// See docs/formats/evm.md#the-matrices.
#pragma once

#include "final/proof.h"
#include "recursion/deferred.h"

typedef struct {
    const relation *of; // whose maps these are
    relation rel;       // a row for each place where some map has an entry
    instance_layout layout;
    proof_part_key key; // the caller's to set
} matrix_circuit;

// This much is quick. `c` must not move.
MUST_CHECK origami_status matrix_circuit_init(matrix_circuit *c, const relation *of, arena *owner,
                                              origami_error *err);
// Adds the fixed data.
MUST_CHECK origami_status matrix_circuit_fill(matrix_circuit *c, arena *owner, origami_error *err);

// Both are about those of the deferred claims that are of the circuit's relation.
MUST_CHECK origami_status matrix_circuit_prove(const matrix_circuit *c, const deferred *later,
                                               writer *out, origami_error *err);
// Reads the proof from the machine's input, and adds its own claims about points.
MUST_CHECK origami_status matrix_circuit_verify(const matrix_circuit *c, deferred *later,
                                                origami_error *err);
