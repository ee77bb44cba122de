// Lowers each part of a circuit. Its columns and challenges keep their numbers. A gate becomes its
// rows' selector times (left - right), a chain becomes two links, and lookups and shuffles add
// their arguments. Last, each term gets the power of u that makes its polynomial homogeneous.
//
// The rounds that are given here decide what each challenge binds.
// See docs/protocol.md#relations.
#include "relation/encoding.h"
#include "relation/entering.h"
#include "relation/lowering.h"

static column_role role_of(column_kind kind) {
    switch (kind) {
    case COLUMN_FIXED:
        return ROLE_FIXED;
    case COLUMN_PUBLIC:
        return ROLE_PUBLIC;
    case COLUMN_MAP:
        return ROLE_MAP;
    default:
        return ROLE_COMMITTED;
    }
}

static origami_status take_variables(lowering *l, origami_error *err) {
    const part *from = l->from;
    for (size_t i = 0; i < from->columns.count; i++) {
        const column *c = &from->columns.items[i];
        relation_column made = {
            .name = c->name,
            .role = role_of(c->kind),
            .round = c->round,
            .source = c->kind == COLUMN_MAP ? c->source : 0,
            .values = c->values,
            .map = c->map,
            .map_plan = c->map_plan,
        };
        PUSH(l->owner, l->rel->columns, made);
    }
    for (size_t i = 0; i < from->challenges.count; i++) {
        const challenge *c = &from->challenges.items[i];
        challenge_scope scope = c->across ? SCOPE_RUN : SCOPE_STEP;
        PUSH(l->owner, l->rel->challenges, (relation_challenge){c->name, scope, c->round});
    }
    return ORIGAMI_OK;
}

static origami_status take_gates(lowering *l, origami_error *err) {
    for (size_t i = 0; i < l->from->gates.count; i++) {
        const gate *one = &l->from->gates.items[i];
        expr polynomial = expr_sub(l->g, one->left, one->right);
        TRY(graph_status(l->g, err));
        if (expr_at(l->g, polynomial)->degree > 0) {
            row_selector rows;
            TRY(lowering_selector(l, one->rows, &rows, err));
            TRY(lowering_add_gate(l, one->name, NULL, rows.column, polynomial, err));
        }
    }
    return ORIGAMI_OK;
}

static uint32_t latest_round(const part *from, const origami_cell *cells, size_t count) {
    size_t round = 0;
    for (size_t i = 0; i < count; i++) {
        round = max_size(round, from->columns.items[cells[i].column].round);
    }
    return (uint32_t)round;
}

static origami_status take_publics(lowering *l, origami_error *err) {
    const part *from = l->from;
    for (origami_column i = 0; i < from->columns.count; i++) {
        const column *c = &from->columns.items[i];
        if (c->kind == COLUMN_PUBLIC) {
            relation_public made = {.name = c->name, .column = i, .count = from->usable};
            PUSH(l->owner, l->rel->publics, made);
        }
    }
    for (size_t i = 0; i < from->publics.count; i++) {
        const public_cells *p = &from->publics.items[i];
        relation_public made = {
            .name = p->name,
            .round = latest_round(from, p->cells, p->count),
            .cells = p->cells,
            .column = ORIGAMI_NONE,
            .count = p->count,
        };
        PUSH(l->owner, l->rel->publics, made);
    }
    return ORIGAMI_OK;
}

// The entering links get their rounds from entering.c. Where there are two passes, one may have to
// wait for the second, so that pass has at least one round.
static origami_status take_chains(lowering *l, bool across, origami_error *err) {
    const part *from = l->from;
    for (size_t i = 0; i < from->chains.count; i++) {
        const chain *c = &from->chains.items[i];
        relation_link enter = {
            .name = c->name, .kind = LINK_ENTER, .cells = c->enter, .count = c->count};
        relation_link leave = {
            .name = c->name, .kind = LINK_LEAVE, .cells = c->leave, .count = c->count};
        leave.round = latest_round(from, c->leave, c->count);
        l->rel->rounds = (uint32_t)max_size(l->rel->rounds, across ? from->across_round + 2 : 0);
        PUSH(l->owner, l->rel->links, enter);
        PUSH(l->owner, l->rel->links, leave);
    }
    return ORIGAMI_OK;
}

static origami_status homogenize(relation *rel, origami_error *err) {
    SCRATCH(scratch);
    expr *roots;
    TRY(relation_roots(rel, &scratch, &roots, err));
    TRY(expr_homogenize(&rel->exprs, roots, rel->gates.count + rel->sums.count, err));
    for (size_t i = 0; i < rel->gates.count; i++) {
        rel->gates.items[i].polynomial = *roots++;
    }
    for (size_t i = 0; i < rel->sums.count; i++) {
        rel->sums.items[i].polynomial = *roots++;
    }
    return ORIGAMI_OK;
}

static origami_status lower_part(lowering *l, origami_lookup argument, bool across,
                                 origami_error *err) {
    const part *from = l->from;
    *l->rel = (relation){
        .name = from->name,
        .rows = from->rows,
        .rounds = (uint32_t)max_size(from->rounds, from->across_round + 1),
        .across_round = from->across_round,
        .has_tables = true,
    };
    l->recipes->live = max_size(from->live, 1);
    TRY(graph_copy(l->g, l->owner, &from->exprs, err));
    TRY(take_variables(l, err));
    TRY(take_gates(l, err));
    TRY(take_publics(l, err));
    TRY(lower_copied_columns(l, err));
    TRY(take_chains(l, across, err));
    TRY(argument == ORIGAMI_LOOKUP_HALO2 ? lower_lookups_halo2(l, err)
                                         : lower_lookups_logup(l, err));
    TRY(lower_shuffles(l, err));
    return homogenize(l->rel, err);
}

origami_status lower_circuit(const origami_circuit *circuit, origami_lookup argument, arena *owner,
                             lowered_circuit *out, origami_error *err) {
    *out = (lowered_circuit){.set = {.count = circuit->parts.count, .across = circuit->across}};
    NEW(owner, out->set.parts, out->set.count);
    NEW(owner, out->recipe_lists, out->set.count);
    for (size_t i = 0; i < out->set.count; i++) {
        lowering l = {
            .from = &circuit->parts.items[i],
            .rel = &out->set.parts[i],
            .g = &out->set.parts[i].exprs,
            .recipes = &out->recipe_lists[i],
            .owner = owner,
        };
        TRY(lower_part(&l, argument, circuit->across, err));
    }
    TRY(relation_set_number(&out->set, owner, err));
    return entering_place_links(&out->set, true, err);
}

origami_status lower_finish(const origami_circuit *circuit, arena *owner, lowered_circuit *out,
                            origami_error *err) {
    for (size_t i = 0; i < out->set.count; i++) {
        TRY(lower_copies(&circuit->parts.items[i], owner, &out->set.parts[i], err));
    }
    return relation_set_digest(&out->set, err);
}

bool circuit_has_lookups(const origami_circuit *circuit) {
    for (size_t i = 0; i < circuit->parts.count; i++) {
        if (circuit->parts.items[i].lookups.count > 0) {
            return true;
        }
    }
    return false;
}
