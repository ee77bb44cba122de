// The verifier of a recursive proof, on the machine: all that follows the header and the list.
// See docs/recursion.md#the-proof.
#pragma once

#include "final/proof.h"
#include "recursion/deferred.h"
#include "recursion/setup.h"

typedef struct {
    var present;            // 0 if no step has the chain, and then the values mean nothing
    const var *start, *end; // its values
} closing_chain;

// What the proof shows, provided that the machine's checks and the deferred claims hold.
typedef struct {
    var steps, digest;
    closing_chain *chains;
    deferred later;
} closing_result;

// `keys` is by form. See decider_verify for when this fails.
MUST_CHECK origami_status closing_verify(machine *m, const recursion_setup *setup,
                                         const proof_part_key *keys, closing_result *out,
                                         origami_error *err);
