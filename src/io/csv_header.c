#include "io/csv_header.h"

#include <string.h>
#include <strings.h>

#include "io/csv_cells.h"
#include "io/number.h"

enum { MOST_TITLE_LINES = 100, MOST_SHOWN = 120 };

// The separator that Excel's "sep=;" declares, or 0 for any other line.
static char declared_separator(const char *line) {
    line += line[0] == '"';
    if (strncasecmp(line, "sep=", 4) != 0) {
        return '\0';
    }
    if (line[4] == '\\' && line[5] == 't') {
        return '\t';
    }
    return line[4];
}

bool csv_is_filler(const char *line) {
    // A lone "" is an empty cell, and #N/A is a spreadsheet's failed one.
    const char *rest = line + strspn(line, " \t,;|\"");
    bool is_empty = *rest == '\0' && (!strchr(line, '"') || strpbrk(line, "\t,;|"));
    bool is_comment = line[0] == '#' && (line[1] == ' ' || line[1] == '\0');
    return is_empty || is_comment || declared_separator(line);
}

size_t csv_comment_mark(const char *line) {
    return strncmp(line, "# ", 2) == 0 ? 2 : 0;
}

static csv_cursor header_cells(const text_lines *lines, char separator) {
    size_t skipped = csv_comment_mark(lines->line);
    return csv_cells_of(lines->line + skipped, lines->length - skipped, separator);
}

typedef struct {
    size_t found;          // wanted columns
    size_t cells;          // up to the last that is not empty
    const char *duplicate; // a wanted column that two cells name
} match;

static void take(csv_header *header, const wanted_columns *wanted, size_t cell, uint32_t column,
                 match *result) {
    if (header->taken[column]) {
        result->duplicate = wanted->columns.items[column].name;
    }
    result->found += !header->taken[column];
    header->taken[column] = true;
    header->columns.items[cell] = column;
}

// Fills the header from the current line, as split by `separator`. Exact names go first.
static origami_status match_line(const text_lines *lines, const wanted_columns *wanted,
                                 char separator, csv_header *header, match *result,
                                 origami_error *err) {
    *result = (match){0};
    header->separator = separator;
    header->columns.count = 0;
    header->extra = (extra_columns){0};
    memset(header->taken, 0, wanted->columns.count);
    for (csv_cursor cursor = header_cells(lines, separator); cursor.at;) {
        csv_cell cell = csv_cell_next(&cursor);
        PUSH(lines->source->owner, header->columns, ORIGAMI_NONE);
        uint32_t column = wanted_find(wanted, cell.text, cell.length);
        if (column != ORIGAMI_NONE && wanted->columns.items[column].is_wanted) {
            take(header, wanted, header->columns.count - 1, column, result);
        }
        result->cells = cell.length > 0 ? header->columns.count : result->cells;
    }
    header->cells = header->columns.count;
    header->columns.count = result->cells;

    memcpy(header->taken_exactly, header->taken, wanted->columns.count);
    csv_cursor cursor = header_cells(lines, separator);
    for (size_t i = 0; i < result->cells; i++) {
        csv_cell cell = csv_cell_next(&cursor);
        uint32_t column =
            wanted_find(wanted, cell.text, cell.length) == ORIGAMI_NONE
                ? wanted_find_loosely(wanted, cell.text, cell.length, header->taken_exactly)
                : ORIGAMI_NONE;
        if (column != ORIGAMI_NONE) {
            take(header, wanted, i, column, result);
        } else if (header->columns.items[i] == ORIGAMI_NONE && cell.length > 0) {
            extra_columns_add(&header->extra, cell.text, cell.length);
        }
    }
    return ORIGAMI_OK;
}

// The same with whichever of the separators finds the most columns, among those that the line has.
static origami_status match_best(const text_lines *lines, const wanted_columns *wanted,
                                 const char *separators, csv_header *header, match *best,
                                 origami_error *err) {
    char chosen = separators[0];
    size_t best_score = 0;
    for (const char *separator = separators; *separator; separator++) {
        if (strchr(lines->line, *separator)) {
            TRY(match_line(lines, wanted, *separator, header, best, err));
            // Spaces also turn up around a lone name, and between the words of a title.
            size_t score = *separator == ' ' && best->cells < 2 ? 0 : best->found + 1;
            chosen = score > best_score ? *separator : chosen;
            best_score = max_size(score, best_score);
        }
    }
    return match_line(lines, wanted, chosen, header, best, err);
}

static origami_status refuse_duplicate(const text_lines *lines, const match *result,
                                       origami_error *err) {
    return result->duplicate
               ? LINE_FAULT(lines, err, "the header names the column '%s' twice", result->duplicate)
               : ORIGAMI_OK;
}

// Does the line hold values and no words, and so come too late to be a title?
static bool is_row(const text_lines *lines, const wanted_columns *wanted, char separator) {
    if (strpbrk(lines->line, "ghijklmnopqrstuvwyzGHIJKLMNOPQRSTUVWYZ")) {
        return false;
    }
    size_t numbers = 0;
    for (csv_cursor cursor = csv_cells_of(lines->line, lines->length, separator); cursor.at;) {
        csv_cell cell = csv_cell_next(&cursor);
        fr value;
        numbers += number_parse(cell.text, cell.length, &value, NULL) == ORIGAMI_OK;
    }
    return numbers >= wanted->count;
}

// Says why the current line is not the header.
static void explain(const text_lines *lines, const wanted_columns *wanted, const csv_header *header,
                    const match *result, origami_error *err) {
    size_t others = wanted->count - result->found - 1;
    bool is_values = result->found == 0 && is_row(lines, wanted, header->separator);
    error_set(err, "%s:%zu: %s '%s'", lines->source->name, lines->number,
              is_values ? "the values need a header line above them, which names the column"
                        : "the header lacks the column",
              header->missing);
    if (others > 0) {
        error_append(err, " and %zu more", others);
    }
    if (!is_values) {
        error_append(err, "; it reads: %.*s%s", MOST_SHOWN, lines->line,
                     lines->length > MOST_SHOWN ? "..." : "");
    }
}

origami_status csv_header_find(text_lines *lines, const wanted_columns *wanted, csv_header *header,
                               origami_error *err) {
    NEW(lines->source->owner, header->taken, wanted->columns.count);
    NEW(lines->source->owner, header->taken_exactly, wanted->columns.count);
    char declared[2] = "";
    size_t titles = 0;
    size_t closest = 0;
    while (titles < MOST_TITLE_LINES) {
        TRY(text_lines_next(lines, err));
        if (!lines->line) {
            return titles == 0 ? ORIGAMI_OK : ORIGAMI_INVALID;
        }
        if (declared_separator(lines->line)) {
            declared[0] = declared_separator(lines->line);
        }
        bool is_filler = csv_is_filler(lines->line);
        if (is_filler && (lines->line[0] != '#' || wanted->count == 0)) {
            continue;
        }
        match result;
        TRY(match_best(lines, wanted, declared[0] ? declared : CSV_SEPARATORS, header, &result,
                       err));
        // A sentence may mention every column, so with spaces there must be nothing else.
        bool is_sentence = header->separator == ' ' && !declared[0] && header->extra.count > 0;
        if (result.found == wanted->count && (!is_sentence || wanted->count == 0)) {
            return refuse_duplicate(lines, &result, err);
        }
        if (is_filler) {
            continue;
        }
        if (result.found == wanted->count) {
            TRY(match_line(lines, wanted, CSV_SEPARATORS[0], header, &result, err));
        }
        if (titles++ == 0 || result.found > closest) {
            closest = result.found;
            header->missing = wanted_first_missing(wanted, header->taken);
            explain(lines, wanted, header, &result, err);
        }
        if (is_row(lines, wanted, header->separator)) {
            break;
        }
    }
    return ORIGAMI_INVALID;
}

origami_status csv_header_again(const text_lines *lines, const wanted_columns *wanted,
                                csv_header *header, bool *is_header, origami_error *err) {
    match result;
    TRY(match_best(lines, wanted, CSV_SEPARATORS, header, &result, err));
    *is_header = result.found == wanted->count && wanted->count > 0 &&
                 (header->separator != ' ' || header->extra.count == 0);
    return *is_header ? refuse_duplicate(lines, &result, err) : ORIGAMI_OK;
}
