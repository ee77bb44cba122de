// circom's .wtns files: one step of a .r1cs circuit each.
#pragma once

#include "circuit/step.h"
#include "io/stream.h"

bool wtns_has_magic(const uint8_t *bytes, size_t size);

// Reads one file's worth of a stream, which wtns_has_magic, and leaves what follows it.
MUST_CHECK origami_status wtns_read(stream *in, origami_step *step, origami_error *err);
// As circom's calculator writes it.
MUST_CHECK origami_status wtns_write(const origami_step *step, writer *out, origami_error *err);
// Reads without a circuit: it checks the layout and the prime, and counts the values.
MUST_CHECK origami_status wtns_skip(stream *in, size_t *wires, origami_error *err);
