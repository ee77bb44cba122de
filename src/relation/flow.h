// Which challenges of a step can a chain's values depend on?
// See docs/protocol.md#what-a-step-enters-with.
#pragma once

#include "relation/relation.h"

// The earliest of them, or NULL.
MUST_CHECK origami_status flow_into_chains(const relation *rel, const relation_challenge **found,
                                           origami_error *err);
