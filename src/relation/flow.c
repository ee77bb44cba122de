// A challenge can affect only the columns that are committed after it. It flows into those that
// share a constraint with it, and from each of them into those that share a constraint with that.
// This reads constraints and not formulas, and only what every key holds, so that a key gives the
// answer that its circuit gives. For that reason all the copies count as one constraint.
// See docs/protocol.md#what-a-step-enters-with.
#include "relation/flow.h"

#include "expr/walk.h"
#include "relation/encoding.h"

// The columns and then the nodes of the constraints, in classes that constraints tie together.
typedef struct {
    const relation *rel;
    uint32_t round; // of the challenges in question
    const walk *nodes;
    uint32_t *parents; // ORIGAMI_NONE for what reads no column after `round`
} classes;

static uint32_t class_of(const classes *c, size_t item) {
    uint32_t at = c->parents[item];
    while (at != ORIGAMI_NONE && c->parents[at] != at) {
        at = c->parents[at] = c->parents[c->parents[at]];
    }
    return at;
}

// Puts `item` into the class of `other`, if that has one.
static void tie(classes *c, size_t item, size_t other) {
    uint32_t own = class_of(c, item), others = class_of(c, other);
    if (others != ORIGAMI_NONE) {
        c->parents[own == ORIGAMI_NONE ? item : own] = others;
    }
}

static size_t node_item(const classes *c, size_t place) {
    return c->rel->columns.count + place;
}

static void form_classes(classes *c) {
    const relation *rel = c->rel;
    for (uint32_t i = 0; i < rel->columns.count; i++) {
        c->parents[i] = rel->columns.items[i].round > c->round ? i : ORIGAMI_NONE;
    }
    for (size_t i = 0; i < c->nodes->steps.count; i++) {
        const expr_node *node = &c->nodes->steps.items[i].node;
        c->parents[node_item(c, i)] = ORIGAMI_NONE;
        if (node->op == OP_CELL) {
            tie(c, node_item(c, i), node->a);
        } else if (expr_operands(node) == 2) {
            tie(c, node_item(c, i), node_item(c, node->a));
            tie(c, node_item(c, i), node_item(c, node->b));
        }
    }
    origami_column before = ORIGAMI_NONE;
    for (size_t i = 0; i < rel->copied.count; i++) {
        origami_column copied = rel->copied.items[i];
        if (c->parents[copied] != ORIGAMI_NONE) {
            tie(c, copied, before == ORIGAMI_NONE ? copied : before);
            before = copied;
        }
    }
}

static bool is_step_challenge_of(const relation_challenge *x, uint32_t round) {
    return x->scope == SCOPE_STEP && x->round == round;
}

// Marks the classes that hold a cell of a chain.
static void mark_chains(const classes *c, bool *chained) {
    for (size_t i = 0; i < c->rel->links.count; i++) {
        const relation_link *link = &c->rel->links.items[i];
        for (size_t k = 0; link->kind != LINK_TALLY && k < link->count; k++) {
            uint32_t own = class_of(c, link->cells[k].column);
            if (own != ORIGAMI_NONE) {
                chained[own] = true;
            }
        }
    }
}

// Looks for a node that reads both a challenge of the round and a class with a cell of a chain.
static origami_status find_in_round(const relation *rel, const walk *nodes, uint32_t round,
                                    const relation_challenge **found, origami_error *err) {
    SCRATCH(scratch);
    classes c = {rel, round, nodes, NULL};
    bool *chained;
    const relation_challenge **reads;
    NEW(&scratch, c.parents, node_item(&c, nodes->steps.count));
    NEW(&scratch, chained, node_item(&c, nodes->steps.count));
    NEW(&scratch, reads, nodes->steps.count);
    form_classes(&c);
    mark_chains(&c, chained);
    for (size_t i = 0; i < nodes->steps.count && !*found; i++) {
        const expr_node *node = &nodes->steps.items[i].node;
        uint32_t own = class_of(&c, node_item(&c, i));
        if (expr_operands(node) == 2) {
            reads[i] = reads[node->a] ? reads[node->a] : reads[node->b];
        } else if (node->op == OP_CHALLENGE &&
                   is_step_challenge_of(&rel->challenges.items[node->a], round)) {
            reads[i] = &rel->challenges.items[node->a];
        }
        *found = own != ORIGAMI_NONE && chained[own] ? reads[i] : NULL;
    }
    return ORIGAMI_OK;
}

origami_status flow_into_chains(const relation *rel, const relation_challenge **found,
                                origami_error *err) {
    SCRATCH(scratch);
    size_t latest = 0; // of a cell of a chain
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        latest = max_size(latest, link->kind == LINK_TALLY ? 0 : relation_cells_round(rel, link));
    }
    *found = NULL;
    if (latest == 0) {
        return ORIGAMI_OK;
    }
    expr *roots;
    walk nodes;
    bool *draws; // by round
    TRY(relation_roots(rel, &scratch, &roots, err));
    TRY(walk_from(&rel->exprs, roots, rel->gates.count + rel->sums.count, &scratch, &nodes, err));
    NEW(&scratch, draws, rel->rounds);
    for (size_t i = 0; i < rel->challenges.count; i++) {
        draws[rel->challenges.items[i].round] |= rel->challenges.items[i].scope == SCOPE_STEP;
    }
    for (uint32_t round = 0; round < latest && !*found; round++) {
        TRY(draws[round] ? find_in_round(rel, &nodes, round, found, err) : ORIGAMI_OK);
    }
    return ORIGAMI_OK;
}
