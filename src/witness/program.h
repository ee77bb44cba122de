// What is left of circom's program once all that no input affects is done: field operations in a
// straight line. It holds for the steps that pass its guards. Any other step is a failure, or takes
// a rare path, and is the interpreter's to run.
#pragma once

#include "witness/interpreter.h"

// The operators of element.h come first, and take the values `a` and `b`.
typedef enum {
    PROGRAM_INPUT = ELEMENT_OPERATORS, // the input numbered `b`
    PROGRAM_GET,                       // the interpreter's cell at address `b`
    // These have no result.
    PROGRAM_PUT,         // sets that cell to `a`
    PROGRAM_CALL,        // unless `a` is 0, has the interpreter make call number `b`
    PROGRAM_WIRE,        // sets the wire on row `b` to `a`
    PROGRAM_GUARD,       // `a` is not 0
    PROGRAM_GUARD_EQUAL, // `a` is `b`
} program_opcode;

// A function or a template whose path or addresses depend on the inputs.
typedef struct {
    uint32_t function;
    uint32_t address; // of a function's result, or of a template's signals
    uint32_t results; // how many cells a function's result has
    uint32_t stack;   // the stack's top
} program_call;

// As it is drafted, a value is the number of the operation that gives it, or of a constant with
// this mark. In the finished program it is the offset of a register, in bytes.
#define PROGRAM_CONSTANT UINT32_C(0x80000000)

typedef struct {
    uint32_t opcode, to, a, b;
} program_operation;

typedef struct {
    LIST(program_operation) operations;
    LIST(element) constants; // the first registers
    LIST(program_call) calls;
    size_t registers;
    size_t memory; // that the calls take
    bool calls_templates;
} witness_program;

// Finishes a draft whose wires are these values, from wire 1 on: drops what nothing needs, and
// gives each value a register for as long as it is needed. The draft is spoiled.
MUST_CHECK origami_status program_finish(witness_program *draft, const uint32_t *wires,
                                         size_t count, arena *owner, witness_program *finished,
                                         origami_error *err);

// For one thread's use.
MUST_CHECK origami_status program_registers(const witness_program *p, arena *owner,
                                            element **registers, origami_error *err);
// False if a guard or a call fails. `helper` is needed only by a program with calls.
MUST_CHECK bool program_run(const witness_program *p, element *registers, interpreter *helper,
                            const fr *inputs, fr *wires);
