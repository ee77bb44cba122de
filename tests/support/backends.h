// Runs a group of tests once on each back end.
#pragma once

#include <stdbool.h>

#include "support/test.h"

// For `main` to return. The tests of a back end that the CPU lacks are reported as skipped.
#define run_on_backends(tests) run_group_on_backends(tests, COUNT_OF(tests))

int run_group_on_backends(const struct CMUnitTest *tests, size_t count);
// Whether the back end under test is vector code on real lanes, which can afford long inputs.
bool backend_is_fast(void);
// For a long test that reaches no vector code that the short ones miss.
void skip_on_plain_lanes(void);
