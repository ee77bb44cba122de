// The contract, and the calls that it takes. See docs/ethereum.md.
#pragma once

#include "evm/key.h"

// verifier.sol, with the key's numbers in it. No name of the circuit goes in.
MUST_CHECK origami_status evm_write_contract(const evm_key *key, writer *out, origami_error *err);

// The call of `verify`, from all that follows the header of a proof that evm_verify has accepted.
void evm_write_call(const evm_key *key, const uint8_t *proof, size_t size, writer *out);
