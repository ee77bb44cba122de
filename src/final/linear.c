// The linear claims of the succinct proof. Each is multiplied by the next power of alpha and added
// to one: over all rows, the sum of each polynomial times its weights is `linear_total`.
// See docs/protocol.md#the-final-proof.
#include "base/mutant.h"
#include "field/vector.h"
#include "final/argument.h"
#include "poly/domain.h"

typedef struct {
    argument *a;
    fr alpha;
    fr factor;             // of the claim at hand
    uint32_t test_weights; // the polynomial R, which columns are tested against
} combiner;

static void finish_claim(combiner *c, fr value) {
    c->a->linear_total = fr_add(c->a->linear_total, fr_mul(c->factor, value));
    c->factor = fr_mul(c->factor, c->alpha);
}

// The pointer is good until the next call.
static origami_status weights_of(argument *a, uint32_t poly, polynomial **weights,
                                 origami_error *err) {
    if (a->polys.items[poly].weights == 0) {
        const relation *rel = a->claim->rel;
        uint32_t added = (uint32_t)a->polys.count;
        PUSH(a->owner, a->polys, (polynomial){.kind = POLY_LISTED});
        a->polys.items[poly].weights = added;
        expr value = poly < rel->columns.count ? relation_column_variable(rel, a->g, poly)
                                               : expr_cell(a->g, poly, 0);
        a->linear_terms =
            expr_add(a->g, a->linear_terms, expr_mul(a->g, expr_cell(a->g, added, 0), value));
    }
    *weights = &a->polys.items[a->polys.items[poly].weights];
    return ORIGAMI_OK;
}

static origami_status weigh_cell(combiner *c, uint32_t poly, size_t row, fr weight,
                                 origami_error *err) {
    polynomial *weights;
    TRY(weights_of(c->a, poly, &weights, err));
    PUSH(c->a->owner, weights->sparse_rows, (uint32_t)row);
    PUSH(c->a->owner, weights->sparse_values, fr_mul(c->factor, weight));
    return ORIGAMI_OK;
}

static origami_status claim_cell(void *context, origami_cell cell, fr value, origami_error *err) {
    TRY(weigh_cell(context, cell.column, cell.row, FR_ONE, err));
    finish_claim(context, value);
    return ORIGAMI_OK;
}

// The sum of P E over the b-th m rows is T[(b + 1) m] - T[b m] + m tau. Weighted by q, these give
// e.
static origami_status claim_slack(combiner *c, origami_error *err) {
    const claim *of = c->a->claim;
    size_t period = of->layout->period;
    size_t count = of->rel->rows / period;
    const fr *q = of->scalars + of->layout->q;
    for (size_t b = 0; b < count; b++) {
        TRY(weigh_cell(c, c->a->weighted_sum, b * period, fr_sub(q[(b + count - 1) % count], q[b]),
                       err));
    }
    fr drift = fr_mul(fr_mul(fr_from_u64(period), c->a->tau), vec_sum(q, count));
    finish_claim(c, fr_sub(of->e, drift));
    return ORIGAMI_OK;
}

static origami_status dense_weights(argument *a, uint32_t poly, fr **dense, origami_error *err) {
    polynomial *weights;
    TRY(weights_of(a, poly, &weights, err));
    if (!weights->dense) {
        NEW(a->owner, weights->dense, a->g->rows);
        weights->dense_count = a->g->rows;
    }
    *dense = weights->dense;
    return ORIGAMI_OK;
}

// The weights that give a column's value at a point, as a multilinear polynomial.
static void fill_multilinear_weights(const fr *point, size_t rows, fr *weights) {
    const fr *bit = point + __builtin_ctzll(rows);
    weights[0] = FR_ONE;
    for (size_t done = 1; done < rows; done *= 2) {
        vec_scale(weights + done, weights, *--bit, done);
        vec_sub(weights, weights, weights + done, done);
    }
}

// R holds the powers of rho. Under recursion it is the Lagrange basis at rho, which a verifier can
// sum without going through the rows. After a sumcheck it evaluates at that one's point.
static origami_status add_test_weights(combiner *c, fr rho, origami_error *err) {
    argument *a = c->a;
    polynomial made = {.kind = POLY_LISTED, .dense_count = a->g->rows};
    NEW_RAW(a->owner, made.dense, a->g->rows);
    if (a->claim->evaluations) {
        fill_multilinear_weights(a->claim->evaluations->point, a->g->rows, made.dense);
    } else if (a->claim->layout->logarithmic) {
        domain_lagrange(a->g->rows, rho, made.dense);
    } else {
        vec_powers(made.dense, FR_ONE, rho, a->g->rows);
    }
    c->test_weights = (uint32_t)a->polys.count;
    PUSH(a->owner, a->polys, made);
    return ORIGAMI_OK;
}

// Adds R times a column, times `factor`, to the terms.
static void test_column(const combiner *c, uint32_t number, fr factor) {
    graph *g = c->a->g;
    bool is_fixed = c->a->claim->rel->columns.items[number].role == ROLE_FIXED;
    expr values = is_fixed ? expr_fixed(g, number, 0) : expr_cell(g, number, 0);
    expr tested = expr_mul(g, expr_cell(g, c->test_weights, 0), values);
    c->a->linear_terms =
        expr_add(g, c->a->linear_terms, expr_mul(g, expr_constant(g, factor), tested));
}

// Adds R M (u, source) to the claim at hand.
static origami_status test_matrix(combiner *c, uint32_t number, origami_error *err) {
    SCRATCH(scratch);
    const claim *of = c->a->claim;
    const relation_column *map = &of->rel->columns.items[number];
    fr *scaled, *on_source;
    fr on_u = FR_ZERO;
    NEW_RAW(&scratch, scaled, map->map.rows);
    TRY(dense_weights(c->a, map->source, &on_source, err));
    vec_scale(scaled, c->a->polys.items[c->test_weights].dense, c->factor, map->map.rows);
    matrix_add_transposed(&map->map, scaled, &on_u, on_source);
    c->a->linear_total = fr_sub(c->a->linear_total, fr_mul(on_u, of->scalars[SCALAR_U]));
    return ORIGAMI_OK;
}

// R M (u, source) - R map = 0.
static origami_status claim_maps(combiner *c, origami_error *err) {
    const relation *rel = c->a->claim->rel;
    for (uint32_t i = 0; i < rel->columns.count; i++) {
        if (rel->columns.items[i].role == ROLE_MAP) {
            test_column(c, i, fr_neg(c->factor));
            TRY(test_matrix(c, i, err));
            finish_claim(c, FR_ZERO);
        }
    }
    return ORIGAMI_OK;
}

// R column = its value, where a map stands for M (u, source).
static origami_status claim_evaluated(combiner *c, origami_error *err) {
    const claim *of = c->a->claim;
    for (size_t i = 0; i < of->evaluations->columns.count; i++) {
        origami_column number = of->evaluations->columns.items[i];
        bool is_map = of->rel->columns.items[number].role == ROLE_MAP;
        if (is_map && !MUTANT("map_evaluations_unchecked")) {
            TRY(test_matrix(c, number, err));
            finish_claim(c, of->evaluations->values[i]);
        } else if (!is_map && !MUTANT("other_evaluations_unchecked")) {
            test_column(c, number, c->factor);
            finish_claim(c, of->evaluations->values[i]);
        }
    }
    return ORIGAMI_OK;
}

origami_status argument_draw_linear(argument *a, transcript *t, origami_error *err) {
    const relation *rel = a->claim->rel;
    combiner c = {.a = a, .factor = FR_ONE};
    fr rho;
    TRY(transcript_challenge(t, "alpha", &c.alpha, err));
    TRY(transcript_challenge(t, "rho", &rho, err));
    if (a->claim->layout->logarithmic) {
        TRY(claim_cell(&c, (origami_cell){a->weighted_sum, 0}, a->claim->e, err));
    } else if (a->claim->layout->compressed) {
        TRY(claim_slack(&c, err));
    }
    if (a->products.count > 0) {
        TRY(claim_cell(&c, (origami_cell){a->products.first, 0}, FR_ONE, err));
    }
    TRY(claim_each_tie(a->claim, claim_cell, &c, err));
    for (size_t i = 0; i < rel->sums.count; i++) {
        expr terms = expr_mul(a->g, expr_constant(a->g, c.factor), rel->sums.items[i].polynomial);
        a->linear_terms = expr_add(a->g, a->linear_terms, terms);
        finish_claim(&c, FR_ZERO);
    }
    if (rel->has_maps) {
        TRY(add_test_weights(&c, rho, err));
        TRY(a->claim->evaluations ? claim_evaluated(&c, err) : claim_maps(&c, err));
    }
    return graph_status(a->g, err);
}
