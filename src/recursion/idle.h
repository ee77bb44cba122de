// What the prover sends for a slot or a summary that it does not use. The instance is all zeros,
// with the blinding factor 1, so each of its points is H. Folding it costs only the hashing, and
// changes only the accumulator's blinding factors and digest.
#pragma once

#include "fold/relaxed.h"
#include "recursion/setup.h"

// The step's rounds, and its fold.
MUST_CHECK origami_status idle_fold_step(const protocol *p, uint32_t part_number,
                                         const instance_form *form, origami_digest seed,
                                         relaxed *accumulator, writer *out, origami_error *err);

// An accumulator, as a summary has it. It has the beta of `left`, so that their fold moves neither.
void idle_write_accumulator(const instance_form *form, const relaxed *left, writer *out);
// The fold with that one, which has this digest.
MUST_CHECK origami_status idle_merge(const instance_form *form, origami_digest digest,
                                     relaxed *accumulator, writer *out, origami_error *err);
