// The digest of a run's list: each step's part and public values, in order.
//
// Shards are folded apart, with no knowledge of what comes before them, and the digest must not
// show where they were joined. So it cannot be a chain or a tree of hashes. Each step is hashed to
// a matrix of determinant 1, and the matrices are multiplied, which is associative and does not
// commute. The digest is the hash of the product and the number of steps.
// See docs/recursion.md#the-digest.
#pragma once

#include "fold/statement.h"
#include "gadget/machine.h"
#include "relation/relation.h"

enum { LISTING_ENTRIES = 4 }; // of a 2 by 2 matrix, row by row

static const var LISTING_EMPTY[LISTING_ENTRIES] = {VAR_ONE, VAR_ZERO, VAR_ZERO, VAR_ONE};

// Where there is nothing to list, the digest is 0.
bool listing_is_needed(const relation_set *set);

// Appends a step if `counts` is 1, and nothing if it is 0.
void listing_add_step(machine *m, var product[LISTING_ENTRIES], uint32_t part_number,
                      const var *values, size_t count, var counts);
void listing_join(machine *m, var product[LISTING_ENTRIES], const var later[LISTING_ENTRIES]);
var listing_digest(machine *m, var steps, const var product[LISTING_ENTRIES]);

// The digest of the steps that a statement lists.
MUST_CHECK origami_status listing_digest_of(const origami_statement *statement,
                                            origami_value *digest, origami_error *err);
