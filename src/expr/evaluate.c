// The plain evaluator, which compiled programs are tested against.
#include "expr/program.h"

fr expr_node_value(const graph *g, const expr_node *node, const bindings *at, size_t row,
                   const fr *values) {
    switch (node->op) {
    case OP_CONSTANT:
        return g->constants.items[node->a];
    case OP_FIXED:
    case OP_CELL:
        return at->columns[node->a][(row + node->b) & (g->rows - 1)];
    case OP_CHALLENGE:
        return at->challenges[node->a];
    case OP_U:
        return at->u;
    default:
        return expr_op_value(node->op, values[node->a], values[node->b]);
    }
}

void walk_evaluate(const graph *g, const walk *w, const bindings *at, size_t row, fr *values) {
    for (size_t i = 0; i < w->steps.count; i++) {
        values[i] = expr_node_value(g, &w->steps.items[i].node, at, row, values);
    }
}

origami_status expr_evaluate(const graph *g, expr e, const bindings *at, size_t row, fr *value,
                             origami_error *err) {
    SCRATCH(scratch);
    walk w;
    fr *values;
    TRY(walk_from(g, &e, 1, &scratch, &w, err));
    NEW(&scratch, values, w.steps.count);
    walk_evaluate(g, &w, at, row, values);
    *value = values[w.steps.count - 1];
    return ORIGAMI_OK;
}
