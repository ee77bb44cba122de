// circom's .sym files, which name the signals of a .r1cs.
#pragma once

#include "base/bytes.h"

// The names, by wire, from the .sym beside a .r1cs; a wire without one has NULL. `labels` is the
// .r1cs's table of a u64 for each wire, or NULL. Names are a nicety, so if the file is missing
// `*names` is NULL, and if it does not fit there is a warning too.
MUST_CHECK origami_status sym_read_beside(const char *r1cs_path, size_t wires,
                                          const uint8_t *labels, const warnings *warn, arena *owner,
                                          const char *const **names, origami_error *err);

// A signal by its label, which it has even if the optimiser took its wire away.
typedef struct {
    uint32_t label;
    const char *name; // starts as NULL, and stays so if it cannot be found
} sym_query;

// For a few names in a message.
void sym_look_up(const char *r1cs_path, sym_query *queries, size_t count, arena *owner);

// The path's length without its ending: circom's other files share that much of it.
size_t sym_stem_length(const char *r1cs_path);
