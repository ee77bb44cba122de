#include "expr/graph.h"

#include <string.h>

typedef struct {
    const graph *g;
    expr_node node;
    fr value; // of a constant
} node_key;

static bool is_node(const void *context, uint32_t item) {
    const node_key *key = context;
    const expr_node *other = expr_at(key->g, item);
    if (other->op != key->node.op) {
        return false;
    }
    return other->op == OP_CONSTANT ? fr_equal(key->g->constants.items[other->a], key->value)
                                    : other->a == key->node.a && other->b == key->node.b;
}

static origami_status append(graph *g, node_key *key, origami_error *err) {
    if (g->nodes.count >= INT32_MAX) {
        return ORIGAMI_NO_MEMORY;
    }
    if (key->node.op == OP_CONSTANT) {
        key->node.a = (uint32_t)g->constants.count;
        PUSH(g->owner, g->constants, key->value);
    }
    PUSH(g->owner, g->nodes, key->node);
    PUSH(g->owner, g->first_users, ORIGAMI_NONE);
    return ORIGAMI_OK;
}

static expr intern_by_hash(graph *g, node_key *key) {
    const expr_node *node = &key->node;
    uint64_t hash = node->op == OP_CONSTANT
                        ? hash_bytes(0, &key->value, sizeof key->value)
                        : hash_word(node->op, (uint64_t)node->a << 32 | node->b);
    expr found = index_find(&g->known, hash, is_node, key);
    if (found != ORIGAMI_NONE) {
        return found;
    }
    expr made = (expr)g->nodes.count;
    g->failed = g->failed || append(g, key, NULL) != ORIGAMI_OK ||
                index_add(&g->known, g->owner, hash, made, NULL) != ORIGAMI_OK;
    return g->failed ? EXPR_ZERO : made;
}

static expr intern(graph *g, expr_node node, fr value) {
    node_key key = {g, node, value};
    if (node.op < OP_ADD) {
        return intern_by_hash(g, &key);
    }
    size_t newer = max_size(node.a, node.b);
    expr first = g->first_users.items[newer];
    if (first != ORIGAMI_NONE) {
        return is_node(&key, first) ? first : intern_by_hash(g, &key);
    }
    g->failed = append(g, &key, NULL) != ORIGAMI_OK;
    return g->failed ? EXPR_ZERO : (g->first_users.items[newer] = (expr)g->nodes.count - 1);
}

void graph_init(graph *g, arena *owner, size_t rows) {
    *g = (graph){.owner = owner, .rows = rows};
    expr_constant(g, FR_ZERO);
    expr_constant(g, FR_ONE);
}

origami_status graph_copy(graph *g, arena *owner, const graph *from, origami_error *err) {
    *g = (graph){.owner = owner, .rows = from->rows, .known = from->known};
    NEW_RAW(owner, g->known.slots, g->known.capacity);
    memcpy(g->known.slots, from->known.slots, g->known.capacity * sizeof *g->known.slots);
    RESERVE(owner, g->nodes, from->nodes.count);
    g->nodes.count = from->nodes.count;
    memcpy(g->nodes.items, from->nodes.items, from->nodes.count * sizeof(expr_node));
    RESERVE(owner, g->first_users, from->nodes.count);
    g->first_users.count = from->nodes.count;
    memcpy(g->first_users.items, from->first_users.items, from->nodes.count * sizeof(expr));
    RESERVE(owner, g->constants, from->constants.count);
    g->constants.count = from->constants.count;
    memcpy(g->constants.items, from->constants.items, from->constants.count * sizeof(fr));
    return ORIGAMI_OK;
}

origami_status graph_status(const graph *g, origami_error *err) {
    return g->failed ? OUT_OF_MEMORY(err) : ORIGAMI_OK;
}

expr expr_constant(graph *g, fr value) {
    return intern(g, (expr_node){.op = OP_CONSTANT}, value);
}

static uint32_t wrap(const graph *g, int64_t rotation) {
    return (uint32_t)((uint64_t)rotation & (g->rows - 1));
}

expr expr_fixed(graph *g, uint32_t column, int64_t rotation) {
    return intern(g, (expr_node){OP_FIXED, column, wrap(g, rotation), 0, 1, false}, FR_ZERO);
}

expr expr_cell(graph *g, uint32_t column, int64_t rotation) {
    return intern(g, (expr_node){OP_CELL, column, wrap(g, rotation), 1, 1, false}, FR_ZERO);
}

expr expr_challenge(graph *g, uint32_t challenge) {
    return intern(g, (expr_node){.op = OP_CHALLENGE, .a = challenge, .degree = 1}, FR_ZERO);
}

expr expr_u(graph *g) {
    return intern(g, (expr_node){.op = OP_U, .degree = 1}, FR_ZERO);
}

fr expr_op_value(expr_op op, fr a, fr b) {
    switch (op) {
    case OP_ADD:
        return fr_add(a, b);
    case OP_SUB:
        return fr_sub(a, b);
    case OP_MUL:
        return fr_mul(a, b);
    default:
        return fr_inverse(a);
    }
}

static uint16_t joint_degree(expr_op op, size_t a, size_t b) {
    return (uint16_t)(op == OP_MUL ? min_size(a + b, UINT16_MAX) : max_size(a, b));
}

expr expr_apply(graph *g, expr_op op, expr a, expr b) {
    b = op == OP_INVERSE ? EXPR_ZERO : b;
    if (g->failed || (op == OP_MUL && (a == EXPR_ZERO || b == EXPR_ZERO))) {
        return EXPR_ZERO;
    }
    expr neutral = op == OP_MUL ? EXPR_ONE : EXPR_ZERO;
    if (op != OP_INVERSE && b == neutral) {
        return a;
    }
    if ((op == OP_ADD || op == OP_MUL) && a == neutral) {
        return b;
    }
    expr_node left = *expr_at(g, a);
    expr_node right = *expr_at(g, b);
    if (left.op == OP_CONSTANT && right.op == OP_CONSTANT) {
        const fr *constants = g->constants.items;
        return expr_constant(g, expr_op_value(op, constants[left.a], constants[right.a]));
    }
    expr_node node = {
        .op = op,
        .a = a,
        .b = b,
        .degree = joint_degree(op, left.degree, right.degree),
        .column_degree = joint_degree(op, left.column_degree, right.column_degree),
        .divides = op == OP_INVERSE || left.divides || right.divides,
    };
    return intern(g, node, FR_ZERO);
}

expr expr_add(graph *g, expr a, expr b) {
    return expr_apply(g, OP_ADD, a, b);
}

expr expr_sub(graph *g, expr a, expr b) {
    return expr_apply(g, OP_SUB, a, b);
}

expr expr_mul(graph *g, expr a, expr b) {
    return expr_apply(g, OP_MUL, a, b);
}

expr expr_inverse(graph *g, expr a) {
    return expr_apply(g, OP_INVERSE, a, EXPR_ZERO);
}

expr expr_pow(graph *g, expr a, uint64_t exponent) {
    expr power = EXPR_ONE;
    for (int bit = 63 - __builtin_clzll(exponent | 1); bit >= 0; bit--) {
        power = expr_mul(g, power, power);
        if (exponent >> bit & 1) {
            power = expr_mul(g, power, a);
        }
    }
    return power;
}
