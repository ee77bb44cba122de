// Expressions that stand for exact integers. What depends on `row` is not computed but compiled.
#include "ori/interpreter.h"

#include <ctype.h>

static origami_status apply(ori_interpreter *r, token_kind op, uint32_t at, row_term a, row_term b,
                            row_term *out, origami_error *err) {
    TRY(row_code_apply(r->code, (row_step){.op = op, .at = at, .a = a, .b = b}, r->file, &r->memory,
                       out, err));
    return ori_charge(r, &(syntax_node){.at = at}, integer_work(a.known, b.known, out->known) - 1,
                      err);
}

static origami_status evaluate_name(ori_interpreter *r, const ori_binding *scope,
                                    const syntax_node *n, row_term *out, origami_error *err) {
    ori_symbol found;
    TRY(ori_look_up(r, scope, n, &found, err));
    if (found.kind == SYMBOL_INTEGER) {
        *out = found.integer;
    } else if (ori_is_word(r, n, "last") || ori_is_word(r, n, "rows")) {
        TRY(ori_open_part(r, n->at, err));
        const part *p = r->out.part;
        *out =
            row_term_of(integer_of((int64_t)(ori_is_word(r, n, "last") ? p->usable - 1 : p->rows)));
    } else if (r->code && ori_is_word(r, n, "row")) {
        *out = TERM_ROW;
    } else {
        return ori_refuse_misuse(r, scope, n, "an integer", err);
    }
    return ORIGAMI_OK;
}

// 2^8 is 10, which is seldom what was meant. Spaces around the sign say that it is.
static void doubt_xor(ori_interpreter *r, uint32_t at) {
    const unsigned char *sign = (const unsigned char *)r->file->text + at;
    if (!r->doubted_xor && sign[-1] == '2' && !isalnum(sign[-2]) && sign[1] != ' ') {
        size_t place = r->out.place;
        r->doubted_xor = true;
        r->out.place = at;
        warning(&r->out.warnings, "'^' is exclusive or: for a power, write '**'");
        r->out.place = place;
    }
}

// As in Python, a < b < c means a < b and b < c.
static origami_status evaluate_series(ori_interpreter *r, const ori_binding *scope,
                                      const syntax_node *n, row_term *out, origami_error *err) {
    row_term left;
    TRY(ori_evaluate_term(r, scope, n->first, &left, err));
    for (const syntax_node *next = n->first->next; next; next = next->next) {
        row_term right;
        row_term result = {0};
        if (next->op == TOKEN_XOR) {
            doubt_xor(r, next->op_at);
        }
        TRY(ori_evaluate_term(r, scope, next, &right, err));
        TRY(apply(r, next->op, next->op_at, left, right, &result, err));
        if (token_compares(next->op) && next != n->first->next) {
            TRY(apply(r, TOKEN_AND, next->op_at, *out, result, &result, err));
        }
        *out = result;
        left = token_compares(next->op) ? right : result;
    }
    return ORIGAMI_OK;
}

static origami_status evaluate_entry(ori_interpreter *r, const ori_binding *scope,
                                     const syntax_node *n, row_term *out, origami_error *err) {
    ori_symbol list;
    TRY(ori_evaluate_list(r, scope, n->first, &r->memory, &list, err));
    if (list.kind != SYMBOL_LIST) {
        return n->first->kind == NODE_NAME ? ori_refuse_misuse(r, scope, n->first, "a list", err)
                                           : FAULT(r, n, "among integers, only a list takes [ ]");
    }
    row_step step = {.op = TOKEN_OPEN_SQUARE, .at = n->second->at, .list = list.list};
    TRY(ori_evaluate_term(r, scope, n->second, &step.a, err));
    return row_code_apply(r->code, step, r->file, &r->memory, out, err);
}

typedef struct {
    token_kind op;
    row_term total;
} running_term;

static origami_status take_term(ori_interpreter *r, const ori_binding *scope,
                                const syntax_node *item, void *context, origami_error *err) {
    running_term *running = context;
    row_term next;
    TRY(ori_evaluate_term(r, scope, item, &next, err));
    return apply(r, running->op, item->at, running->total, next, &running->total, err);
}

static origami_status evaluate_call(ori_interpreter *r, const ori_binding *scope,
                                    const syntax_node *n, row_term *out, origami_error *err) {
    ori_callee f;
    TRY(ori_find_callee(r, scope, n, &f, err));
    if (!f.function) {
        running_term running = {f.op, row_term_of(integer_of(f.op == TOKEN_TIMES))};
        TRY(ori_each_item(r, scope, n->second, take_term, &running, err));
        *out = running.total;
        return ORIGAMI_OK;
    }
    if (f.function->kind != SAY_CONST_FUNCTION) {
        return FAULT(r, n,
                     "an integer is needed here, and this function is a 'let', not a 'const'");
    }
    ori_symbol result;
    TRY(ori_call_function(r, scope, n, f, &result, err));
    *out = result.integer;
    return ORIGAMI_OK;
}

static origami_status evaluate_node(ori_interpreter *r, const ori_binding *scope,
                                    const syntax_node *n, row_term *out, origami_error *err) {
    row_term other;
    switch (n->kind) {
    case NODE_NUMBER:
    case NODE_HEX:
        TRY_AT(r, n,
               integer_parse(r->file->text + n->at, n->length, n->kind == NODE_HEX, &r->memory,
                             &out->known, err));
        return ori_charge(r, n, n->length / 8 + (out->known.big ? 16 : 0), err);
    case NODE_NAME:
        return evaluate_name(r, scope, n, out, err);
    case NODE_SERIES:
        return evaluate_series(r, scope, n, out, err);
    case NODE_NEGATE:
    case NODE_INVERT: // ~x is -1 - x
        TRY(ori_evaluate_term(r, scope, n->first, &other, err));
        return apply(r, TOKEN_MINUS, n->at, row_term_of(integer_of(-(n->kind == NODE_INVERT))),
                     other, out, err);
    case NODE_POWER:
        TRY(ori_evaluate_term(r, scope, n->first, out, err));
        TRY(ori_evaluate_term(r, scope, n->second, &other, err));
        return apply(r, TOKEN_POWER, n->at, *out, other, out, err);
    case NODE_INDEX:
        return evaluate_entry(r, scope, n, out, err);
    case NODE_BRACES:
        return ori_evaluate_term(r, scope, n->first, out, err);
    case NODE_CALL:
        return evaluate_call(r, scope, n, out, err);
    case NODE_RANGE:
        return FAULT(r, n,
                     "a name with a range stands for many, so it can only be a whole element of a "
                     "declaration, a tuple, cells, a sum or a product");
    default:
        return FAULT(r, n, "one integer is needed here");
    }
}

origami_status ori_evaluate_term(ori_interpreter *r, const ori_binding *scope, const syntax_node *n,
                                 row_term *out, origami_error *err) {
    *out = (row_term){0};
    TRY(ori_enter_scope(r, n, err));
    TRY(evaluate_node(r, scope, n, out, err));
    r->depth--;
    return ORIGAMI_OK;
}

origami_status ori_evaluate_integer(ori_interpreter *r, const ori_binding *scope,
                                    const syntax_node *n, integer *out, origami_error *err) {
    row_term value;
    TRY(ori_evaluate_term(r, scope, n, &value, err));
    *out = value.known;
    return value.slot == 0 ? ORIGAMI_OK : FAULT(r, n, "this cannot depend on 'row'");
}

origami_status ori_evaluate_small(ori_interpreter *r, const ori_binding *scope,
                                  const syntax_node *n, int64_t *out, origami_error *err) {
    integer value;
    TRY(ori_evaluate_integer(r, scope, n, &value, err));
    *out = value.small;
    return !value.big && integer_limb(value, 0) >> 62 == 0
               ? ORIGAMI_OK
               : FAULT(r, n, "this number is too large: here the limit is 2**62");
}

typedef struct {
    arena *owner;
    LIST(integer) entries;
} growing_list;

static origami_status take_entry(ori_interpreter *r, const ori_binding *scope,
                                 const syntax_node *item, void *context, origami_error *err) {
    growing_list *list = context;
    integer entry;
    TRY(ori_evaluate_integer(r, scope, item, &entry, err));
    PUSH(list->owner, list->entries, entry);
    return ORIGAMI_OK;
}

origami_status ori_evaluate_list(ori_interpreter *r, const ori_binding *scope, const syntax_node *n,
                                 arena *owner, ori_symbol *out, origami_error *err) {
    *out = (ori_symbol){0};
    if (n->kind == NODE_LIST) {
        growing_list list = {.owner = owner};
        TRY(ori_each_item(r, scope, n, take_entry, &list, err));
        *out = (ori_symbol){SYMBOL_LIST, .list = {list.entries.items, list.entries.count}};
    } else if (n->kind == NODE_NAME) {
        TRY(ori_look_up(r, scope, n, out, err));
        out->kind = out->kind == SYMBOL_LIST ? SYMBOL_LIST : SYMBOL_NONE;
    }
    return ORIGAMI_OK;
}
