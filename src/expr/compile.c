// From expressions to straight-line code, reusing each register after its last read.
#include "expr/code.h"

// What is known of one step of the walk.
typedef struct {
    uint32_t home; // its register, or its place among the scalars
    uint32_t reads_left;
    uint32_t points;
    uint32_t first_root; // of those that it is, or ORIGAMI_NONE
} value;

typedef struct {
    program *code;
    arena *owner, *scratch;
    walk order;
    value *values;
    uint32_t *next_root;
    LIST(uint32_t) spare; // registers
} compiler;

static const expr_node *node_at(const compiler *c, size_t place) {
    return &c->order.steps.items[place].node;
}

static bool is_scalar(const compiler *c, size_t place) {
    return node_at(c, place)->column_degree == 0;
}

static void note_read(value *v, uint32_t points) {
    v->reads_left++;
    v->points = (uint32_t)max_size(v->points, points);
}

static void count_reads(compiler *c, const expr *roots, size_t count) {
    for (size_t i = 0; i < c->order.steps.count; i++) {
        c->values[i].first_root = ORIGAMI_NONE;
    }
    for (size_t root = count; root-- > 0;) {
        uint32_t place = walk_place(&c->order, roots[root]);
        c->next_root[root] = c->values[place].first_root;
        c->values[place].first_root = (uint32_t)root;
        note_read(&c->values[place], node_at(c, place)->degree);
        c->code->points = (uint32_t)max_size(c->code->points, node_at(c, place)->degree);
    }
    for (size_t i = c->order.steps.count; i-- > 0;) {
        const expr_node *node = node_at(c, i);
        if (expr_operands(node) > 0) {
            note_read(&c->values[node->a], c->values[i].points);
            note_read(&c->values[node->b], c->values[i].points);
        }
    }
}

static origami_status place_inputs(compiler *c, expr_op op, origami_error *err) {
    for (size_t i = 0; i < c->order.steps.count; i++) {
        const expr_node *node = node_at(c, i);
        if (node->op == op) {
            c->values[i].home = c->code->registers++;
            PUSH(c->owner, c->code->inputs, (program_input){node->a, node->b, c->values[i].points});
        }
    }
    return ORIGAMI_OK;
}

static uint32_t take_register(compiler *c) {
    return c->spare.count > 0 ? c->spare.items[--c->spare.count] : c->code->registers++;
}

static origami_status finish_read(compiler *c, size_t place, origami_error *err) {
    value *v = &c->values[place];
    if (--v->reads_left == 0 && !is_scalar(c, place) && v->home >= c->code->inputs.count) {
        PUSH(c->scratch, c->spare, v->home);
    }
    return ORIGAMI_OK;
}

static origami_status compile_scalar(compiler *c, size_t place, origami_error *err) {
    expr_node node = *node_at(c, place);
    if (expr_operands(&node) > 0) {
        node.a = c->values[node.a].home;
        node.b = c->values[node.b].home;
    }
    c->values[place].home = (uint32_t)c->code->scalars.count;
    PUSH(c->owner, c->code->scalars, node);
    return ORIGAMI_OK;
}

static origami_status compile_operation(compiler *c, size_t place, origami_error *err) {
    static const program_opcode plain[] = {
        [OP_ADD] = DO_ADD, [OP_SUB] = DO_SUB, [OP_MUL] = DO_MUL, [OP_INVERSE] = DO_INVERSE};
    static const program_opcode scalar_left[] = {
        [OP_ADD] = DO_SHIFT, [OP_SUB] = DO_SUB_FROM, [OP_MUL] = DO_SCALE};
    static const program_opcode scalar_right[] = {
        [OP_ADD] = DO_SHIFT, [OP_SUB] = DO_SHIFT_DOWN, [OP_MUL] = DO_SCALE};
    const expr_node *node = node_at(c, place);
    bool swap = is_scalar(c, node->a);
    const program_opcode *opcodes = swap                    ? scalar_left
                                    : is_scalar(c, node->b) ? scalar_right
                                                            : plain;
    program_instruction made = {
        .op = opcodes[node->op],
        .a = c->values[swap ? node->b : node->a].home,
        .b = c->values[swap ? node->a : node->b].home,
        .points = c->values[place].points,
    };
    TRY(finish_read(c, node->a, err));
    TRY(finish_read(c, node->b, err));
    made.out = c->values[place].home = take_register(c);
    PUSH(c->owner, c->code->instructions, made);
    return ORIGAMI_OK;
}

static origami_status compile_outputs(compiler *c, size_t place, origami_error *err) {
    uint32_t points = node_at(c, place)->degree;
    for (uint32_t root = c->values[place].first_root; root != ORIGAMI_NONE;
         root = c->next_root[root]) {
        uint32_t home = c->values[place].home;
        if (is_scalar(c, place)) {
            program_instruction fill = {DO_FILL, take_register(c), 0, home, points};
            PUSH(c->owner, c->code->instructions, fill);
            PUSH(c->scratch, c->spare, fill.out);
            home = fill.out;
        }
        PUSH(c->owner, c->code->instructions,
             (program_instruction){DO_OUTPUT, 0, home, root, points});
        TRY(finish_read(c, place, err));
    }
    return ORIGAMI_OK;
}

origami_status program_compile(const graph *g, const expr *roots, size_t count, arena *owner,
                               const program **code, origami_error *err) {
    SCRATCH(scratch);
    compiler c = {.owner = owner, .scratch = &scratch};
    NEW(owner, c.code, 1);
    c.code->graph = g;
    TRY(walk_from(g, roots, count, &scratch, &c.order, err));
    NEW(&scratch, c.values, c.order.steps.count);
    NEW(&scratch, c.next_root, count);
    count_reads(&c, roots, count);
    TRY(place_inputs(&c, OP_CELL, err));
    c.code->cells = c.code->registers;
    TRY(place_inputs(&c, OP_FIXED, err));
    for (size_t i = 0; i < c.order.steps.count; i++) {
        if (is_scalar(&c, i)) {
            TRY(compile_scalar(&c, i, err));
        } else if (expr_operands(node_at(&c, i)) > 0) {
            TRY(compile_operation(&c, i, err));
        }
        TRY(compile_outputs(&c, i, err));
    }
    *code = c.code;
    return ORIGAMI_OK;
}

size_t program_line_products(const program *code) {
    size_t products = 0;
    for (size_t i = 0; i < code->instructions.count; i++) {
        const program_instruction *one = &code->instructions.items[i];
        products += one->op == DO_MUL || one->op == DO_SCALE ? one->points + 1 : 0;
    }
    return products;
}
