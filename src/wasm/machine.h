// Runs a module within bounds on its memory, its calls and its steps. The host supplies the
// imports, and may put a native function in the place of any other.
#pragma once

#include "wasm/module.h"

enum {
    WASM_MAX_DEPTH = 1 << 14,  // of calls
    WASM_MAX_GROWTH = 1 << 14, // of the memory, in pages
};

typedef struct wasm_machine wasm_machine;

// Gets its binding's tag and the first three arguments. False stops the machine.
typedef bool wasm_native(wasm_machine *m, uint32_t tag, uint32_t a, uint32_t b, uint32_t c);

typedef struct {
    wasm_native *run; // NULL: the function's own code
    uint32_t tag;
} wasm_binding;

// Where a call goes on once its callee is done.
typedef struct {
    const wasm_instruction *next;
    uint64_t *registers;
} wasm_frame;

struct wasm_machine {
    const wasm_module *module;
    arena *owner;
    void *host;
    wasm_binding *bindings; // by function

    uint8_t *memory; // moves when it grows
    size_t size;
    int64_t fuel;         // at least one for each instruction; the machine stops when it runs out
    uint64_t result;      // of the last call, or of the native function that is running
    const char *trap;     // why it stopped, or NULL if a native function said so
    size_t highest_store; // the address; the host may reset it

    uint64_t *registers;
    wasm_frame *frames;
    size_t depth;
    wasm_frame caller; // of the native function that is running; all 0 outside any
};

// Its memory holds the module's data, and it has no fuel.
MUST_CHECK origami_status wasm_machine_init(wasm_machine *m, const wasm_module *module, void *host,
                                            arena *owner, origami_error *err);
// Makes the memory's contents what they were at first.
void wasm_machine_reset(wasm_machine *m);
// Makes the memory at least this large, if the limits allow it.
MUST_CHECK bool wasm_machine_grow(wasm_machine *m, size_t size);

// The causes of traps that a host's functions have too.
extern const char WASM_OUT_OF_FUEL[], WASM_OUT_OF_BOUNDS[], WASM_BAD_DIVISION[];

static inline bool wasm_trap(wasm_machine *m, const char *cause) {
    m->trap = cause;
    return false;
}

// Runs a function's own code, whatever is bound to it. A native function may call this too.
MUST_CHECK bool wasm_call(wasm_machine *m, uint32_t function, uint32_t a, uint32_t b, uint32_t c);

// For a native function whose result is a condition, and which wants to see both outcomes.

typedef enum { WASM_STOPPED, WASM_RETURNED, WASM_JOINED } wasm_outcome;

// The end of the `if` that tests the result, or NULL if something else is done with it.
const wasm_instruction *wasm_join_ahead(const wasm_machine *m);
// Runs the caller on, as if the result were `result`, up to `join` or else its return. To go on
// from the join for good, set `caller.next` to it.
wasm_outcome wasm_explore(wasm_machine *m, uint32_t result, const wasm_instruction *join);
