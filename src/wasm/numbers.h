// WebAssembly's integers of variable length (LEB128).
#pragma once

#include "base/bytes.h"

MUST_CHECK origami_status wasm_read_signed(reader *in, int64_t *value, origami_error *err);
// An unsigned one that must be below `bound`, and below 2^32.
MUST_CHECK origami_status wasm_read_below(reader *in, uint64_t bound, uint32_t *value,
                                          origami_error *err);

// A count of things that each take at least one of the bytes that are left.
static inline origami_status wasm_read_count(reader *in, uint32_t *count, origami_error *err) {
    return wasm_read_below(in, reader_left(in), count, err);
}
