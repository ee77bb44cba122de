#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"

static bool is_printable(uint32_t code) {
    bool controls = (code < ' ' && code != '\n') || (code >= 0x7f && code < 0xa0);
    bool reorders = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    return !controls && !reorders;
}

void text_make_printable(char *text) {
    while (*text) {
        uint32_t code;
        size_t length = utf8_character(text, &code);
        if (length > 0 && is_printable(code)) {
            text += length;
        } else {
            *text++ = '?';
        }
    }
}

// Makes the message `before`, the formatted text, and `after`, either of which may be itself.
static void compose(origami_error *err, const char *before, const char *format, va_list arguments,
                    const char *after) {
    char middle[sizeof err->message];
    char whole[3 * sizeof err->message];
    (void)vsnprintf(middle, sizeof middle, format, arguments);
    (void)snprintf(whole, sizeof whole, "%s%s%s", before, middle, after);
    size_t length = min_size(strlen(whole), sizeof err->message - 1);
    memcpy(err->message, whole, length);
    err->message[length] = '\0';
    text_make_printable(err->message);
}

void error_set(origami_error *err, const char *format, ...) {
    if (err) {
        va_list arguments;
        va_start(arguments, format);
        compose(err, "", format, arguments, "");
        va_end(arguments);
    }
}

void error_append(origami_error *err, const char *format, ...) {
    if (err) {
        va_list arguments;
        va_start(arguments, format);
        compose(err, err->message, format, arguments, "");
        va_end(arguments);
    }
}

void error_prefix(origami_error *err, const char *format, ...) {
    if (err) {
        va_list arguments;
        va_start(arguments, format);
        compose(err, "", format, arguments, err->message);
        va_end(arguments);
    }
}

void warning(const warnings *to, const char *format, ...) {
    if (to && to->warn) {
        origami_error text;
        va_list arguments;
        va_start(arguments, format);
        compose(&text, "", format, arguments, "");
        va_end(arguments);
        to->warn(to->user, text.message);
    }
}

#ifdef ORIGAMI_MUTANTS
bool check_is_off(const char *file, int line) {
    const char *off = getenv("ORIGAMI_CHECK_OFF");
    char place[4096];
    (void)snprintf(place, sizeof place, "%s:%d", file, line);
    return off && strcmp(off, place) == 0;
}
#endif
