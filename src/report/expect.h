// Comparing a statement with what its verifier expects, given as JSON of the same shape.
#pragma once

#include "fold/statement.h"

// ORIGAMI_INVALID for a fault anywhere in the JSON, and otherwise ORIGAMI_FALSE for the first
// thing in it that differs from the statement. `name` stands for it in messages.
MUST_CHECK origami_status expect_check(const origami_statement *statement, const void *json,
                                       size_t size, const char *name, const warnings *to,
                                       origami_error *err);
