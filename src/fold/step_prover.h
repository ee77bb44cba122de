// The prover's rounds for one step: fill the columns, commit, draw the challenges, and again.
// See docs/protocol.md#folding.
#pragma once

#include "fold/prover.h"

// Goes through the first `rounds` rounds. Across steps, the blinding factors of the early rounds
// come from `early_seed`, which is otherwise NULL. The step, as a relaxed instance with u = 1 and
// no slack, is left in its part's prover.
MUST_CHECK origami_status prover_send_rounds(prover *p, origami_step *step, uint32_t rounds,
                                             const rng *early_seed, channel *wire,
                                             step_transcript *s, origami_error *err);

// Do the lookups, the copies and the chains' entries hold? The gates are left to the fold.
bool prover_ties_hold(const prover *p, const origami_step *step);

// Notes what the step leaves with. In the first pass across steps, the cells of later rounds are
// not filled yet, but no column of that pass takes them in: see builder_check_carries.
void prover_carry_chains(prover *p, const origami_step *step);

// Adds the time since `*since` to a phase, and starts anew.
void prover_charge_phase(prover *p, prover_phase phase, double *since);
double clock_seconds(void);
