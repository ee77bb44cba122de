// Expressions have one grammar, with Python's precedence, whether they stand for integers or for
// polynomials. A long sum is one series, so only brackets and signs make the tree deep.
#include "ori/parser.h"

// 0 for what is no operator of a series.
static unsigned precedence(token_kind kind) {
    static const uint8_t levels[TOKEN_KINDS] = {
        [TOKEN_OR] = 2,          [TOKEN_XOR] = 3,     [TOKEN_AND] = 4,   [TOKEN_LEFT_SHIFT] = 5,
        [TOKEN_RIGHT_SHIFT] = 5, [TOKEN_PLUS] = 6,    [TOKEN_MINUS] = 6, [TOKEN_TIMES] = 7,
        [TOKEN_SLASH] = 7,       [TOKEN_PERCENT] = 7,
    };
    return token_compares(kind) ? 1 : levels[kind];
}

// Puts a new node in the place of `*inner`, which becomes its `first`.
static origami_status wrap(parser *p, syntax_kind kind, syntax_node **inner, origami_error *err) {
    syntax_node *first = *inner;
    TRY(parser_new_node(p, kind, inner, err));
    (*inner)->first = first;
    (*inner)->at = first->at;
    return ORIGAMI_OK;
}

static origami_status take_token(parser *p, syntax_kind kind, syntax_node **out,
                                 origami_error *err) {
    TRY(parser_new_node(p, kind, out, err));
    return lexer_next(&p->in, err);
}

// What `inner` parses, between the bracket that is the current token and its match.
static origami_status parse_enclosed(parser *p, parse_fn *inner, syntax_node **out,
                                     origami_error *err) {
    token open = p->in.now;
    TRY(parser_descend(p, err));
    TRY(lexer_next(&p->in, err));
    TRY(inner(p, out, err));
    p->depth--;
    return parser_expect_close(p, open, err);
}

origami_status parse_range(parser *p, syntax_node **out, origami_error *err) {
    TRY(parse_expression(p, out, err));
    TRY(wrap(p, NODE_RANGE, out, err));
    if (parser_at_token(p, TOKEN_DOTS)) {
        TRY(lexer_next(&p->in, err));
        TRY(parse_expression(p, &(*out)->second, err));
        if (parser_at_word(p, "by")) {
            TRY(lexer_next(&p->in, err));
            TRY(parse_expression(p, &(*out)->third, err));
        }
    }
    return ORIGAMI_OK;
}

static origami_status parse_range_or_expression(parser *p, syntax_node **out, origami_error *err) {
    TRY(parse_range(p, out, err));
    *out = (*out)->second ? *out : (*out)->first;
    return ORIGAMI_OK;
}

origami_status parse_name(parser *p, syntax_node **out, origami_error *err) {
    TRY(parser_take_word(p, NODE_NAME, out, err));
    for (syntax_node **piece = &(*out)->first; p->in.now.at == p->in.previous_end;
         piece = &(*piece)->next) {
        if (parser_at_token(p, TOKEN_OPEN_BRACE)) {
            TRY(parse_enclosed(p, parse_range_or_expression, piece, err));
        } else if (parser_at_token(p, TOKEN_WORD) || parser_at_token(p, TOKEN_NUMBER)) {
            TRY(take_token(p, NODE_TEXT, piece, err));
        } else {
            break;
        }
    }
    return ORIGAMI_OK;
}

// a{0..7} becomes `a{i} for i in 0..7`. The text that stands for i runs from the start of the name
// to the range, so it is no other variable's.
origami_status parse_spread(parser *p, parse_fn *element, syntax_node **out, origami_error *err) {
    TRY(element(p, out, err));
    syntax_node *name =
        (*out)->kind == NODE_INDEX || (*out)->kind == NODE_CELLS ? (*out)->first : *out;
    for (syntax_node **piece = &name->first; name->kind == NODE_NAME && *piece;
         piece = &(*piece)->next) {
        syntax_node *range = *piece;
        if (range->kind == NODE_RANGE) {
            TRY(parser_new_node(p, NODE_NAME, piece, err));
            TRY(wrap(p, NODE_EACH, out, err));
            (*out)->second = range;
            (*piece)->next = range->next;
            (*piece)->at = (*out)->at = name->at;
            (*piece)->length = (*out)->length = range->at - name->at;
            out = &(*out)->first;
        }
    }
    return ORIGAMI_OK;
}

static bool at_list(const parser *p) {
    lexer ahead = p->in;
    return parser_at_token(p, TOKEN_OPEN_SQUARE) ||
           (parser_at_word(p, "hex") && lexer_next(&ahead, NULL) == ORIGAMI_OK &&
            ahead.now.kind == TOKEN_OPEN_SQUARE);
}

origami_status parse_loop_head(parser *p, syntax_node **out, origami_error *err) {
    TRY(parser_take_word(p, NODE_EACH, out, err));
    TRY(parser_expect_word(p, "in", err));
    return (at_list(p) ? parse_value : parse_range_or_expression)(p, &(*out)->second, err);
}

static origami_status parse_item(parser *p, parse_fn *element, syntax_node **out,
                                 origami_error *err) {
    TRY(parse_spread(p, element, out, err));
    while (parser_at_word(p, "for")) {
        syntax_node *item = *out;
        TRY(lexer_next(&p->in, err));
        TRY(parser_descend(p, err));
        TRY(parse_loop_head(p, out, err));
        p->depth--;
        (*out)->first = item;
        out = &(*out)->first;
    }
    return ORIGAMI_OK;
}

static bool at_close(const parser *p) {
    return parser_at_token(p, TOKEN_CLOSE) || parser_at_token(p, TOKEN_CLOSE_SQUARE);
}

origami_status parse_items(parser *p, parse_fn *element, syntax_node **out, origami_error *err) {
    TRY(parser_new_node(p, NODE_TUPLE, out, err));
    for (syntax_node **item = &(*out)->first; !at_close(p); item = &(*item)->next) {
        TRY(parse_item(p, element, item, err));
        if (!parser_at_token(p, TOKEN_COMMA)) {
            break;
        }
        TRY(lexer_next(&p->in, err));
    }
    return ORIGAMI_OK;
}

static origami_status parse_expressions(parser *p, syntax_node **out, origami_error *err) {
    return parse_items(p, parse_expression, out, err);
}

static origami_status parse_cell_items(parser *p, syntax_node **out, origami_error *err) {
    return parse_items(p, parse_cells, out, err);
}

origami_status parse_cells(parser *p, syntax_node **out, origami_error *err) {
    if (parser_at_token(p, TOKEN_OPEN)) {
        return parse_enclosed(p, parse_cell_items, out, err);
    }
    if (!parser_at_token(p, TOKEN_WORD)) {
        return parser_unexpected(p, "cells, such as x@0", err);
    }
    TRY(parse_name(p, out, err));
    TRY(wrap(p, NODE_CELLS, out, err));
    TRY(parser_expect(p, TOKEN_AT, err));
    return parse_range(p, &(*out)->second, err);
}

static origami_status parse_hex_words(parser *p, syntax_node **out, origami_error *err) {
    TRY(parser_new_node(p, NODE_TUPLE, out, err));
    for (syntax_node **word = &(*out)->first;
         parser_at_token(p, TOKEN_WORD) || parser_at_token(p, TOKEN_NUMBER);
         word = &(*word)->next) {
        TRY(take_token(p, NODE_HEX, word, err));
        if (parser_at_token(p, TOKEN_COMMA)) {
            TRY(lexer_next(&p->in, err));
        }
    }
    return ORIGAMI_OK;
}

origami_status parse_value(parser *p, syntax_node **out, origami_error *err) {
    if (!at_list(p)) {
        return parse_expression(p, out, err);
    }
    uint32_t at = p->in.now.at;
    bool hex = parser_at_token(p, TOKEN_WORD);
    if (hex) {
        TRY(lexer_next(&p->in, err));
    }
    TRY(parse_enclosed(p, hex ? parse_hex_words : parse_expressions, out, err));
    (*out)->kind = NODE_LIST;
    (*out)->at = at;
    return ORIGAMI_OK;
}

static origami_status parse_brackets(parser *p, syntax_node **out, origami_error *err) {
    uint32_t at = p->in.now.at;
    TRY(parse_enclosed(p, parse_expressions, out, err));
    (*out)->at = at;
    syntax_node *only = (*out)->first;
    if (only && !only->next && only->kind != NODE_EACH) {
        *out = only;
    }
    return ORIGAMI_OK;
}

static origami_status parse_atom(parser *p, syntax_node **out, origami_error *err) {
    switch (p->in.now.kind) {
    case TOKEN_NUMBER:
        return take_token(p, NODE_NUMBER, out, err);
    case TOKEN_OPEN:
        return parse_brackets(p, out, err);
    case TOKEN_OPEN_BRACE:
        TRY(parser_new_node(p, NODE_BRACES, out, err));
        return parse_enclosed(p, parse_expression, &(*out)->first, err);
    default:
        if (!parser_at_token(p, TOKEN_WORD)) {
            return parser_unexpected(p, "an expression", err);
        }
        TRY(parse_name(p, out, err));
        if (parser_at_token(p, TOKEN_OPEN)) {
            TRY(wrap(p, NODE_CALL, out, err));
            TRY(parse_enclosed(p, parse_expressions, &(*out)->second, err));
        }
        return ORIGAMI_OK;
    }
}

static origami_status parse_factor(parser *p, syntax_node **out, origami_error *err);

// Passes a sign, and parses the factor after it.
static origami_status parse_operand(parser *p, syntax_node **out, origami_error *err) {
    TRY(parser_descend(p, err));
    TRY(lexer_next(&p->in, err));
    TRY(parse_factor(p, out, err));
    p->depth--;
    return ORIGAMI_OK;
}

static origami_status parse_factor(parser *p, syntax_node **out, origami_error *err) {
    if (parser_at_token(p, TOKEN_PLUS)) {
        return parse_operand(p, out, err);
    }
    if (parser_at_token(p, TOKEN_MINUS) || parser_at_token(p, TOKEN_TILDE)) {
        TRY(parser_new_node(p, parser_at_token(p, TOKEN_MINUS) ? NODE_NEGATE : NODE_INVERT, out,
                            err));
        return parse_operand(p, &(*out)->first, err);
    }
    TRY(parse_atom(p, out, err));
    while (parser_at_token(p, TOKEN_OPEN_SQUARE)) {
        TRY(wrap(p, NODE_INDEX, out, err));
        TRY(parse_enclosed(p, parse_expression, &(*out)->second, err));
    }
    if (parser_at_token(p, TOKEN_POWER)) {
        TRY(wrap(p, NODE_POWER, out, err));
        (*out)->at = p->in.now.at;
        TRY(parse_operand(p, &(*out)->second, err));
    }
    return ORIGAMI_OK;
}

// Takes the operators whose precedence is above `floor`.
static origami_status parse_series(parser *p, unsigned floor, syntax_node **out,
                                   origami_error *err) {
    TRY(parse_factor(p, out, err));
    for (unsigned level; (level = precedence(p->in.now.kind)) > floor;) {
        TRY(wrap(p, NODE_SERIES, out, err));
        for (syntax_node *last = (*out)->first; precedence(p->in.now.kind) == level;
             last = last->next) {
            token op = p->in.now;
            TRY(lexer_next(&p->in, err));
            TRY(parse_series(p, level, &last->next, err));
            last->next->op = op.kind;
            last->next->op_at = op.at;
        }
    }
    return ORIGAMI_OK;
}

origami_status parse_expression(parser *p, syntax_node **out, origami_error *err) {
    return parse_series(p, 0, out, err);
}
