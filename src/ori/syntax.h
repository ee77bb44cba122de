// The tree of a circuit's text.
#pragma once

#include "base/memory.h"
#include "ori/lexer.h"

enum {
    MAX_NESTING = 1000, // of brackets, signs and loops
    MAX_NAME = 255,
    MAX_PARAMETERS = 255,
};

// "Children" are `first` and those that follow it through `next`.
typedef enum {
    NODE_NUMBER,
    NODE_HEX,    // digits without their 0x
    NODE_STRING, // without its quotes
    NODE_NAME,   // its text is the stem; the children are more pieces: NODE_TEXT, or integers
    NODE_TEXT,
    NODE_SERIES, // the children, joined from left to right by operators of one precedence
    NODE_NEGATE, // -first
    NODE_INVERT, // ~first
    NODE_POWER,  // first ** second
    NODE_INDEX,  // first[second]: a rotation, or an entry of a list
    NODE_BRACES, // {first}
    NODE_CALL,   // first(the children of second)
    NODE_TUPLE,  // (children)
    NODE_LIST,   // [children]
    NODE_EACH,   // first for TEXT in second
    NODE_RANGE,  // first[..second[ by third]]
    NODE_CELLS,  // first@second
    // The parameters of a function: x, const n and a{}.
    NODE_EXPR_PARAMETER,
    NODE_INTEGER_PARAMETER,
    NODE_FAMILY_PARAMETER,
} syntax_kind;

typedef struct syntax_node {
    syntax_kind kind;
    uint32_t at, length; // of its first token or, for a power, of its sign
    token_kind op;       // that joins it to the one before it in a series
    uint32_t op_at;
    struct syntax_node *first, *second, *third, *next;
} syntax_node;

typedef enum {
    SAY_CIRCUIT,        // circuit name
    SAY_ROWS,           // rows left
    SAY_BLIND,          // blind left
    SAY_CONST,          // const name = left
    SAY_CONST_FUNCTION, // const name(right) = left
    SAY_LET_FUNCTION,   // let name(right) = left
    SAY_FOR,            // for name in left: body
    SAY_BLOCK,          // block name, body, end
    SAY_USE,            // use name, with that block's body
    // From here on, a statement needs its circuit's size.
    SAY_LET,          // let name = left
    SAY_FIXED,        // fixed name = left [else right]
    SAY_WITNESS,      // witness name, which is a tuple
    SAY_PUBLIC,       // public name, likewise
    SAY_CHALLENGE,    // challenge name, likewise
    SAY_COMPUTED,     // witness name = left [then right]
    SAY_GATE,         // gate name [on rows]: left = right
    SAY_LOOKUP,       // lookup name [on rows]: left in right
    SAY_SHUFFLE,      // shuffle name: left = right
    SAY_COPY,         // copy left = right
    SAY_PUBLIC_CELLS, // public name = left
    SAY_CHAIN,        // chain name: left -> right
} syntax_statement_kind;

typedef struct syntax_statement {
    syntax_statement_kind kind;
    uint32_t at;
    bool across;
    syntax_node *name, *rows, *left, *right;
    struct syntax_statement *body, *next;
} syntax_statement;

MUST_CHECK origami_status syntax_refuse_long_name(const source *file, const syntax_node *name,
                                                  origami_error *err);
MUST_CHECK origami_status syntax_parse(const source *file, arena *owner, syntax_statement **first,
                                       origami_error *err);
