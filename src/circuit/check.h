// Does a step hold? This goes by what the constraints mean, and shares nothing with their lowering.
#pragma once

#include "circuit/step.h"

// For a step with all its rounds filled: its gates, lookups, shuffles within the step, copies, and
// that it enters where the chains stand. ORIGAMI_FALSE names `number`, the constraint, the row and
// the values read. It may be called on a step for which some rounds up to step->round were filled
// and no later ones, and then leaves out what reads those.
MUST_CHECK origami_status step_check(const origami_step *step, uint64_t number, chain_ends ends,
                                     origami_error *err);

// What step_check prepares, for a caller with many steps of one part. Threads may share it.
typedef struct check_plan check_plan;

// It covers the constraints that can be checked once `round` is filled.
MUST_CHECK origami_status check_plan_new(const part *p, uint32_t round, arena *owner,
                                         const check_plan **plan, origami_error *err);
MUST_CHECK origami_status check_plan_run(const check_plan *plan, const origami_step *step,
                                         uint64_t number, chain_ends ends, origami_error *err);
