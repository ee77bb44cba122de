// State files: a run that can go on, be merged or be finished. See docs/formats/state.md.
#pragma once

#include "fold/header.h"
#include "recursion/prover.h"

void state_write(writer *out, const protocol *p, origami_final final, const shard *run);

// Checks the checksum, and leaves `in` after the header.
MUST_CHECK origami_status state_read_header(reader *in, proof_header *header, origami_error *err);
// The rest, which must have been made with `p`. The shard's records point into `in`.
MUST_CHECK origami_status state_read(reader *in, const proof_header *header, const protocol *p,
                                     arena *owner, shard *run, origami_error *err);

// The same for a recursive run, whose state has more at its end.
void state_write_recursive(writer *out, const recursive_prover *p, origami_final final);
// Here the shard's records are a copy. Release them and `more` whatever the status.
MUST_CHECK origami_status state_read_recursive(reader *in, const proof_header *header,
                                               const recursive_prover *p, arena *owner, shard *run,
                                               recursive_run *more, origami_error *err);
