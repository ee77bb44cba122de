// Tokens. No word is reserved: `sum`, `on` or `last` can name a column.
#pragma once

#include "ori/source.h"

typedef enum {
    TOKEN_END,
    TOKEN_LINE, // the end of a line, outside brackets
    TOKEN_WORD,
    TOKEN_NUMBER, // a digit, and the letters and digits after it
    TOKEN_STRING,

    // Those of two characters come first, so that the longest one matches.
    TOKEN_POWER,
    TOKEN_LEFT_SHIFT,
    TOKEN_RIGHT_SHIFT,
    TOKEN_EQUAL,
    TOKEN_UNEQUAL,
    TOKEN_AT_MOST,
    TOKEN_AT_LEAST,
    TOKEN_ARROW,
    TOKEN_DOTS,
    TOKEN_LESS,
    TOKEN_GREATER,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_TIMES,
    TOKEN_SLASH,
    TOKEN_PERCENT,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_XOR,
    TOKEN_TILDE,
    TOKEN_IS,
    TOKEN_COMMA,
    TOKEN_COLON,
    TOKEN_AT,
    TOKEN_OPEN,
    TOKEN_OPEN_SQUARE,
    TOKEN_OPEN_BRACE,
    TOKEN_CLOSE,
    TOKEN_CLOSE_SQUARE,
    TOKEN_CLOSE_BRACE,
    TOKEN_KINDS,
} token_kind;

typedef struct {
    token_kind kind;
    uint32_t at, length;
    bool starts_line;
} token;

// Starts with only `file` set, which must be shorter than 4 GiB.
typedef struct {
    const source *file;
    token now;
    uint32_t previous_end;
    size_t brackets;
} lexer;

MUST_CHECK origami_status lexer_next(lexer *in, origami_error *err);
// How a sign is written.
const char *token_text(token_kind kind);

static inline bool token_compares(token_kind kind) {
    return (kind >= TOKEN_EQUAL && kind <= TOKEN_AT_LEAST) || kind == TOKEN_LESS ||
           kind == TOKEN_GREATER;
}
