// A step enters with the commitment that the one before leaves with. So its link can be hashed in
// round 0, unless there are two passes and that commitment does not exist before the second.
// See docs/protocol.md#what-a-step-enters-with.
#include "relation/entering.h"

#include "base/mutant.h"
#include "relation/encoding.h"
#include "relation/flow.h"

// By chain: does some part leave it with a value of the second pass?
static origami_status find_second_pass_chains(const relation_set *set, arena *owner, bool **late,
                                              origami_error *err) {
    NEW(owner, *late, set->chains.count);
    for (const relation *rel = set->parts; set->across && rel < set->parts + set->count; rel++) {
        for (size_t i = 0; i < rel->links.count; i++) {
            const relation_link *link = &rel->links.items[i];
            if (link->kind == LINK_LEAVE && link->round > rel->across_round) {
                (*late)[link->shared] = true;
            }
        }
    }
    return ORIGAMI_OK;
}

// Either the link or the columns of its cells may bind the values.
static bool escapes(const relation *rel, const relation_link *link, const relation_challenge *x) {
    return x && link->kind == LINK_ENTER && link->round > x->round &&
           relation_cells_round(rel, link) > x->round;
}

// With `x` NULL, every link is late.
static void place_in_part(relation *rel, bool across, const relation_challenge *x,
                          const bool *second_pass_chains) {
    uint32_t second_pass = across ? rel->across_round + 1 : 0;
    for (size_t i = 0; i < rel->links.count; i++) {
        relation_link *link = &rel->links.items[i];
        if (link->kind == LINK_ENTER) {
            link->round = (uint32_t)max_size(relation_cells_round(rel, link), second_pass);
        }
        if (escapes(rel, link, x) && x->round >= second_pass) {
            link->round = second_pass;
        } else if (escapes(rel, link, x) && !second_pass_chains[link->shared]) {
            link->round = 0;
        }
    }
}

origami_status entering_place_links(relation_set *set, bool early, origami_error *err) {
    SCRATCH(scratch);
    bool *second_pass_chains;
    TRY(find_second_pass_chains(set, &scratch, &second_pass_chains, err));
    for (size_t i = 0; i < set->count; i++) {
        const relation_challenge *x = NULL;
        if (early && !MUTANT("entering_link_late")) {
            TRY(flow_into_chains(&set->parts[i], &x, err));
        }
        place_in_part(&set->parts[i], set->across, x, second_pass_chains);
    }
    return ORIGAMI_OK;
}

static origami_status place_and_digest(relation_set *set, bool early, origami_error *err) {
    SCRATCH_WRITER(shape);
    TRY(entering_place_links(set, early, err));
    TRY(relation_write_shape(&shape, set, err));
    set->digest = digest_of(shape.data, shape.size);
    return ORIGAMI_OK;
}

origami_status entering_other_form(const relation_set *set, arena *owner, relation_set *other,
                                   origami_error *err) {
    relation_set made = *set;
    NEW(owner, made.parts, set->count);
    for (size_t i = 0; i < set->count; i++) {
        relation *rel = &made.parts[i];
        *rel = set->parts[i];
        NEW(owner, rel->links.items, rel->links.count);
        for (size_t k = 0; k < rel->links.count; k++) {
            rel->links.items[k] = set->parts[i].links.items[k];
        }
    }
    TRY(place_and_digest(&made, true, err));
    if (digest_equal(&made.digest, &set->digest)) {
        TRY(place_and_digest(&made, false, err));
    }
    *other = made;
    return ORIGAMI_OK;
}

static origami_status refuse(const relation *rel, const relation_challenge *x,
                             const char *chain_name, const char *cause, origami_error *err) {
    error_set(err, "the challenge '%s'", x->name);
    if (rel->name[0]) {
        error_append(err, " of circuit '%s'", rel->name);
    }
    error_append(
        err,
        " flows into a chain, but does not bind what the chain '%s' brings into its step, "
        "so a cheat can choose false steps whose terms cancel. %s, or accept the risk with "
        "--allow-unbound-chains",
        chain_name, cause);
    return ORIGAMI_INVALID;
}

static origami_status check_own_chains(const relation_set *set, const relation *rel,
                                       const relation_challenge *x, const bool *second_pass_chains,
                                       origami_error *err) {
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        if (escapes(rel, link, x)) {
            bool must_wait =
                set->across && x->round <= rel->across_round && second_pass_chains[link->shared];
            return refuse(rel, x, link->name,
                          must_wait ? "That chain carries a value of the second pass, and the "
                                      "challenge is drawn in the first. Make it one across steps"
                                    : "The steps were folded as in Origami 1.0.0. Fold them anew",
                          err);
        }
    }
    return ORIGAMI_OK;
}

// A chain of `other` that is not among `own`, if `other` also has one that is. Or NULL.
static const relation_link *chain_beside(const relation *other, const bool *own) {
    const relation_link *lacked = NULL;
    bool meets = false;
    for (size_t i = 0; i < other->links.count; i++) {
        const relation_link *link = &other->links.items[i];
        if (link->kind == LINK_ENTER) {
            meets |= own[link->shared];
            lacked = own[link->shared] ? lacked : link;
        }
    }
    return meets ? lacked : NULL;
}

// A chain that a step lacks passes it by, unbound. Another part could keep the sum in that one.
static origami_status check_passing_chains(const relation_set *set, const relation *rel,
                                           const relation_challenge *x, origami_error *err) {
    SCRATCH(scratch);
    bool *own;
    NEW(&scratch, own, set->chains.count);
    for (size_t i = 0; i < rel->links.count; i++) {
        if (rel->links.items[i].kind == LINK_ENTER) {
            own[rel->links.items[i].shared] = true;
        }
    }
    for (size_t i = 0; i < set->count; i++) {
        const relation_link *lacked = chain_beside(&set->parts[i], own);
        if (lacked) {
            return refuse(rel, x, lacked->name,
                          "Its circuit lacks that chain. Add it there, from some cells to the same "
                          "cells",
                          err);
        }
    }
    return ORIGAMI_OK;
}

origami_status entering_check(const relation_set *set, origami_error *err) {
    SCRATCH(scratch);
    bool *second_pass_chains;
    TRY(find_second_pass_chains(set, &scratch, &second_pass_chains, err));
    for (const relation *rel = set->parts; rel < set->parts + set->count; rel++) {
        const relation_challenge *x;
        TRY(flow_into_chains(rel, &x, err));
        if (x) {
            TRY(check_own_chains(set, rel, x, second_pass_chains, err));
            TRY(check_passing_chains(set, rel, x, err));
        }
    }
    return ORIGAMI_OK;
}
