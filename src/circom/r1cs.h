// circom's .r1cs files, as circuits of one part: wire i lies on row i - 1 of the column "wires".
#pragma once

#include "circom/publics.h"

#define R1CS_COLUMN "wires"

// Does a file that starts with these bytes claim to be a .r1cs?
bool r1cs_has_magic(const uint8_t *bytes, size_t size);

// `file` holds all of it, and is named by its path: a .sym beside it names the signals.
MUST_CHECK origami_status r1cs_load(const reader *file, const r1cs_chaining *chaining,
                                    const warnings *warn, origami_circuit **circuit,
                                    origami_error *err);
