// Declaring columns and challenges.
#include "circuit/builder_inner.h"

expr builder_read(builder *b, origami_column number, int64_t rotation) {
    bool fixed = b->part->columns.items[number].kind == COLUMN_FIXED;
    return (fixed ? expr_fixed : expr_cell)(builder_graph(b), number, rotation);
}

static origami_status add_column(builder *b, column c, origami_column *number, origami_error *err) {
    part *p = b->part;
    if (p->columns.count == MAX_COLUMNS) {
        return FAIL(err, ORIGAMI_INVALID, "this is past the limit of %d columns", MAX_COLUMNS);
    }
    TRY(builder_keep_name(b, &c.name, err));
    TRY(builder_claim_name(b, NAMES_OF_COLUMNS, c.name, "column", err));
    if (c.kind == COLUMN_PUBLIC) {
        TRY(builder_claim_name(b, NAMES_OF_PUBLICS, c.name, "public value", err));
    }
    if (number) {
        *number = (origami_column)p->columns.count;
    }
    c.carried_chain = ORIGAMI_NONE;
    PUSH(builder_memory(b), p->columns, c);
    PUSH(&b->notes.memory, b->notes.column_places, b->place);
    return ORIGAMI_OK;
}

origami_status builder_fixed(builder *b, const char *name, fr **values, origami_column *number,
                             origami_error *err) {
    b->fixed_cells += b->part->rows;
    TRY(memory_require((double)b->fixed_cells * sizeof(fr), "holding the fixed columns", err));
    NEW(builder_memory(b), *values, b->part->rows);
    return add_column(b, (column){.name = name, .kind = COLUMN_FIXED, .values = *values}, number,
                      err);
}

origami_status builder_column(builder *b, const char *name, column_kind kind,
                              origami_column *number, origami_error *err) {
    expr next = kind == COLUMN_RECURRENCE ? ORIGAMI_NONE : EXPR_ZERO;
    return add_column(b, (column){.name = name, .kind = kind, .next = next}, number, err);
}

// A formula reads what is declared above its column. The `next` of a recurrence may also read the
// rows of its own column that are known by then.
static origami_status check_formula(builder *b, const char *name, origami_column self, expr value,
                                    bool is_next, origami_error *err) {
    SCRATCH(scratch);
    const part *p = b->part;
    walk w;
    TRY(builder_check_expr(b, value, err));
    TRY(walk_from(&p->exprs, &value, 1, &scratch, &w, err));
    b->formula_nodes += w.steps.count;
    if (b->formula_nodes > MAX_NODES) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the formulas of the computed columns are past the limit of %d operations: "
                    "make what they share a column",
                    MAX_NODES);
    }
    for (size_t i = 0; i < w.steps.count; i++) {
        const expr_node *node = &w.steps.items[i].node;
        if (expr_reads_column(node) && node->a == self) {
            if (!is_next || expr_rotation(&p->exprs, node) > 0) {
                return FAIL(err, ORIGAMI_INVALID,
                            "the formula of '%s' reads a cell of its own that is not yet computed: "
                            "after 'then' it can read this row, and less than half the rows back",
                            name);
            }
        } else if ((expr_reads_column(node) && node->a > self) ||
                   (node->op == OP_CHALLENGE &&
                    (node->a >= p->challenges.count ||
                     p->challenges.items[node->a].columns_above > self))) {
            return FAIL(err, ORIGAMI_INVALID,
                        "the formula of '%s' reads something that is declared below it", name);
        }
    }
    return ORIGAMI_OK;
}

origami_status builder_computed(builder *b, const char *name, expr value, origami_column *number,
                                origami_error *err) {
    TRY(check_formula(b, name, (origami_column)b->part->columns.count, value, false, err));
    return add_column(b, (column){.name = name, .kind = COLUMN_COMPUTED, .next = value}, number,
                      err);
}

origami_status builder_then(builder *b, origami_column recurrence, expr start, expr next,
                            origami_error *err) {
    column *c = recurrence < b->part->columns.count ? &b->part->columns.items[recurrence] : NULL;
    if (!c || c->kind != COLUMN_RECURRENCE || c->next != ORIGAMI_NONE) {
        return FAIL(err, ORIGAMI_INVALID, "column %u is no recurrence that lacks its formulas",
                    recurrence);
    }
    TRY(check_formula(b, c->name, recurrence, start, false, err));
    TRY(check_formula(b, c->name, recurrence, next, true, err));
    c->start = start;
    c->next = next;
    return ORIGAMI_OK;
}

static bool matrix_fits(const matrix *m, size_t rows) {
    if (m->rows > rows || m->variables == 0 || m->variables - 1 > rows || m->starts[0] != 0) {
        return false;
    }
    bool fits = true;
    for (size_t row = 0; row < m->rows; row++) {
        fits &= m->starts[row] <= m->starts[row + 1];
    }
    for (size_t term = 0; fits && term < m->starts[m->rows]; term++) {
        fits = m->term_variables[term] < m->variables;
    }
    return fits;
}

origami_status builder_map(builder *b, const char *name, matrix map, origami_column source,
                           origami_column *number, origami_error *err) {
    const part *p = b->part;
    if (p->usable < p->rows) {
        return FAIL(err, ORIGAMI_INVALID, "the map '%s' does not go with blind rows", name);
    }
    if (source >= p->columns.count || p->columns.items[source].kind != COLUMN_WITNESS) {
        return FAIL(err, ORIGAMI_INVALID, "the map '%s' must be of a witness column", name);
    }
    if (!matrix_fits(&map, p->rows)) {
        return FAIL(err, ORIGAMI_INVALID, "the matrix of '%s' does not fit the circuit", name);
    }
    return add_column(b, (column){.name = name, .kind = COLUMN_MAP, .map = map, .source = source},
                      number, err);
}

origami_status builder_challenge(builder *b, const char *name, bool across,
                                 origami_challenge *number, origami_error *err) {
    part *p = b->part;
    if (p->challenges.count == MAX_CHALLENGES) {
        return FAIL(err, ORIGAMI_INVALID, "this is past the limit of %d challenges",
                    MAX_CHALLENGES);
    }
    TRY(builder_keep_name(b, &name, err));
    if (across) {
        TRY(builder_claim_name(b, NAMES_OF_CHALLENGES, name, "challenge across steps", err));
        b->circuit->across = true;
    }
    if (number) {
        *number = (origami_challenge)p->challenges.count;
    }
    PUSH(builder_memory(b), p->challenges,
         (challenge){.name = name, .across = across, .columns_above = (uint32_t)p->columns.count});
    PUSH(&b->notes.memory, b->notes.challenge_places, b->place);
    return ORIGAMI_OK;
}
