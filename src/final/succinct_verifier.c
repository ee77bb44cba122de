// Receives the rounds that succinct_prover.c lists, and checks
//
//     identity(z) = (z^n - 1) t(z).
//
// The verifier evaluates the known polynomials itself. One opening shows the values of the others.
// See docs/protocol.md#the-final-proof.
#include <stdlib.h>

#include "field/vector.h"
#include "final/quotient.h"
#include "final/succinct.h"
#include "poly/domain.h"

typedef struct {
    argument a;
    transcript *t;
    arena *owner;
    size_t rows;
    g1_affine *commitments; // by polynomial
    fr z;
    fr *lagrange; // at z, once a dense polynomial has needed it
} succinct_verifier;

static void take_commitments(const succinct_verifier *v, const claim_commitments *folded,
                             const g1_affine *preprocessed) {
    const relation *rel = v->a.claim->rel;
    for (size_t i = 0; i < rel->columns.count; i++) {
        const relation_column *c = &rel->columns.items[i];
        if (c->role == ROLE_FIXED) {
            v->commitments[i] = *preprocessed++;
        } else if (c->role == ROLE_COMMITTED) {
            v->commitments[i] = folded->columns[c->slot];
        }
    }
    for (size_t k = 0; k < v->a.sigmas.count; k++) {
        v->commitments[v->a.sigmas.first + k] = *preprocessed++;
    }
    if (!v->a.claim->layout->compressed && !v->a.claim->is_plain) {
        v->commitments[v->a.gate_sum] = folded->gate_sum;
    }
}

static origami_status receive_polys(const succinct_verifier *v, const char *label,
                                    argument_poly_range polys, origami_error *err) {
    return transcript_receive_points(v->t, label, v->commitments + polys.first, polys.count, err);
}

static origami_status receive_rounds(succinct_verifier *v, origami_error *err) {
    argument *a = &v->a;
    const relation *rel = a->claim->rel;
    for (uint32_t i = 0; i < rel->columns.count; i++) {
        if (claim_commits_to_map(a->claim, i)) {
            TRY(receive_polys(v, "map", (argument_poly_range){i, 1}, err));
        }
    }
    if (a->claim->layout->compressed) {
        TRY(receive_polys(v, "gate sums", (argument_poly_range){a->gate_sum, 2}, err));
        TRY(transcript_receive_scalars(v->t, "tau", &a->tau, 1, err));
    }
    TRY(argument_draw_copies(a, v->t, err));
    TRY(receive_polys(v, "products", a->products, err));
    TRY(argument_draw_linear(a, v->t, err));
    TRY(receive_polys(v, "running sum", (argument_poly_range){a->running_sum, 1}, err));
    TRY(argument_draw_identity(a, v->t, err));
    TRY(receive_polys(v, "quotient", a->pieces, err));
    TRY(transcript_challenge(v->t, "z", &v->z, err));

    fr *values;
    NEW(v->owner, values, a->queries.count);
    TRY(transcript_receive_scalars(v->t, "values", values, a->queries.count, err));
    for (size_t i = 0; i < a->queries.count; i++) {
        a->queries.items[i].value = values[i];
    }
    return ORIGAMI_OK;
}

// Only public columns are rotated, and only weights are sparse.
static origami_status evaluate_listed(succinct_verifier *v, const polynomial *p, size_t rotation,
                                      fr *value, origami_error *err) {
    SCRATCH(scratch);
    fr *lagrange;
    NEW_RAW(&scratch, lagrange, p->sparse_rows.count);
    domain_lagrange_at(v->rows, v->z, p->sparse_rows.items, p->sparse_rows.count, lagrange);
    *value = vec_dot(lagrange, p->sparse_values.items, p->sparse_rows.count);
    if (p->dense_count == 0) {
        return ORIGAMI_OK;
    }
    if (!v->lagrange) {
        NEW_RAW(v->owner, v->lagrange, v->rows);
        domain_lagrange(v->rows, v->z, v->lagrange);
    }
    // Row j counts as row j - rotation.
    size_t wrapped = min_size(rotation, p->dense_count);
    *value = fr_add(*value, vec_dot(v->lagrange + v->rows - rotation, p->dense, wrapped));
    *value = fr_add(*value, vec_dot(v->lagrange, p->dense + wrapped, p->dense_count - wrapped));
    return ORIGAMI_OK;
}

// With m weights repeated n / m times, it is their own polynomial at X^(n / m).
static origami_status evaluate_periodic(const succinct_verifier *v, fr *value, origami_error *err) {
    const claim *c = v->a.claim;
    size_t period = c->layout->period;
    fr *lagrange;
    NEW_RAW(v->owner, lagrange, period);
    domain_lagrange(period, fr_pow(v->z, v->rows / period), lagrange);
    *value = vec_dot(lagrange, c->scalars + c->layout->p, period);
    return ORIGAMI_OK;
}

static const opening_claim *find_query(const argument *a, uint32_t poly, uint32_t rotation) {
    opening_claim wanted = {.polynomial = poly, .rotation = rotation};
    return bsearch(&wanted, a->queries.items, a->queries.count, sizeof wanted,
                   argument_compare_queries);
}

static origami_status evaluate_leaf(succinct_verifier *v, const expr_node *leaf, fr *value,
                                    origami_error *err) {
    const polynomial *p = &v->a.polys.items[leaf->a];
    switch (p->kind) {
    case POLY_LISTED:
        return evaluate_listed(v, p, leaf->b, value, err);
    case POLY_PERIODIC:
        return evaluate_periodic(v, value, err);
    case POLY_X:
        *value = v->rows > 1 ? v->z : FR_ONE; // Like any column, it has a degree below the rows.
        return ORIGAMI_OK;
    default:
        *value = find_query(&v->a, leaf->a, leaf->b)->value;
        return ORIGAMI_OK;
    }
}

static origami_status verify_identity(succinct_verifier *v, origami_error *err) {
    const argument *a = &v->a;
    bindings at = claim_bindings(a->claim, NULL);
    walk w;
    fr *values, *pieces;
    TRY(walk_from(a->g, &a->identity, 1, v->owner, &w, err));
    NEW(v->owner, values, w.steps.count);
    NEW(v->owner, pieces, a->pieces.count);
    for (size_t i = 0; i < w.steps.count; i++) {
        const expr_node *node = &w.steps.items[i].node;
        if (expr_reads_column(node)) {
            TRY(evaluate_leaf(v, node, &values[i], err));
        } else {
            values[i] = expr_node_value(a->g, node, &at, 0, values);
        }
    }
    for (uint32_t k = 0; k < a->pieces.count; k++) {
        pieces[k] = find_query(a, a->pieces.first + k, 0)->value;
    }
    fr vanishing = fr_sub(fr_pow(v->z, v->rows), FR_ONE);
    REQUIRE(fr_equal(values[w.steps.count - 1], fr_mul(vanishing, quotient_at(a, v->z, pieces))),
            "the constraints do not hold: their identity is not a multiple of X^n - 1");
    return ORIGAMI_OK;
}

origami_status succinct_verify(claim *c, const claim_commitments *folded,
                               const g1_affine *preprocessed, const commit_key *key, transcript *t,
                               origami_error *err) {
    SCRATCH(scratch);
    succinct_verifier v = {.t = t, .owner = &scratch, .rows = c->rel->rows};
    TRY(argument_init(&v.a, c, &scratch, err));
    NEW(&scratch, v.commitments, v.a.polys.count);
    take_commitments(&v, folded, preprocessed);
    TRY(receive_rounds(&v, err));
    TRY(verify_identity(&v, err));
    opening claims = {v.rows, v.z, v.a.queries.items, v.a.queries.count};
    return opening_verify(&claims, key, v.commitments, t, err);
}
