// Lists the polynomials of the succinct proof, and builds its identity: these constraints, combined
// with the powers of lambda, are 0 on every row.
//
//     F - E
//     T[1] - T - P E + tau                                      under compression
//     Z_(k+1) prod (v + gamma + beta sigma) - Z_k prod (v + gamma + beta label)
//     S[1] - S - L + total / n                                  with L from linear.c
// See docs/protocol.md#the-final-proof.
#include "final/argument.h"

#include <stdlib.h>

#include "relation/encoding.h"

// Generates the field's units, so its powers lie in distinct cosets of every domain.
enum { GENERATOR = 5 };

// The least degrees of the identity. A running sum's terms are a weight times a column. With copies
// in several columns, one degree more puts two of them in each product, which halves the products.
enum { LEAST_DEGREE = 2, LEAST_DEGREE_WITH_COPIES = 3 };

fr argument_label_shift(size_t k) {
    return fr_pow(fr_from_u64(GENERATOR), k);
}

fr argument_piece_shift(size_t k) {
    return argument_label_shift(k + 1);
}

static origami_status add_polys(argument *a, argument_polynomial_kind kind, size_t count,
                                uint32_t *first, origami_error *err) {
    *first = (uint32_t)a->polys.count;
    for (size_t i = 0; i < count; i++) {
        PUSH(a->owner, a->polys, (polynomial){.kind = kind});
    }
    return ORIGAMI_OK;
}

static origami_status add_columns(argument *a, origami_error *err) {
    const relation *rel = a->claim->rel;
    for (size_t i = 0; i < rel->columns.count; i++) {
        column_role role = rel->columns.items[i].role;
        // After a sumcheck nothing reads a map.
        bool opened = role == ROLE_MAP ? claim_commits_to_map(a->claim, i) : role != ROLE_PUBLIC;
        PUSH(a->owner, a->polys, (polynomial){.kind = opened ? POLY_OPENED : POLY_LISTED});
    }
    for (size_t i = 0; i < rel->publics.count; i++) {
        const relation_public *p = &rel->publics.items[i];
        if (p->column != ORIGAMI_NONE) {
            a->polys.items[p->column].dense = (fr *)a->claim->public_values + p->offset;
            a->polys.items[p->column].dense_count = p->count;
        }
    }
    return ORIGAMI_OK;
}

static origami_status add_query(argument *a, uint32_t poly, uint32_t rotation, origami_error *err) {
    if (a->polys.items[poly].kind == POLY_OPENED) {
        rotation &= (uint32_t)a->g->rows - 1;
        PUSH(a->owner, a->queries, (opening_claim){.polynomial = poly, .rotation = rotation});
    }
    return ORIGAMI_OK;
}

int argument_compare_queries(const void *first, const void *second) {
    const opening_claim *a = first;
    const opening_claim *b = second;
    uint64_t left = (uint64_t)a->polynomial << 32 | a->rotation;
    uint64_t right = (uint64_t)b->polynomial << 32 | b->rotation;
    return (left > right) - (left < right);
}

// Every polynomial is opened at z, and elsewhere only where a constraint reads it.
static origami_status list_queries(argument *a, const walk *constraints, origami_error *err) {
    for (uint32_t i = 0; i < a->polys.count; i++) {
        TRY(add_query(a, i, 0, err));
    }
    for (size_t i = 0; i < constraints->steps.count; i++) {
        const expr_node *node = &constraints->steps.items[i].node;
        if (expr_reads_column(node) && node->b != 0) {
            TRY(add_query(a, node->a, node->b, err));
        }
    }
    if (a->g->rows > 1) {
        if (a->claim->layout->compressed) {
            TRY(add_query(a, a->weighted_sum, 1, err));
        }
        if (a->products.count > 0) {
            TRY(add_query(a, a->products.first, 1, err));
        }
        TRY(add_query(a, a->running_sum, 1, err));
    }
    qsort(a->queries.items, a->queries.count, sizeof *a->queries.items, argument_compare_queries);
    return ORIGAMI_OK;
}

origami_status argument_init(argument *a, claim *c, arena *owner, origami_error *err) {
    SCRATCH(scratch);
    const relation *rel = c->rel;
    *a = (argument){.claim = c, .g = &c->exprs, .owner = owner};
    expr *roots;
    walk constraints;
    TRY(relation_roots(rel, &scratch, &roots, err));
    size_t root_count = c->evaluations ? 0 : rel->gates.count + rel->sums.count;
    TRY(walk_from(&rel->exprs, roots, root_count, &scratch, &constraints, err));

    // An identity of degree D has a quotient in D - 1 pieces, and room for D - 1 factors a product.
    size_t degree = rel->copied.count > 1 ? LEAST_DEGREE_WITH_COPIES : LEAST_DEGREE;
    for (size_t i = 0; i < constraints.steps.count; i++) {
        degree = max_size(degree, constraints.steps.items[i].node.column_degree);
    }
    a->sigmas.count = (uint32_t)rel->copied.count;
    a->pieces.count = (uint32_t)degree - 1;
    a->products.count = (a->sigmas.count + a->pieces.count - 1) / a->pieces.count;

    TRY(add_columns(a, err));
    TRY(add_polys(a, POLY_OPENED, a->sigmas.count, &a->sigmas.first, err));
    TRY(add_polys(a, POLY_OPENED, !c->layout->logarithmic && !c->is_plain, &a->gate_sum, err));
    TRY(add_polys(a, POLY_OPENED, c->layout->compressed, &a->weighted_sum, err));
    TRY(add_polys(a, POLY_OPENED, a->products.count, &a->products.first, err));
    TRY(add_polys(a, POLY_OPENED, 1, &a->running_sum, err));
    TRY(add_polys(a, POLY_OPENED, a->pieces.count, &a->pieces.first, err));
    TRY(add_polys(a, POLY_X, a->sigmas.count > 0, &a->x, err));
    TRY(add_polys(a, c->layout->logarithmic ? POLY_RATIOS : POLY_PERIODIC, c->layout->compressed,
                  &a->row_weights, err));
    return list_queries(a, &constraints, err);
}

origami_status argument_draw_copies(argument *a, transcript *t, origami_error *err) {
    const relation *rel = a->claim->rel;
    graph *g = a->g;
    fr beta, gamma;
    TRY(transcript_challenge(t, "beta", &beta, err));
    TRY(transcript_challenge(t, "gamma", &gamma, err));
    NEW(a->owner, a->above, a->products.count);
    NEW(a->owner, a->below, a->products.count);
    for (uint32_t k = 0; k < a->products.count; k++) {
        a->above[k] = a->below[k] = EXPR_ONE;
    }
    for (uint32_t i = 0; i < a->sigmas.count; i++) {
        size_t k = i / a->pieces.count;
        expr value = expr_add(g, relation_column_variable(rel, g, rel->copied.items[i]),
                              expr_constant(g, gamma));
        expr own = expr_mul(g, expr_constant(g, fr_mul(beta, argument_label_shift(i))),
                            expr_cell(g, a->x, 0));
        expr next = expr_mul(g, expr_constant(g, beta), expr_cell(g, a->sigmas.first + i, 0));
        a->above[k] = expr_mul(g, a->above[k], expr_add(g, value, own));
        a->below[k] = expr_mul(g, a->below[k], expr_add(g, value, next));
    }
    return graph_status(g, err);
}

// sum[1] - sum - terms + drift
static expr running_sum_constraint(graph *g, uint32_t sum, expr terms, fr drift) {
    expr gain = expr_sub(g, expr_cell(g, sum, 1), expr_cell(g, sum, 0));
    return expr_add(g, expr_sub(g, gain, terms), expr_constant(g, drift));
}

static void add_constraint(argument *a, expr lambda, expr constraint) {
    a->identity = expr_add(a->g, expr_mul(a->g, a->identity, lambda), constraint);
}

static void add_gate_constraints(argument *a, expr lambda) {
    graph *g = a->g;
    const instance_layout *layout = a->claim->layout;
    if (layout->logarithmic) {
        expr rest = expr_mul(g, expr_cell(g, a->row_weights, 0), expr_cell(g, a->weighted_sum, 1));
        a->identity =
            expr_sub(g, expr_add(g, a->claim->gate_sum, rest), expr_cell(g, a->weighted_sum, 0));
        return;
    }
    expr e = a->claim->is_plain ? EXPR_ZERO : expr_cell(g, a->gate_sum, 0);
    a->identity = expr_sub(g, a->claim->gate_sum, e);
    if (layout->compressed) {
        expr weighted = expr_mul(g, expr_cell(g, a->row_weights, 0), e);
        add_constraint(a, lambda, running_sum_constraint(g, a->weighted_sum, weighted, a->tau));
    }
}

origami_status argument_draw_identity(argument *a, transcript *t, origami_error *err) {
    graph *g = a->g;
    fr drawn;
    TRY(transcript_challenge(t, "lambda", &drawn, err));
    expr lambda = expr_constant(g, drawn);
    add_gate_constraints(a, lambda);
    for (uint32_t k = 0; k < a->products.count; k++) {
        uint32_t z = a->products.first + k;
        expr next =
            k + 1 < a->products.count ? expr_cell(g, z + 1, 0) : expr_cell(g, a->products.first, 1);
        expr before = expr_mul(g, expr_cell(g, z, 0), a->above[k]);
        add_constraint(a, lambda, expr_sub(g, expr_mul(g, next, a->below[k]), before));
    }
    fr drift = argument_row_mean(a, a->linear_total);
    add_constraint(a, lambda, running_sum_constraint(g, a->running_sum, a->linear_terms, drift));
    return graph_status(g, err);
}
