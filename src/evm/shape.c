#include "evm/shape.h"

#include "gadget/points.h"
#include "gadget/rows.h"
#include "gadget/sheet.h"
#include "relation/lower.h"

// A graph holds its rotations modulo its rows.
static origami_status stretch_graph(relation *rel, size_t rows, arena *owner, origami_error *err) {
    SCRATCH(scratch);
    const graph from = rel->exprs;
    graph *g = &rel->exprs;
    expr *moved;
    NEW(&scratch, moved, from.nodes.count);
    graph_init(g, owner, rows);
    for (size_t i = 0; i < from.nodes.count; i++) {
        const expr_node *n = &from.nodes.items[i];
        moved[i] = n->op == OP_CONSTANT    ? expr_constant(g, from.constants.items[n->a])
                   : n->op == OP_FIXED     ? expr_fixed(g, n->a, expr_rotation(&from, n))
                   : n->op == OP_CELL      ? expr_cell(g, n->a, expr_rotation(&from, n))
                   : n->op == OP_CHALLENGE ? expr_challenge(g, n->a)
                   : n->op == OP_U         ? expr_u(g)
                                           : expr_apply(g, n->op, moved[n->a], moved[n->b]);
    }
    for (size_t i = 0; i < rel->gates.count; i++) {
        rel->gates.items[i].polynomial = moved[rel->gates.items[i].polynomial];
    }
    for (size_t i = 0; i < rel->sums.count; i++) {
        rel->sums.items[i].polynomial = moved[rel->sums.items[i].polynomial];
    }
    return graph_status(g, err);
}

// Leaves nothing that lies in the sample's circuit.
static origami_status stretch(relation *rel, size_t rows, size_t publics, arena *owner,
                              origami_error *err) {
    origami_cell *cells;
    NEW(owner, cells, publics);
    for (size_t i = 0; i < publics; i++) {
        cells[i] = sheet_cell(SHEET_SCALARS, i);
    }
    *rel->publics.items =
        (relation_public){"statement", .cells = cells, .column = ORIGAMI_NONE, .count = publics};
    for (relation_column *c = rel->columns.items; c < rel->columns.items + rel->columns.count;
         c++) {
        c->name = "";
        c->values = NULL;
    }
    for (size_t i = 0; i < rel->gates.count; i++) {
        rel->gates.items[i].name = "";
    }
    for (size_t i = 0; i < rel->sums.count; i++) {
        rel->sums.items[i].name = "";
    }
    rel->name = "";
    rel->rows = rows;
    rel->public_values = publics;
    rel->has_tables = false;
    return stretch_graph(rel, rows, owner, err);
}

origami_status evm_shape_new(size_t rows, size_t publics, arena *owner, relation_set *set,
                             origami_error *err) {
    SCRATCH(scratch);
    machine *m;
    TRY(machine_new(NULL, &scratch, &m, err));
    machine_term term = {multiplier_short(m, VAR_ONE), point_read(m)};
    point_sum(m, term.point, &term, 1);
    machine_publish(m, VAR_ONE);
    TRY(machine_status(m, err));

    machine_circuit sample;
    lowered_circuit lowered;
    TRY(machine_circuit_new(m, MACHINE_LEAST_ROWS, &sample, err));
    origami_status status =
        lower_circuit(sample.circuit, ORIGAMI_LOOKUP_LOGUP, owner, &lowered, err);
    *set = lowered.set;
    status = status == ORIGAMI_OK ? stretch(set->parts, rows, publics, owner, err) : status;
    circuit_free(sample.circuit);
    return status;
}
