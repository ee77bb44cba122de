// For tests of making circuits: loading a text, and comparing what comes of it.
#pragma once

#include <string.h>

#include "circuit/circuit.h"
#include "support/ceremony.h"
#include "support/reading.h"
#include "support/run.h"

// The message is left in `error`, and the warnings in `heard`.
static inline origami_status load(const char *text) {
    origami_options *options = options_that_listen();
    origami_circuit *circuit;
    origami_status status =
        origami_circuit_parse(text, strlen(text), "c.ori", options, &circuit, &error);
    assert_true((circuit != NULL) == (status == ORIGAMI_OK));
    origami_circuit_free(circuit);
    origami_options_free(options);
    return status;
}

#define assert_refused(text, words) assert_fails(load(text), ORIGAMI_INVALID, words)

static inline const part *part_of(const char *text) {
    return &circuit_of(text)->parts.items[0];
}

static inline bool same_circuits(const origami_circuit *a, const origami_circuit *b) {
    origami_buffer saved[2];
    assert_ok(origami_circuit_save(a, &saved[0], &error));
    assert_ok(origami_circuit_save(b, &saved[1], &error));
    bool same =
        saved[0].size == saved[1].size && memcmp(saved[0].data, saved[1].data, saved[0].size) == 0;
    origami_buffer_free(&saved[0]);
    origami_buffer_free(&saved[1]);
    return same;
}

static inline int release_and_leave(void **state) {
    release_all();
    return leave_empty_folder(state);
}

#define run_in_empty_folder(tests)                                                                 \
    cmocka_run_group_tests(tests, enter_empty_folder, release_and_leave)
