// A WebAssembly module, of the kind that circom writes: integers only, one memory, one table, and
// blocks that take and leave no values. It never changes, so machines on any thread may share it.
#pragma once

#include "wasm/instruction.h"

enum {
    WASM_PAGE_BYTES = 1 << 16,
    WASM_MAX_PAGES = (1 << 16) - 1,
    WASM_MAX_REGISTERS = (1 << 16) - 1, // a function's parameters, locals and operands
};

typedef struct {
    uint32_t parameters, results;
} wasm_type;

typedef struct {
    const char *name; // of the import, or from the section of names; "" without one
    wasm_type type;
    uint32_t locals;      // parameters included
    uint32_t registers;   // that a call takes
    size_t start, length; // of its code; an import has none
} wasm_function;

typedef struct {
    uint32_t address, size;
    const uint8_t *bytes;
} wasm_segment;

typedef struct {
    const char *name;
    uint32_t function;
} wasm_export;

typedef struct {
    LIST(wasm_type) types;
    LIST(wasm_function) functions; // the imports come first
    uint32_t imports;
    LIST(wasm_export) exports;
    LIST(uint32_t) table; // functions, or ORIGAMI_NONE
    uint32_t pages;
    LIST(wasm_segment) segments; // each lies within the pages
    LIST(wasm_instruction) code;
} wasm_module;

bool wasm_has_magic(const uint8_t *bytes, size_t size);
// The module points into the file's bytes.
MUST_CHECK origami_status wasm_module_read(reader file, arena *owner, wasm_module *module,
                                           origami_error *err);
// The function that is exported under this name, or ORIGAMI_NONE.
uint32_t wasm_module_export(const wasm_module *module, const char *name);
