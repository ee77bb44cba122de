// The prover for the EVM: it wraps a recursive proof, which is zero-knowledge already. So nothing
// here is blinded or masked.
// See docs/formats/evm.md.
#pragma once

#include "evm/circuit.h"
#include "recursion/prover.h"

// Writes all that follows the header. The run stays as it is.
MUST_CHECK origami_status evm_finish(recursive_prover *p, evm_size size, evm_bases bases,
                                     writer *out, origami_error *err);

// ---- Its parts ----

// `input` is what closing_verify reads. This appends the rest of what the wrapping circuit reads.
MUST_CHECK origami_status evm_prove_matrices(const wrapper_program *w, writer *input,
                                             origami_error *err);
// Proves the machine's run as one plain step of the circuit, whose program it has run.
MUST_CHECK origami_status evm_prove_step(evm_circuit *c, const machine *m, const point_var pair[2],
                                         writer *out, origami_error *err);
