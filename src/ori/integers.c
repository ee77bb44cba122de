// Expressions that stand for exact integers. What depends on `row` is not computed but compiled.
#include "ori/run.h"

#include <ctype.h>

static origami_status apply(run *r, token_kind op, uint32_t at, term a, term b, term *out,
                            origami_error *err) {
    TRY(row_code_apply(r->code, (row_step){.op = op, .at = at, .a = a, .b = b}, r->file, &r->memory,
                       out, err));
    return spend(r, &(node){.at = at}, integer_work(a.known, b.known, out->known) - 1, err);
}

static origami_status evaluate_name(run *r, const binding *scope, const node *n, term *out,
                                    origami_error *err) {
    symbol found;
    TRY(look_up(r, scope, n, &found, err));
    if (found.kind == SYMBOL_INTEGER) {
        *out = found.integer;
    } else if (is_word(r, n, "last") || is_word(r, n, "rows")) {
        TRY(open_part(r, n->at, err));
        const part *p = r->out.part;
        *out = term_of(integer_of((int64_t)(is_word(r, n, "last") ? p->usable - 1 : p->rows)));
    } else if (r->code && is_word(r, n, "row")) {
        *out = TERM_ROW;
    } else {
        return misused(r, scope, n, "an integer", err);
    }
    return ORIGAMI_OK;
}

// 2^8 is 10, which is seldom what was meant. Spaces around the sign say that it is.
static void doubt_xor(run *r, uint32_t at) {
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
static origami_status evaluate_series(run *r, const binding *scope, const node *n, term *out,
                                      origami_error *err) {
    term left;
    TRY(evaluate_term(r, scope, n->first, &left, err));
    for (const node *next = n->first->next; next; next = next->next) {
        term right;
        term result = {0};
        if (next->op == TOKEN_XOR) {
            doubt_xor(r, next->op_at);
        }
        TRY(evaluate_term(r, scope, next, &right, err));
        TRY(apply(r, next->op, next->op_at, left, right, &result, err));
        if (token_compares(next->op) && next != n->first->next) {
            TRY(apply(r, TOKEN_AND, next->op_at, *out, result, &result, err));
        }
        *out = result;
        left = token_compares(next->op) ? right : result;
    }
    return ORIGAMI_OK;
}

static origami_status evaluate_entry(run *r, const binding *scope, const node *n, term *out,
                                     origami_error *err) {
    symbol list;
    TRY(evaluate_list(r, scope, n->first, &r->memory, &list, err));
    if (list.kind != SYMBOL_LIST) {
        return n->first->kind == NODE_NAME ? misused(r, scope, n->first, "a list", err)
                                           : FAULT(r, n, "among integers, only a list takes [ ]");
    }
    row_step step = {.op = TOKEN_OPEN_SQUARE, .at = n->second->at, .list = list.list};
    TRY(evaluate_term(r, scope, n->second, &step.a, err));
    return row_code_apply(r->code, step, r->file, &r->memory, out, err);
}

typedef struct {
    token_kind op;
    term total;
} running_term;

static origami_status take_term(run *r, const binding *scope, const node *item, void *context,
                                origami_error *err) {
    running_term *running = context;
    term next;
    TRY(evaluate_term(r, scope, item, &next, err));
    return apply(r, running->op, item->at, running->total, next, &running->total, err);
}

static origami_status evaluate_call(run *r, const binding *scope, const node *n, term *out,
                                    origami_error *err) {
    callee f;
    TRY(find_callee(r, scope, n, &f, err));
    if (!f.function) {
        running_term running = {f.op, term_of(integer_of(f.op == TOKEN_TIMES))};
        TRY(each_item(r, scope, n->second, take_term, &running, err));
        *out = running.total;
        return ORIGAMI_OK;
    }
    if (f.function->kind != SAY_CONST_FUNCTION) {
        return FAULT(r, n,
                     "an integer is needed here, and this function is a 'let', not a 'const'");
    }
    symbol result;
    TRY(call_function(r, scope, n, f, &result, err));
    *out = result.integer;
    return ORIGAMI_OK;
}

static origami_status evaluate_node(run *r, const binding *scope, const node *n, term *out,
                                    origami_error *err) {
    term other;
    switch (n->kind) {
    case NODE_NUMBER:
    case NODE_HEX:
        TRY_AT(r, n,
               integer_parse(r->file->text + n->at, n->length, n->kind == NODE_HEX, &r->memory,
                             &out->known, err));
        return spend(r, n, n->length / 8 + (out->known.big ? 16 : 0), err);
    case NODE_NAME:
        return evaluate_name(r, scope, n, out, err);
    case NODE_SERIES:
        return evaluate_series(r, scope, n, out, err);
    case NODE_NEGATE:
    case NODE_INVERT: // ~x is -1 - x
        TRY(evaluate_term(r, scope, n->first, &other, err));
        return apply(r, TOKEN_MINUS, n->at, term_of(integer_of(-(n->kind == NODE_INVERT))), other,
                     out, err);
    case NODE_POWER:
        TRY(evaluate_term(r, scope, n->first, out, err));
        TRY(evaluate_term(r, scope, n->second, &other, err));
        return apply(r, TOKEN_POWER, n->at, *out, other, out, err);
    case NODE_INDEX:
        return evaluate_entry(r, scope, n, out, err);
    case NODE_BRACES:
        return evaluate_term(r, scope, n->first, out, err);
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

origami_status evaluate_term(run *r, const binding *scope, const node *n, term *out,
                             origami_error *err) {
    *out = (term){0};
    TRY(enter(r, n, err));
    TRY(evaluate_node(r, scope, n, out, err));
    r->depth--;
    return ORIGAMI_OK;
}

origami_status evaluate_integer(run *r, const binding *scope, const node *n, integer *out,
                                origami_error *err) {
    term value;
    TRY(evaluate_term(r, scope, n, &value, err));
    *out = value.known;
    return value.slot == 0 ? ORIGAMI_OK : FAULT(r, n, "this cannot depend on 'row'");
}

origami_status evaluate_small(run *r, const binding *scope, const node *n, int64_t *out,
                              origami_error *err) {
    integer value;
    TRY(evaluate_integer(r, scope, n, &value, err));
    *out = value.small;
    return !value.big && integer_limb(value, 0) >> 62 == 0
               ? ORIGAMI_OK
               : FAULT(r, n, "this number is too large: here the limit is 2**62");
}

typedef struct {
    arena *owner;
    LIST(integer) entries;
} growing_list;

static origami_status take_entry(run *r, const binding *scope, const node *item, void *context,
                                 origami_error *err) {
    growing_list *list = context;
    integer entry;
    TRY(evaluate_integer(r, scope, item, &entry, err));
    PUSH(list->owner, list->entries, entry);
    return ORIGAMI_OK;
}

origami_status evaluate_list(run *r, const binding *scope, const node *n, arena *owner, symbol *out,
                             origami_error *err) {
    *out = (symbol){0};
    if (n->kind == NODE_LIST) {
        growing_list list = {.owner = owner};
        TRY(each_item(r, scope, n, take_entry, &list, err));
        *out = (symbol){SYMBOL_LIST, .list = {list.entries.items, list.entries.count}};
    } else if (n->kind == NODE_NAME) {
        TRY(look_up(r, scope, n, out, err));
        out->kind = out->kind == SYMBOL_LIST ? SYMBOL_LIST : SYMBOL_NONE;
    }
    return ORIGAMI_OK;
}
