// A table from names to numbers. One text may stand in several spaces.
#pragma once

#include "base/index.h"

typedef struct {
    const char *text;
    size_t length;
    unsigned space;
} name_key;

typedef struct {
    name_key key;
    uint32_t number;
} name_entry;

// Starts as {0}. It refers to the texts.
typedef struct {
    LIST(name_entry) entries;
    hash_index index;
} name_table;

name_key name_in(unsigned space, const char *text);
// The name's number, or ORIGAMI_NONE.
uint32_t name_find(const name_table *table, name_key key);
// The name must be new.
MUST_CHECK origami_status name_add(name_table *table, arena *owner, name_key key, uint32_t number,
                                   origami_error *err);
