#include "expr/stored.h"

#include "expr/walk.h"
#include "field/vector.h"

void expr_write_node(writer *out, const graph *g, expr_node node) {
    write_u8(out, (uint8_t)node.op);
    if (node.op == OP_CONSTANT) {
        vec_write(out, &g->constants.items[node.a], 1);
    } else if (node.op != OP_U) {
        write_u32(out, node.a);
        if (node.op != OP_CHALLENGE) {
            write_u32(out, node.b);
        }
    }
}

static origami_status read_leaf(reader *in, expr_op op, graph *g, expr *made, origami_error *err) {
    if (op == OP_CONSTANT) {
        fr value;
        TRY(vec_read(in, &value, 1, err));
        *made = expr_constant(g, value);
        return ORIGAMI_OK;
    }
    expr_node leaf = {.op = op};
    if (op != OP_U) {
        TRY(read_u32(in, &leaf.a, err));
    }
    if (expr_reads_column(&leaf)) {
        TRY(read_below(in, g->rows, &leaf.b, err));
    }
    *made = walk_copy_leaf(g, g, leaf);
    return ORIGAMI_OK;
}

origami_status expr_read_node(reader *in, expr_op barred, graph *g, expr *nodes, size_t place,
                              origami_error *err) {
    uint8_t op;
    TRY(read_u8(in, &op, err));
    if (op == barred || op > OP_INVERSE) {
        return READ_FAULT(in, err, "an expression here has no operation %u", op);
    }
    if (op < OP_ADD) {
        TRY(read_leaf(in, op, g, &nodes[place], err));
    } else {
        uint32_t a, b;
        TRY(read_below(in, place, &a, err));
        TRY(read_below(in, place, &b, err));
        nodes[place] = expr_apply(g, op, nodes[a], nodes[b]);
    }
    return graph_status(g, err);
}
