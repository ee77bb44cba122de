// Closing a batch: the prover's side of program.c.
#pragma once

#include "recursion/prover.h"

// The two halves of a run.
typedef struct {
    shard *user;
    recursive_run *recursion;
} run_view;

static inline relaxed *run_accumulator(const recursive_prover *p, run_view run, size_t form) {
    return form < p->setup.parts ? &run.user->accumulators[form] : &run.recursion->own;
}

static inline const fold_context *batch_context(const recursive_prover *p, size_t form) {
    return form < p->setup.parts ? &p->user->parts[form].context : &p->own.parts->context;
}

// Makes the run's summary that of no steps, with the accumulators that it has.
MUST_CHECK origami_status batch_start_empty(const recursive_prover *p, run_view run,
                                            origami_error *err);

// Fills the next slot with a step that does not count.
MUST_CHECK origami_status batch_skip_slot(const recursive_prover *p, run_view run,
                                          origami_error *err);

// Makes `to`, whose accumulators are allocated, a copy of `from` without its list.
MUST_CHECK origami_status batch_copy_run(const recursive_prover *p, run_view to, run_view from,
                                         origami_error *err);

// Closes the open batch. `later`, which may be NULL, is joined to it, and must have no open batch.
MUST_CHECK origami_status batch_close(recursive_prover *p, run_view run, const run_view *later,
                                      origami_error *err);

// Runs the recursion circuit on `input`, and sends the rounds of that step. It is left in the own
// prover's part.
MUST_CHECK origami_status batch_send_own_step(recursive_prover *p, const writer *input,
                                              channel *wire, origami_error *err);
