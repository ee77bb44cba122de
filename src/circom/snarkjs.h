// The JSON that snarkjs exports.
#pragma once

#include "circuit/step.h"
#include "io/stream.h"

// Does a stream, with some bytes at hand, start as a JSON list?
bool snarkjs_is_list(const stream *in);
// witness.json: all the rest of the stream is one step, as a list of its wires.
MUST_CHECK origami_status snarkjs_read_witness(stream *in, origami_step *step, origami_error *err);
// Is this text the start of a .r1cs as JSON?
bool snarkjs_is_r1cs(const uint8_t *text, size_t size);
