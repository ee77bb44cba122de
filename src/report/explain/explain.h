// What `origami explain` prints: a circuit's relations, and the cross terms of their gates.
#pragma once

#include "circuit/circuit.h"

// Neither choice may be `auto`. The LaTeX is a whole document.
MUST_CHECK origami_status explain_circuit(writer *out, const origami_circuit *circuit,
                                          origami_scheme scheme, origami_lookup argument,
                                          bool recursive, bool latex, origami_error *err);
