// When a step hashes the commitment that it enters a chain with.
//
// Let a chain add up a term that depends on a step's challenge. If that challenge did not bind the
// sum so far, each false step would have one term wherever it stood, and a cheat could search for
// false steps whose terms cancel. So a challenge that flows into a chain must follow all that its
// step enters with. Most entering cells are in columns that are committed by then. For the others
// the entering link is hashed early. Release 1.0.0 hashed it late, with its cells.
// See docs/protocol.md#what-a-step-enters-with.
#pragma once

#include "relation/relation.h"

// Sets the round of each entering link: the late one or, with `early`, an earlier one where that is
// needed and possible. It leaves the digest as it is.
MUST_CHECK origami_status entering_place_links(relation_set *set, bool early, origami_error *err);

// The same relations with their digest, but late if they were early and early if they were late.
// For most circuits the two are equal. `other` shares all else with `set`.
MUST_CHECK origami_status entering_other_form(const relation_set *set, arena *owner,
                                              relation_set *other, origami_error *err);

// ORIGAMI_INVALID, with the cause, if a challenge flows into a chain and does not bind all it must.
MUST_CHECK origami_status entering_check(const relation_set *set, origami_error *err);
