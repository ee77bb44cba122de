// The inside of the public verifier. From a circuit, it works out each thing when it is first
// needed.
#pragma once

#include "api/bases.h"
#include "api/options.h"
#include "final/proof.h"
#include "recursion/circuit.h"
#include "store/key.h"

struct origami_verifier {
    arena memory;
    options_in_force chosen;
    const origami_circuit *circuit; // or NULL, from a key
    verifier_key key;
    bases_store bases;
    protocol protocols[2][2];      // by scheme and lookup; `set` is NULL until one is needed
    recursion_setup *recursion[2]; // by lookup, and likewise
    recursion_circuit recursion_circuits[2]; // by variant
};

// The circuit's relations under this lookup argument.
MUST_CHECK origami_status verifier_relations(origami_verifier *v, origami_lookup choice,
                                             key_variant **variant, origami_error *err);
// The relation of its recursion circuit.
MUST_CHECK origami_status verifier_recursion(origami_verifier *v, origami_lookup choice,
                                             key_variant **variant, origami_error *err);
// What the final proof of one part needs.
MUST_CHECK origami_status verifier_part_key(origami_verifier *v, key_variant *variant,
                                            size_t number, origami_final final, arena *scratch,
                                            proof_part_key *out, origami_error *err);
