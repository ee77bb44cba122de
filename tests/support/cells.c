#include "support/cells.h"

#include "circuit/check.h"
#include "circuit/tuples.h"
#include "field/bits.h"
#include "field/vector.h"
#include "gadget/sheet.h"
#include "support/points.h"

enum { WIDEST = 16 }; // of a lookup

// A gate or a lookup, ready for the plain evaluator.
typedef struct {
    walk steps;
    fr *values;  // by step
    bool *is_on; // by row
    const expr *roots;
    size_t width;
    tuple_index table; // of a lookup, on the honest trace
} constraint;

typedef struct {
    origami_step *step;
    size_t rows, count;
    constraint *constraints;
    uint32_t *next_copy; // by place, which is column * rows + row: a cycle through equal cells
} probe;

static constraint constraint_of(const part *p, const expr *roots, size_t width, row_set rows,
                                arena *owner) {
    constraint made = {.roots = roots, .width = width};
    assert_ok(walk_from(&p->exprs, roots, width, owner, &made.steps, &error));
    made.values = allocate(owner, made.steps.steps.count, sizeof(fr));
    made.is_on = allocate(owner, p->rows, sizeof(bool));
    for (const origami_rows *range = rows.ranges; range < rows.ranges + rows.count; range++) {
        for (size_t row = range->first; row <= range->last; row += range->stride) {
            made.is_on[row] = true;
        }
    }
    return made;
}

static constraint gate_of(const part *p, const gate *g, arena *owner) {
    expr *sides = allocate(owner, 2, sizeof *sides);
    sides[0] = g->left;
    sides[1] = g->right;
    constraint made = constraint_of(p, sides, 2, g->rows, owner);
    // For speed: most gates are a fixed selector times the rest, and most selectors are 0.
    const expr_node *product = expr_at(&p->exprs, g->left);
    for (size_t side = 0; g->right == EXPR_ZERO && product->op == OP_MUL && side < 2; side++) {
        const expr_node *factor = expr_at(&p->exprs, side ? product->b : product->a);
        for (size_t row = 0; factor->op == OP_FIXED && factor->b == 0 && row < p->rows; row++) {
            made.is_on[row] &= !fr_is_zero(p->columns.items[factor->a].values[row]);
        }
    }
    return made;
}

static constraint lookup_of(const origami_step *step, const lookup *l, arena *owner) {
    const part *p = step->part;
    constraint made = constraint_of(p, l->input, l->width, l->rows, owner);
    fr **table = allocate(owner, l->width, sizeof *table);
    assert_true(l->width <= WIDEST);
    for (size_t i = 0; i < l->width; i++) {
        table[i] = allocate(owner, p->rows, sizeof(fr));
    }
    const program *code;
    bindings at = step_bindings(step);
    assert_ok(program_compile(&p->exprs, l->table, l->width, owner, &code, &error));
    assert_ok(program_fill(code, &at, (row_span){.count = p->rows}, table, &error));
    assert_ok(
        tuple_index_build((tuple_columns){.columns = (const fr *const *)table, .width = l->width},
                          p->rows, owner, &made.table, &error));
    return made;
}

static bool fails_on(const probe *p, const constraint *c, size_t row) {
    bindings at = step_bindings(p->step);
    const fr *got[WIDEST] = {0};
    walk_evaluate(&p->step->part->exprs, &c->steps, &at, row, c->values);
    for (size_t i = 0; i < c->width; i++) {
        got[i] = &c->values[walk_place(&c->steps, c->roots[i])];
    }
    return c->table.table.columns ? tuple_index_find(&c->table, got, 0) == ORIGAMI_NONE
                                  : !fr_equal(*got[0], *got[1]);
}

// Does a constraint fail on a row where it reads this cell?
static bool is_noticed(const probe *p, size_t place) {
    for (const constraint *c = p->constraints; c < p->constraints + p->count; c++) {
        for (size_t i = 0; i < c->steps.steps.count; i++) {
            const expr_node *node = &c->steps.steps.items[i].node;
            size_t row = (place - node->b) & (p->rows - 1);
            if (node->op == OP_CELL && node->a == place / p->rows && c->is_on[row] &&
                fails_on(p, c, row)) {
                return true;
            }
        }
    }
    return false;
}

static bool are_in_one_cycle(const uint32_t *next, size_t a, size_t b) {
    size_t place = a;
    while (place != b && next[place] != a) {
        place = next[place];
    }
    return place == b;
}

static uint32_t *copy_cycles(const part *p, arena *owner) {
    uint32_t *next = allocate(owner, SHEET_WITNESSES * p->rows, sizeof *next);
    for (uint32_t place = 0; place < SHEET_WITNESSES * p->rows; place++) {
        next[place] = place;
    }
    for (const copy *pair = p->copies.items; pair < p->copies.items + p->copies.count; pair++) {
        size_t a = pair->a.column * p->rows + pair->a.row;
        size_t b = pair->b.column * p->rows + pair->b.row;
        if (!are_in_one_cycle(next, a, b)) {
            uint32_t after_a = next[a];
            next[a] = next[b];
            next[b] = after_a;
        }
    }
    return next;
}

static fr *cell_at(const probe *p, size_t place) {
    return &p->step->columns[place / p->rows][place % p->rows];
}

static void shift_copies(const probe *p, size_t first, fr by) {
    size_t place = first;
    do {
        *cell_at(p, place) = fr_add(*cell_at(p, place), by);
        if (place / p->rows == SHEET_WORDS) {
            fr *limb = &p->step->columns[SHEET_LIMBS][place % p->rows];
            *limb = fr_add(*limb, by);
        }
        place = p->next_copy[place];
    } while (place != first);
}

// Flips the lowest bit, which keeps a limb in range. Marks the cell's copies as done.
static void assert_bound(const probe *p, size_t first, bool *done) {
    fr by = fr_integer(*cell_at(p, first)).limb[0] % 2 ? fr_neg(FR_ONE) : FR_ONE;
    bool noticed = false;
    shift_copies(p, first, by);
    for (size_t place = first; !done[place]; place = p->next_copy[place]) {
        done[place] = true;
        noticed = noticed || is_noticed(p, place) ||
                  (place / p->rows == SHEET_WORDS &&
                   is_noticed(p, SHEET_LIMBS * p->rows + place % p->rows));
    }
    shift_copies(p, first, fr_neg(by));
    if (!noticed) {
        fail_msg("nothing constrains %s@%zu", p->step->part->columns.items[first / p->rows].name,
                 first % p->rows);
    }
}

static probe probe_of(origami_step *step, arena *owner) {
    const part *p = step->part;
    probe made = {.step = step, .rows = p->rows, .next_copy = copy_cycles(p, owner)};
    made.constraints = allocate(owner, p->gates.count + p->lookups.count, sizeof(constraint));
    for (size_t i = 0; i < p->lookups.count; i++) {
        made.constraints[made.count++] = lookup_of(step, &p->lookups.items[i], owner);
    }
    for (size_t i = 0; i < p->gates.count; i++) {
        made.constraints[made.count++] = gate_of(p, &p->gates.items[i], owner);
    }
    return made;
}

size_t assert_cells_are_bound(const machine_circuit *c, const machine *m) {
    SCRATCH(scratch);
    origami_step *step;
    assert_ok(step_new(c->circuit, 0, &step, &error));
    size_t rows = step->part->rows;
    // The circuit must hold whatever the unused cells are.
    fr unused = fr_random(&(rng){0});
    for (size_t i = 0; i < SHEET_WITNESSES; i++) {
        vec_fill(step->columns[i], unused, rows);
    }
    assert_ok(machine_circuit_fill(c, m, step, &error));
    assert_ok(step_check(step, 0, NULL, &error));

    probe p = probe_of(step, &scratch);
    bool *done = allocate(&scratch, SHEET_WITNESSES * rows, sizeof *done);
    size_t word_rows = machine_height_of(m).words; // All words are written, and the rest as 0.
    size_t changes = 0;
    for (size_t place = 0; place < SHEET_WITNESSES * rows; place++) {
        bool is_spare_word = place / rows == SHEET_WORDS && place % rows >= word_rows;
        if (!done[place] && !is_spare_word && !fr_equal(*cell_at(&p, place), unused)) {
            assert_bound(&p, place, done);
            changes++;
        }
    }
    origami_step_free(step);
    return changes;
}
