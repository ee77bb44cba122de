// State files: a run that can go on, be merged or be finished. See docs/formats/state.md.
#pragma once

#include "fold/header.h"
#include "fold/prover.h"

void state_write(writer *out, const protocol *p, origami_final final, const shard *run);

// Checks the checksum, and leaves `in` after the header.
MUST_CHECK origami_status state_read_header(reader *in, proof_header *header, origami_error *err);
// The rest, which must have been made with `p`. The shard's records point into `in`.
MUST_CHECK origami_status state_read(reader *in, const proof_header *header, const protocol *p,
                                     arena *owner, shard *run, origami_error *err);
