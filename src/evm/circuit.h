// Laying out the wrapping circuit for a user's circuit.
// See docs/formats/evm.md#the-wrapping-circuit.
#pragma once

#include "evm/key.h"
#include "evm/wrapper.h"
#include "recursion/circuit.h"

typedef struct {
    size_t rows;      // of the wrapping circuit
    size_t most_rows; // of any circuit that the proof takes, which is what the setup must serve
} evm_size;

// The relations need no digest yet. Quick.
MUST_CHECK origami_status evm_size_for(const relation_set *user, recursion_size recursion,
                                       evm_size *size, origami_error *err);

// Gives the bases for so many rows.
typedef struct {
    origami_status (*get)(void *from, size_t rows, const commit_key **key, origami_error *err);
    void *from;
} evm_bases;

typedef struct {
    arena memory;
    wrapper_program program;
    machine_circuit rows;
    lowered_circuit relations;
    const commit_key *key;
    origami_digest context; // starts the transcript, and binds all of the above
} evm_circuit;

#define SCRATCH_EVM_CIRCUIT(name)                                                                  \
    __attribute__((cleanup(evm_circuit_release))) evm_circuit name = {0}

// Sets only the program, with its keys. That commits to the fixed data of all that it verifies.
MUST_CHECK origami_status evm_circuit_init(evm_circuit *c, const recursion_setup *setup,
                                           evm_bases bases, origami_error *err);
// Sets the rest.
MUST_CHECK origami_status evm_circuit_lay_out(evm_circuit *c, size_t rows, evm_bases bases,
                                              origami_error *err);
// Commits to the circuit's fixed data. The key refers to the user's relations.
MUST_CHECK origami_status evm_key_of(const evm_circuit *c, evm_key *key, origami_error *err);
void evm_circuit_release(evm_circuit *c);
