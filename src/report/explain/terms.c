#include "report/explain/terms.h"

#include "relation/encoding.h"

// In leaves: the most that a subexpression has without a name, if it is shared and if not.
enum { MOST_SHARED = 12, MOST_UNSHARED = 48 };

typedef struct {
    uint32_t uses, leaves;
    bool is_operand;
} node_use;

static void count_uses(const sheet_outline *o, node_use *uses) {
    for (size_t i = 0; i < o->rel->gates.count + o->rel->sums.count; i++) {
        uses[walk_place(&o->nodes, o->roots[i])].uses++;
    }
    for (size_t i = 0; i < o->nodes.steps.count; i++) {
        const expr_node *node = &o->nodes.steps.items[i].node;
        if (expr_operands(node) > 0) {
            uses[node->a].uses++;
            uses[node->b].uses += node->a != node->b;
            uses[node->a].is_operand = uses[node->b].is_operand = true;
        }
    }
}

origami_status sheet_outline_of(const relation *rel, arena *owner, sheet_outline *out,
                                origami_error *err) {
    SCRATCH(scratch);
    expr *roots;
    node_use *uses;
    TRY(relation_roots(rel, owner, &roots, err));
    *out = (sheet_outline){.rel = rel, .roots = roots};
    TRY(walk_from(&rel->exprs, roots, rel->gates.count + rel->sums.count, owner, &out->nodes, err));
    NEW(owner, out->names, out->nodes.steps.count);
    NEW(&scratch, uses, out->nodes.steps.count);
    count_uses(out, uses);
    for (size_t i = 0; i < out->nodes.steps.count; i++) {
        const expr_node *node = &out->nodes.steps.items[i].node;
        node_use *use = &uses[i];
        use->leaves = 1;
        if (expr_operands(node) > 0) {
            bool is_square = node->op == OP_MUL && node->a == node->b;
            use->leaves = uses[node->a].leaves + (is_square ? 0 : uses[node->b].leaves);
        }
        if ((use->uses > 1 && use->leaves > MOST_SHARED) ||
            (use->is_operand && use->leaves > MOST_UNSHARED)) {
            out->names[i] = (uint32_t)++out->name_count;
            use->leaves = 1;
        }
    }
    return ORIGAMI_OK;
}

// ---- Formulas ----

void sheet_init(term_sheet *s, const sheet_outline *of, sheet_factor *factors, arena *owner) {
    *s = (term_sheet){.of = of, .factors = factors};
    graph_init(&s->g, owner, WHOLE + 1);
}

expr sheet_mention(term_sheet *s, uint32_t place) {
    return s->of->names[place] ? expr_cell(&s->g, place, WHOLE) : sheet_define(s, place);
}

expr sheet_define(term_sheet *s, uint32_t place) {
    expr_node node = s->of->nodes.steps.items[place].node;
    if (node.op == OP_CONSTANT) {
        return walk_copy_leaf(&s->g, &s->of->rel->exprs, node);
    }
    if (expr_operands(&node) == 0) {
        return expr_cell(&s->g, place, WHOLE);
    }
    expr a = sheet_mention(s, node.a);
    return expr_apply(&s->g, node.op, a, node.a == node.b ? a : sheet_mention(s, node.b));
}

static void gather(term_sheet *s, expr e, uint32_t exponent, sheet_product *p) {
    const expr_node *node = expr_at(&s->g, e);
    if (node->op == OP_CONSTANT) {
        p->constant = fr_mul(p->constant, fr_pow(s->g.constants.items[node->a], exponent));
    } else if (node->op == OP_MUL && node->a == node->b) {
        gather(s, node->a, 2 * exponent, p);
    } else if (node->op == OP_MUL) {
        gather(s, node->a, exponent, p);
        gather(s, node->b, exponent, p);
    } else {
        size_t at = s->factor_count - p->count;
        while (at < s->factor_count && s->factors[at].base != e) {
            at++;
        }
        if (at < s->factor_count) {
            s->factors[at].exponent += exponent;
        } else if (at < MOST_FACTORS) {
            s->factors[s->factor_count++] = (sheet_factor){e, exponent};
            p->count++;
        } else {
            s->too_large = true;
        }
    }
}

sheet_product sheet_product_open(term_sheet *s, expr e) {
    sheet_product p = {FR_ONE, s->factors + s->factor_count, 0};
    gather(s, e, 1, &p);
    return p;
}

void sheet_product_close(term_sheet *s, sheet_product p) {
    s->factor_count -= p.count;
}

// ---- Cross terms ----

static origami_status series_new(term_sheet *s, size_t degree, sheet_series *out,
                                 origami_error *err) {
    _Static_assert(EXPR_ZERO == 0, "a new series is all zeros");
    out->degree = degree;
    NEW(s->g.owner, out->of, degree + 1);
    return ORIGAMI_OK;
}

static expr coefficient(sheet_series x, size_t k) {
    return k <= x.degree ? x.of[k] : EXPR_ZERO;
}

static bool has_room(term_sheet *s) {
    s->too_large |= s->g.nodes.count > s->most_nodes;
    return !s->too_large;
}

static origami_status multiply(term_sheet *s, sheet_series *x, sheet_series y, origami_error *err) {
    sheet_series z;
    TRY(series_new(s, x->degree + y.degree, &z, err));
    for (size_t i = 0; i <= x->degree && has_room(s); i++) {
        for (size_t j = 0; j <= y.degree; j++) {
            z.of[i + j] = expr_add(&s->g, z.of[i + j], expr_mul(&s->g, x->of[i], y.of[j]));
        }
    }
    *x = z;
    return ORIGAMI_OK;
}

// (x1 + r x2)^n, by the binomial theorem.
static origami_status raise_linear(term_sheet *s, sheet_series *x, uint32_t n, origami_error *err) {
    graph *g = &s->g;
    sheet_series z;
    TRY(series_new(s, n, &z, err));
    fr binomial = FR_ONE;
    for (uint32_t k = 0; k <= n && has_room(s); k++) {
        expr left = expr_pow(g, x->of[0], n - k);
        expr powers = expr_mul(g, left, expr_pow(g, x->of[1], k));
        z.of[k] = expr_mul(g, expr_constant(g, binomial), powers);
        binomial = fr_mul(fr_mul(binomial, fr_from_u64(n - k)), fr_inverse(fr_from_u64(k + 1)));
    }
    *x = z;
    return ORIGAMI_OK;
}

static origami_status expand(term_sheet *s, expr e, sheet_series *out, origami_error *err);

// Constants and fixed factors stay in front of each coefficient.
static origami_status expand_product(term_sheet *s, expr e, sheet_series *out, origami_error *err) {
    sheet_product p = sheet_product_open(s, e);
    expr front = expr_constant(&s->g, p.constant);
    TRY(series_new(s, 0, out, err));
    out->of[0] = EXPR_ONE;
    for (size_t i = 0; i < p.count && has_room(s); i++) {
        sheet_series base;
        uint32_t times = p.factors[i].exponent;
        TRY(expand(s, p.factors[i].base, &base, err));
        if (base.degree == 0) {
            front = expr_mul(&s->g, front, expr_pow(&s->g, base.of[0], times));
            continue;
        }
        if (base.degree == 1 && times > 1) {
            TRY(raise_linear(s, &base, times, err));
            times = 1;
        }
        for (; times > 0 && has_room(s); times--) {
            TRY(multiply(s, out, base, err));
        }
    }
    sheet_product_close(s, p);
    for (size_t k = 0; k <= out->degree; k++) {
        out->of[k] = expr_mul(&s->g, front, out->of[k]);
    }
    return ORIGAMI_OK;
}

static origami_status expand_sum(term_sheet *s, expr_node node, sheet_series *out,
                                 origami_error *err) {
    sheet_series a, b;
    TRY(expand(s, node.a, &a, err));
    TRY(expand(s, node.b, &b, err));
    TRY(series_new(s, max_size(a.degree, b.degree), out, err));
    for (size_t k = 0; k <= out->degree; k++) {
        out->of[k] = expr_apply(&s->g, node.op, coefficient(a, k), coefficient(b, k));
    }
    return ORIGAMI_OK;
}

static origami_status expand(term_sheet *s, expr e, sheet_series *out, origami_error *err) {
    expr_node node = *expr_at(&s->g, e);
    if (expr_operands(&node) > 0) {
        return node.op == OP_MUL ? expand_product(s, e, out, err) : expand_sum(s, node, out, err);
    }
    size_t degree = node.op == OP_CELL ? s->of->nodes.steps.items[node.a].node.degree : 0;
    TRY(series_new(s, degree, out, err));
    for (size_t k = 0; k <= degree; k++) {
        out->of[k] = degree > 0 ? expr_cell(&s->g, node.a, (int64_t)k) : e;
    }
    return ORIGAMI_OK;
}

origami_status sheet_expand(term_sheet *s, expr f, size_t effort, sheet_series *out,
                            origami_error *err) {
    s->most_nodes = s->g.nodes.count + effort;
    TRY(expand(s, f, out, err));
    return graph_status(&s->g, err);
}
