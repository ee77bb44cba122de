#include "ori/source.h"

#include <string.h>

// Of a long line, this many characters are shown on either side of the caret.
enum { SHOWN = 100, UTF8_BYTES = 4 };

static bool starts_character(char byte) {
    return (byte & 0xc0) != 0x80;
}

static size_t characters(const char *text, size_t begin, size_t end) {
    size_t count = 0;
    for (size_t at = begin; at < end; at++) {
        count += starts_character(text[at]);
    }
    return count;
}

// The place `count` characters on, or the end of the line.
static size_t advance(const char *text, size_t at, size_t count) {
    for (; text[at] != '\n' && text[at] != '\0'; at++) {
        if (starts_character(text[at]) && count-- == 0) {
            break;
        }
    }
    return at;
}

size_t source_line(const source *file, size_t at) {
    size_t line = 1;
    for (size_t i = 0; i < at; i++) {
        line += file->text[i] == '\n';
    }
    return line;
}

void source_locate(const source *file, size_t at, origami_error *message) {
    const char *text = file->text;
    size_t start = at;
    while (start > 0 && text[start - 1] != '\n') {
        start--;
    }
    size_t before = characters(text, start, at);
    size_t hidden = before > SHOWN ? before - SHOWN : 0;
    size_t begin = advance(text, start, hidden);
    size_t end = advance(text, at, SHOWN);
    bool goes_on = advance(text, end, 1) > end;

    char line[2 * SHOWN * UTF8_BYTES + 1] = "";
    memcpy(line, text + begin, min_size(end - begin, sizeof line - 1));
    for (char *tab = strchr(line, '\t'); tab; tab = strchr(tab, '\t')) {
        *tab = ' ';
    }
    const char *lead = hidden > 0 ? "..." : "";
    error_prefix(message, "%s:%zu:%zu: ", file->name, source_line(file, at), before + 1);
    error_append(message, "\n%s%s%s\n%*s^", lead, line, goes_on ? "..." : "",
                 (int)(strlen(lead) + before - hidden), "");
}
