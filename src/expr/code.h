// The inside of a program, between its compiler and its interpreter.
#pragma once

#include "expr/program.h"

typedef enum {
    DO_ADD, // out = register a + register b
    DO_SUB,
    DO_MUL,
    DO_INVERSE,
    DO_SHIFT, // out = register a + scalar b
    DO_SHIFT_DOWN,
    DO_SUB_FROM,
    DO_SCALE,
    DO_FILL,   // out = scalar b
    DO_OUTPUT, // root b is in register a
} program_opcode;

typedef struct {
    program_opcode op;
    uint32_t out, a, b;
    uint32_t points; // on a line it is needed at X below this, and at infinity
} program_instruction;

typedef struct {
    uint32_t column, rotation;
    uint32_t points;
} program_input;

// The registers start with the inputs: first the cells, which move along a line, then the fixed.
struct program {
    const graph *graph;
    LIST(expr_node) scalars; // what reads no column; operands are places in this list
    LIST(program_input) inputs;
    LIST(program_instruction) instructions;
    uint32_t cells, registers;
    uint32_t points; // the highest degree
};
