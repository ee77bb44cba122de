// Takes a constraint out of a machine's circuit, to show that some forged trace gets past without
// it. See base/mutant.h: each gate, lookup and kind of copy is a fault of its own name.
#pragma once

#include <stdio.h>
#include <string.h>

#include "base/mutant.h"
#include "circuit/circuit.h"

typedef struct {
    char text[64];
} mutant_copy_kind;

// Copies are of one kind if they join the same two columns, such as "operands_to_words".
static inline mutant_copy_kind mutant_kind_of(const part *p, copy pair) {
    mutant_copy_kind kind;
    (void)snprintf(kind.text, sizeof kind.text, "%s_to_%s",
                   p->columns.items[max_size(pair.a.column, pair.b.column)].name,
                   p->columns.items[min_size(pair.a.column, pair.b.column)].name);
    return kind;
}

// `name` is NULL in every build but one with ORIGAMI_MUTANTS.
static inline void mutant_drop_constraint(part *p, const char *name) {
    for (size_t i = p->gates.count; name && i-- > 0;) {
        if (strcmp(p->gates.items[i].name, name) == 0) {
            p->gates.items[i] = p->gates.items[--p->gates.count];
        }
    }
    for (size_t i = p->lookups.count; name && i-- > 0;) {
        if (strcmp(p->lookups.items[i].name, name) == 0) {
            p->lookups.items[i] = p->lookups.items[--p->lookups.count];
        }
    }
    for (size_t i = p->copies.count; name && i-- > 0;) {
        if (strcmp(mutant_kind_of(p, p->copies.items[i]).text, name) == 0) {
            p->copies.items[i] = p->copies.items[--p->copies.count];
        }
    }
}
