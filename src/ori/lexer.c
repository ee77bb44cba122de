#include "ori/lexer.h"

#include <string.h>

#include "base/utf8.h"

static const char signs[TOKEN_KINDS][3] = {
    [TOKEN_POWER] = "**",    [TOKEN_LEFT_SHIFT] = "<<",  [TOKEN_RIGHT_SHIFT] = ">>",
    [TOKEN_EQUAL] = "==",    [TOKEN_UNEQUAL] = "!=",     [TOKEN_AT_MOST] = "<=",
    [TOKEN_AT_LEAST] = ">=", [TOKEN_ARROW] = "->",       [TOKEN_DOTS] = "..",
    [TOKEN_LESS] = "<",      [TOKEN_GREATER] = ">",      [TOKEN_PLUS] = "+",
    [TOKEN_MINUS] = "-",     [TOKEN_TIMES] = "*",        [TOKEN_SLASH] = "/",
    [TOKEN_PERCENT] = "%",   [TOKEN_AND] = "&",          [TOKEN_OR] = "|",
    [TOKEN_XOR] = "^",       [TOKEN_TILDE] = "~",        [TOKEN_IS] = "=",
    [TOKEN_COMMA] = ",",     [TOKEN_COLON] = ":",        [TOKEN_AT] = "@",
    [TOKEN_OPEN] = "(",      [TOKEN_OPEN_SQUARE] = "[",  [TOKEN_OPEN_BRACE] = "{",
    [TOKEN_CLOSE] = ")",     [TOKEN_CLOSE_SQUARE] = "]", [TOKEN_CLOSE_BRACE] = "}",
};

static const char minus_hint[] = "this is a typographic dash: write the ASCII minus, '-'";
static const char times_hint[] = "write a product with '*'";
static const char power_hint[] = "write a power with '**'";
static const char quote_hint[] = "write a file's name between plain double quotes";

// What people paste from papers and from other languages.
static const struct {
    const char *text, *hint;
} strays[] = {
    {"\u2212", minus_hint},
    {"\u2010", minus_hint},
    {"\u2011", minus_hint},
    {"\u2012", minus_hint},
    {"\u2013", minus_hint},
    {"\u2014", minus_hint},
    {"\u00d7", times_hint},
    {"\u00b7", times_hint},
    {"\u22c5", times_hint},
    {"\u2217", times_hint},
    {"\u00b2", power_hint},
    {"\u00b3", power_hint},
    {"\u201c", quote_hint},
    {"\u201d", quote_hint},
    {"'", quote_hint},
    {"\u2192", "write an arrow as '->'"},
    {"\u2026", "write a range as 0..7"},
    {".", "numbers are whole, and a range is written 0..7"},
    {";", "a statement ends with its line, without ';'"},
    {"\\", "a line goes on only while a bracket is open"},
    {"//", "a comment starts with '#', and a division is written '/'"},
};

const char *token_text(token_kind kind) {
    return signs[kind];
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_in_word(char c) {
    return is_digit(c) || c == '_' || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

// Passes spaces, comments and, inside brackets, line ends.
static size_t skip_space(lexer *in, size_t at) {
    const char *text = in->file->text;
    for (;;) {
        if (text[at] == ' ' || text[at] == '\t' || text[at] == '\f') {
            at++;
        } else if (text[at] == '\n' && in->brackets > 0) {
            in->now.starts_line = true;
            at++;
        } else if (text[at] == '#') {
            at += strcspn(text + at, "\n");
        } else if (text[at] == "\u00a0"[0] && starts_with(text + at, "\u00a0")) {
            at += strlen("\u00a0");
        } else {
            return at;
        }
    }
}

static origami_status refuse_stray(const source *file, size_t at, origami_error *err) {
    const char *text = file->text + at;
    for (size_t i = 0; i < COUNT_OF(strays); i++) {
        if (starts_with(text, strays[i].text)) {
            return FAULT_AT(file, at, "unexpected '%s': %s", strays[i].text, strays[i].hint);
        }
    }
    uint32_t code;
    int length = (int)utf8_character(text, &code);
    return FAULT_AT(file, at, "unexpected character '%.*s' (U+%04X)%s", length, text, code,
                    length > 1 ? ": outside comments, a circuit is written in ASCII" : "");
}

static origami_status read_sign(lexer *in, origami_error *err) {
    const char *text = in->file->text + in->now.at;
    token_kind kind = TOKEN_POWER;
    while (kind < TOKEN_KINDS &&
           (signs[kind][0] != text[0] || (signs[kind][1] != '\0' && signs[kind][1] != text[1]))) {
        kind++;
    }
    if (kind == TOKEN_KINDS || (kind == TOKEN_SLASH && text[1] == '/')) {
        return refuse_stray(in->file, in->now.at, err);
    }
    if (kind >= TOKEN_CLOSE) {
        in->brackets -= in->brackets > 0;
    } else if (kind >= TOKEN_OPEN) {
        in->brackets++;
    }
    in->now.kind = kind;
    in->now.length = (uint32_t)strlen(signs[kind]);
    return ORIGAMI_OK;
}

origami_status lexer_next(lexer *in, origami_error *err) {
    token *now = &in->now;
    in->previous_end = now->at + now->length;
    *now = (token){.kind = TOKEN_END};
    now->at = (uint32_t)skip_space(in, in->previous_end);
    const char *text = in->file->text + now->at;
    if (text[0] == '\n') {
        now->kind = TOKEN_LINE;
        now->length = 1;
    } else if (is_in_word(text[0])) {
        now->kind = is_digit(text[0]) ? TOKEN_NUMBER : TOKEN_WORD;
        while (is_in_word(text[now->length])) {
            now->length++;
        }
    } else if (text[0] == '"') {
        now->kind = TOKEN_STRING;
        now->length = (uint32_t)strcspn(text + 1, "\"\n") + 2;
        if (text[now->length - 1] != '"') {
            return FAULT_AT(in->file, now->at, "this '\"' is never closed");
        }
    } else if (text[0] != '\0') {
        return read_sign(in, err);
    }
    return ORIGAMI_OK;
}
