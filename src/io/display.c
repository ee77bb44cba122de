#include "io/display.h"

#include <string.h>

#include "base/utf8.h"

void display_literal(writer *out, const char *text) {
    write_bytes(out, text, strlen(text));
}

void display_name(writer *out, const char *text) {
    size_t start = out->size;
    display_literal(out, text);
    if (!out->failed) {
        char *written = (char *)out->data + start;
        text_make_printable(written);
        for (char *at = strchr(written, '\n'); at; at = strchr(at, '\n')) {
            *at = '?';
        }
    }
}
