// Reading a circuit of any kind.
#pragma once

#include "api/options.h"
#include "base/bytes.h"

// `file` holds all of it, and is named by its path. If it is no circuit, the fault says what it is.
MUST_CHECK origami_status circuit_from_file(const reader *file, const options_in_force *chosen,
                                            origami_circuit **circuit, origami_error *err);
// Refuses what is not worth reading whole, by its start and its size.
MUST_CHECK origami_status circuit_check_size(const reader *start, size_t size, origami_error *err);
