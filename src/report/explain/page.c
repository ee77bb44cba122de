#include "report/explain/page.h"

#include <inttypes.h>
#include <string.h>

#include "base/utf8.h"
#include "io/json.h"

enum { LINE_BYTES = 100 }; // past which a line of text breaks at the next + or -

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DIGITS "0123456789"

void page_say(page *to, const char *text, const char *latex) {
    display_literal(to->out, to->latex ? latex : text);
}

// ---- Names ----

// The typewriter font has all of ASCII at its own codes, and TeX may know nothing beyond.
static void write_latex_name(writer *out, const char *name) {
    display_literal(out, "\\texttt{");
    while (*name) {
        uint32_t code;
        size_t length = utf8_character(name, &code);
        if (strchr(LETTERS DIGITS " .,:;'()[]+*/=", *name)) {
            write_u8(out, (uint8_t)*name);
        } else if (*name > ' ' && *name < 0x7f) {
            write_text(out, "\\symbol{%d}", *name);
        } else {
            write_text(out, "(U+%04X)", length > 0 ? code : 0xfffdU);
        }
        name += max_size(length, 1);
    }
    display_literal(out, "}");
}

// In text, a name is quoted if it could be taken for a formula, or for one of our own letters.
static bool needs_quotes(const char *name) {
    return strspn(name, LETTERS "_") == 0 || name[strspn(name, LETTERS DIGITS "_.'")] != '\0' ||
           strcmp(name, "u") == 0;
}

void page_name(page *to, const char *name) {
    if (to->latex) {
        write_latex_name(to->out, name);
        return;
    }
    const char *quote = needs_quotes(name) ? "\"" : "";
    display_literal(to->out, quote);
    display_name(to->out, name);
    display_literal(to->out, quote);
}

void page_column(page *to, const relation *rel, origami_column number) {
    const relation_column *c = &rel->columns.items[number];
    if (!to->latex && number >= to->own_columns && c->role == ROLE_FIXED) {
        display_literal(to->out, c->name); // a row range
    } else {
        page_name(to, c->name);
    }
}

void page_subexpression(page *to, uint32_t number) {
    write_text(to->out, to->latex ? "T^{(%u)}" : "$%u", number);
}

// ---- Formulas ----

void page_equation(page *to) {
    to->line_start = to->out->size;
    page_say(to, "  ", "\\item $");
}

void page_equation_end(page *to) {
    page_say(to, "\n", "$\n");
}

typedef struct {
    page *to;
    term_sheet *s;
    size_t *budget;
} page_pen;

static void write_variable(page *to, const sheet_outline *of, uint32_t place) {
    const expr_node *node = &of->nodes.steps.items[place].node;
    if (of->names[place]) {
        page_subexpression(to, of->names[place]);
    } else if (node->op == OP_CHALLENGE) {
        page_name(to, of->rel->challenges.items[node->a].name);
    } else if (node->op == OP_U) {
        display_literal(to->out, "u");
    } else {
        page_column(to, of->rel, node->a);
    }
}

// A homogeneous x has the coefficient x1 at r^0, x2 at r^degree, and its cross terms between them.
static void write_atom(page *to, const sheet_outline *of, expr_node atom) {
    const expr_node *node = &of->nodes.steps.items[atom.a].node;
    bool is_cross_term = atom.b > 0 && atom.b < node->degree;
    if (is_cross_term) {
        write_text(to->out, to->latex ? "\\Delta^{%u}(" : "Δ%u(", atom.b);
    }
    write_variable(to, of, atom.a);
    if (is_cross_term) {
        display_literal(to->out, ")");
    } else if (atom.b != WHOLE) {
        page_say(to, atom.b == 0 ? "₁" : "₂", atom.b == 0 ? "_1" : "_2");
    }
    if (expr_reads_column(node) && node->b != 0) {
        write_text(to->out, "[%" PRId64 "]", expr_rotation(&of->rel->exprs, node));
    }
}

static void write_sum(page_pen *p, expr e, bool negated, bool *is_first);

static void write_factor(page_pen *p, sheet_factor x) {
    page *to = p->to;
    expr_node base = *expr_at(&p->s->g, x.base);
    bool is_grouped = to->latex && x.exponent > 1 && base.op == OP_CELL;
    display_literal(to->out, is_grouped ? "{" : "");
    if (base.op != OP_CELL) {
        display_literal(to->out, "(");
        write_sum(p, x.base, false, &(bool){true});
        display_literal(to->out, ")");
    } else if (*p->budget > 0) {
        --*p->budget;
        write_atom(to, p->s->of, base);
    } else {
        p->s->too_large = true;
    }
    display_literal(to->out, is_grouped ? "}" : "");
    if (x.exponent > 1) {
        write_text(to->out, to->latex ? "^{%u}" : "**%u", x.exponent);
    }
}

static void write_sign(page *to, bool negative, bool is_first) {
    if (is_first) {
        display_literal(to->out, negative ? "-" : "");
        return;
    }
    if (to->out->size - to->line_start > LINE_BYTES) {
        to->line_start = to->out->size;
        display_literal(to->out, "\n      ");
    }
    display_literal(to->out, negative ? " - " : " + ");
}

static void write_term(page_pen *p, expr e, bool negated, bool is_first) {
    sheet_product term = sheet_product_open(p->s, e);
    fr_text constant = fr_signed_decimal(negated ? fr_neg(term.constant) : term.constant);
    const char *digits = constant.text + (constant.text[0] == '-');
    bool shows_constant = term.count == 0 || strcmp(digits, "1") != 0;
    write_sign(p->to, digits > constant.text, is_first);
    display_literal(p->to->out, shows_constant ? digits : "");
    for (size_t i = 0; i < term.count; i++) {
        if (i > 0 || shows_constant) {
            page_say(p->to, "*", " \\cdot ");
        }
        write_factor(p, term.factors[i]);
    }
    sheet_product_close(p->s, term);
}

static void write_sum(page_pen *p, expr e, bool negated, bool *is_first) {
    expr_node node = *expr_at(&p->s->g, e);
    if (p->s->too_large || e == EXPR_ZERO) {
        return;
    }
    if (node.op == OP_ADD || node.op == OP_SUB) {
        write_sum(p, node.a, negated, is_first);
        write_sum(p, node.b, negated != (node.op == OP_SUB), is_first);
    } else {
        write_term(p, e, negated, *is_first);
        *is_first = false;
    }
}

void page_formula(page *to, term_sheet *s, expr e, size_t *budget) {
    bool is_empty = true;
    write_sum(&(page_pen){to, s, budget}, e, false, &is_empty);
    display_literal(to->out, is_empty ? "0" : "");
}
