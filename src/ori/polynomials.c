// Expressions over the field: those of constraints, and the formulas of computed columns.
#include "ori/interpreter.h"

enum { INVERSE_WORK = 64, ROTATION_WORK = 8 };

static origami_status evaluate_constant(ori_interpreter *r, const ori_binding *scope,
                                        const syntax_node *n, expr *out, origami_error *err) {
    integer value;
    TRY(ori_evaluate_integer(r, scope, n, &value, err));
    if (n->kind == NODE_NUMBER && !integer_fits_field(value)) {
        return FAULT(r, n, "the number is too large: it reaches the field's modulus");
    }
    *out = expr_constant(builder_graph(&r->out), integer_reduced(value));
    return ORIGAMI_OK;
}

static origami_status evaluate_name(ori_interpreter *r, const ori_binding *scope,
                                    const syntax_node *n, expr *out, origami_error *err) {
    ori_symbol found;
    TRY(ori_look_up(r, scope, n, &found, err));
    switch (found.kind) {
    case SYMBOL_COLUMN:
        *out = builder_read(&r->out, found.number, 0);
        return ORIGAMI_OK;
    case SYMBOL_CHALLENGE:
        *out = expr_challenge(builder_graph(&r->out), found.number);
        return ORIGAMI_OK;
    case SYMBOL_EXPR:
        *out = found.value;
        return ORIGAMI_OK;
    case SYMBOL_INTEGER:
    case SYMBOL_NONE:
        return evaluate_constant(r, scope, n, out, err);
    default:
        return ori_refuse_misuse(r, scope, n, "an expression", err);
    }
}

static origami_status invert(ori_interpreter *r, uint32_t at, expr *e, origami_error *err) {
    graph *g = builder_graph(&r->out);
    TRY(graph_status(g, err));
    if (r->running != SAY_COMPUTED && *e == EXPR_ZERO) {
        return FAULT_AT(r->file, at, "division by zero");
    }
    if (r->running >= SAY_GATE && expr_at(g, *e)->op != OP_CONSTANT) {
        return FAULT_AT(r->file, at,
                        "a constraint can divide only by a constant: multiply both sides instead");
    }
    *e = expr_inverse(g, *e);
    return ori_charge(r, &(syntax_node){.at = at}, INVERSE_WORK, err);
}

static origami_status refuse_operator(ori_interpreter *r, token_kind op, uint32_t at,
                                      origami_error *err) {
    if (op == TOKEN_XOR) {
        return FAULT_AT(r->file, at, "'^' is no power: write '**', as in x**2");
    }
    return FAULT_AT(r->file, at,
                    "'%s' is for integers, and this is a polynomial, with + - * and **. An integer "
                    "formula can stand in it between braces",
                    token_text(op));
}

static origami_status evaluate_series(ori_interpreter *r, const ori_binding *scope,
                                      const syntax_node *n, expr *out, origami_error *err) {
    TRY(ori_evaluate_expr(r, scope, n->first, out, err));
    for (const syntax_node *next = n->first->next; next; next = next->next) {
        expr_op op = next->op == TOKEN_PLUS ? OP_ADD : next->op == TOKEN_MINUS ? OP_SUB : OP_MUL;
        if (op == OP_MUL && next->op != TOKEN_TIMES && next->op != TOKEN_SLASH) {
            return refuse_operator(r, next->op, next->op_at, err);
        }
        expr right;
        TRY(ori_evaluate_expr(r, scope, next, &right, err));
        if (next->op == TOKEN_SLASH) {
            TRY(invert(r, next->op_at, &right, err));
        }
        *out = expr_apply(builder_graph(&r->out), op, *out, right);
    }
    return ORIGAMI_OK;
}

static origami_status evaluate_power(ori_interpreter *r, const ori_binding *scope,
                                     const syntax_node *n, expr *out, origami_error *err) {
    graph *g = builder_graph(&r->out);
    expr base;
    integer exponent;
    TRY(ori_evaluate_expr(r, scope, n->first, &base, err));
    TRY(ori_evaluate_integer(r, scope, n->second, &exponent, err));
    if (integer_limbs(exponent) > 4) {
        return FAULT(r, n, "the exponent is too large: the limit is 256 bits");
    }
    if (integer_is_negative(exponent)) {
        TRY(invert(r, n->at, &base, err));
    }
    *out = EXPR_ONE;
    for (size_t i = integer_limbs(exponent); i-- > 0;) {
        if (*out != EXPR_ONE) {
            *out = expr_pow(g, expr_pow(g, *out, UINT64_C(1) << 32), UINT64_C(1) << 32);
            TRY(ori_charge(r, n, 64, err));
        }
        uint64_t limb = integer_limb(exponent, i);
        *out = expr_mul(g, *out, expr_pow(g, base, limb));
        TRY(ori_charge(r, n, 2 * (size_t)(64 - __builtin_clzll(limb | 1)), err));
    }
    return ORIGAMI_OK;
}

static origami_status evaluate_index(ori_interpreter *r, const ori_binding *scope,
                                     const syntax_node *n, expr *out, origami_error *err) {
    ori_symbol found = {.kind = SYMBOL_EXPR};
    if (n->first->kind == NODE_NAME) {
        TRY(ori_look_up(r, scope, n->first, &found, err));
    }
    if (found.kind == SYMBOL_LIST) {
        return evaluate_constant(r, scope, n, out, err);
    }
    if (found.kind != SYMBOL_COLUMN && found.kind != SYMBOL_EXPR) {
        return ori_refuse_misuse(r, scope, n->first, "a column to rotate", err);
    }
    int64_t rotation;
    TRY(ori_evaluate_small(r, scope, n->second, &rotation, err));
    if (found.kind == SYMBOL_COLUMN) {
        *out = builder_read(&r->out, found.number, rotation);
        return ORIGAMI_OK;
    }
    TRY(ori_evaluate_expr(r, scope, n->first, out, err));
    rotation_cache *cache = &r->part.rotations;
    size_t known = cache->known.count;
    TRY(expr_rotate(cache, &r->part.memory, builder_graph(&r->out), out, rotation, err));
    return ori_charge(r, n, ROTATION_WORK * (cache->known.count - known), err);
}

typedef struct {
    expr_op op;
    expr total;
} running_expr;

static origami_status take_expr(ori_interpreter *r, const ori_binding *scope,
                                const syntax_node *item, void *context, origami_error *err) {
    running_expr *running = context;
    expr next;
    TRY(ori_evaluate_expr(r, scope, item, &next, err));
    running->total = expr_apply(builder_graph(&r->out), running->op, running->total, next);
    return ORIGAMI_OK;
}

static origami_status evaluate_call(ori_interpreter *r, const ori_binding *scope,
                                    const syntax_node *n, expr *out, origami_error *err) {
    ori_callee f;
    TRY(ori_find_callee(r, scope, n, &f, err));
    if (!f.function) {
        running_expr running = f.op == TOKEN_PLUS ? (running_expr){OP_ADD, EXPR_ZERO}
                                                  : (running_expr){OP_MUL, EXPR_ONE};
        TRY(ori_each_item(r, scope, n->second, take_expr, &running, err));
        *out = running.total;
        return ORIGAMI_OK;
    }
    if (f.function->kind == SAY_CONST_FUNCTION) {
        return evaluate_constant(r, scope, n, out, err);
    }
    ori_symbol result;
    TRY(ori_call_function(r, scope, n, f, &result, err));
    *out = result.value;
    return ORIGAMI_OK;
}

static origami_status evaluate_node(ori_interpreter *r, const ori_binding *scope,
                                    const syntax_node *n, expr *out, origami_error *err) {
    switch (n->kind) {
    case NODE_NUMBER:
    case NODE_BRACES:
        return evaluate_constant(r, scope, n, out, err);
    case NODE_NAME:
        return evaluate_name(r, scope, n, out, err);
    case NODE_SERIES:
        return evaluate_series(r, scope, n, out, err);
    case NODE_NEGATE:
        TRY(ori_evaluate_expr(r, scope, n->first, out, err));
        *out = expr_sub(builder_graph(&r->out), EXPR_ZERO, *out);
        return ORIGAMI_OK;
    case NODE_INVERT:
        return refuse_operator(r, TOKEN_TILDE, n->at, err);
    case NODE_POWER:
        return evaluate_power(r, scope, n, out, err);
    case NODE_INDEX:
        return evaluate_index(r, scope, n, out, err);
    case NODE_CALL:
        return evaluate_call(r, scope, n, out, err);
    default:
        return FAULT(r, n, "one expression is needed here: tuples are for lookups and shuffles");
    }
}

origami_status ori_evaluate_expr(ori_interpreter *r, const ori_binding *scope, const syntax_node *n,
                                 expr *out, origami_error *err) {
    *out = EXPR_ZERO;
    TRY(ori_enter_scope(r, n, err));
    TRY(evaluate_node(r, scope, n, out, err));
    r->depth--;
    return source_locate_error(r->file, n->at, builder_check_expr(&r->out, *out, err), err);
}
