// Finding a statement's values by name.
#pragma once

#include "fold/statement.h"

// Never NULL, also in a statement without values.
const origami_value *statement_values(const origami_statement *statement, size_t first);

// These give NULL where there is nothing of that name.
const statement_chain *statement_find_chain(const origami_statement *statement, const char *name);
// Also says how many of a step's values come before it.
const statement_public *statement_find_public(const statement_part *part, const char *name,
                                              size_t *before);
