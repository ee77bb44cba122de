// Expressions, as a graph in which equal subexpressions are one node. A node's operands come
// before it, so every pass is a loop, and nothing is ever expanded into monomials.
#pragma once

#include "base/index.h"
#include "field/fr.h"

typedef origami_expr expr;

enum { EXPR_ZERO, EXPR_ONE }; // In every graph.

// The numbers are stored in keys.
typedef enum {
    OP_CONSTANT,  // constants[a]
    OP_FIXED,     // the fixed column a, b rows on; b is below the number of rows
    OP_CELL,      // the same, for a column of variables
    OP_CHALLENGE, // challenge a
    OP_U,
    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_INVERSE, // 1 / a, or 0; in formulas only
} expr_op;

typedef struct {
    expr_op op;
    uint32_t a, b;
    uint16_t degree;        // in the variables: cells, challenges and u
    uint16_t column_degree; // in the columns, fixed ones too; both stop at UINT16_MAX
    bool divides;           // an inverse lies below
} expr_node;

// Once memory runs out, a graph gives EXPR_ZERO for everything: ask graph_status at the end.
typedef struct {
    arena *owner;
    size_t rows;
    LIST(expr_node) nodes;
    LIST(fr) constants;
    // An operation is mostly the first to use its newer operand, and is then found right there, in
    // memory that was just touched. The index has all other nodes.
    LIST(expr) first_users; // by node; ORIGAMI_NONE while it has none
    hash_index known;
    bool failed;
} graph;

void graph_init(graph *g, arena *owner, size_t rows);
// A graph with the same nodes under the same numbers, to be extended.
MUST_CHECK origami_status graph_copy(graph *g, arena *owner, const graph *from, origami_error *err);
MUST_CHECK origami_status graph_status(const graph *g, origami_error *err);

// Rotations wrap around the rows. Constants are folded, and so are x + 0, x * 0 and x * 1.
expr expr_constant(graph *g, fr value);
expr expr_fixed(graph *g, uint32_t column, int64_t rotation);
expr expr_cell(graph *g, uint32_t column, int64_t rotation);
expr expr_challenge(graph *g, uint32_t challenge);
expr expr_u(graph *g);
expr expr_add(graph *g, expr a, expr b);
expr expr_sub(graph *g, expr a, expr b);
expr expr_mul(graph *g, expr a, expr b);
expr expr_inverse(graph *g, expr a);
expr expr_pow(graph *g, expr a, uint64_t exponent);
// Any operation from OP_ADD on.
expr expr_apply(graph *g, expr_op op, expr a, expr b);
fr expr_op_value(expr_op op, fr a, fr b);

// The reference is good until the graph grows.
static inline const expr_node *expr_at(const graph *g, expr e) {
    return &g->nodes.items[e];
}

static inline unsigned expr_operands(const expr_node *node) {
    return node->op < OP_ADD ? 0 : node->op == OP_INVERSE ? 1 : 2;
}

static inline bool expr_reads_column(const expr_node *node) {
    return node->op == OP_FIXED || node->op == OP_CELL;
}

// A column node's rotation, as the number nearest to 0.
static inline int64_t expr_rotation(const graph *g, const expr_node *node) {
    return node->b > g->rows / 2 ? (int64_t)node->b - (int64_t)g->rows : node->b;
}
