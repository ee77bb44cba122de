// In which round each column is committed, and each challenge drawn.
#include "base/mutant.h"
#include "circuit/builder_inner.h"

// Stands for the round across steps while that is unknown: it is past every real round.
enum { LATE = 1 << 24 };

static uint32_t later(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}

static uint32_t leaf_round(const part *p, const expr_node *node) {
    if (node->op == OP_CHALLENGE) {
        return p->challenges.items[node->a].round + 1;
    }
    return node->op == OP_CELL ? p->columns.items[node->a].round : 0;
}

static origami_status raise_round(const part *p, const expr *roots, size_t count, uint32_t *round,
                                  origami_error *err) {
    SCRATCH(scratch);
    walk w;
    TRY(walk_from(&p->exprs, roots, count, &scratch, &w, err));
    for (size_t i = 0; i < w.steps.count; i++) {
        *round = later(*round, leaf_round(p, &w.steps.items[i].node));
    }
    return ORIGAMI_OK;
}

origami_status part_round_of(const part *p, const expr *roots, size_t count, uint32_t *round,
                             origami_error *err) {
    *round = 0;
    return raise_round(p, roots, count, round, err);
}

// Goes through the declarations in their order, taking p->across_round as given.
static origami_status place_declarations(part *p, origami_error *err) {
    uint32_t committed = 0; // the latest round of a column so far
    uint32_t drawn = 0;     // the first round in which all challenges so far are known
    uint32_t earliest = 0;  // of the next challenge
    challenge *next = p->challenges.items;
    size_t left = p->challenges.count;
    for (size_t i = 0; i <= p->columns.count; i++) {
        for (; left > 0 && next->columns_above == i; left--, next++) {
            earliest = next->across ? p->across_round : earliest;
            next->round = next->across ? p->across_round : later(earliest, committed);
            drawn = later(drawn, next->round + 1);
        }
        if (i < p->columns.count) {
            column *c = &p->columns.items[i];
            c->round = c->kind == COLUMN_DEFERRED ? drawn : 0;
            if (c->kind == COLUMN_COMPUTED || c->kind == COLUMN_RECURRENCE) {
                TRY(raise_round(p, (expr[]){c->start, c->next}, 2, &c->round, err));
            }
            committed = later(committed, c->round);
        }
    }
    p->rounds = later(later(committed, p->across_round) + 1, drawn);
    return ORIGAMI_OK;
}

static origami_status follow_columns_above(builder *b, uint32_t *round, origami_error *err) {
    const part *p = b->part;
    size_t seen = 0;
    for (size_t i = 0; i < p->challenges.count; i++) {
        const challenge *x = &p->challenges.items[i];
        for (; x->across && seen < x->columns_above; seen++) {
            const column *c = &p->columns.items[seen];
            *round = later(*round, c->round);
            if (*round >= LATE) {
                b->place = b->notes.challenge_places.items[i];
                return FAIL(err, ORIGAMI_INVALID,
                            "challenge '%s' would have to follow '%s', which itself waits for a "
                            "challenge across steps. All of those are drawn at once: declare them "
                            "together",
                            x->name, c->name);
            }
        }
    }
    return ORIGAMI_OK;
}

// For each node, the first round in which all that it reads is known, challenges across steps
// aside.
static void find_node_rounds(const part *p, uint32_t *rounds) {
    for (expr e = 0; e < p->exprs.nodes.count; e++) {
        const expr_node *node = expr_at(&p->exprs, e);
        if (expr_operands(node) > 0) {
            rounds[e] = later(rounds[node->a], rounds[node->b]);
        } else if (node->op != OP_CHALLENGE || !p->challenges.items[node->a].across) {
            rounds[e] = leaf_round(p, node);
        }
    }
}

static origami_status follow_shuffled(builder *b, uint32_t *round, origami_error *err) {
    SCRATCH(scratch);
    const part *p = b->part;
    uint32_t *rounds;
    NEW(&scratch, rounds, p->exprs.nodes.count);
    find_node_rounds(p, rounds);
    for (size_t i = 0; i < p->shuffles.count; i++) {
        const shuffle *s = &p->shuffles.items[i];
        for (size_t place = 0; s->across && place < s->width; place++) {
            *round = later(*round, later(rounds[s->left[place]], rounds[s->right[place]]));
        }
        if (*round >= LATE) {
            b->place = b->notes.shuffle_places.items[i];
            return FAIL(
                err, ORIGAMI_INVALID,
                "shuffle '%s' is across steps, but reads a column or a challenge that waits "
                "for a challenge across steps. All of those are drawn at once, the "
                "shuffle's own too: it can read such a challenge only directly",
                s->name);
        }
    }
    return ORIGAMI_OK;
}

origami_status builder_assign_rounds(builder *b, origami_error *err) {
    part *p = b->part;
    uint32_t round = 0;
    if (b->circuit->across) {
        p->across_round = LATE;
        TRY(place_declarations(p, err));
        TRY(follow_columns_above(b, &round, err));
        TRY(follow_shuffled(b, &round, err));
    }
    p->across_round = MUTANT("across_round_zero") ? 0 : round;
    return place_declarations(p, err);
}

static bool is_in_second_pass(const part *p, const column *c) {
    return c->round > p->across_round;
}

// A column of the second pass that leaves through some entry of a chain. NULL if there is none.
typedef struct {
    const char *column, *part;
} late_exit;

// `late` is by chain and entry.
static origami_status note_late_exits(const part *p, late_exit **late, arena *owner,
                                      origami_error *err) {
    for (size_t i = 0; i < p->chains.count; i++) {
        const chain *c = &p->chains.items[i];
        if (!late[c->shared]) {
            NEW(owner, late[c->shared], c->count);
        }
        for (size_t k = 0; k < c->count; k++) {
            const column *leaving = &p->columns.items[c->leave[k].column];
            if (is_in_second_pass(p, leaving)) {
                late[c->shared][k] = (late_exit){leaving->name, p->name};
            }
        }
    }
    return ORIGAMI_OK;
}

static origami_status refuse_carry(const chain *c, const column *entered, late_exit source,
                                   origami_error *err) {
    error_set(err,
              "chain '%s' enters '%s', which is committed before the challenges across steps are "
              "drawn, but can bring a cell of '%s'",
              c->name, entered->name, source.column);
    if (source.part[0]) {
        error_append(err, " in circuit '%s'", source.part);
    }
    error_append(err, ", which is computed after them. Let the formula of the entered column read "
                      "such a challenge");
    return ORIGAMI_INVALID;
}

origami_status builder_check_carries(builder *b, origami_error *err) {
    SCRATCH(scratch);
    const origami_circuit *circuit = b->circuit;
    if (!circuit->across || !circuit->carries) {
        return ORIGAMI_OK;
    }
    late_exit **late;
    NEW(&scratch, late, circuit->chains);
    for (size_t i = 0; i < circuit->parts.count; i++) {
        TRY(note_late_exits(&circuit->parts.items[i], late, &scratch, err));
    }
    for (size_t i = 0; i < b->carries.count; i++) {
        const builder_carry *one = &b->carries.items[i];
        const part *p = &circuit->parts.items[one->part];
        const column *entered = &p->columns.items[one->column];
        const chain *c = &p->chains.items[entered->carried_chain];
        late_exit source = late[c->shared][entered->carried_place];
        if (source.column && !is_in_second_pass(p, entered)) {
            b->place = one->place;
            return refuse_carry(c, entered, source, err);
        }
    }
    return ORIGAMI_OK;
}
