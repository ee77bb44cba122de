// Whole columns from a CSV file, in one pass. They may differ in length, so each may end in empty
// cells.
#pragma once

#include "field/fr.h"

typedef struct {
    const char *name; // as the header has it
    fr *values;       // with room for the most
    size_t count;
} csv_column;

typedef struct {
    const char *path;
    csv_column *columns;
    size_t width;
    size_t most; // More values than this in a column are refused.

    size_t culprit;     // after a failure: the column to blame
    size_t header_line; // after a success
    size_t blank_line;  // the first that was skipped though values follow it, or 0
} csv_columns;

MUST_CHECK origami_status csv_columns_read(csv_columns *file, origami_error *err);
