// The size of a recursive proof, worked out without making one.
// See docs/formats/recursive.md#size.
#pragma once

#include "recursion/setup.h"

// In bytes, apart from the list. The setup's relations need no digest.
MUST_CHECK origami_status proof_size_of(const recursion_setup *setup, commit_kind commitments,
                                        size_t *bytes, origami_error *err);
