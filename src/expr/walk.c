#include "expr/walk.h"

typedef struct {
    const walk *w;
    expr id;
} step_key;

static bool is_step(const void *context, uint32_t item) {
    const step_key *key = context;
    return key->w->steps.items[item].id == key->id;
}

uint32_t walk_place(const walk *w, expr id) {
    return index_find(&w->places, hash_word(0, id), is_step, &(step_key){w, id});
}

origami_status walk_from(const graph *g, const expr *roots, size_t count, arena *owner, walk *out,
                         origami_error *err) {
    SCRATCH(scratch);
    TRY(graph_status(g, err));
    *out = (walk){0};
    LIST(expr) pending = {0};
    for (size_t i = count; i-- > 0;) {
        PUSH(&scratch, pending, roots[i]);
    }
    while (pending.count > 0) {
        expr id = pending.items[pending.count - 1];
        if (walk_place(out, id) != ORIGAMI_NONE) {
            pending.count--;
            continue;
        }
        const expr_node *node = expr_at(g, id);
        walk_step step = {id, *node};
        unsigned operands = expr_operands(node);
        if (operands > 0) {
            step.node.a = walk_place(out, node->a);
            step.node.b = operands == 2 ? walk_place(out, node->b) : step.node.a;
            if (step.node.a == ORIGAMI_NONE || step.node.b == ORIGAMI_NONE) {
                PUSH(&scratch, pending, step.node.a == ORIGAMI_NONE ? node->a : node->b);
                continue;
            }
        }
        TRY(index_add(&out->places, owner, hash_word(0, id), (uint32_t)out->steps.count, err));
        PUSH(owner, out->steps, step);
    }
    return ORIGAMI_OK;
}

expr walk_copy_leaf(graph *to, const graph *from, expr_node leaf) {
    switch (leaf.op) {
    case OP_CONSTANT:
        return expr_constant(to, from->constants.items[leaf.a]);
    case OP_FIXED:
        return expr_fixed(to, leaf.a, leaf.b);
    case OP_CELL:
        return expr_cell(to, leaf.a, leaf.b);
    case OP_CHALLENGE:
        return expr_challenge(to, leaf.a);
    default:
        return expr_u(to);
    }
}

static expr raise_to(graph *g, expr e, size_t degree) {
    return expr_mul(g, e, expr_pow(g, expr_u(g), degree - expr_at(g, e)->degree));
}

// A product of homogeneous expressions is homogeneous, and so is a sum of two of one degree.
static expr apply_homogeneously(graph *g, expr_op op, expr a, expr b) {
    if (op == OP_ADD || op == OP_SUB) {
        size_t degree = max_size(expr_at(g, a)->degree, expr_at(g, b)->degree);
        a = raise_to(g, a, degree);
        b = raise_to(g, b, degree);
    }
    return expr_apply(g, op, a, b);
}

origami_status expr_homogenize(graph *g, expr *roots, size_t count, origami_error *err) {
    SCRATCH(scratch);
    walk w;
    expr *made;
    TRY(walk_from(g, roots, count, &scratch, &w, err));
    NEW(&scratch, made, w.steps.count);
    for (size_t i = 0; i < w.steps.count; i++) {
        expr_node node = w.steps.items[i].node;
        made[i] = expr_operands(&node) == 0
                      ? w.steps.items[i].id
                      : apply_homogeneously(g, node.op, made[node.a], made[node.b]);
    }
    for (size_t i = 0; i < count; i++) {
        roots[i] = made[walk_place(&w, roots[i])];
    }
    return graph_status(g, err);
}
