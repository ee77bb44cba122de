// What can be said of a part before any trace is seen: gates that never hold, and unread columns.
#include "circuit/builder_inner.h"
#include "circuit/gates.h"
#include "circuit/rows.h"

enum { MOST_WARNINGS = 20, COMPILING = 512 }; // Compiling an operation is like that many rows.

static origami_status count_gate(builder *b, const gate *g, origami_error *err) {
    SCRATCH(scratch);
    walk w;
    TRY(walk_from(&b->part->exprs, (expr[]){g->left, g->right}, 2, &scratch, &w, err));
    return builder_review(b, (double)w.steps.count * (double)(row_set_size(g->rows) + COMPILING),
                          "the gates that read only constants", err);
}

origami_status builder_check_constant_gates(builder *b, origami_error *err) {
    SCRATCH(scratch);
    const part *p = b->part;
    LIST(uint32_t) constant = {0};
    for (uint32_t i = 0; i < p->gates.count; i++) {
        const gate *g = &p->gates.items[i];
        if (expr_at(&p->exprs, g->left)->degree + expr_at(&p->exprs, g->right)->degree == 0) {
            b->place = b->notes.gate_places.items[i];
            TRY(count_gate(b, g, err));
            PUSH(&scratch, constant, i);
        }
    }
    const fr **columns;
    NEW(&scratch, columns, p->columns.count);
    for (size_t i = 0; i < p->columns.count; i++) {
        columns[i] = p->columns.items[i].values;
    }
    bindings at = {columns, NULL, FR_ONE};
    const gate_plan *plan;
    gate_failure failure;
    TRY(gate_plan_new(p, constant.items, constant.count, &scratch, &plan, err));
    TRY(gate_plan_run(plan, &at, &failure, err));
    if (failure.gate == ORIGAMI_NONE) {
        return ORIGAMI_OK;
    }
    b->place = b->notes.gate_places.items[failure.gate];
    return FAIL(err, ORIGAMI_INVALID,
                "gate '%s' can never hold: it reads only constants, and fails on row %u",
                p->gates.items[failure.gate].name, failure.row);
}

static void mark_tuple(bool *reached, const expr *tuple, size_t width) {
    for (size_t i = 0; i < width; i++) {
        reached[tuple[i]] = true;
    }
}

static void mark_constraints(const part *p, bool *reached) {
    for (size_t i = 0; i < p->gates.count; i++) {
        mark_tuple(reached, (expr[]){p->gates.items[i].left, p->gates.items[i].right}, 2);
    }
    for (size_t i = 0; i < p->lookups.count; i++) {
        mark_tuple(reached, p->lookups.items[i].input, p->lookups.items[i].width);
        mark_tuple(reached, p->lookups.items[i].table, p->lookups.items[i].width);
    }
    for (size_t i = 0; i < p->shuffles.count; i++) {
        mark_tuple(reached, p->shuffles.items[i].left, p->shuffles.items[i].width);
        mark_tuple(reached, p->shuffles.items[i].right, p->shuffles.items[i].width);
    }
}

static origami_status find_read_columns(const part *p, bool *read, origami_error *err) {
    SCRATCH(scratch);
    bool *reached;
    NEW(&scratch, reached, p->exprs.nodes.count);
    mark_constraints(p, reached);
    for (expr e = (expr)p->exprs.nodes.count; e-- > 0;) {
        const expr_node *node = expr_at(&p->exprs, e);
        if (reached[e] && node->op == OP_CELL) {
            const column *c = &p->columns.items[node->a];
            read[c->kind == COLUMN_MAP ? c->source : node->a] = true;
        } else if (reached[e] && expr_operands(node) > 0) {
            reached[node->a] = reached[node->b] = true;
        }
    }
    for (size_t i = 0; i < p->copies.count; i++) {
        read[p->copies.items[i].a.column] = read[p->copies.items[i].b.column] = true;
    }
    return ORIGAMI_OK;
}

origami_status builder_warn_of_unread_columns(builder *b, origami_error *err) {
    SCRATCH(scratch);
    const part *p = b->part;
    bool *read;
    NEW(&scratch, read, p->columns.count);
    TRY(find_read_columns(p, read, err));
    size_t unread = 0;
    for (size_t i = 0; i < p->columns.count; i++) {
        const column *c = &p->columns.items[i];
        if (read[i] || c->kind == COLUMN_FIXED || c->kind == COLUMN_PUBLIC ||
            c->kind == COLUMN_MAP) {
            continue;
        }
        if (unread <= MOST_WARNINGS) {
            b->place = b->notes.column_places.items[i];
        }
        if (unread++ < MOST_WARNINGS) {
            warning(
                &b->warnings,
                "no gate, lookup, shuffle or copy reads the witness column '%s', so it can hold "
                "anything",
                c->name);
        }
    }
    if (unread > MOST_WARNINGS) {
        warning(&b->warnings, "nothing reads %zu more witness columns", unread - MOST_WARNINGS);
    }
    return ORIGAMI_OK;
}
