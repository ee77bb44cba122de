// The prover's five rounds, with the challenges that follow each:
//
//     the maps, E, T and tau        beta, gamma
//     the products Z_k              alpha, rho
//     the running sum S             lambda
//     the quotient's pieces         z
//     the values at z               those of the opening
// See docs/protocol.md#the-final-proof.
#include <string.h>

#include "base/progress.h"
#include "commit/ramp.h"
#include "field/vector.h"
#include "final/quotient.h"
#include "final/succinct.h"
#include "fold/row_weights.h"
#include "poly/domain.h"

typedef struct {
    argument a;
    const commit_key *key;
    transcript *t;
    arena *owner;
    size_t rows;
    LIST(fr *) values; // of each polynomial, on the domain
} succinct_prover;

static void fill_known(const argument *a, const polynomial *p, size_t rows, fr *values) {
    const instance_layout *layout = a->claim->layout;
    if (p->kind == POLY_X) {
        vec_powers(values, FR_ONE, domain_root(rows), rows);
    }
    for (size_t row = 0; p->kind == POLY_PERIODIC && row < rows; row += layout->period) {
        memcpy(values + row, a->claim->scalars + layout->p, layout->period * sizeof(fr));
    }
    if (p->kind == POLY_RATIOS) {
        row_weights_fill_ratios(layout, a->claim->scalars + layout->beta, values);
    }
    for (size_t i = 0; i < p->sparse_rows.count; i++) {
        fr *value = &values[p->sparse_rows.items[i]];
        *value = fr_add(*value, p->sparse_values.items[i]);
    }
}

// Makes room for the polynomials that the argument has added, and fills the known ones.
static origami_status catch_up(succinct_prover *p, origami_error *err) {
    for (size_t i = p->values.count; i < p->a.polys.count; i++) {
        fr *values = p->a.polys.items[i].dense;
        if (!values) {
            NEW(p->owner, values, p->rows);
        }
        fill_known(&p->a, &p->a.polys.items[i], p->rows, values);
        PUSH(p->owner, p->values, values);
    }
    return ORIGAMI_OK;
}

static origami_status evaluate(const succinct_prover *p, expr e, fr *values, origami_error *err) {
    bindings at = claim_bindings(p->a.claim, (const fr *const *)p->values.items);
    return relation_evaluate_rows(p->a.g, e, &at, values, err);
}

static origami_status send_polys(const succinct_prover *p, const char *label,
                                 argument_poly_range polys, origami_error *err) {
    SCRATCH(scratch);
    g1 *commitments;
    NEW(&scratch, commitments, polys.count);
    for (size_t i = 0; i < polys.count; i++) {
        progress_report("Committing in the final proof", i, polys.count);
        TRY(ramp_commit(p->key, p->values.items[polys.first + i], &commitments[i], err));
    }
    transcript_send_points(p->t, label, commitments, polys.count);
    return ORIGAMI_OK;
}

void succinct_sum_in_place(fr *terms, size_t rows, fr drift) {
    fr sum = FR_ZERO;
    for (size_t row = 0; row < rows; row++) {
        fr term = terms[row];
        terms[row] = sum;
        sum = fr_add(sum, fr_sub(term, drift));
    }
}

static origami_status round_of_gates(succinct_prover *p, origami_error *err) {
    argument *a = &p->a;
    const relation *rel = a->claim->rel;
    for (uint32_t i = 0; i < rel->columns.count; i++) {
        if (claim_commits_to_map(a->claim, i)) {
            TRY(send_polys(p, "map", (argument_poly_range){i, 1}, err));
        }
    }
    if (a->claim->layout->logarithmic) {
        fr *sums = p->values.items[a->weighted_sum]; // F, so far
        const fr *ratios = p->values.items[a->row_weights];
        for (size_t row = p->rows - 1; row-- > 0;) {
            sums[row] = fr_add(sums[row], fr_mul(ratios[row], sums[row + 1]));
        }
        TRY(send_polys(p, "gate sums", (argument_poly_range){a->weighted_sum, 1}, err));
    } else if (a->claim->layout->compressed) {
        fr *sums = p->values.items[a->weighted_sum];
        vec_mul(sums, p->values.items[a->row_weights], p->values.items[a->gate_sum], p->rows);
        a->tau = argument_row_mean(a, vec_sum(sums, p->rows));
        succinct_sum_in_place(sums, p->rows, a->tau);
        TRY(send_polys(p, "gate sums", (argument_poly_range){a->gate_sum, 2}, err));
        transcript_send_scalars(p->t, "tau", &a->tau, 1);
    }
    return argument_draw_copies(a, p->t, err);
}

// Each product first holds its row's ratio times those of the products before it. The last of
// those is the factor by which the first product moves from row to row.
static origami_status fill_products(const succinct_prover *p, origami_error *err) {
    SCRATCH(scratch);
    const argument *a = &p->a;
    fr *const *products = p->values.items + a->products.first;
    fr *below;
    NEW_RAW(&scratch, below, p->rows);
    for (size_t k = 0; k < a->products.count; k++) {
        fr *ratio = products[(k + 1) % a->products.count];
        TRY(evaluate(p, a->above[k], ratio, err));
        TRY(evaluate(p, a->below[k], below, err));
        vec_inverse(below, below, p->rows);
        vec_mul(ratio, ratio, below, p->rows);
        if (k > 0) {
            vec_mul(ratio, ratio, products[k], p->rows);
        }
    }
    fr product = FR_ONE;
    for (size_t row = 0; row < p->rows; row++) {
        fr factor = products[0][row];
        products[0][row] = product;
        product = fr_mul(product, factor);
    }
    for (size_t k = 1; k < a->products.count; k++) {
        vec_mul(products[k], products[k], products[0], p->rows);
    }
    return ORIGAMI_OK;
}

static origami_status round_of_copies(succinct_prover *p, origami_error *err) {
    for (size_t k = 0; k < p->a.sigmas.count; k++) {
        TRY(succinct_permutation_column(p->a.claim->rel, k, p->values.items[p->a.sigmas.first + k],
                                        err));
    }
    if (p->a.products.count > 0) {
        TRY(fill_products(p, err));
    }
    TRY(send_polys(p, "products", p->a.products, err));
    TRY(argument_draw_linear(&p->a, p->t, err));
    return catch_up(p, err);
}

static origami_status round_of_linear_claims(succinct_prover *p, origami_error *err) {
    fr *sums = p->values.items[p->a.running_sum];
    TRY(evaluate(p, p->a.linear_terms, sums, err));
    succinct_sum_in_place(sums, p->rows, argument_row_mean(&p->a, p->a.linear_total));
    TRY(send_polys(p, "running sum", (argument_poly_range){p->a.running_sum, 1}, err));
    return argument_draw_identity(&p->a, p->t, err);
}

static origami_status round_of_quotient(succinct_prover *p, fr *z, origami_error *err) {
    TRY(quotient_fill(&p->a, p->values.items, err));
    for (size_t i = p->a.claim->rel->columns.count; i < p->values.count; i++) {
        if (p->a.polys.items[i].kind != POLY_OPENED) {
            arena_release(p->owner, p->values.items[i]);
        }
    }
    TRY(send_polys(p, "quotient", p->a.pieces, err));
    return transcript_challenge(p->t, "z", z, err);
}

static origami_status round_of_opening(succinct_prover *p, fr z, origami_error *err) {
    SCRATCH(scratch);
    opening_claim *queries = p->a.queries.items;
    size_t count = p->a.queries.count;
    fr *lagrange, *values;
    NEW_RAW(&scratch, lagrange, p->rows);
    NEW_RAW(&scratch, values, count);
    domain_lagrange(p->rows, z, lagrange);
    for (size_t i = 0; i < count; i++) {
        // f(z w^k) is the value at z of the column k rows on.
        const fr *rows = p->values.items[queries[i].polynomial];
        size_t k = queries[i].rotation;
        values[i] = queries[i].value = fr_add(vec_dot(lagrange, rows + k, p->rows - k),
                                              vec_dot(lagrange + p->rows - k, rows, k));
    }
    transcript_send_scalars(p->t, "values", values, count);
    arena_free(&scratch);
    return opening_prove(&(opening){p->rows, z, queries, count}, p->key,
                         (const fr *const *)p->values.items, p->owner, p->t, err);
}

origami_status succinct_prove(claim *c, relaxed *masked, fr *gate_sums, const commit_key *key,
                              transcript *t, origami_error *err) {
    SCRATCH(scratch);
    succinct_prover p = {.key = key, .t = t, .owner = &scratch, .rows = c->rel->rows};
    TRY(argument_init(&p.a, c, &scratch, err));
    for (size_t i = 0; i < c->rel->columns.count; i++) {
        PUSH(&scratch, p.values, masked->columns[i]);
    }
    p.a.polys.items[c->layout->logarithmic ? p.a.weighted_sum : p.a.gate_sum].dense = gate_sums;
    TRY(catch_up(&p, err));
    fr z;
    TRY(round_of_gates(&p, err));
    TRY(round_of_copies(&p, err));
    TRY(round_of_linear_claims(&p, err));
    TRY(round_of_quotient(&p, &z, err));
    return round_of_opening(&p, z, err);
}
