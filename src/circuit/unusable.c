// Under `blind`, no constraint may depend on a cell that the prover is free to choose.
//
// Only a row from which some rotation reaches an unusable one can matter. On each such row, a pass
// up the graph finds the nodes whose values the fixed columns decide, a product with 0 among them.
// A pass down from the constraints on that row, which stops at those nodes, then reaches exactly
// the cells that are read.
#include "circuit/builder_inner.h"
#include "circuit/rows.h"

// A constraint that reads expressions.
typedef struct {
    const char *kind, *name;
    size_t place;
} reading;

typedef struct {
    bool read, pinned;
} closing_cell;

typedef struct {
    builder *b;
    const part *part;
    arena *scratch;
    LIST(uint32_t) near;
    // By node, on the current row.
    fr *values;
    bool *decided;
    uint32_t *read_by; // a place in `readers`, plus 1
    LIST(reading) readers;
    closing_cell *closing; // by column
} analysis;

static void decide_nodes(analysis *a, size_t row) {
    const graph *g = &a->part->exprs;
    for (expr e = 0; e < g->nodes.count; e++) {
        const expr_node *node = expr_at(g, e);
        a->decided[e] = node->degree == 0 && !node->divides;
        if (node->op == OP_CONSTANT) {
            a->values[e] = g->constants.items[node->a];
        } else if (node->op == OP_FIXED) {
            a->values[e] = a->part->columns.items[node->a].values[(row + node->b) % g->rows];
        } else if (expr_operands(node) == 2) {
            bool left = a->decided[node->a];
            bool right = a->decided[node->b];
            bool off = node->op == OP_MUL && ((left && fr_is_zero(a->values[node->a])) ||
                                              (right && fr_is_zero(a->values[node->b])));
            a->decided[e] = off || (left && right);
            if (a->decided[e]) {
                a->values[e] =
                    off ? FR_ZERO : expr_op_value(node->op, a->values[node->a], a->values[node->b]);
            }
        }
    }
}

static void mark(analysis *a, expr e, uint32_t by) {
    if (a->read_by[e] == 0 || by < a->read_by[e]) {
        a->read_by[e] = by;
    }
}

static origami_status mark_tuple(analysis *a, reading who, const expr *tuple, size_t width,
                                 origami_error *err) {
    PUSH(a->scratch, a->readers, who);
    for (size_t i = 0; i < width; i++) {
        mark(a, tuple[i], (uint32_t)a->readers.count);
    }
    return ORIGAMI_OK;
}

static origami_status mark_constraints(analysis *a, size_t row, origami_error *err) {
    const part *p = a->part;
    const builder_part_notes *notes = &a->b->notes;
    a->readers.count = 0;
    for (size_t i = 0; i < p->gates.count; i++) {
        const gate *g = &p->gates.items[i];
        if (row_set_has(g->rows, row)) {
            reading who = {"gate", g->name, notes->gate_places.items[i]};
            TRY(mark_tuple(a, who, (expr[]){g->left, g->right}, 2, err));
        }
    }
    for (size_t i = 0; row < p->usable && i < p->lookups.count; i++) {
        const lookup *l = &p->lookups.items[i];
        size_t place = notes->lookup_places.items[i];
        if (row_set_has(l->rows, row)) {
            TRY(mark_tuple(a, (reading){"lookup", l->name, place}, l->input, l->width, err));
        }
        TRY(mark_tuple(a, (reading){"the table of lookup", l->name, place}, l->table, l->width,
                       err));
    }
    for (size_t i = 0; row < p->usable && i < p->shuffles.count; i++) {
        const shuffle *s = &p->shuffles.items[i];
        reading who = {"shuffle", s->name, notes->shuffle_places.items[i]};
        TRY(mark_tuple(a, who, s->left, s->width, err));
        TRY(mark_tuple(a, who, s->right, s->width, err));
    }
    return ORIGAMI_OK;
}

static origami_status check_read(analysis *a, const expr_node *node, size_t row, reading who,
                                 origami_error *err) {
    const part *p = a->part;
    const column *c = &p->columns.items[node->a];
    size_t target = (row + node->b) % p->rows;
    if (target == p->usable && c->kind == COLUMN_RECURRENCE) {
        a->closing[node->a].read = true;
        a->closing[node->a].pinned |= row == p->usable;
    } else if (target >= p->usable) {
        a->b->place = who.place;
        return FAIL(
            err, ORIGAMI_INVALID,
            "%s '%s' reads %s@%zu on row %zu. That cell is unusable, so a cheat could choose "
            "it: the last usable row is %zu. Limit the rows, or multiply by a fixed column "
            "that is 0 there",
            who.kind, who.name, c->name, target, row, p->usable - 1);
    }
    return ORIGAMI_OK;
}

static origami_status check_row(analysis *a, size_t row, origami_error *err) {
    const graph *g = &a->part->exprs;
    TRY(mark_constraints(a, row, err));
    if (a->readers.count == 0) {
        return ORIGAMI_OK;
    }
    decide_nodes(a, row);
    for (expr e = (expr)g->nodes.count; e-- > 0;) {
        const expr_node *node = expr_at(g, e);
        uint32_t by = a->read_by[e];
        a->read_by[e] = 0;
        if (by == 0 || a->decided[e]) {
            continue;
        }
        if (node->op == OP_CELL) {
            TRY(check_read(a, node, row, a->readers.items[by - 1], err));
        } else if (expr_operands(node) == 2) {
            mark(a, node->a, by);
            mark(a, node->b, by);
        }
    }
    return ORIGAMI_OK;
}

// Lists the rows, up to the closing one, from which some cell node reads an unusable row. A
// rotation by b does so from the rows usable - b up to rows - b.
static origami_status find_near_rows(analysis *a, origami_error *err) {
    const part *p = a->part;
    bool *is_rotation;
    NEW(a->scratch, is_rotation, p->rows);
    for (expr e = 0; e < p->exprs.nodes.count; e++) {
        const expr_node *node = expr_at(&p->exprs, e);
        if (node->op == OP_CELL) {
            is_rotation[node->b] = true;
        }
    }
    size_t row = 0;
    for (size_t b = p->rows; b-- > 0;) {
        if (is_rotation[b]) {
            row = max_size(row, p->usable - min_size(b, p->usable));
            for (; row < p->rows - b && row <= p->usable; row++) {
                PUSH(a->scratch, a->near, (uint32_t)row);
            }
        }
    }
    return ORIGAMI_OK;
}

// What check_row costs.
static size_t row_cost(const part *p) {
    size_t cost = 2 * p->exprs.nodes.count;
    for (size_t i = 0; i < p->gates.count; i++) {
        cost += p->gates.items[i].rows.count;
    }
    for (size_t i = 0; i < p->lookups.count; i++) {
        cost += p->lookups.items[i].rows.count + p->lookups.items[i].width;
    }
    for (size_t i = 0; i < p->shuffles.count; i++) {
        cost += p->shuffles.items[i].width;
    }
    return cost;
}

static void note_cells(analysis *a, const origami_cell *cells, size_t count) {
    for (size_t i = 0; i < count; i++) {
        a->closing[cells[i].column].read |= cells[i].row == a->part->usable;
    }
}

static void warn_of_closing_cells(analysis *a) {
    const part *p = a->part;
    for (size_t i = 0; i < p->copies.count; i++) {
        note_cells(a, (origami_cell[]){p->copies.items[i].a, p->copies.items[i].b}, 2);
    }
    for (size_t i = 0; i < p->publics.count; i++) {
        note_cells(a, p->publics.items[i].cells, p->publics.items[i].count);
    }
    for (size_t i = 0; i < p->chains.count; i++) {
        note_cells(a, p->chains.items[i].enter, p->chains.items[i].count);
        note_cells(a, p->chains.items[i].leave, p->chains.items[i].count);
    }
    for (size_t i = 0; i < p->columns.count; i++) {
        const column *c = &p->columns.items[i];
        if (c->kind == COLUMN_RECURRENCE && a->closing[i].read && !a->closing[i].pinned) {
            a->b->place = a->b->notes.column_places.items[i];
            warning(&a->b->warnings,
                    "the closing row of '%s' is read, but no gate on last+1 pins it", c->name);
        }
    }
}

origami_status builder_check_unusable_cells(builder *b, origami_error *err) {
    SCRATCH(scratch);
    const part *p = b->part;
    if (p->usable == p->rows) {
        return ORIGAMI_OK;
    }
    analysis a = {.b = b, .part = p, .scratch = &scratch};
    NEW(&scratch, a.values, p->exprs.nodes.count);
    NEW(&scratch, a.decided, p->exprs.nodes.count);
    NEW(&scratch, a.read_by, p->exprs.nodes.count);
    NEW(&scratch, a.closing, p->columns.count);
    TRY(find_near_rows(&a, err));
    TRY(builder_review(b, (double)a.near.count * (double)row_cost(p),
                       "that no constraint reads a blind row", err));
    for (size_t i = 0; i < a.near.count; i++) {
        TRY(check_row(&a, a.near.items[i], err));
    }
    warn_of_closing_cells(&a);
    return ORIGAMI_OK;
}
