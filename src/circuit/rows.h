// Going through the rows of a row set.
#pragma once

#include "circuit/circuit.h"

bool row_set_has(row_set rows, size_t row);
// A row counts once for each range that holds it.
size_t row_set_size(row_set rows);

static inline size_t row_range_size(origami_rows range) {
    return (range.last - range.first) / range.stride + 1;
}

enum { CURSOR_ROWS = 4096 };

typedef struct {
    row_set rest;
    size_t done; // rows of the first range of `rest`
    uint32_t list[CURSOR_ROWS];
} row_cursor;

void row_cursor_start(row_cursor *cursor, row_set rows);
// The next rows, or false at the end. A long run comes whole, and all else in lists, each of which
// ascends, whatever the order of the ranges, and is good until the next call.
bool row_cursor_next(row_cursor *cursor, row_span *span);
