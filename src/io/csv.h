// Columns of numbers in CSV files, as programs and spreadsheets save them.
#pragma once

#include "field/fr.h"
#include "io/csv_header.h"

// The column that the header calls `name`, down to its last value. More than `most` are refused.
MUST_CHECK origami_status csv_read_column(const char *path, const char *name, size_t most,
                                          arena *owner, fr **values, size_t *count,
                                          origami_error *err);

// Starts as {0}, and is closed by closing its lines.
typedef struct {
    text_lines lines;
    const wanted_columns *wanted;
    csv_header header;
    LIST(char) joined; // a row whose quoted cell goes over several lines
} csv_reader;

// Reads up to the header.
MUST_CHECK origami_status csv_open(stream *source, const wanted_columns *wanted, csv_reader *csv,
                                   origami_error *err);
// Reads `rows` rows into the wanted ones of `columns`, or fewer if the file ends. The header may be
// repeated before the first of them, as it is in files that were joined end to end.
MUST_CHECK origami_status csv_read_rows(csv_reader *csv, fr *const *columns, size_t rows,
                                        size_t *count, origami_error *err);
