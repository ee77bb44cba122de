// The outputs and public inputs of a .r1cs: which form the chain, and which stay public.
#pragma once

#include "circuit/builder.h"

typedef struct {
    bool all;                 // each output feeds the input in the same place
    const char *const *pairs; // or just these, each "OUT=IN"
    size_t count;
} r1cs_chaining;

// The outputs lie on the first rows of the wires, and the public inputs follow.
typedef struct {
    const char *path;
    uint32_t outputs, inputs;
} r1cs_publics;

// The part has its matrices and its signals' names.
MUST_CHECK origami_status r1cs_publics_add(builder *b, const r1cs_publics *publics,
                                           const r1cs_chaining *chaining, origami_error *err);
// Warns of outputs that no constraint reads.
MUST_CHECK origami_status r1cs_publics_review(const builder *b, const r1cs_publics *publics,
                                              const warnings *warn, origami_error *err);
