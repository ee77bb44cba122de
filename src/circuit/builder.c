// The life of a builder: starting parts, ending them, and handing the circuit over.
#include "circuit/builder_inner.h"

#include <string.h>

void circuit_free(origami_circuit *circuit) {
    if (circuit) {
        arena_free(&circuit->memory);
    }
}

void builder_free(builder *b) {
    circuit_free(b->circuit);
    arena_free(&b->notes.memory);
    arena_free(&b->memory);
    *b = (builder){0};
}

origami_status builder_keep_name(builder *b, const char **name, origami_error *err) {
    return arena_string(builder_memory(b), *name, strlen(*name), name, err);
}

origami_status builder_claim_name(builder *b, unsigned space, const char *name, const char *what,
                                  origami_error *err) {
    if (name[0] == '\0') {
        return FAIL(err, ORIGAMI_INVALID, "a %s needs a name", what);
    }
    if (name_find(&b->notes.names, name_in(space, name)) != ORIGAMI_NONE) {
        return FAIL(err, ORIGAMI_INVALID, "there is already a %s called '%s'", what, name);
    }
    return name_add(&b->notes.names, &b->notes.memory, name_in(space, name), 0, err);
}

origami_status builder_check_expr(const builder *b, expr e, origami_error *err) {
    const graph *g = &b->part->exprs;
    TRY(graph_status(g, err));
    if (e >= g->nodes.count) {
        return FAIL(err, ORIGAMI_INVALID, "there is no expression %u in this circuit", e);
    }
    if (g->nodes.count > MAX_NODES) {
        return FAIL(err, ORIGAMI_INVALID, "the expressions are past the limit of %d operations",
                    MAX_NODES);
    }
    return ORIGAMI_OK;
}

origami_status builder_review(builder *b, double operations, const char *what, origami_error *err) {
    b->reviewed += operations;
    if (b->reviewed > 0x1p33) {
        return FAIL(err, ORIGAMI_INVALID, "checking %s is past the limit of 2^33 operations", what);
    }
    return ORIGAMI_OK;
}

static bool is_declared(const part *p, const expr_node *node) {
    if (expr_reads_column(node)) {
        return node->a < p->columns.count &&
               (p->columns.items[node->a].kind == COLUMN_FIXED) == (node->op == OP_FIXED);
    }
    return node->op == OP_CHALLENGE ? node->a < p->challenges.count : node->op != OP_U;
}

static origami_status check_complete(builder *b, origami_error *err) {
    const part *p = b->part;
    TRY(builder_check_expr(b, EXPR_ONE, err));
    for (expr e = 0; e < p->exprs.nodes.count; e++) {
        if (!is_declared(p, expr_at(&p->exprs, e))) {
            return FAIL(err, ORIGAMI_INVALID, "expression %u reads something undeclared", e);
        }
    }
    for (size_t i = 0; i < p->columns.count; i++) {
        const column *c = &p->columns.items[i];
        if (c->kind == COLUMN_RECURRENCE && c->next == ORIGAMI_NONE) {
            b->place = b->notes.column_places.items[i];
            return FAIL(err, ORIGAMI_INVALID, "the recurrence '%s' was never given its formulas",
                        c->name);
        }
    }
    return ORIGAMI_OK;
}

static size_t filled_rows(const part *p, const column *c) {
    switch (c->kind) {
    case COLUMN_COMPUTED:
        return p->usable;
    case COLUMN_RECURRENCE:
        return part_recurrence_rows(p);
    case COLUMN_MAP:
        return c->map.rows;
    default:
        return p->trace_rows;
    }
}

static origami_status check_copied_cells(const part *p, origami_error *err) {
    if (p->columns.count * p->rows <= UINT32_MAX) {
        return ORIGAMI_OK;
    }
    SCRATCH(scratch);
    bool *is_copied;
    NEW(&scratch, is_copied, p->columns.count);
    for (size_t i = 0; i < p->copies.count; i++) {
        is_copied[p->copies.items[i].a.column] = is_copied[p->copies.items[i].b.column] = true;
    }
    size_t cells = 0;
    for (size_t i = 0; i < p->columns.count; i++) {
        cells += is_copied[i] ? p->rows : 0;
    }
    return cells > UINT32_MAX ? FAIL(err, ORIGAMI_INVALID,
                                     "the columns that copies touch have %zu cells, which is past "
                                     "the limit of 2^32 - 1",
                                     cells)
                              : ORIGAMI_OK;
}

static origami_status end_part(builder *b, origami_error *err) {
    part *p = b->part;
    TRY(check_complete(b, err));
    TRY(check_copied_cells(p, err));
    TRY(builder_assign_rounds(b, err));
    TRY(builder_check_unusable_cells(b, err));
    TRY(builder_check_constant_gates(b, err));
    TRY(builder_warn_of_unread_columns(b, err));
    p->live = p->trace_rows;
    for (size_t i = 0; i < p->columns.count; i++) {
        p->live = max_size(p->live, filled_rows(p, &p->columns.items[i]));
    }
    arena_free(&b->notes.memory);
    b->notes = (builder_part_notes){0};
    return ORIGAMI_OK;
}

origami_status builder_check_size(size_t rows, uint32_t blind, origami_error *err) {
    if (rows > MAX_ROWS) {
        return FAIL(err, ORIGAMI_INVALID, "%zu rows are past the limit of %d", rows, MAX_ROWS);
    }
    if (rows == 0 || (rows & (rows - 1)) != 0) {
        return FAIL(err, ORIGAMI_INVALID, "the number of rows must be a power of two, not %zu",
                    rows);
    }
    if (blind != ORIGAMI_NONE && blind >= rows - 1) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%u blind rows and the closing row leave none of the %zu rows usable", blind,
                    rows);
    }
    return ORIGAMI_OK;
}

static origami_status check_part_name(const builder *b, const char *name, origami_error *err) {
    if (name[0] == '\0' || b->part->name[0] == '\0') {
        return FAIL(err, ORIGAMI_INVALID, "each of several circuits needs a name");
    }
    if (name_find(&b->shared_names, name_in(NAMES_OF_PARTS, name)) != ORIGAMI_NONE) {
        return FAIL(err, ORIGAMI_INVALID, "there is already a circuit called '%s'", name);
    }
    if (b->circuit->parts.count == MAX_PARTS) {
        return FAIL(err, ORIGAMI_INVALID, "this is past the limit of %d circuits", MAX_PARTS);
    }
    return ORIGAMI_OK;
}

origami_status builder_part(builder *b, const char *name, size_t rows, uint32_t blind,
                            origami_error *err) {
    if (b->part) {
        size_t place = b->place;
        TRY(end_part(b, err));
        b->place = place;
        TRY(check_part_name(b, name, err));
    } else {
        arena memory = {0};
        NEW(&memory, b->circuit, 1);
        b->circuit->memory = memory;
    }
    TRY(builder_check_size(rows, blind, err));
    TRY(builder_keep_name(b, &name, err));
    TRY(name_add(&b->shared_names, &b->memory, name_in(NAMES_OF_PARTS, name), 0, err));
    size_t usable = blind == ORIGAMI_NONE ? rows : rows - blind - 1;
    PUSH(builder_memory(b), b->circuit->parts,
         (part){.name = name, .rows = rows, .usable = usable, .trace_rows = usable});
    b->part = &b->circuit->parts.items[b->circuit->parts.count - 1];
    graph_init(&b->part->exprs, builder_memory(b), rows);
    return graph_status(&b->part->exprs, err);
}

origami_status builder_trace_rows(builder *b, size_t trace_rows, origami_error *err) {
    if (trace_rows > b->part->usable) {
        return FAIL(err, ORIGAMI_INVALID, "a trace of %zu rows does not fit in %zu usable rows",
                    trace_rows, b->part->usable);
    }
    b->part->trace_rows = trace_rows;
    return ORIGAMI_OK;
}

void builder_signal_names(builder *b, const char *const *names) {
    b->part->signal_names = names;
}

// Code refers to its graph and its matrix, so it is made once nothing moves any more.
static origami_status compile_column(part *p, uint32_t number, arena *owner, origami_error *err) {
    column *c = &p->columns.items[number];
    switch (c->kind) {
    case COLUMN_COMPUTED:
        return formula_compile(&p->exprs, c->next, owner, &c->code, err);
    case COLUMN_RECURRENCE:
        return formula_compile_recurrence(&p->exprs, number, c->start, c->next, owner, &c->code,
                                          err);
    case COLUMN_MAP:
        return matrix_plan_new(&c->map, owner, &c->map_plan, err);
    default:
        return ORIGAMI_OK;
    }
}

origami_status builder_finish(builder *b, origami_circuit **circuit, origami_error *err) {
    *circuit = NULL;
    if (!b->part) {
        return FAIL(err, ORIGAMI_INVALID, "the circuit has no parts");
    }
    TRY(end_part(b, err));
    TRY(builder_check_carries(b, err));
    for (size_t i = 0; i < b->circuit->parts.count; i++) {
        part *p = &b->circuit->parts.items[i];
        for (uint32_t number = 0; number < p->columns.count; number++) {
            TRY(compile_column(p, number, builder_memory(b), err));
        }
    }
    *circuit = b->circuit;
    b->circuit = NULL;
    b->part = NULL;
    return ORIGAMI_OK;
}
