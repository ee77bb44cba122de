// Key files: what a verifier needs in place of the circuit. See docs/formats/key.md.
#pragma once

#include "commit/commit.h"
#include "evm/key.h"
#include "relation/relation.h"

// The circuit under one lookup argument.
typedef struct {
    relation_set *set;        // NULL until it is needed
    g1_affine **preprocessed; // by part, and likewise
} key_variant;

typedef struct {
    commit_scheme commitments;
    // For Halo2's argument and then LogUp or, for a circuit without lookups, one for both.
    key_variant variants[2];
    uint32_t variant_count;
    // The recursion circuit of each variant. A key file may lack either.
    key_variant recursion[2];
    // A key file for the EVM has this, and no variant.
    evm_key *evm;
} verifier_key;

static inline size_t key_variant_number(const verifier_key *key, origami_lookup choice) {
    return key->variant_count == 2 && choice == ORIGAMI_LOOKUP_LOGUP;
}

// Leaves out the tables that succinct proofs do not need, unless `all_tables`. With `recursive` it
// takes in the recursion circuits that are ready.
MUST_CHECK origami_status key_write(writer *out, const verifier_key *key, bool all_tables,
                                    bool recursive, origami_error *err);
void key_write_evm(writer *out, const evm_key *key);
MUST_CHECK origami_status key_read(reader *in, arena *owner, verifier_key *key, origami_error *err);
