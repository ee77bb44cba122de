// Refusing the library's requests for memory and for random bytes, one in each attempt at a call.
#pragma once

#include "support/test.h"

void begin_attempt(bool first);
// Ends the attempt. False once the call has given its answer, which it may do without what it was
// refused. Any other status must name what was refused.
bool has_failed(origami_status status, origami_status answer, const char *file, int line);
// Did the last attempt get as far as the request to be refused?
bool was_refused(void);

// Makes the call until nothing is left to refuse. After each failure, `holds` must.
#define UNTIL(answer, call, holds)                                                                 \
    for (begin_attempt(true); has_failed(call, answer, __FILE__, __LINE__); begin_attempt(false))  \
    assert_true(holds)
#define DOES(call) UNTIL(ORIGAMI_OK, call, was_refused())
#define MAKES(handle, call) UNTIL(ORIGAMI_OK, ((handle) = (void *)&error, call), (handle) == NULL)
#define WRITES(buffer, call)                                                                       \
    UNTIL(ORIGAMI_OK, ((buffer).size = 1, call), !(buffer).data && (buffer).size == 0)

// The test must release all the memory that it takes, and close all files.
#define WITHOUT_LEAKS(test) cmocka_unit_test_setup_teardown(test, count_resources, find_leaks)
int count_resources(void **state);
int find_leaks(void **state);
