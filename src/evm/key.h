// All that a verifier of proofs for the EVM knows of a circuit. The contract has the same.
// See docs/formats/evm.md#the-key.
#pragma once

#include "commit/commit.h"
#include "relation/relation.h"

// The wrapping circuit's fixed columns, and then its permutation's.
enum { EVM_PREPROCESSED = 13 };

typedef struct {
    commit_scheme commitments;
    origami_lookup lookup;
    origami_digest run_context; // as in a proof's header
    origami_digest context;     // as in evm_circuit
    size_t rows;
    g1_affine preprocessed[EVM_PREPROCESSED];
    // From a file this has only names and counts: of the parts' publics, and of the chains.
    const relation_set *user;
} evm_key;

// These two are for what lies between a key file's version and its checksum.
void evm_key_write(writer *out, const evm_key *key);
MUST_CHECK origami_status evm_key_read(reader *in, arena *owner, evm_key *key, origami_error *err);
