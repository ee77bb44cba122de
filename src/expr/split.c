// An expression is a linear combination of columns and of *products*: nodes that multiply two
// factors which both read columns. Products that share a column, directly or through others, form a
// group. A subexpression that lies in one part is kept whole, so the parts cost little more to
// evaluate than their sum.
#include "expr/split.h"

#include <string.h>

#include "expr/walk.h"

// The parts that are no group. A group is named by one of its places in the walk.
static const uint32_t LINEAR = UINT32_MAX, SEVERAL = UINT32_MAX - 1;

// What is known of one step of the walk.
typedef struct {
    bool in_product;
    uint32_t leader; // in the union-find forest of the nodes in products
    uint32_t part;
    expr weight;      // its factor in the whole
    expr sum_of_part; // for the place that names a group
} split_step;

static const expr_node *node_at(const walk *w, size_t place) {
    return &w->steps.items[place].node;
}

static bool reads_columns(const walk *w, size_t place) {
    return node_at(w, place)->column_degree > 0;
}

static bool is_product(const walk *w, size_t place) {
    const expr_node *node = node_at(w, place);
    return node->op == OP_MUL && reads_columns(w, node->a) && reads_columns(w, node->b);
}

static uint32_t group_of(split_step *steps, uint32_t place) {
    while (steps[place].leader != place) {
        place = steps[place].leader = steps[steps[place].leader].leader;
    }
    return place;
}

static void join(split_step *steps, uint32_t a, uint32_t b) {
    uint32_t leader = group_of(steps, a);
    steps[group_of(steps, b)].leader = leader;
    steps[b].in_product = true;
}

// `readers` has a place for each column, and starts as ORIGAMI_NONE.
static void form_groups(const walk *w, split_step *steps, uint32_t *readers) {
    for (uint32_t i = 0; i < w->steps.count; i++) {
        steps[i].leader = i;
    }
    for (uint32_t i = (uint32_t)w->steps.count; i-- > 0;) {
        const expr_node *node = node_at(w, i);
        if (!steps[i].in_product && !is_product(w, i)) {
            continue;
        }
        if (expr_reads_column(node)) {
            readers[node->a] = readers[node->a] == ORIGAMI_NONE ? i : readers[node->a];
            join(steps, readers[node->a], i);
            continue;
        }
        if (reads_columns(w, node->a)) {
            join(steps, i, node->a);
        }
        if (reads_columns(w, node->b)) {
            join(steps, i, node->b);
        }
    }
}

static uint32_t part_of(const walk *w, split_step *steps, uint32_t place) {
    const expr_node *node = node_at(w, place);
    if (node->column_degree <= 1) {
        return LINEAR;
    }
    if (is_product(w, place)) {
        return group_of(steps, place);
    }
    // A scalar can go with any part.
    uint32_t a = steps[reads_columns(w, node->a) ? node->a : node->b].part;
    uint32_t b = steps[reads_columns(w, node->b) ? node->b : node->a].part;
    return a == b ? a : SEVERAL;
}

static void pass_weight_down(graph *g, const walk *w, split_step *steps, size_t place) {
    const expr_node *node = node_at(w, place);
    expr weight = steps[place].weight, *a = &steps[node->a].weight, *b = &steps[node->b].weight;
    if (node->op != OP_MUL) {
        *a = expr_add(g, *a, weight);
        *b = expr_apply(g, node->op, *b, weight);
    } else if (reads_columns(w, node->a)) {
        *a = expr_add(g, *a, expr_mul(g, weight, w->steps.items[node->b].id));
    } else {
        *b = expr_add(g, *b, expr_mul(g, weight, w->steps.items[node->a].id));
    }
}

origami_status expr_split(graph *g, expr e, size_t columns, arena *owner, expr_parts *parts,
                          origami_error *err) {
    SCRATCH(scratch);
    walk w;
    split_step *steps;
    uint32_t *readers;
    TRY(walk_from(g, &e, 1, &scratch, &w, err));
    NEW(&scratch, steps, w.steps.count);
    NEW_RAW(&scratch, readers, columns);
    memset(readers, 0xff, columns * sizeof *readers);
    form_groups(&w, steps, readers);
    for (uint32_t i = 0; i < w.steps.count; i++) {
        steps[i].part = part_of(&w, steps, i);
    }
    steps[w.steps.count - 1].weight = EXPR_ONE;
    for (size_t i = w.steps.count; i-- > 0;) {
        if (steps[i].part == SEVERAL) {
            pass_weight_down(g, &w, steps, i);
        }
    }
    *parts = (expr_parts){.linear = EXPR_ZERO};
    for (size_t i = 0; i < w.steps.count; i++) {
        uint32_t part = steps[i].part;
        if (part != SEVERAL) {
            expr *sum = part == LINEAR ? &parts->linear : &steps[part].sum_of_part;
            *sum = expr_add(g, *sum, expr_mul(g, steps[i].weight, w.steps.items[i].id));
        }
    }
    for (size_t i = 0; i < w.steps.count; i++) {
        if (steps[i].sum_of_part != EXPR_ZERO) {
            PUSH(owner, parts->groups, steps[i].sum_of_part);
        }
    }
    return graph_status(g, err);
}
