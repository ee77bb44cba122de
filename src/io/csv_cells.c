#include "io/csv_cells.h"

#include <string.h>

// Besides these, there are the space and the tab.
static const char *const wide_spaces[] = {
    "\xc2\xa0",     // no-break
    "\xe2\x80\x8b", // zero-width
    "\xe2\x80\xaf", // narrow no-break
    "\xe3\x80\x80", // ideographic
};

// The length of the white space at the start of a text, or at its end; 0 if there is none.
static size_t space_length(const char *text, size_t length, bool at_end) {
    uint8_t edge = length == 0 ? 0 : (uint8_t)text[at_end ? length - 1 : 0];
    if (edge < 0x80) {
        return edge == ' ' || edge == '\t';
    }
    for (size_t i = 0; i < COUNT_OF(wide_spaces); i++) {
        size_t size = strlen(wide_spaces[i]);
        if (size <= length &&
            memcmp(text + (at_end ? length - size : 0), wide_spaces[i], size) == 0) {
            return size;
        }
    }
    return 0;
}

static csv_cell trimmed(const char *text, const char *end) {
    size_t length = (size_t)(end - text);
    for (size_t space = 1; space > 0; text += space, length -= space) {
        space = space_length(text, length, false);
    }
    for (size_t space = 1; space > 0; length -= space) {
        space = space_length(text, length, true);
    }
    return (csv_cell){text, length, false};
}

// The quote that closes a text that starts at `at`, or NULL.
static const char *closing_quote(const char *at) {
    at = strchr(at, '"');
    while (at && at[1] == '"') {
        at = strchr(at + 2, '"');
    }
    return at;
}

// Takes off what keeps a spreadsheet from rounding a long number: ="7", the same with its quotes
// doubled, or an apostrophe in front. Also takes off single quotes.
static csv_cell unguarded(csv_cell cell) {
    const char *text = cell.text;
    const char *end = text + cell.length;
    if (cell.length > 1 && text[0] == '\'') {
        return trimmed(text + 1, end - (end[-1] == '\''));
    }
    if (cell.length > 2 && text[0] == '=' && text[1] == '"' && end[-1] == '"') {
        size_t quotes = cell.length > 4 && text[2] == '"' && end[-2] == '"' ? 2 : 1;
        return trimmed(text + 1 + quotes, end - quotes);
    }
    return cell;
}

csv_cell csv_cell_next(csv_cursor *cursor) {
    const char *at = cursor->at;
    if (!at) {
        return (csv_cell){"", 0, false};
    }
    char separator = cursor->separator;
    while (*at == ' ' || (*at == '\t' && separator != '\t')) {
        at++;
    }
    const char *close = *at == '"' ? closing_quote(at + 1) : at;
    if (!close) {
        cursor->at = NULL;
        return (csv_cell){at, (size_t)(cursor->end - at), true};
    }
    const char *end =
        separator == ' ' ? close + strcspn(close, " \t") : strchrnul(close, separator);
    cursor->at = *end ? end + 1 : NULL;
    csv_cell cell = trimmed(at, end);
    bool is_quoted = close != at && cell.text + cell.length == close + 1;
    return unguarded(is_quoted ? trimmed(at + 1, close) : cell);
}

bool csv_cells_end_open(csv_cursor cursor) {
    bool is_open = false;
    while (cursor.at) {
        is_open = csv_cell_next(&cursor).is_open;
    }
    return is_open;
}
