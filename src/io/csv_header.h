// The header of a CSV file: its separator, and which cell of a line holds which wanted column.
#pragma once

#include "io/text.h"
#include "io/wanted.h"

// Where several would do, as with one column, the first is taken.
#define CSV_SEPARATORS ",;\t| "

// Starts as {0}.
typedef struct {
    char separator;
    LIST(uint32_t) columns; // for each cell up to the last that has a name; ORIGAMI_NONE if extra
    size_t cells;           // with the empty ones at the end
    extra_columns extra;
    bool *taken, *taken_exactly; // by column
    const char *missing;         // if no header was found: the column that the message names
} csv_header;

// Reads up to the header and no further, past titles and a `sep=` line. It is the first line that
// names all the wanted columns. If the text has only blank lines, `lines` is left at its end.
MUST_CHECK origami_status csv_header_find(text_lines *lines, const wanted_columns *wanted,
                                          csv_header *header, origami_error *err);
// Takes the current line as the header, if it is one. If not, the header is of no more use.
MUST_CHECK origami_status csv_header_again(const text_lines *lines, const wanted_columns *wanted,
                                           csv_header *header, bool *is_header, origami_error *err);

// Is the line blank, a row of empty cells, a comment or a `sep=` line?
bool csv_is_filler(const char *line);
// The length of the mark that starts a comment, or 0. NumPy writes its header as one.
size_t csv_comment_mark(const char *line);
