// What kind of file this is, by its start and its name.
#pragma once

#include "base/envelope.h"
#include "io/stream.h"

// A binary file of circom or snarkjs: its magic, and a version that no text would have there.
bool identify_has_magic(const stream *in, const char *magic);

// Does it start as JSON does? The inputs and witnesses of circom come in that form.
bool identify_is_json(const stream *in);

// Other tools' files count as the kind of ours that they stand for. It consumes nothing.
MUST_CHECK origami_status identify_stream(stream *in, file_kind *kind, origami_error *err);
