// The cells of one line of CSV.
#pragma once

#include "base/error.h"

// Walks over a NUL-terminated line. A space as the separator stands for any run of white space.
typedef struct {
    const char *at; // NULL after the last cell
    const char *end;
    char separator;
} csv_cursor;

// Without its quotes, and the spaces outside and inside them. Doubled quotes stay doubled.
typedef struct {
    const char *text;
    size_t length;
    bool is_open; // its quote is not closed on this line
} csv_cell;

static inline csv_cursor csv_cells_of(const char *line, size_t length, char separator) {
    return (csv_cursor){line, line + length, separator};
}

// Past the last cell it gives empty ones.
csv_cell csv_cell_next(csv_cursor *cursor);

// Is the rest of the line one or more cells, of which the last leaves a quote open?
bool csv_cells_end_open(csv_cursor cursor);

// The usual cell, at speed: one to 19 digits and nothing else. For any other it returns false, and
// stays where it is.
static inline bool csv_cell_next_small(csv_cursor *cursor, uint64_t *number) {
    const char *at = cursor->at;
    if (!at) {
        return false;
    }
    uint64_t value = 0;
    size_t digits = 0;
    for (; digits < 19 && (uint8_t)(at[digits] - '0') < 10; digits++) {
        value = 10 * value + (uint8_t)(at[digits] - '0');
    }
    if (digits == 0 || (at[digits] != cursor->separator && at[digits] != '\0')) {
        return false;
    }
    cursor->at = at[digits] == '\0' ? NULL : at + digits + 1;
    *number = value;
    return true;
}
