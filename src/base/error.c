#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The length of the printable UTF-8 character at `at`, or 0 if there is none.
static size_t printable_length(const unsigned char *at) {
    if (at[0] < 0x80) {
        return at[0] == '\n' || (at[0] >= ' ' && at[0] != 0x7f);
    }
    static const uint32_t least[] = {0, 0, 0xa0, 0x800, 0x10000};
    size_t length = (size_t)__builtin_clz(~((uint32_t)at[0] << 24));
    if (length < 2 || length > 4) {
        return 0;
    }
    uint32_t code = at[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | (at[i] & 0x3fU);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    bool reorders = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    return code < least[length] || code > 0x10ffff || surrogate || reorders ? 0 : length;
}

void text_make_printable(char *text) {
    while (*text) {
        size_t length = printable_length((const unsigned char *)text);
        if (length == 0) {
            *text++ = '?';
        }
        text += length;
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
