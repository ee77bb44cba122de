// Does a step hold? This goes by what the constraints mean, and not through their lowering.
#pragma once

#include "circuit/step.h"

// For a step with all its rounds filled: its gates, lookups, shuffles within the step, copies, and
// that it enters where the chains stand. ORIGAMI_FALSE names `number`, the constraint, the row and
// the values read.
MUST_CHECK origami_status step_check(const origami_step *step, uint64_t number, chain_ends ends,
                                     origami_error *err);
// Only the copies and the chains. The message does not name the step.
MUST_CHECK origami_status step_check_ties(const origami_step *step, chain_ends ends,
                                          origami_error *err);

// What step_check prepares, for a caller with many steps of one part. Threads may share it.
typedef struct check_plan check_plan;

MUST_CHECK origami_status check_plan_new(const part *p, arena *owner, const check_plan **plan,
                                         origami_error *err);
MUST_CHECK origami_status check_plan_run(const check_plan *plan, const origami_step *step,
                                         uint64_t number, chain_ends ends, origami_error *err);

// The two sides of the part's shuffle `number` on the usable rows, as `width` columns each.
MUST_CHECK origami_status check_plan_shuffled(const check_plan *plan, const origami_step *step,
                                              size_t number, arena *owner, const fr *const **left,
                                              const fr *const **right, origami_error *err);
