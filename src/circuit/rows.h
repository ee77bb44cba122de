// Going through the rows of a row set.
#pragma once

#include "circuit/circuit.h"

bool row_set_has(row_set rows, size_t row);

enum { CURSOR_ROWS = 4096 };

typedef struct {
    row_set rest;
    size_t done; // rows of the first range of `rest`
    uint32_t list[CURSOR_ROWS];
} row_cursor;

void row_cursor_start(row_cursor *cursor, row_set rows);
// The next rows, or false at the end. A long run comes whole, and all else in lists, each of which
// is good until the next call.
bool row_cursor_next(row_cursor *cursor, row_span *span);
