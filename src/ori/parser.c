#include "ori/parser.h"

#include <stdio.h>
#include <string.h>

enum { NODES_AT_ONCE = 256, NODES_BETWEEN_CHECKS = 1 << 20, QUOTED = 40 };

bool parser_at_word(const parser *p, const char *word) {
    return parser_at_token(p, TOKEN_WORD) && p->in.now.length == strlen(word) &&
           memcmp(p->in.file->text + p->in.now.at, word, p->in.now.length) == 0;
}

origami_status parser_unexpected(const parser *p, const char *wanted, origami_error *err) {
    const source *file = p->in.file;
    token now = p->in.now;
    if (parser_at_line_end(p)) {
        return FAULT_AT(file, p->in.previous_end, "expected %s, but the line ends", wanted);
    }
    return FAULT_AT(file, now.at, "expected %s, but found '%.*s'", wanted,
                    (int)min_size(now.length, QUOTED), file->text + now.at);
}

static origami_status pass_if(parser *p, bool found, const char *text, origami_error *err) {
    if (found) {
        return lexer_next(&p->in, err);
    }
    char wanted[QUOTED];
    (void)snprintf(wanted, sizeof wanted, "'%s'", text);
    return parser_unexpected(p, wanted, err);
}

origami_status parser_expect(parser *p, token_kind kind, origami_error *err) {
    return pass_if(p, parser_at_token(p, kind), token_text(kind), err);
}

origami_status parser_expect_word(parser *p, const char *word, origami_error *err) {
    return pass_if(p, parser_at_word(p, word), word, err);
}

origami_status parser_expect_close(parser *p, token open, origami_error *err) {
    token_kind close = open.kind - TOKEN_OPEN + TOKEN_CLOSE;
    if (!parser_at_token(p, close) && (parser_at_token(p, TOKEN_END) || p->in.now.starts_line)) {
        return FAULT_AT(
            p->in.file, open.at, "this '%s' is not closed: line %zu lacks a '%s' or a ','",
            token_text(open.kind), source_line(p->in.file, p->in.previous_end), token_text(close));
    }
    return parser_expect(p, close, err);
}

origami_status parser_descend(parser *p, origami_error *err) {
    if (++p->depth > MAX_NESTING) {
        return FAULT_AT(
            p->in.file, p->in.now.at,
            "this is nested past the limit of %d levels: name the inner parts with 'let'",
            MAX_NESTING);
    }
    return ORIGAMI_OK;
}

origami_status parser_new_node(parser *p, syntax_kind kind, syntax_node **out, origami_error *err) {
    if (p->spare_count == 0) {
        p->node_count += NODES_AT_ONCE;
        if (p->node_count % NODES_BETWEEN_CHECKS == 0) {
            double bytes = (double)(p->node_count + NODES_BETWEEN_CHECKS) * sizeof(syntax_node);
            TRY(source_locate_error(p->in.file, p->in.now.at,
                                    memory_require(bytes, "reading this far", err), err));
        }
        NEW_RAW(p->owner, p->spare, NODES_AT_ONCE);
        p->spare_count = NODES_AT_ONCE;
    }
    p->spare_count--;
    *out = p->spare++;
    **out = (syntax_node){.kind = kind, .at = p->in.now.at, .length = p->in.now.length};
    return ORIGAMI_OK;
}

origami_status syntax_refuse_long_name(const source *file, const syntax_node *name,
                                       origami_error *err) {
    return FAULT_AT(file, name->at, "this name is past the limit of %d characters", MAX_NAME);
}

origami_status parser_take_word(parser *p, syntax_kind kind, syntax_node **out,
                                origami_error *err) {
    TRY(parser_new_node(p, kind, out, err));
    if (!parser_at_token(p, TOKEN_WORD)) {
        return parser_unexpected(p, "a name", err);
    }
    return p->in.now.length > MAX_NAME ? syntax_refuse_long_name(p->in.file, *out, err)
                                       : lexer_next(&p->in, err);
}
