// Finding a statement's values by name.
#pragma once

#include "fold/statement.h"

// Call it once the statement is complete, and before looking for a name.
MUST_CHECK origami_status statement_index(origami_statement *statement, origami_error *err);

// Never NULL, also in a statement without values.
const origami_value *statement_values(const origami_statement *statement, size_t first);

// These give NULL where there is nothing of that name.
const statement_chain *statement_find_chain(const origami_statement *statement, const char *name);
// Also says how many of a step's values come before it.
const statement_public *statement_find_public(const origami_statement *statement,
                                              const statement_part *part, const char *name,
                                              size_t *before);
bool statement_has_idle_chain(const origami_statement *statement, const char *name);
