// What the parsers of expressions and of statements share.
#pragma once

#include "circuit/names.h"
#include "ori/syntax.h"

typedef struct {
    lexer in;
    arena *owner;
    syntax_node *spare; // nodes are allocated many at a time
    size_t spare_count, node_count;
    unsigned depth;
    bool in_block;
    name_table block_names;
    LIST(syntax_statement *) blocks;
} parser;

typedef origami_status parse_fn(parser *p, syntax_node **out, origami_error *err);

static inline bool parser_at_token(const parser *p, token_kind kind) {
    return p->in.now.kind == kind;
}

static inline bool parser_at_line_end(const parser *p) {
    return parser_at_token(p, TOKEN_LINE) || parser_at_token(p, TOKEN_END);
}

bool parser_at_word(const parser *p, const char *word);
// Fails with "expected `wanted`, but found ...".
MUST_CHECK origami_status parser_unexpected(const parser *p, const char *wanted,
                                            origami_error *err);
MUST_CHECK origami_status parser_expect(parser *p, token_kind kind, origami_error *err);
MUST_CHECK origami_status parser_expect_word(parser *p, const char *word, origami_error *err);
// Passes the bracket that matches `open`.
MUST_CHECK origami_status parser_expect_close(parser *p, token open, origami_error *err);
// Counts one more level of nesting, which the caller takes back.
MUST_CHECK origami_status parser_descend(parser *p, origami_error *err);
// A node with the place and the text of the current token.
MUST_CHECK origami_status parser_new_node(parser *p, syntax_kind kind, syntax_node **out,
                                          origami_error *err);
// The same, for a word that it then passes.
MUST_CHECK origami_status parser_take_word(parser *p, syntax_kind kind, syntax_node **out,
                                           origami_error *err);

MUST_CHECK parse_fn parse_name, parse_expression, parse_range, parse_cells;
// A list in square brackets, or else an expression.
MUST_CHECK parse_fn parse_value;
// `NAME in DOMAIN`, as a NODE_EACH that lacks its `first`.
MUST_CHECK parse_fn parse_loop_head;
// One element, in which a name may stand for many: a{0..7}.
MUST_CHECK origami_status parse_spread(parser *p, parse_fn *element, syntax_node **out,
                                       origami_error *err);
// Elements between commas, each perhaps followed by `for`, as a NODE_TUPLE.
MUST_CHECK origami_status parse_items(parser *p, parse_fn *element, syntax_node **out,
                                      origami_error *err);
