// A gate of the machine takes four rows: a, b, c and out, with k beside them.
//
// A permutation is a run of states of four rows each, with the round constants beside them. Each
// follows from the one before by the first linear layer, by a full round, or by eight partial
// rounds. Between those eight only the first place of the state is written down, which keeps the
// degree at 5: the other places are linear in the fifth powers so far.
// See docs/recursion.md#the-rows.
#include "gadget/scalar_rows.h"

#include "base/parallel.h"

enum {
    WIDTH = POSEIDON2_WIDTH,
    GATE_ROWS = 4,
    PERMUTATION_GRAIN = 16,
    GROUP = 8, // of partial rounds
    GROUP_ROWS = WIDTH + GROUP - 1,
    PERMUTATION_ROWS =
        (POSEIDON2_FULL_ROUNDS + 2) * WIDTH + POSEIDON2_PARTIAL_ROUNDS / GROUP * GROUP_ROWS,
};

_Static_assert(POSEIDON2_PARTIAL_ROUNDS % GROUP == 0, "the partial rounds come in whole groups");

static size_t first_permutation_row(const machine *m) {
    return m->publics.count + m->gates.count * GATE_ROWS;
}

size_t scalar_rows_count(const machine *m) {
    return first_permutation_row(m) + m->permutations.count * PERMUTATION_ROWS +
           m->equalities.count;
}

static void write_gate(sheet *s, size_t row, const machine_gate *g) {
    const var operands[GATE_ROWS] = {g->a, g->b, g->c, g->out};
    sheet_fix(s, SHEET_IS_GATE, row, FR_ONE);
    for (size_t i = 0; i < GATE_ROWS; i++) {
        sheet_fix(s, SHEET_CONSTANTS, row + i, g->k[i]);
        sheet_put_var(s, SHEET_SCALARS, row + i, operands[i]);
    }
}

static void write_permutation(sheet *s, size_t row, const machine_permutation *p) {
    const poseidon2_constants *constants = poseidon2_get_constants();
    fr x[WIDTH];
    sheet_fix(s, SHEET_IS_MIX, row, FR_ONE);
    for (size_t i = 0; i < WIDTH; i++) {
        sheet_put_var(s, SHEET_SCALARS, row++, p->in[i]);
        x[i] = machine_value(s->m, p->in[i]);
    }
    poseidon2_mix(x);
    for (size_t round = 0; round < POSEIDON2_ROUNDS;) {
        bool full = poseidon2_is_full(round);
        sheet_fix(s, full ? SHEET_IS_FULL_ROUND : SHEET_IS_PARTIAL_ROUNDS, row, FR_ONE);
        for (size_t i = 0; i < (full ? WIDTH : GROUP); i++) {
            sheet_fix(s, SHEET_CONSTANTS, row + i,
                      full ? constants->added[round][i] : constants->added[round + i][0]);
        }
        for (size_t i = 0; i < WIDTH; i++) {
            sheet_put(s, SHEET_SCALARS, row++, x[i]);
        }
        poseidon2_round(x, round++);
        for (size_t i = 1; !full && i < GROUP; i++) {
            sheet_put(s, SHEET_SCALARS, row++, x[0]);
            poseidon2_round(x, round++);
        }
    }
    for (size_t i = 0; i < WIDTH; i++) {
        sheet_put_var(s, SHEET_SCALARS, row++, p->out[i]);
    }
}

static void write_permutations(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    sheet *s = context;
    for (size_t i = begin; i < end; i++) {
        write_permutation(s, first_permutation_row(s->m) + i * PERMUTATION_ROWS,
                          &s->m->permutations.items[i]);
    }
}

void scalar_rows_write(sheet *s) {
    const machine *m = s->m;
    size_t row = 0;
    for (size_t i = 0; i < m->publics.count; i++) {
        sheet_put_var(s, SHEET_SCALARS, row++, m->publics.items[i]);
    }
    for (size_t i = 0; i < m->gates.count; i++, row += GATE_ROWS) {
        write_gate(s, row, &m->gates.items[i]);
    }
    size_t count = m->permutations.count;
    // The builder takes one thread.
    parallel_for(count, s->b ? count + 1 : PERMUTATION_GRAIN, write_permutations, s);
    row += count * PERMUTATION_ROWS;
    for (size_t i = 0; i < m->equalities.count; i++, row++) {
        sheet_put_var(s, SHEET_SCALARS, row, m->equalities.items[i].a);
        sheet_tie_var(s, sheet_cell(SHEET_SCALARS, row), m->equalities.items[i].b);
    }
}

// ---- The constraints ----

static expr scalar(builder *b, size_t rotation) {
    return builder_read(b, SHEET_SCALARS, (int64_t)rotation);
}

static expr constant(builder *b, size_t rotation) {
    return builder_read(b, SHEET_CONSTANTS, (int64_t)rotation);
}

static origami_status constrain_gate(builder *b, origami_error *err) {
    graph *g = builder_graph(b);
    expr on_a = expr_add(g, expr_mul(g, constant(b, 0), scalar(b, 1)), constant(b, 1));
    expr rest = expr_add(g, expr_mul(g, constant(b, 2), scalar(b, 2)), constant(b, 3));
    expr out = expr_add(g, expr_mul(g, on_a, scalar(b, 0)), rest);
    return sheet_add_gate(b, "gate", 0, SHEET_IS_GATE, out, scalar(b, 3), err);
}

static expr s_box(builder *b, expr x, size_t which_constant) {
    graph *g = builder_graph(b);
    return expr_pow(g, expr_add(g, x, constant(b, which_constant)), 5);
}

// By additions alone, which cost far less than products.
static expr small_multiple(graph *g, expr x, unsigned factor) {
    expr sum = EXPR_ZERO;
    for (; factor > 0; factor /= 2, x = expr_add(g, x, x)) {
        sum = factor % 2 ? expr_add(g, sum, x) : sum;
    }
    return sum;
}

static origami_status constrain_mix(builder *b, bool after_s_boxes, origami_error *err) {
    graph *g = builder_graph(b);
    for (size_t i = 0; i < WIDTH; i++) {
        expr sum = EXPR_ZERO;
        for (size_t k = 0; k < WIDTH; k++) {
            expr x = after_s_boxes ? s_box(b, scalar(b, k), k) : scalar(b, k);
            sum = expr_add(g, sum, small_multiple(g, x, POSEIDON2_MATRIX[i][k]));
        }
        TRY(sheet_add_gate(b, after_s_boxes ? "full_round" : "mix", i,
                           after_s_boxes ? SHEET_IS_FULL_ROUND : SHEET_IS_MIX, sum,
                           scalar(b, WIDTH + i), err));
    }
    return ORIGAMI_OK;
}

static origami_status constrain_partial_rounds(builder *b, origami_error *err) {
    graph *g = builder_graph(b);
    const fr *diagonal = poseidon2_get_constants()->diagonal;
    expr x[WIDTH];
    for (size_t i = 0; i < WIDTH; i++) {
        x[i] = scalar(b, i);
    }
    size_t next = WIDTH; // the rotation of the next cell that is written down
    for (size_t round = 0; round < GROUP; round++) {
        x[0] = s_box(b, x[0], round);
        expr sum = expr_add(g, expr_add(g, x[0], x[1]), expr_add(g, x[2], x[3]));
        for (size_t i = 0; i < WIDTH; i++) {
            x[i] = expr_add(g, expr_mul(g, expr_constant(g, diagonal[i]), x[i]), sum);
        }
        for (size_t i = 0; i < (round + 1 < GROUP ? 1 : WIDTH); i++, next++) {
            TRY(sheet_add_gate(b, "partial_rounds", next - WIDTH, SHEET_IS_PARTIAL_ROUNDS, x[i],
                               scalar(b, next), err));
            x[i] = scalar(b, next);
        }
    }
    return ORIGAMI_OK;
}

origami_status scalar_rows_constrain(builder *b, origami_error *err) {
    TRY(constrain_gate(b, err));
    TRY(constrain_mix(b, false, err));
    TRY(constrain_mix(b, true, err));
    return constrain_partial_rounds(b, err);
}
