// circom's .sym files, which name the signals of a .r1cs.
#pragma once

#include "base/bytes.h"

// The names, by wire, from the .sym beside a .r1cs; a wire without one has NULL. `labels` is the
// .r1cs's table of a u64 for each wire, or NULL. Names are a nicety, so if the file is missing
// `*names` is NULL, and if it does not fit there is a warning too.
MUST_CHECK origami_status sym_read_beside(const char *r1cs_path, size_t wires,
                                          const uint8_t *labels, const warnings *warn, arena *owner,
                                          const char *const **names, origami_error *err);
