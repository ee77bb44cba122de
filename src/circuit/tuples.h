// Finding rows of a table by their tuples.
#pragma once

#include "base/index.h"
#include "field/fr.h"

// It refers to the table's columns. Threads may share it once it is built.
typedef struct {
    const fr *const *columns;
    size_t width;
    hash_index rows;
} tuple_index;

MUST_CHECK origami_status tuple_index_build(const fr *const *columns, size_t width, size_t rows,
                                            arena *owner, tuple_index *index, origami_error *err);

// The first row of the table that equals row `row` of `columns`, or ORIGAMI_NONE.
uint32_t tuple_index_find(const tuple_index *index, const fr *const *columns, size_t row);
