// The three ways to make a witness, side by side.
#pragma once

#include "witness/inputs.h"
#include "witness/tape.h"

typedef enum { WAY_PLAIN, WAY_NATIVE, WAY_TAPE, WAYS } way;

// Starts as {0}, and must not move.
typedef struct {
    arena memory;
    calculator calculator;
    step_inputs inputs;
    interpreter interpreters[WAYS];
    witness_tape tape;
    bool has_tape;
    element *registers;
    fr *wires;
    writer log;
} ways;

#define SCRATCH_WAYS(name) __attribute__((cleanup(ways_free))) ways name = {0}

// With a `fuel` of 0, steps have the usual limit.
MUST_CHECK origami_status ways_load(ways *all, reader wasm, int64_t fuel, origami_error *err);
void ways_free(ways *all);

MUST_CHECK origami_status ways_set_inputs(ways *all, const void *json, size_t size,
                                          origami_error *err);
// Sets `wires` and `log`, or gives false. Without a tape, WAY_TAPE is WAY_NATIVE.
MUST_CHECK bool ways_run(ways *all, way chosen);
