// The prover opens what the mask has made safe to open: the folded blinding factors, the links'
// values and, under compression, the slack e.
// See docs/protocol.md#the-final-proof.
#include "field/vector.h"
#include "final/claim.h"

origami_status claim_read_ties(const relaxed *masked, arena *owner, claim *c, origami_error *err) {
    const relation *rel = c->rel;
    bindings at = relaxed_bindings(masked);
    fr *publics, *links;
    NEW(owner, publics, rel->public_values);
    NEW(owner, links, rel->link_values);
    for (size_t i = 0; i < rel->publics.count; i++) {
        relation_public_values(rel, &at, &rel->publics.items[i],
                               publics + rel->publics.items[i].offset);
    }
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        relation_cell_values(rel, &at, link->cells, link->count, links + link->offset);
    }
    c->public_values = publics;
    c->link_values = links;
    return ORIGAMI_OK;
}

origami_status claim_prove(const instance_layout *layout, const relaxed *masked, transcript *t,
                           arena *owner, claim *c, fr **gate_sums, origami_error *err) {
    *c = (claim){.layout = layout, .rel = layout->rel, .scalars = masked->scalars};
    TRY(claim_read_ties(masked, owner, c, err));
    transcript_send_scalars(t, "blinds", masked->blinds, layout->points);
    transcript_send_scalars(t, "links", c->link_values, c->rel->link_values);

    fr *slack_weights;
    bindings at = relaxed_bindings(masked);
    TRY(claim_combine_gates(c, t, owner, &slack_weights, err));
    NEW_RAW(owner, *gate_sums, c->rel->rows);
    TRY(relation_evaluate_rows(&c->exprs, c->gate_sum, &at, *gate_sums, err));
    fr blind = vec_dot(slack_weights, masked->blinds + layout->points, layout->slacks);
    transcript_send_scalars(t, "slack blind", &blind, 1);
    if (layout->compressed) {
        c->e = claim_weigh_rows(c, *gate_sums);
        transcript_send_scalars(t, "slack", &c->e, 1);
    }
    return ORIGAMI_OK;
}
