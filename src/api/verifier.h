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
    evm_key *evm[2];                         // by lookup, from a circuit; NULL until one is needed
};

// The circuit's relations under this lookup argument.
MUST_CHECK origami_status verifier_relations(origami_verifier *v, origami_lookup choice,
                                             key_variant **variant, origami_error *err);
// The relation of its recursion circuit.
MUST_CHECK origami_status verifier_recursion(origami_verifier *v, origami_lookup choice,
                                             key_variant **variant, origami_error *err);
// Both of those together.
MUST_CHECK origami_status verifier_recursion_setup(origami_verifier *v, origami_lookup choice,
                                                   const recursion_setup **setup,
                                                   origami_error *err);
// What proofs for the EVM need. A key file has it for one lookup argument, whatever is asked.
MUST_CHECK origami_status verifier_evm(origami_verifier *v, origami_lookup choice,
                                       const evm_key **key, origami_error *err);
MUST_CHECK origami_status verifier_bases(origami_verifier *v, size_t rows, const commit_key **key,
                                         origami_error *err);
// What the final proof of one part needs.
MUST_CHECK origami_status verifier_part_key(origami_verifier *v, key_variant *variant,
                                            size_t number, origami_final final, arena *scratch,
                                            proof_part_key *out, origami_error *err);
