// The verifier removes the blinding from the root's commitments, and opens the short ones:
//
//     each link's commitment = <values, G> + blind H,
//     the slack's commitment = e G_0 + blind H                  under compression.
//
// A false blinding factor gains nothing: it leaves a multiple of H, which no column commits to.
// See docs/protocol.md#the-final-proof.
#include "final/claim.h"
#include "fold/verifier.h"

static g1_affine without_blinding(const short_key *shorts, g1 commitment, fr blind) {
    g1_table_add(shorts->blinding, fr_neg(blind), &commitment);
    return g1_to_affine(&commitment);
}

static origami_status verify_links(const tree_root *x, const short_key *shorts, const claim *c,
                                   const fr *blinds, origami_error *err) {
    for (size_t i = 0; i < c->rel->links.count; i++) {
        const relation_link *link = &c->rel->links.items[i];
        size_t point = c->rel->committed + i;
        bool opens;
        TRY(short_opens(shorts, &x->commitments[point], c->link_values + link->offset, link->count,
                        blinds[point], &opens, err));
        REQUIRE(opens, "the steps' cells of '%s' are not the values that link them", link->name);
    }
    return ORIGAMI_OK;
}

origami_status claim_verify(const tree_root *x, const short_key *shorts, transcript *t,
                            arena *owner, claim *c, claim_commitments *commitments,
                            origami_error *err) {
    const instance_layout *layout = x->tree->layout;
    const relation *rel = layout->rel;
    fr *blinds, *links;
    NEW(owner, blinds, layout->points);
    NEW(owner, links, rel->link_values);
    NEW(owner, commitments->columns, rel->committed);
    *c = (claim){layout, rel, x->scalars, x->public_values, links, .e = FR_ZERO};
    TRY(transcript_receive_scalars(t, "blinds", blinds, layout->points, err));
    TRY(transcript_receive_scalars(t, "links", links, rel->link_values, err));
    TRY(verify_links(x, shorts, c, blinds, err));
    for (size_t i = 0; i < rel->committed; i++) {
        commitments->columns[i] = without_blinding(shorts, x->commitments[i], blinds[i]);
    }

    fr *slack_weights;
    fr blind;
    g1 slack;
    TRY(claim_combine_gates(c, t, owner, &slack_weights, err));
    TRY(tree_root_slack(x, slack_weights, &slack, err));
    TRY(transcript_receive_scalars(t, "slack blind", &blind, 1, err));
    if (!layout->compressed) {
        commitments->gate_sum = without_blinding(shorts, slack, blind);
        return ORIGAMI_OK;
    }
    bool opens;
    TRY(transcript_receive_scalars(t, "slack", &c->e, 1, err));
    TRY(short_opens(shorts, &slack, &c->e, 1, blind, &opens, err));
    REQUIRE(opens,
            "the gates do not hold, or a lookup or shuffle: the slack is not the one that was "
            "folded. `origami check` finds a false step in the traces");
    return ORIGAMI_OK;
}
