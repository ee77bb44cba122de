// What both sides compute of a claim: F = sum of c_i f_i, its weighted sum over the rows, and the
// list of cells that must equal public values or links.
// See docs/protocol.md#the-final-proof.
#include "final/claim.h"

#include "field/vector.h"

origami_status claim_combine_gates(claim *c, transcript *t, arena *owner, fr **slack_weights,
                                   origami_error *err) {
    const instance_layout *layout = c->layout;
    graph *g = &c->exprs;
    fr y = FR_ONE;
    if (!layout->compressed) {
        TRY(transcript_challenge(t, "y", &y, err));
    }
    NEW(owner, *slack_weights, layout->slacks);
    vec_powers(*slack_weights, FR_ONE, y, layout->slacks);
    TRY(graph_copy(g, owner, &c->rel->exprs, err));
    c->gate_sum = EXPR_ZERO;
    for (size_t i = 0; i < c->rel->gates.count; i++) {
        fr raise = fr_pow(c->scalars[SCALAR_U], layout->degree - relation_gate_degree(c->rel, i));
        fr weight =
            layout->compressed ? fr_mul(c->scalars[layout->w + i], raise) : (*slack_weights)[i];
        expr term = expr_mul(g, expr_constant(g, weight), c->rel->gates.items[i].polynomial);
        c->gate_sum = expr_add(g, c->gate_sum, term);
    }
    return graph_status(g, err);
}

fr claim_weigh_rows(const claim *c, const fr *gate_sums) {
    return layout_weigh_rows(c->layout, c->scalars + c->layout->p, gate_sums);
}

origami_status claim_each_tie(const claim *c, claim_tie_fn *visit, void *context,
                              origami_error *err) {
    for (size_t i = 0; i < c->rel->publics.count; i++) {
        const relation_public *p = &c->rel->publics.items[i];
        for (size_t k = 0; p->column == ORIGAMI_NONE && k < p->count; k++) {
            TRY(visit(context, p->cells[k], c->public_values[p->offset + k], err));
        }
    }
    for (size_t i = 0; i < c->rel->links.count; i++) {
        const relation_link *link = &c->rel->links.items[i];
        for (size_t k = 0; k < link->count; k++) {
            TRY(visit(context, link->cells[k], c->link_values[link->offset + k], err));
        }
    }
    return ORIGAMI_OK;
}
