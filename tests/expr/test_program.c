// The compiled program against the plain evaluator, and what homogenizing does, on random graphs.
#include <string.h>

#include "base/parallel.h"
#include "expr/program.h"
#include "expr/split.h"
#include "field/vector.h"
#include "support/backends.h"

enum { ROWS = 512, COLUMNS = 4, CHALLENGES = 2, NODES = 60, ROOTS = 5, MOST_DEGREE = 9 };

static rng source;

static uint32_t below(uint32_t bound) {
    return (uint32_t)(fr_random(&source).limb[0] % bound);
}

// Column 0 is fixed.
static expr random_leaf(graph *g) {
    int64_t rotation = (int64_t)below(5) - 2;
    switch (below(6)) {
    case 0:
        return expr_constant(g, below(2) ? fr_from_u64(below(3)) : fr_random(&source));
    case 1:
        return expr_challenge(g, below(CHALLENGES));
    case 2:
        return expr_fixed(g, 0, rotation);
    default:
        return expr_cell(g, 1 + below(COLUMNS - 1), rotation);
    }
}

static void random_roots(graph *g, bool inverts, expr *roots) {
    expr nodes[NODES];
    for (uint32_t i = 0; i < NODES; i++) {
        expr_op op = OP_ADD + below(inverts ? 4 : 3);
        nodes[i] = i < 4 || below(4) == 0 ? random_leaf(g)
                                          : expr_apply(g, op, nodes[below(i)], nodes[below(i)]);
        nodes[i] = expr_at(g, nodes[i])->degree > MOST_DEGREE ? random_leaf(g) : nodes[i];
    }
    memcpy(roots, nodes + NODES - ROOTS, ROOTS * sizeof *roots);
}

typedef struct {
    fr values[COLUMNS][ROWS], challenges[CHALLENGES];
    const fr *columns[COLUMNS];
    bindings at;
} point;

static point first, second, third;

// a + factor * b, or with a NULL `a` something random. All have the first one's fixed column.
static void set_point(point *p, const point *a, fr factor, const point *b) {
    p->at = (bindings){p->columns, p->challenges, fr_random(&source)};
    vec_random(p->challenges, &source, CHALLENGES);
    for (size_t i = 0; i < COLUMNS; i++) {
        p->columns[i] = i == 0 ? first.values[0] : p->values[i];
        if (a) {
            vec_add_scaled(p->values[i], a->values[i], factor, b->values[i], ROWS);
        } else {
            vec_random(p->values[i], &source, ROWS);
            p->values[i][below(ROWS)] = FR_ZERO;
        }
    }
    if (a) {
        vec_add_scaled(p->challenges, a->challenges, factor, b->challenges, CHALLENGES);
        p->at.u = fr_add(a->at.u, fr_mul(factor, b->at.u));
    }
}

static fr plain(const graph *g, expr e, const point *p, size_t row) {
    fr value;
    assert_ok(expr_evaluate(g, e, &p->at, row, &value, &error));
    return value;
}

static row_span random_rows(uint32_t *list) {
    row_span rows = {.first = below(ROWS)};
    if (below(2)) {
        rows.count = 1 + below(ROWS - (uint32_t)rows.first);
        return rows;
    }
    for (uint32_t row = below(3); row < ROWS; row += 1 + below(3)) {
        list[rows.count++] = row;
    }
    return (row_span){list, list[0], rows.count};
}

static fr results[MOST_DEGREE + 1][ROOTS][ROWS];

TEST(a_program_fills_what_the_plain_evaluator_gives) {
    parallel_use(2);
    for (size_t trial = 0; trial < 20; trial++) {
        SCRATCH(scratch);
        graph g;
        expr roots[ROOTS];
        uint32_t list[ROWS];
        fr *outputs[ROOTS];
        const program *code;
        graph_init(&g, &scratch, ROWS);
        random_roots(&g, true, roots);
        set_point(&first, NULL, FR_ZERO, NULL);
        row_span rows = random_rows(list);
        for (size_t i = 0; i < ROOTS; i++) {
            outputs[i] = results[0][i];
        }
        assert_ok(program_compile(&g, roots, ROOTS, &scratch, &code, &error));
        assert_ok(program_fill(code, &first.at, rows, outputs, &error));
        for (size_t i = 0; i < rows.count; i++) {
            size_t row = row_span_at(rows, i);
            assert_true(
                fr_equal(outputs[i % ROOTS][row], plain(&g, roots[i % ROOTS], &first, row)));
        }
    }
}

static void keep_output(void *unused, const program_output *output) {
    (void)unused;
    block_store_rows(results[min_size(output->point, MOST_DEGREE)][output->root], output->values,
                     output->rows);
}

TEST(a_program_runs_along_a_line) {
    parallel_use(2);
    for (size_t trial = 0; trial < 20; trial++) {
        SCRATCH(scratch);
        graph g;
        expr roots[ROOTS];
        uint32_t list[ROWS];
        const program *code;
        graph_init(&g, &scratch, ROWS);
        random_roots(&g, false, roots);
        assert_ok(expr_homogenize(&g, roots, ROOTS, &error));
        set_point(&first, NULL, FR_ZERO, NULL);
        set_point(&second, NULL, FR_ZERO, NULL);
        row_span rows = random_rows(list);
        assert_ok(program_compile(&g, roots, ROOTS, &scratch, &code, &error));
        assert_ok(program_run_line(code, &first.at, &second.at, rows, keep_output, NULL, &error));
        for (size_t x = 0; x <= MOST_DEGREE; x++) {
            set_point(&third, &first, fr_from_u64(x), &second);
            for (size_t i = 0; i < ROOTS; i++) {
                size_t row = row_span_at(rows, below((uint32_t)rows.count));
                if (x == MOST_DEGREE || x < expr_at(&g, roots[i])->degree) {
                    const point *at = x == MOST_DEGREE ? &second : &third;
                    assert_true(fr_equal(results[x][i][row], plain(&g, roots[i], at, row)));
                }
            }
        }
    }
}

TEST(a_homogenized_expression_scales_and_agrees_where_u_is_one) {
    for (size_t trial = 0; trial < 20; trial++) {
        SCRATCH(scratch);
        graph g;
        expr roots[ROOTS], made[ROOTS];
        graph_init(&g, &scratch, ROWS);
        random_roots(&g, false, roots);
        memcpy(made, roots, sizeof made);
        assert_ok(expr_homogenize(&g, made, ROOTS, &error));
        set_point(&first, NULL, FR_ZERO, NULL);
        first.at.u = FR_ONE;
        set_point(&second, &first, fr_from_u64(6), &first);
        for (size_t i = 0; i < ROOTS; i++) {
            fr value = plain(&g, roots[i], &first, i);
            fr scale = fr_pow(fr_from_u64(7), expr_at(&g, roots[i])->degree);
            assert_true(fr_equal(plain(&g, made[i], &first, i), value));
            assert_true(fr_equal(plain(&g, made[i], &second, i), fr_mul(scale, value)));
        }
    }
}

TEST(rotations_that_meet_are_one_node) {
    SCRATCH(scratch);
    graph g;
    graph_init(&g, &scratch, 8);
    assert_int_equal(expr_cell(&g, 1, 0), expr_cell(&g, 1, 8));
    assert_int_equal(expr_cell(&g, 1, -1), expr_cell(&g, 1, 7));
    assert_int_not_equal(expr_cell(&g, 1, 1), expr_cell(&g, 1, 7));
}

TEST(a_high_power_of_a_sum_is_not_expanded) {
    SCRATCH(scratch);
    graph g;
    const program *code;
    expr sum = EXPR_ONE;
    graph_init(&g, &scratch, 8);
    for (uint32_t i = 0; i < 5; i++) {
        sum = expr_add(&g, sum, expr_cell(&g, i, 0));
    }
    expr power = expr_pow(&g, sum, 20);
    assert_ok(expr_homogenize(&g, &power, 1, &error));
    assert_ok(program_compile(&g, &power, 1, &scratch, &code, &error));
    assert_in_range(program_line_products(code), 1, 5 * 21);
}

static unsigned columns_read(const graph *g, expr e) {
    SCRATCH(scratch);
    walk w;
    unsigned set = 0;
    assert_ok(walk_from(g, &e, 1, &scratch, &w, &error));
    for (size_t i = 0; i < w.steps.count; i++) {
        const expr_node *node = &w.steps.items[i].node;
        set |= expr_reads_column(node) ? 1U << node->a : 0;
    }
    return set;
}

// Returns the number of groups.
static size_t check_split(graph *g, expr whole) {
    expr_parts parts;
    assert_ok(expr_split(g, whole, COLUMNS, g->owner, &parts, &error));
    assert_in_range(expr_at(g, parts.linear)->column_degree, 0, 1);
    fr sum = plain(g, parts.linear, &first, 7);
    unsigned taken = 0;
    for (size_t i = 0; i < parts.groups.count; i++) {
        sum = fr_add(sum, plain(g, parts.groups.items[i], &first, 7));
        assert_int_equal(taken & columns_read(g, parts.groups.items[i]), 0);
        taken |= columns_read(g, parts.groups.items[i]);
    }
    assert_true(fr_equal(sum, plain(g, whole, &first, 7)));
    return parts.groups.count;
}

TEST(the_parts_of_an_expression_add_up_to_it_and_its_groups_share_no_column) {
    SCRATCH(scratch);
    graph g;
    graph_init(&g, &scratch, ROWS);
    set_point(&first, NULL, FR_ZERO, NULL);
    for (int i = 0; i < 100; i++) {
        expr roots[ROOTS];
        random_roots(&g, false, roots);
        for (size_t k = 0; k < ROOTS; k++) {
            (void)check_split(&g, roots[k]);
        }
    }
    expr a = expr_cell(&g, 1, 0), b = expr_cell(&g, 2, 0), c = expr_cell(&g, 3, 0);
    expr left = expr_add(&g, expr_mul(&g, a, b), c), right = expr_mul(&g, c, expr_fixed(&g, 0, 0));
    expr apart = expr_sub(&g, expr_mul(&g, left, expr_u(&g)), right);
    assert_int_equal(check_split(&g, apart), 2);
    expr bridge = expr_mul(&g, expr_cell(&g, 1, 1), expr_cell(&g, 3, 1));
    assert_int_equal(check_split(&g, expr_add(&g, apart, bridge)), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_parts_of_an_expression_add_up_to_it_and_its_groups_share_no_column),
        cmocka_unit_test(a_program_fills_what_the_plain_evaluator_gives),
        cmocka_unit_test(a_program_runs_along_a_line),
        cmocka_unit_test(a_homogenized_expression_scales_and_agrees_where_u_is_one),
        cmocka_unit_test(rotations_that_meet_are_one_node),
        cmocka_unit_test(a_high_power_of_a_sum_is_not_expanded),
    };
    return run_on_backends(tests);
}
