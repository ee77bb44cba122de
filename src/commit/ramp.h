// Committing to a running sum. Where its terms are 0, as on a circuit's unused rows, it is a ramp:
// it changes by the same amount from each row to the next.
#pragma once

#include "commit/commit.h"

// The same as commit_values, but a ramp at the end of the values, which may have a few breaks,
// costs two additions for each row.
MUST_CHECK origami_status ramp_commit(const commit_key *key, const fr *values, g1 *commitment,
                                      origami_error *err);
