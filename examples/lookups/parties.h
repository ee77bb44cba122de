// The two parties. Each knows the circuit, and they share nothing else but a wire.
#pragma once

#include <origami.h>

#include "../try.h"

// `wire` points to a connected socket. Both are false once the other party has hung up.
bool wire_send(void *wire, const uint8_t *bytes, size_t size);
bool wire_receive(void *wire, uint8_t *bytes, size_t size);

// Folds the steps of a trace, prints the folded columns, and proves them.
origami_status run_prover(const origami_circuit *circuit, const char *trace, int wire,
                          origami_error *error);
// Prints what was proved. `first_r`, unless NULL, is the challenge of the first fold.
origami_status run_verifier(const origami_circuit *circuit, const origami_value *first_r, int wire,
                            origami_error *error);
