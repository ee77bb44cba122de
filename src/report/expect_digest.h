// Checking the list in an --expect file against a proof that shows only its digest. Only a whole
// list can be hashed, so one that leaves something out is a fault.
#pragma once

#include "report/comparison.h"

// A proof that is not recursive has none of its own, and gets that of its list.
MUST_CHECK origami_status expect_digest_of_statement(const origami_statement *statement,
                                                     origami_value *digest, origami_error *err);
// The members "public" and "circuits" of the document, if it has either.
MUST_CHECK origami_status expect_digest_of_members(comparison *c, json_t *document,
                                                   origami_error *err);
// A list of all the values of one step, of the only part.
MUST_CHECK origami_status expect_digest_of_values(comparison *c, const json_t *values,
                                                  origami_error *err);
