// The columns that a reader looks for in a file, by their names.
#pragma once

#include "base/index.h"

typedef struct {
    const char *name;
    bool
        is_wanted; // or else the circuit fills it itself, and a file's column of that name is extra
} wanted_column;

// Starts as {0}. Columns are numbered as they are added.
typedef struct {
    LIST(wanted_column) columns;
    size_t count; // of the wanted ones
    hash_index exact, loose;
} wanted_columns;

// Copies the name.
MUST_CHECK origami_status wanted_add(wanted_columns *wanted, arena *owner, const char *name,
                                     bool is_wanted, origami_error *err);

// The column of just that name, wanted or not, or ORIGAMI_NONE.
uint32_t wanted_find(const wanted_columns *wanted, const char *name, size_t length);
// A wanted column that is not `taken` and whose name differs only in capitals, or in having '_' for
// a space or a hyphen; or ORIGAMI_NONE.
uint32_t wanted_find_loosely(const wanted_columns *wanted, const char *name, size_t length,
                             const bool *taken);
// The first wanted column that is not `taken`, or NULL.
const char *wanted_first_missing(const wanted_columns *wanted, const bool *taken);

// The names of a file's extra columns, gathered for one warning. Starts as {0}.
typedef struct {
    size_t count;
    origami_error names;
} extra_columns;

void extra_columns_add(extra_columns *extra, const char *name, size_t length);
// Warns if there are any.
void extra_columns_report(const extra_columns *extra, const char *file, const warnings *to);
