// Saved circuits. docs/formats/circuit.md gives the layout.
#pragma once

#include "circuit/circuit.h"

// A declaration starts with its column_kind, or with one of these.
enum { DECLARES_CHALLENGE = COLUMN_MAP + 1, DECLARES_CHALLENGE_ACROSS };

// Writes the whole sealed file to an empty writer.
MUST_CHECK origami_status circuit_file_write(const origami_circuit *circuit, writer *out,
                                             origami_error *err);
// Goes through the builder, so a file is held to all that a text is.
MUST_CHECK origami_status circuit_file_read(reader file, const warnings *warn,
                                            origami_circuit **circuit, origami_error *err);
