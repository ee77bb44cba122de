// circom's witness program: its module, what its functions are for, and its inputs.
//
// The host calls `init`, and then `setInputSignal` for each input. The last one runs the main
// template, and `getWitness` then gives each wire. Values pass through one shared cell. Signals are
// numbered as the labels of a .sym file are: 1, the outputs, the public inputs, the private ones.
#pragma once

#include "base/index.h"
#include "witness/cell.h"

// Told by the function's name. The first ones are the operators of element.h.
typedef enum {
    ROLE_COPY = ELEMENT_OPERATORS,
    ROLE_COPY_MANY,
    ROLE_IS_TRUE,
    ROLE_TO_INDEX,
    ROLE_IS_EQUAL,    // asked only of an input, to see whether it is short
    ROLE_NORMALIZE,   // a cell that the host is about to read
    ROLE_SHARE,       // that cell's number, in older versions, which do not copy it first
    ROLE_FIELD_OTHER, // the rest of the field's code, which only the above call

    ROLE_FAIL, // starts the message of a failure
    ROLE_THROW,
    ROLE_ERROR_TEXT,
    ROLE_LOG_TEXT,
    ROLE_LOG_VALUE,

    ROLE_FUNCTION, // of the source: (where its result goes, how many cells) -> an error's code
    ROLE_CREATE,   // a template's component: (its first signal's address) -> the component
    ROLE_RUN,      // the function after that: (the component) -> an error's code
    ROLE_NONE,
} calculator_role;

// A name by which inputs may be given. Those of a bus and of its fields overlap.
typedef struct {
    uint64_t hash;
    uint32_t first, count; // signals
} calculator_name;

typedef struct {
    const char *path;
    wasm_module module;
    uint8_t *roles;    // by function
    bool has_roles;    // beyond its imports; a tool may have stripped the functions' names
    bool has_log_text; // Before circom had that, each value of a log was a line.
    uint32_t init, set_input, get_wire, get_character;
    uint32_t shared_cell;
    int64_t fuel; // for one step

    uint32_t wires, inputs;
    uint32_t first_input;
    LIST(calculator_name) names;
    hash_index by_hash;
    uint32_t *name_of_input; // any that covers it
} calculator;

// Where the program keeps the top of its stack of cells.
enum { CALCULATOR_STACK_POINTER = 0 };

// It points into the file's bytes.
MUST_CHECK origami_status calculator_load(reader file, arena *owner, calculator *c,
                                          origami_error *err);

// The 64-bit FNV-1a by which the program knows a name.
uint64_t calculator_hash(const char *name, size_t length);
// NULL if there is none.
const calculator_name *calculator_find(const calculator *c, const char *name, size_t length);

// The protocol, on a machine of this module. Each is false if the machine stops.

// Resets the machine, and gives it fuel.
MUST_CHECK bool calculator_begin(const calculator *c, wasm_machine *m);
// Inputs are numbered from 0.
MUST_CHECK bool calculator_set_input(const calculator *c, wasm_machine *m, uint32_t input,
                                     const cell *value);
// Leaves the wire in the shared cell.
MUST_CHECK bool calculator_get_wire(const calculator *c, wasm_machine *m, uint32_t wire);

static inline cell *calculator_shared(const calculator *c, const wasm_machine *m) {
    return (cell *)(m->memory + c->shared_cell);
}
