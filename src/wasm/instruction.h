// What the machine runs: WebAssembly's stack code, translated to instructions on registers.
//
// A register has 64 bits. Whoever reads an i32 from it drops the upper half, so no instruction
// relies on a type, and code that mixes types up can harm nothing but its own results.
#pragma once

#include "base/bytes.h"

// The specification's opcodes. Those of arithmetic appear only in machine.c.
typedef enum {
    WASM_UNREACHABLE = 0x00,
    WASM_NOP = 0x01,
    WASM_BLOCK = 0x02,
    WASM_LOOP = 0x03,
    WASM_IF = 0x04, // jumps if its operand is 0
    WASM_ELSE = 0x05,
    WASM_END = 0x0b, // kept only where the arms of an `if` join
    WASM_BR = 0x0c,
    WASM_BR_IF = 0x0d,
    WASM_RETURN = 0x0f,
    WASM_CALL = 0x10,
    WASM_CALL_INDIRECT = 0x11,
    WASM_DROP = 0x1a,
    WASM_LOCAL_GET = 0x20,
    WASM_LOCAL_SET = 0x21, // copies its operand to any register
    WASM_LOCAL_TEE = 0x22,
    WASM_MEMORY_SIZE = 0x3f,
    WASM_MEMORY_GROW = 0x40,
    WASM_I32_CONST = 0x41,
    WASM_I64_CONST = 0x42, // its halves are the first two offsets
    WASM_I32_EQZ = 0x45,
    WASM_I32_ADD = 0x6a,
    WASM_I32_SUB = 0x6b,
    WASM_I32_MUL = 0x6c,
} wasm_opcode;

enum { WASM_OPERANDS = 3 };

// Operand i is register[from[i]] + offset[i], and register 0 is always 0. Most of circom's code
// adds a constant to a pointer to make an argument, which so takes no instruction.
typedef struct {
    uint16_t opcode;
    uint16_t to; // the result's register; a callee's registers start there too
    uint16_t from[WASM_OPERANDS];
    uint16_t pointer; // an indirect call's register with the place in the table
    int32_t offset[WASM_OPERANDS];
    // A jump's target, a call's function, an indirect call's type, or what is added to an address.
    uint32_t detail;
} wasm_instruction;

// A jump has one operand, and keeps two more facts in the other offsets.
enum {
    WASM_JUMP_COST = 1, // how many instructions it goes back
    WASM_JUMP_JOIN = 2, // for an `if`, the place of its WASM_END; else 0
};
