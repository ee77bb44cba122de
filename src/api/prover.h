// The inside of the public prover, for the tests and benchmarks.
#pragma once

#include "api/bases.h"
#include "api/options.h"
#include "evm/circuit.h"
#include "recursion/prover.h"

struct origami_prover {
    prover core;
    recursive_prover *recursion; // or NULL
    origami_final final;
    evm_size evm; // under ORIGAMI_FINAL_EVM
    bases_store bases;
    unsigned threads;
    progress_sink progress;
    bool spent; // an interactive prover that has finished or failed
};

// The time that folding has spent in a phase, so far.
static inline double prover_phase_seconds(const origami_prover *p, prover_phase phase) {
    return p->core.seconds[phase];
}

// What each public function does first. `step` may be NULL.
MUST_CHECK origami_status prover_enter(const origami_prover *self, const origami_step *step,
                                       origami_error *err);
MUST_CHECK origami_status prover_refuse_interactive(const origami_prover *self, const char *action,
                                                    origami_error *err);
