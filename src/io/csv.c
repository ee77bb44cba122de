// Rows are stored as plain integers first, so that whole columns go into Montgomery form at once,
// on the vector code.
#include "io/csv.h"

#include <string.h>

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

origami_status csv_next_row(csv_reader *csv, csv_cursor *row, origami_error *err) {
    text_lines *lines = &csv->lines;
    for (csv->blank_line = 0;;) {
        TRY(text_lines_next(lines, err));
        if (!lines->line) {
            row->at = NULL;
            return ORIGAMI_OK;
        }
        if ((uint8_t)(lines->line[0] - '0') < 10 || !csv_is_filler(lines->line)) {
            break;
        }
        if (csv->blank_line == 0 && !strpbrk(lines->line, "#=")) {
            csv->blank_line = lines->number;
        }
    }
    *row = csv_cells_of(lines->line, lines->length, csv->header.separator);
    bool goes_on = memchr(lines->line, '"', lines->length) && csv_cells_end_open(*row);
    return goes_on ? join_row(csv, row, err) : ORIGAMI_OK;
}

origami_status csv_cell_fault(const csv_reader *csv, size_t line, size_t cell, origami_error *err) {
    error_prefix(err, "%s:%zu: column %zu (%s): ", csv->lines.source->name, line, cell + 1,
                 csv->wanted->columns.items[csv->header.columns.items[cell]].name);
    return ORIGAMI_INVALID;
}

origami_status csv_parse_integer(csv_cell cell, fr *integer, origami_error *err) {
    fr value;
    TRY(number_parse(cell.text, cell.length, &value, err));
    fr_encode(value, (uint8_t *)integer);
    return ORIGAMI_OK;
}

static origami_status read_cell(csv_cursor *row, fr *integer, origami_error *err) {
    if (!row->at) {
        return FAIL(err, ORIGAMI_INVALID, "the line ends before this column");
    }
    csv_cell cell = csv_cell_next(row);
    if (cell.length == 0) {
        return FAIL(err, ORIGAMI_INVALID, "the cell is empty: write 0 if that is meant");
    }
    return csv_parse_integer(cell, integer, err);
}

origami_status csv_refuse_more_cells(const csv_reader *csv, csv_cursor row, origami_error *err) {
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
            return csv_cell_fault(csv, csv->lines.number, cell, err);
        }
    }
    return row.at ? csv_refuse_more_cells(csv, row, err) : ORIGAMI_OK;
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
        TRY(csv_next_row(csv, &row, err));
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
