// Rows are stored as plain integers first, so that whole columns go into Montgomery form at once,
// on the vector code.
#include "io/csv.h"

#include <string.h>

#include "io/csv_cells.h"
#include "io/number.h"

enum { MOST_LINES_IN_ROW = 100 };

origami_status csv_open(stream *source, const wanted_columns *wanted, csv_reader *csv,
                        origami_error *err) {
    csv->wanted = wanted;
    TRY(text_lines_open(source, &csv->lines, err));
    return csv_header_find(&csv->lines, wanted, &csv->header, err);
}

// Appends lines to a row until its quotes are closed.
static origami_status join_row(csv_reader *csv, csv_cursor *row, origami_error *err) {
    text_lines *lines = &csv->lines;
    size_t first = lines->number;
    csv->joined.count = 0;
    while (lines->line && lines->number < first + MOST_LINES_IN_ROW) {
        RESERVE(lines->source->owner, csv->joined, lines->length + 1);
        memcpy(csv->joined.items + csv->joined.count, lines->line, lines->length + 1);
        csv->joined.count += lines->length;
        *row = csv_cells_of(csv->joined.items, csv->joined.count, row->separator);
        if (!csv_cells_end_open(*row)) {
            return ORIGAMI_OK;
        }
        csv->joined.items[csv->joined.count++] = ' ';
        TRY(text_lines_next(lines, err));
    }
    return FAIL(err, ORIGAMI_INVALID, "%s:%zu: a quote opens on this line, and is not closed",
                lines->source->name, first);
}

// The cells of the next row that has any. At the end of the file, `row->at` is NULL.
static origami_status next_row(csv_reader *csv, csv_cursor *row, origami_error *err) {
    text_lines *lines = &csv->lines;
    do {
        TRY(text_lines_next(lines, err));
        if (!lines->line) {
            row->at = NULL;
            return ORIGAMI_OK;
        }
    } while ((uint8_t)(lines->line[0] - '0') >= 10 && csv_is_filler(lines->line));
    *row = csv_cells_of(lines->line, lines->length, csv->header.separator);
    bool goes_on = memchr(lines->line, '"', lines->length) && csv_cells_end_open(*row);
    return goes_on ? join_row(csv, row, err) : ORIGAMI_OK;
}

// Puts the place in front of the cause.
static origami_status cell_fault(const csv_reader *csv, size_t line, size_t cell,
                                 origami_error *err) {
    error_prefix(err, "%s:%zu: column %zu (%s): ", csv->lines.source->name, line, cell + 1,
                 csv->wanted->columns.items[csv->header.columns.items[cell]].name);
    return ORIGAMI_INVALID;
}

static origami_status read_cell(csv_cursor *row, fr *integer, origami_error *err) {
    if (!row->at) {
        return FAIL(err, ORIGAMI_INVALID, "the line ends before this column");
    }
    csv_cell cell = csv_cell_next(row);
    if (cell.length == 0) {
        return FAIL(err, ORIGAMI_INVALID, "the cell is empty: write 0 if that is meant");
    }
    fr value;
    TRY(number_parse(cell.text, cell.length, &value, err));
    fr_encode(value, (uint8_t *)integer);
    return ORIGAMI_OK;
}

// Empty cells may follow the header's last, unless one could be an extra column's, pushed out by a
// comma in a number.
static origami_status refuse_more_cells(const csv_reader *csv, csv_cursor row, origami_error *err) {
    const csv_header *header = &csv->header;
    size_t named = header->columns.count;
    bool by_commas = row.separator == ',';
    bool may_be_pushed = by_commas && named > 0 && header->columns.items[named - 1] == ORIGAMI_NONE;
    for (size_t cell = named; row.at; cell++) {
        if (csv_cell_next(&row).length > 0 || (may_be_pushed && cell >= header->cells)) {
            return LINE_FAULT(&csv->lines, err, "column %zu has no name in the header%s", cell + 1,
                              by_commas ? ": does a number have a comma in it, as in 1,234?" : "");
        }
    }
    return ORIGAMI_OK;
}

static origami_status read_row(const csv_reader *csv, csv_cursor row, fr *const *columns, size_t at,
                               origami_error *err) {
    const uint32_t *targets = csv->header.columns.items;
    for (size_t cell = 0, cells = csv->header.columns.count; cell < cells; cell++) {
        uint64_t small;
        if (csv_cell_next_small(&row, &small)) {
            if (targets[cell] != ORIGAMI_NONE) {
                columns[targets[cell]][at] = (fr){{small}};
            }
        } else if (targets[cell] == ORIGAMI_NONE) {
            (void)csv_cell_next(&row);
        } else if (read_cell(&row, &columns[targets[cell]][at], err) != ORIGAMI_OK) {
            return cell_fault(csv, csv->lines.number, cell, err);
        }
    }
    return row.at ? refuse_more_cells(csv, row, err) : ORIGAMI_OK;
}

// Passes over a line that is no row if it is the header again, and ahead of a step's first row.
static origami_status excuse_header(csv_reader *csv, size_t rows_before, origami_error *err) {
    bool is_header;
    TRY(csv_header_again(&csv->lines, csv->wanted, &csv->header, &is_header, err));
    if (is_header && rows_before > 0) {
        return LINE_FAULT(&csv->lines, err,
                          "the header comes again in the middle of a step, after %zu of its rows",
                          rows_before);
    }
    return is_header ? ORIGAMI_OK : ORIGAMI_INVALID;
}

origami_status csv_read_rows(csv_reader *csv, fr *const *columns, size_t rows, size_t *count,
                             origami_error *err) {
    for (*count = 0; *count < rows;) {
        csv_cursor row;
        TRY(next_row(csv, &row, err));
        if (!row.at) {
            break;
        }
        if (read_row(csv, row, columns, *count, err) == ORIGAMI_OK) {
            ++*count;
        } else {
            TRY(excuse_header(csv, *count, err));
        }
    }
    for (size_t i = 0; i < csv->wanted->columns.count; i++) {
        if (csv->wanted->columns.items[i].is_wanted) {
            number_from_integers(columns[i], *count);
        }
    }
    return ORIGAMI_OK;
}

static bool is_cell_empty(csv_cursor row, size_t cell) {
    for (size_t i = 0; i < cell; i++) {
        (void)csv_cell_next(&row);
    }
    return csv_cell_next(&row).length == 0;
}

// A file's columns may differ in length, so this one may end in empty cells.
static origami_status read_only_column(csv_reader *csv, size_t most, arena *owner, fr **values,
                                       size_t *count, origami_error *err) {
    size_t cell = 0;
    while (csv->header.columns.items[cell] == ORIGAMI_NONE) {
        cell++;
    }
    LIST(fr) column = {0};
    size_t gap_line = 0;
    for (;;) {
        csv_cursor row;
        RESERVE(owner, column, 1);
        TRY(next_row(csv, &row, err));
        if (!row.at) {
            break;
        }
        if (is_cell_empty(row, cell)) {
            gap_line = gap_line > 0 ? gap_line : csv->lines.number;
            continue;
        }
        if (gap_line > 0) {
            error_set(err, "the cell is empty, and values follow it: write 0 if that is meant");
            return cell_fault(csv, gap_line, cell, err);
        }
        TRY(read_row(csv, row, &column.items, column.count, err));
        if (column.count++ == most) {
            error_set(err, "there are more values than the %zu rows", most);
            return cell_fault(csv, csv->lines.number, cell, err);
        }
    }
    number_from_integers(column.items, column.count);
    *values = column.items;
    *count = column.count;
    return ORIGAMI_OK;
}

origami_status csv_read_column(const char *path, const char *name, size_t most, arena *owner,
                               fr **values, size_t *count, origami_error *err) {
    SCRATCH(scratch);
    SCRATCH_STREAM(source);
    wanted_columns wanted = {0};
    TRY(wanted_add(&wanted, &scratch, name, true, err));
    TRY(stream_open(path, &scratch, &source, err));
    csv_reader csv = {0};
    origami_status status = csv_open(&source, &wanted, &csv, err);
    if (status == ORIGAMI_OK) {
        status = csv.lines.line ? read_only_column(&csv, most, owner, values, count, err)
                                : FAIL(err, ORIGAMI_INVALID, "%s: the file is empty", path);
    }
    text_lines_close(&csv.lines);
    return status;
}
