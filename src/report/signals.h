// Which of circom's signals the values of a statement are.
#pragma once

#include "base/bytes.h"
#include "circuit/circuit.h"

// Writes nothing for a circuit without names from a .sym, or without public signals.
void signals_write_legend(const origami_circuit *circuit, writer *out);
