// The recursive prover. The user's steps are folded as ever, and their messages fill the slots of a
// batch. A full batch is closed: it becomes the input of one step of the recursion circuit.
//
// That step is not proved until the next batch is closed, which folds it at once. So a run holds
// only its input, and never its witness.
// See docs/recursion.md#the-prover.
#pragma once

#include "fold/prover.h"
#include "recursion/circuit.h"

// What a run holds beside the user's shard, whose records are the slots of the open batch.
typedef struct {
    relaxed own;    // the accumulator of the recursion circuit
    writer summary; // that the open batch enters with
    writer last;    // the input of the step that left with it; empty for the summary of no steps
    size_t slots;   // that are filled

    bool lists;                // False once the list is given up for its digest.
    writer list;               // as a proof has it
    fr trail_start, trail_end; // across steps
} recursive_run;

void recursive_run_release(recursive_run *run);

#define SCRATCH_RUN(name) __attribute__((cleanup(recursive_run_release))) recursive_run name = {0}

typedef struct {
    prover *user;
    prover own; // for the steps of the recursion circuit; its own run is not used
    recursion_circuit circuit;
    recursion_setup setup;
    origami_step *step;
    // The program as it ran when a batch was last closed. Proving that step needs the same run.
    struct {
        arena memory;
        origami_digest input;
        machine *m;
    } ran;
    recursive_run run;
    bool broken; // A batch failed while it was being closed.
} recursive_prover;

// Starts from {0}, with `user` set down to its relations, and its `check`. This sets the user's
// protocol, and calls prover_init. `keys` has one for each of the user's parts, and then one for
// the recursion circuit. Release it whatever the status.
MUST_CHECK origami_status recursive_prover_init(recursive_prover *p, prover *user,
                                                recursion_size size, origami_lookup argument,
                                                const commit_key *const *keys, origami_error *err);
void recursive_prover_release(recursive_prover *p);

// A false step, or shards that do not meet, leave the run as it was.
MUST_CHECK origami_status recursive_fold(recursive_prover *p, origami_step *step,
                                         origami_error *err);
// This uses up the later run.
MUST_CHECK origami_status recursive_merge(recursive_prover *p, shard *later_shard,
                                          recursive_run *later, origami_error *err);
// In place of prover_seal.
MUST_CHECK origami_status recursive_seal(recursive_prover *p, const origami_digest *early,
                                         size_t steps, origami_error *err);
// Writes all that follows the header. The run stays as it is.
MUST_CHECK origami_status recursive_finish(recursive_prover *p, writer *out, origami_error *err);

// Fails if the prover is broken.
MUST_CHECK origami_status recursive_require_whole(const recursive_prover *p, origami_error *err);
