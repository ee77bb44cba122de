// What the arguments are built from: added columns, challenges and gates, the compression of a
// tuple to t_0 + theta_1 t_1 + ..., and the grand product Z[1] below = Z above.
// See docs/protocol.md#lookups.
#include "relation/lowering.h"

#include "base/mutant.h"

#include <stdio.h>
#include <string.h>

static origami_status join_name(lowering *l, const char *owner, const char *role, const char **name,
                                origami_error *err) {
    char *text;
    size_t size = strlen(owner) + strlen(role) + 2;
    NEW(l->owner, text, size);
    (void)snprintf(text, size, "%s.%s", owner, role);
    *name = text;
    return ORIGAMI_OK;
}

static void reach_round(lowering *l, uint32_t round) {
    l->rel->rounds = (uint32_t)max_size(l->rel->rounds, round + 1);
}

origami_status lowering_add_column(lowering *l, const char *owner, const char *role, uint32_t round,
                                   origami_column *added, origami_error *err) {
    relation_column made = {.role = ROLE_COMMITTED, .round = round};
    TRY(join_name(l, owner, role, &made.name, err));
    *added = (origami_column)l->rel->columns.count;
    PUSH(l->owner, l->rel->columns, made);
    reach_round(l, round);
    l->recipes->live = min_size(l->from->usable + 1, l->from->rows);
    return ORIGAMI_OK;
}

origami_status lowering_add_challenge(lowering *l, const char *owner, const char *role,
                                      challenge_scope scope, uint32_t round, expr *added,
                                      origami_error *err) {
    relation_challenge made = {.scope = scope, .round = round};
    TRY(join_name(l, owner, role, &made.name, err));
    *added = expr_challenge(l->g, (uint32_t)l->rel->challenges.count);
    PUSH(l->owner, l->rel->challenges, made);
    reach_round(l, round);
    return ORIGAMI_OK;
}

origami_status lowering_add_gate(lowering *l, const char *owner, const char *role, expr rows,
                                 expr polynomial, origami_error *err) {
    relation_gate made = {owner, expr_mul(l->g, rows, polynomial)};
    if (role) {
        TRY(join_name(l, owner, role, &made.name, err));
    }
    PUSH(l->owner, l->rel->gates, made);
    return ORIGAMI_OK;
}

origami_status lowering_add_recipe(lowering *l, uint32_t round, recipe_fn *fill, void *data,
                                   origami_error *err) {
    PUSH(l->owner, l->recipes->all, (recipe){round, fill, data});
    return ORIGAMI_OK;
}

typedef struct {
    const formula *code;
    origami_column self;
    size_t count;
} recurrence;

static origami_status fill_recurrence(void *data, recipe_workspace *w, origami_error *err) {
    const recurrence *r = data;
    bindings at = recipe_bindings(w);
    return formula_fill(r->code, &at, r->count, NULL, w->columns[r->self], err);
}

origami_status lowering_add_recurrence(lowering *l, origami_column self, expr start, expr next,
                                       size_t count, origami_error *err) {
    recurrence *r;
    NEW(l->owner, r, 1);
    *r = (recurrence){.self = self, .count = count};
    TRY(formula_compile_recurrence(l->g, self, start, next, l->owner, &r->code, err));
    PUSH(l->owner, l->recipes->wide_commitments, count);
    return lowering_add_recipe(l, l->rel->columns.items[self].round, fill_recurrence, r, err);
}

origami_status lowering_add_compressor(lowering *l, const char *owner, challenge_scope scope,
                                       uint32_t round, size_t width, tuple_compressor *out,
                                       origami_error *err) {
    out->width = width;
    NEW(l->owner, out->thetas, width);
    for (size_t i = 1; i < width; i++) {
        char role[32];
        (void)snprintf(role, sizeof role, "theta%zu", i);
        TRY(lowering_add_challenge(l, owner, role, scope, round, &out->thetas[i], err));
    }
    return ORIGAMI_OK;
}

expr lowering_compress_tuple(lowering *l, const tuple_compressor *by, const expr *tuple) {
    expr sum = tuple[0];
    for (size_t i = 1; i < by->width; i++) {
        sum = expr_add(l->g, sum, expr_mul(l->g, by->thetas[i], tuple[i]));
    }
    return sum;
}

origami_status lowering_wait_for(lowering *l, const expr *a, const expr *b, size_t width,
                                 uint32_t *round, origami_error *err) {
    uint32_t first;
    uint32_t second;
    TRY(part_round_of(l->from, a, width, &first, err));
    TRY(part_round_of(l->from, b, width, &second, err));
    first = MUTANT("first_side_not_awaited") ? 0 : first;
    second = MUTANT("second_side_not_awaited") ? 0 : second;
    *round = (uint32_t)max_size(*round, max_size(first, second));
    return ORIGAMI_OK;
}

origami_status lowering_add_grand_product(lowering *l, const char *owner, const char *role,
                                          const char *gate_role, uint32_t round, expr above,
                                          expr below, expr *z, origami_error *err) {
    graph *g = l->g;
    origami_column self;
    expr usable;
    TRY(lowering_add_column(l, owner, role, round, &self, err));
    TRY(lowering_range_selector(l, 0, l->from->usable - 1, &usable, err));
    *z = expr_cell(g, self, 0);
    expr after = expr_mul(g, expr_cell(g, self, 1), below);
    TRY(lowering_add_gate(l, owner, gate_role, usable, expr_sub(g, after, expr_mul(g, *z, above)),
                          err));
    expr next = expr_mul(g, *z, expr_mul(g, above, expr_inverse(g, below)));
    return lowering_add_recurrence(l, self, EXPR_ONE, next, l->recipes->live, err);
}
