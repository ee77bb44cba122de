// A tape is what is left of circom's program once all that no input affects is done: field
// operations in a straight line. It holds for the steps that pass its guards. Any other step is a
// failure, or takes a rare path, and is the interpreter's to run.
#pragma once

#include "witness/interpreter.h"

// The operators of element.h come first, and take the values `a` and `b`.
typedef enum {
    TAPE_INPUT = ELEMENT_OPERATORS, // the input numbered `b`
    TAPE_GET,                       // the interpreter's cell at address `b`
    // These have no result.
    TAPE_PUT,         // sets that cell to `a`
    TAPE_CALL,        // unless `a` is 0, has the interpreter make call number `b`
    TAPE_WIRE,        // sets the wire on row `b` to `a`
    TAPE_GUARD,       // `a` is not 0
    TAPE_GUARD_EQUAL, // `a` is `b`
} tape_opcode;

// A function or a template whose path or addresses depend on the inputs.
typedef struct {
    uint32_t function;
    uint32_t address; // of a function's result, or of a template's signals
    uint32_t results; // how many cells a function's result has
    uint32_t stack;   // the stack's top
} tape_call;

// As it is drafted, a value is the number of the operation that gives it, or of a constant with
// this mark. In the finished tape it is the offset of a register, in bytes.
#define TAPE_CONSTANT UINT32_C(0x80000000)

typedef struct {
    uint32_t opcode, to, a, b;
} tape_operation;

typedef struct {
    LIST(tape_operation) operations;
    LIST(element) constants; // the first registers
    LIST(tape_call) calls;
    size_t registers;
    size_t memory; // that the calls take
    bool calls_templates;
} witness_tape;

// Finishes a draft whose wires are these values, from wire 1 on: drops what nothing needs, and
// gives each value a register for as long as it is needed. The draft is spoiled.
MUST_CHECK origami_status tape_finish(witness_tape *draft, const uint32_t *wires, size_t count,
                                      arena *owner, witness_tape *finished, origami_error *err);

// For one thread's use.
MUST_CHECK origami_status tape_registers(const witness_tape *p, arena *owner, element **registers,
                                         origami_error *err);
// False if a guard or a call fails. `helper` is needed only by a tape with calls.
MUST_CHECK bool tape_run(const witness_tape *p, element *registers, interpreter *helper,
                         const fr *inputs, fr *wires);
