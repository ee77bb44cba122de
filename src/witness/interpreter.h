// Makes a witness by running all of circom's program.
#pragma once

#include "witness/calculator.h"

enum { INTERPRETER_MAX_TEXT = 1 << 20 }; // of a step's log; what comes after is dropped

typedef enum {
    ARITHMETIC_NATIVE, // element.h takes the place of the program's field
    ARITHMETIC_PLAIN,  // the program runs as it is written: the reference for all else
} interpreter_arithmetic;

// It must not move.
typedef struct {
    const calculator *calculator;
    wasm_machine machine;
    wasm_binding *no_bindings;
    writer *log;     // gets a line for each `log` of the source
    writer failure;  // circom's lines on where it failed, from the inside out
    uint32_t thrown; // circom's code for why, or 0
    void *observer;  // for whoever wraps the machine's bindings
} interpreter;

MUST_CHECK origami_status interpreter_init(interpreter *self, const calculator *c,
                                           interpreter_arithmetic arithmetic, writer *log,
                                           arena *owner, origami_error *err);
// Accepts one that is all 0.
void interpreter_free(interpreter *self);

// What takes the place of a function with this role, or NULL. Those of the field need no host.
wasm_native *interpreter_native(calculator_role role);
// The same with its tag, which for all but ROLE_NORMALIZE is the role.
wasm_binding interpreter_binding(const calculator *c, calculator_role role);

// Sets `wires` from wire 1 on. False if the program stops.
MUST_CHECK bool interpreter_run(interpreter *self, const fr *inputs, fr *wires);
// Why it stopped, in a few words. ORIGAMI_FALSE if that is the step's fault.
MUST_CHECK origami_status interpreter_fault(const interpreter *self, origami_error *err);
