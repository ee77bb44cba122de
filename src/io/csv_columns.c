#include "io/csv_columns.h"

#include <string.h>

#include "io/csv.h"
#include "io/number.h"

typedef struct {
    csv_columns *file;
    csv_reader csv;
    size_t *gaps; // by column: the line of its first empty cell, or 0
} columns_reader;

static origami_status read_integer(csv_cursor *row, fr *integer, bool *is_empty,
                                   origami_error *err) {
    uint64_t small;
    *is_empty = false;
    if (csv_cell_next_small(row, &small)) {
        *integer = (fr){{small}};
        return ORIGAMI_OK;
    }
    csv_cell cell = csv_cell_next(row);
    *is_empty = cell.length == 0;
    return *is_empty ? ORIGAMI_OK : csv_parse_integer(cell, integer, err);
}

static origami_status read_cell(columns_reader *in, csv_cursor *row, size_t cell, bool *has_value,
                                origami_error *err) {
    size_t number = in->csv.header.columns.items[cell], line = in->csv.lines.number;
    csv_column *column = &in->file->columns[number];
    size_t *gap = &in->gaps[number];
    fr integer;
    bool is_empty;
    in->file->culprit = number;
    origami_status status = read_integer(row, &integer, &is_empty, err);
    if (is_empty) {
        *gap = *gap > 0 ? *gap : line;
        return ORIGAMI_OK;
    }
    if (*gap > 0) {
        error_set(err, "the cell is empty, and values follow it: write 0 if that is meant");
        return csv_cell_fault(&in->csv, *gap, cell, err);
    }
    if (status == ORIGAMI_OK && column->count == in->file->most) {
        status =
            FAIL(err, ORIGAMI_INVALID, "there are more values than the %zu rows", in->file->most);
    }
    if (status != ORIGAMI_OK) {
        return csv_cell_fault(&in->csv, line, cell, err);
    }
    column->values[column->count++] = integer;
    *has_value = true;
    return ORIGAMI_OK;
}

static origami_status read_rows(columns_reader *in, origami_error *err) {
    csv_reader *csv = &in->csv;
    for (;;) {
        csv_cursor row;
        bool has_value = false;
        TRY(csv_next_row(csv, &row, err));
        if (!row.at) {
            return ORIGAMI_OK;
        }
        for (size_t cell = 0; cell < csv->header.columns.count; cell++) {
            if (csv->header.columns.items[cell] == ORIGAMI_NONE) {
                (void)csv_cell_next(&row);
            } else {
                TRY(read_cell(in, &row, cell, &has_value, err));
            }
        }
        if (has_value) {
            TRY(csv_refuse_more_cells(csv, row, err));
            in->file->blank_line =
                in->file->blank_line > 0 ? in->file->blank_line : csv->blank_line;
        }
    }
}

static origami_status read_all(columns_reader *in, stream *source, const wanted_columns *wanted,
                               origami_error *err) {
    origami_status status = csv_open(source, wanted, &in->csv, err);
    const char *missing = in->csv.header.missing;
    if (status != ORIGAMI_OK) {
        in->file->culprit = missing ? wanted_find(wanted, missing, strlen(missing)) : 0;
        return status;
    }
    if (!in->csv.lines.line) {
        return FAIL(err, ORIGAMI_INVALID, "%s: the file is empty", source->name);
    }
    in->file->header_line = in->csv.lines.number;
    TRY(read_rows(in, err));
    for (size_t i = 0; i < in->file->width; i++) {
        number_from_integers(in->file->columns[i].values, in->file->columns[i].count);
    }
    return ORIGAMI_OK;
}

origami_status csv_columns_read(csv_columns *file, origami_error *err) {
    SCRATCH(scratch);
    SCRATCH_STREAM(source);
    columns_reader in = {.file = file};
    wanted_columns wanted = {0};
    file->culprit = file->blank_line = 0;
    NEW(&scratch, in.gaps, file->width);
    for (size_t i = 0; i < file->width; i++) {
        file->columns[i].count = 0;
        TRY(wanted_add(&wanted, &scratch, file->columns[i].name, true, err));
    }
    TRY(stream_open(file->path, &scratch, &source, err));
    origami_status status = read_all(&in, &source, &wanted, err);
    text_lines_close(&in.csv.lines);
    return status;
}
