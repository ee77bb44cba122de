// The native verifier of a proof for the EVM. It accepts what the contract does.
// See docs/formats/evm.md#the-proof.
#pragma once

#include "evm/key.h"
#include "fold/header.h"

// Reads all that follows the header, whose context the caller has checked. `statement` starts
// empty, and says what was proved only if this succeeds.
MUST_CHECK origami_status evm_verify(const evm_key *key, const proof_header *header, reader *in,
                                     origami_statement *statement, origami_error *err);
