// Finding rows of a table by their tuples.
#pragma once

#include "base/index.h"
#include "field/fr.h"

typedef struct {
    const fr *const *columns;
    size_t width;
    // If there are rotations, place i of row j is columns[i][(j + rotations[i]) mod length].
    const uint32_t *rotations;
    size_t length; // a power of two
} tuple_columns;

// It refers to the table's columns. Threads may share it once it is built.
typedef struct {
    tuple_columns table;
    hash_index rows;
    bool is_range; // Its distinct values are 0, 1, 2, ..., each first on the row of that number.
} tuple_index;

MUST_CHECK origami_status tuple_index_build(tuple_columns table, size_t rows, arena *owner,
                                            tuple_index *index, origami_error *err);

// The first row of the table that equals row `row` of `columns`, or ORIGAMI_NONE.
uint32_t tuple_index_find(const tuple_index *index, const fr *const *columns, size_t row);

// The same for `count` rows from `first` on. In a range it hashes nothing.
void tuple_index_find_many(const tuple_index *index, const fr *const *columns, size_t first,
                           size_t count, uint32_t *found);
