// Columns of numbers in CSV files, as programs and spreadsheets save them.
#pragma once

#include "field/fr.h"
#include "io/csv_cells.h"
#include "io/csv_header.h"

// Starts as {0}, and is closed by closing its lines.
typedef struct {
    text_lines lines;
    const wanted_columns *wanted;
    csv_header header;
    LIST(char) joined; // a row whose quoted cell goes over several lines
    size_t blank_line; // the first that was passed over on the way to the last row, or 0
} csv_reader;

// Reads up to the header.
MUST_CHECK origami_status csv_open(stream *source, const wanted_columns *wanted, csv_reader *csv,
                                   origami_error *err);
// Reads `rows` rows into the wanted ones of `columns`, or fewer if the file ends. The header may be
// repeated before the first of them, as it is in files that were joined end to end.
MUST_CHECK origami_status csv_read_rows(csv_reader *csv, fr *const *columns, size_t rows,
                                        size_t *count, origami_error *err);

// The cells of the next row that has any. At the end of the file, `row->at` is NULL.
MUST_CHECK origami_status csv_next_row(csv_reader *csv, csv_cursor *row, origami_error *err);
// Puts the place in front of the cause.
origami_status csv_cell_fault(const csv_reader *csv, size_t line, size_t cell, origami_error *err);
// Empty cells may follow the header's last, unless one could be an extra column's, pushed out by a
// comma in a number.
MUST_CHECK origami_status csv_refuse_more_cells(const csv_reader *csv, csv_cursor row,
                                                origami_error *err);
// A cell's number as a plain integer, for number_from_integers.
MUST_CHECK origami_status csv_parse_integer(csv_cell cell, fr *integer, origami_error *err);
