// The prover's part in hashing an entering link before the round of its cells.
// See docs/protocol.md#what-a-step-enters-with.
#pragma once

#include "fold/prover.h"

// Fills the cells of the entering links of `round` that belong to later rounds.
MUST_CHECK origami_status foresee_entering(const prover *p, origami_step *step, uint32_t round,
                                           origami_error *err);
// After the last round: do those cells still hold what was committed to?
MUST_CHECK origami_status foresee_confirm(const prover *p, const origami_step *step,
                                          origami_error *err);
