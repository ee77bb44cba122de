// Statements, each of which is known by its first word.
#include "ori/parser.h"

typedef origami_status rest_fn(parser *p, syntax_statement *s, origami_error *err);

static origami_status parse_statement(parser *p, syntax_statement **out, origami_error *err);
static origami_status parse_lines(parser *p, syntax_statement **first, origami_error *err);

// `WORD what`, if the word is there.
static origami_status parse_after(parser *p, const char *word, parse_fn *what, syntax_node **out,
                                  origami_error *err) {
    if (!parser_at_word(p, word)) {
        return ORIGAMI_OK;
    }
    TRY(lexer_next(&p->in, err));
    return what(p, out, err);
}

static origami_status parse_across(parser *p, syntax_statement *s, origami_error *err) {
    s->across = parser_at_word(p, "across");
    if (s->across) {
        TRY(lexer_next(&p->in, err));
        TRY(parser_expect_word(p, "steps", err));
    }
    return ORIGAMI_OK;
}

static origami_status parse_circuit(parser *p, syntax_statement *s, origami_error *err) {
    return parser_take_word(p, NODE_NAME, &s->name, err);
}

static origami_status parse_size(parser *p, syntax_statement *s, origami_error *err) {
    TRY(parse_expression(p, &s->left, err));
    const syntax_node *second = s->left->kind == NODE_SERIES ? s->left->first->next : NULL;
    if (second && second->op == TOKEN_XOR) { // 2^10 would pass, as 8.
        return FAULT_AT(p->in.file, second->op_at, "'^' is no power: write '**', as in 2**10");
    }
    return ORIGAMI_OK;
}

static origami_status parse_parameter(parser *p, syntax_node **out, origami_error *err) {
    if (parser_at_word(p, "const")) {
        TRY(lexer_next(&p->in, err));
        return parser_take_word(p, NODE_INTEGER_PARAMETER, out, err);
    }
    TRY(parser_take_word(p, NODE_EXPR_PARAMETER, out, err));
    if (parser_at_token(p, TOKEN_OPEN_BRACE)) {
        (*out)->kind = NODE_FAMILY_PARAMETER;
        TRY(lexer_next(&p->in, err));
        TRY(parser_expect(p, TOKEN_CLOSE_BRACE, err));
    }
    return ORIGAMI_OK;
}

static origami_status parse_parameters(parser *p, syntax_node **first, origami_error *err) {
    token open = p->in.now;
    syntax_node **parameter = first;
    unsigned count = 0;
    do {
        TRY(lexer_next(&p->in, err));
        if (count++ == MAX_PARAMETERS) {
            return FAULT_AT(p->in.file, p->in.now.at, "this is past the limit of %d parameters",
                            MAX_PARAMETERS);
        }
        TRY(parse_parameter(p, parameter, err));
        parameter = &(*parameter)->next;
    } while (parser_at_token(p, TOKEN_COMMA));
    return parser_expect_close(p, open, err);
}

static origami_status parse_definition(parser *p, syntax_statement *s, origami_error *err) {
    TRY(parse_name(p, &s->name, err));
    if (parser_at_token(p, TOKEN_OPEN)) {
        if (p->depth > 0) {
            return FAULT_AT(p->in.file, s->at,
                            "a definition with parameters cannot stand in a loop");
        }
        s->kind = s->kind == SAY_LET ? SAY_LET_FUNCTION : SAY_CONST_FUNCTION;
        TRY(parse_parameters(p, &s->right, err));
    }
    TRY(parser_expect(p, TOKEN_IS, err));
    return (s->kind == SAY_CONST ? parse_value : parse_expression)(p, &s->left, err);
}

static origami_status parse_fixed(parser *p, syntax_statement *s, origami_error *err) {
    TRY(parse_name(p, &s->name, err));
    TRY(parser_expect(p, TOKEN_IS, err));
    lexer ahead = p->in;
    if (parser_at_word(p, "file") && lexer_next(&ahead, err) == ORIGAMI_OK &&
        ahead.now.kind == TOKEN_STRING) {
        p->in = ahead;
        TRY(parser_new_node(p, NODE_STRING, &s->left, err));
        s->left->at++;
        s->left->length -= 2;
        TRY(lexer_next(&p->in, err));
    } else {
        TRY(parse_value(p, &s->left, err));
    }
    return parse_after(p, "else", parse_expression, &s->right, err);
}

static origami_status parse_names(parser *p, syntax_statement *s, origami_error *err) {
    return parser_at_token(p, TOKEN_WORD) ? parse_items(p, parse_name, &s->name, err)
                                          : parser_unexpected(p, "a name", err);
}

static origami_status parse_challenge(parser *p, syntax_statement *s, origami_error *err) {
    TRY(parse_names(p, s, err));
    return parse_across(p, s, err);
}

// Columns from the trace or, after `NAME =`, a computed column or public cells.
static origami_status parse_columns(parser *p, syntax_statement *s, origami_error *err) {
    TRY(parse_names(p, s, err));
    if (!parser_at_token(p, TOKEN_IS)) {
        return ORIGAMI_OK;
    }
    s->name = s->name->first;
    if (s->name->kind != NODE_NAME || s->name->next) {
        return FAULT_AT(p->in.file, p->in.now.at, "only one name can stand before '='");
    }
    TRY(lexer_next(&p->in, err));
    if (s->kind == SAY_PUBLIC) {
        s->kind = SAY_PUBLIC_CELLS;
        return parse_spread(p, parse_cells, &s->left, err);
    }
    s->kind = SAY_COMPUTED;
    TRY(parse_expression(p, &s->left, err));
    return parse_after(p, "then", parse_expression, &s->right, err);
}

static origami_status parse_rows(parser *p, syntax_node **out, origami_error *err) {
    return parse_items(p, parse_range, out, err);
}

static origami_status parse_equals(parser *p, const syntax_node *left, origami_error *err) {
    if (!parser_at_token(p, TOKEN_IS) && left->kind == NODE_SERIES &&
        left->first->next->op == TOKEN_EQUAL) {
        return FAULT_AT(p->in.file, left->first->next->op_at, "write '=' between the two sides");
    }
    return parser_expect(p, TOKEN_IS, err);
}

static origami_status parse_constraint(parser *p, syntax_statement *s, origami_error *err) {
    TRY(parse_name(p, &s->name, err));
    TRY(s->kind == SAY_SHUFFLE ? parse_across(p, s, err)
                               : parse_after(p, "on", parse_rows, &s->rows, err));
    TRY(parser_expect(p, TOKEN_COLON, err));
    TRY(parse_spread(p, parse_expression, &s->left, err));
    TRY(s->kind == SAY_LOOKUP ? parser_expect_word(p, "in", err) : parse_equals(p, s->left, err));
    return parse_spread(p, parse_expression, &s->right, err);
}

static origami_status parse_copy(parser *p, syntax_statement *s, origami_error *err) {
    TRY(parse_spread(p, parse_cells, &s->left, err));
    TRY(parser_expect(p, s->kind == SAY_CHAIN ? TOKEN_ARROW : TOKEN_IS, err));
    return parse_spread(p, parse_cells, &s->right, err);
}

static origami_status parse_chain(parser *p, syntax_statement *s, origami_error *err) {
    TRY(parse_name(p, &s->name, err));
    TRY(parser_expect(p, TOKEN_COLON, err));
    return parse_copy(p, s, err);
}

static origami_status parse_body(parser *p, syntax_statement *s, origami_error *err) {
    TRY(parse_lines(p, &s->body, err));
    if (parser_at_token(p, TOKEN_END)) {
        return FAULT_AT(p->in.file, s->at, "this %s lacks its 'end'",
                        s->kind == SAY_FOR ? "loop" : "block");
    }
    return lexer_next(&p->in, err);
}

static origami_status parse_for(parser *p, syntax_statement *s, origami_error *err) {
    TRY(parse_loop_head(p, &s->name, err));
    s->left = s->name->second;
    TRY(parser_expect(p, TOKEN_COLON, err));
    TRY(parser_descend(p, err));
    TRY(parser_at_line_end(p) ? parse_body(p, s, err) : parse_statement(p, &s->body, err));
    p->depth--;
    return ORIGAMI_OK;
}

static name_key block_key(const parser *p, const syntax_statement *s) {
    return (name_key){p->in.file->text + s->name->at, s->name->length, 0};
}

// Its name is known only after its end, so it cannot use itself.
static origami_status parse_block(parser *p, syntax_statement *s, origami_error *err) {
    TRY(parser_take_word(p, NODE_NAME, &s->name, err));
    if (name_find(&p->block_names, block_key(p, s)) != ORIGAMI_NONE) {
        return FAULT_AT(p->in.file, s->name->at, "there is already a block of this name");
    }
    if (!parser_at_line_end(p)) {
        return parser_unexpected(p, "the end of the line", err);
    }
    p->in_block = true;
    TRY(parse_body(p, s, err));
    p->in_block = false;
    PUSH(p->owner, p->blocks, s->body);
    return name_add(&p->block_names, p->owner, block_key(p, s), (uint32_t)p->blocks.count - 1, err);
}

static origami_status parse_use(parser *p, syntax_statement *s, origami_error *err) {
    TRY(parser_take_word(p, NODE_NAME, &s->name, err));
    uint32_t number = name_find(&p->block_names, block_key(p, s));
    if (number == ORIGAMI_NONE) {
        return FAULT_AT(p->in.file, s->name->at, "no block of this name ends above this line");
    }
    s->body = p->blocks.items[number];
    return ORIGAMI_OK;
}

typedef enum { ANYWHERE, OUTSIDE_LOOPS, OUTERMOST } placement;

static const struct {
    const char *word;
    rest_fn *rest;
    syntax_statement_kind kind;
    placement stands;
} forms[] = {
    {"gate", parse_constraint, SAY_GATE, ANYWHERE},
    {"copy", parse_copy, SAY_COPY, ANYWHERE},
    {"let", parse_definition, SAY_LET, ANYWHERE},
    {"const", parse_definition, SAY_CONST, ANYWHERE},
    {"witness", parse_columns, SAY_WITNESS, ANYWHERE},
    {"public", parse_columns, SAY_PUBLIC, ANYWHERE},
    {"fixed", parse_fixed, SAY_FIXED, ANYWHERE},
    {"challenge", parse_challenge, SAY_CHALLENGE, ANYWHERE},
    {"lookup", parse_constraint, SAY_LOOKUP, ANYWHERE},
    {"shuffle", parse_constraint, SAY_SHUFFLE, ANYWHERE},
    {"chain", parse_chain, SAY_CHAIN, ANYWHERE},
    {"for", parse_for, SAY_FOR, ANYWHERE},
    {"rows", parse_size, SAY_ROWS, OUTSIDE_LOOPS},
    {"blind", parse_size, SAY_BLIND, OUTSIDE_LOOPS},
    {"use", parse_use, SAY_USE, OUTSIDE_LOOPS},
    {"block", parse_block, SAY_BLOCK, OUTERMOST},
    {"circuit", parse_circuit, SAY_CIRCUIT, OUTERMOST},
};

static origami_status check_placement(const parser *p, size_t form, origami_error *err) {
    bool in_loop = p->depth > 0;
    if ((in_loop && forms[form].stands != ANYWHERE) ||
        (p->in_block && forms[form].stands == OUTERMOST)) {
        return FAULT_AT(p->in.file, p->in.now.at, "'%s' cannot stand in a %s", forms[form].word,
                        in_loop ? "loop" : "block");
    }
    return ORIGAMI_OK;
}

static origami_status parse_statement(parser *p, syntax_statement **out, origami_error *err) {
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (parser_at_word(p, forms[i].word)) {
            TRY(check_placement(p, i, err));
            NEW(p->owner, *out, 1);
            **out = (syntax_statement){.kind = forms[i].kind, .at = p->in.now.at};
            TRY(lexer_next(&p->in, err));
            return forms[i].rest(p, *out, err);
        }
    }
    return parser_unexpected(
        p,
        "a statement (rows, blind, fixed, witness, public, challenge, let, const, "
        "gate, lookup, shuffle, copy, chain, for, block, use or circuit)",
        err);
}

// Up to the word `end`, or the end of the text.
static origami_status parse_lines(parser *p, syntax_statement **first, origami_error *err) {
    for (syntax_statement **next = first;
         !parser_at_token(p, TOKEN_END) && !parser_at_word(p, "end");) {
        if (parser_at_token(p, TOKEN_LINE)) {
            TRY(lexer_next(&p->in, err));
            continue;
        }
        TRY(parse_statement(p, next, err));
        next = &(*next)->next;
        if (!parser_at_line_end(p)) {
            return parser_unexpected(p, "the end of the line", err);
        }
    }
    return ORIGAMI_OK;
}

origami_status syntax_parse(const source *file, arena *owner, syntax_statement **first,
                            origami_error *err) {
    parser p = {.in = {.file = file}, .owner = owner};
    *first = NULL;
    TRY(lexer_next(&p.in, err));
    TRY(parse_lines(&p, first, err));
    return parser_at_token(&p, TOKEN_END)
               ? ORIGAMI_OK
               : FAULT_AT(file, p.in.now.at, "this 'end' closes no loop or block");
}
