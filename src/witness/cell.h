// An element as it lies in the memory of circom's program.
#pragma once

#include <string.h>

#include "wasm/machine.h"
#include "witness/element.h"

// The program chooses the address, so it may have any alignment.
typedef struct __attribute__((packed, may_alias)) {
    int32_t number; // the value, unless it is long
    uint32_t flags;
    u256 wide;
} cell;

#define CELL_LONG UINT32_C(0x80000000)
#define CELL_MONTGOMERY UINT32_C(0x40000000)

// NULL, after a trap, unless so many lie within the memory.
INLINE cell *cells_at(wasm_machine *m, uint32_t address, size_t count) {
    if (__builtin_expect(address + count * sizeof(cell) > m->size, false)) {
        wasm_trap(m, WASM_OUT_OF_BOUNDS);
        return NULL;
    }
    return (cell *)(m->memory + address);
}

INLINE bool cell_is_short(const cell *c) {
    return !(c->flags & CELL_LONG);
}

INLINE void cell_set_short(cell *c, int32_t number) {
    uint64_t head = (uint32_t)number; // One store, as the next load may take both halves.
    memcpy(c, &head, sizeof head);
}

INLINE void cell_copy(cell *to, const cell *from) {
    if (cell_is_short(from)) {
        cell_set_short(to, from->number);
    } else {
        memmove(to, from, sizeof *to);
    }
}

// No sound program has a number that reaches the modulus. It is taken as 0.
INLINE void cell_read(const cell *c, element *out) {
    if (cell_is_short(c) || !u256_less(c->wide, FR_MODULUS.p)) {
        out->small = cell_is_short(c) ? c->number : 0;
    } else if (c->flags & CELL_MONTGOMERY) {
        *out = (element){ELEMENT_MONTGOMERY, c->wide};
    } else {
        element_set_integer(out, c->wide);
    }
}

INLINE void cell_write(cell *c, const element *x) {
    if (x->small == (int32_t)x->small) {
        cell_set_short(c, (int32_t)x->small);
    } else if (x->small == ELEMENT_MONTGOMERY) {
        *c = (cell){0, CELL_LONG | CELL_MONTGOMERY, x->wide};
    } else {
        *c = (cell){0, CELL_LONG, element_integer(x)};
    }
}
