#include "recursion/deferred.h"

#include "commit/kzg.h"
#include "field/vector.h"
#include "poly/domain.h"

origami_status deferred_init(deferred *d, machine *m, size_t short_bases, origami_error *err) {
    SCRATCH(scratch);
    g1_affine *bases;
    NEW_RAW(&scratch, bases, short_bases);
    commit_short_bases(bases, short_bases);
    *d = (deferred){.m = m};
    d->blinding = point_constant(m, (g1_affine[]){commit_blinding_base()});
    d->generator = point_constant(m, &G1_GENERATOR);
    for (size_t i = 0; i < short_bases; i++) {
        PUSH(m->owner, d->short_bases, point_constant(m, &bases[i]));
    }
    return ORIGAMI_OK;
}

origami_status combination_add(machine *m, combination *sum, var factor, point_var point,
                               origami_error *err) {
    PUSH(m->owner, *sum, (combination_term){factor, point});
    return ORIGAMI_OK;
}

origami_status combination_add_all(machine *m, combination *sum, var factor,
                                   const combination *other, origami_error *err) {
    for (size_t i = 0; i < other->count; i++) {
        combination_term term = other->items[i];
        TRY(combination_add(m, sum, machine_mul(m, factor, term.factor), term.point, err));
    }
    return ORIGAMI_OK;
}

origami_status combination_value(const machine *m, const combination *sum, g1 *value,
                                 origami_error *err) {
    SCRATCH(scratch);
    g1_affine *points;
    fr *factors;
    NEW_RAW(&scratch, points, sum->count);
    NEW_RAW(&scratch, factors, sum->count);
    for (size_t i = 0; i < sum->count; i++) {
        points[i] = point_value(m, sum->items[i].point);
        factors[i] = machine_value(m, sum->items[i].factor);
    }
    return msm(points, factors, sum->count, value, err);
}

origami_status deferred_add_opening(deferred *d, const combination *commitment, const var *values,
                                    size_t count, origami_error *err) {
    machine *m = d->m;
    zero_claim made = {0};
    NEW(m->owner, made.failure, 1);
    TRY(combination_add_all(m, &made.sum, machine_constant(m, fr_neg(FR_ONE)), commitment, err));
    for (size_t i = 0; i < count; i++) {
        TRY(combination_add(m, &made.sum, values[i], d->short_bases.items[i], err));
    }
    PUSH(m->owner, d->zeros, made);
    return ORIGAMI_OK;
}

static origami_status sum_matrix(const machine *m, const matrix_claim *about, fr *on_u,
                                 fr *on_source, origami_error *err) {
    SCRATCH(scratch);
    size_t rows = about->rel->rows;
    fr *lagrange, *by_variable;
    NEW_RAW(&scratch, lagrange, rows);
    NEW(&scratch, by_variable, rows);
    domain_lagrange(rows, machine_value(m, about->rho), lagrange);
    matrix_add_transposed(&about->rel->columns.items[about->map].map, lagrange, on_u, by_variable);
    domain_lagrange(rows, machine_value(m, about->z), lagrange);
    *on_source = vec_dot(lagrange, by_variable, rows);
    return ORIGAMI_OK;
}

origami_status deferred_add_matrix(deferred *d, matrix_claim *about, origami_error *err) {
    fr on_u = FR_ZERO, on_source = FR_ZERO;
    TRY(d->m->in ? sum_matrix(d->m, about, &on_u, &on_source, err) : ORIGAMI_OK);
    about->on_u = machine_hint(d->m, on_u);
    about->on_source = machine_hint(d->m, on_source);
    PUSH(d->m->owner, d->matrices, *about);
    return ORIGAMI_OK;
}

origami_status deferred_check(const deferred *d, const commit_scheme *commitments,
                              origami_error *err) {
    TRY(machine_status(d->m, err));
    for (size_t i = 0; i < d->zeros.count; i++) {
        g1 sum;
        TRY(combination_value(d->m, &d->zeros.items[i].sum, &sum, err));
        REQUIRE(g1_is_infinity(&sum), "%s", d->zeros.items[i].failure->message);
    }
    for (size_t i = 0; i < d->pairings.count; i++) {
        g1 point, product;
        TRY(combination_value(d->m, &d->pairings.items[i].point, &point, err));
        TRY(combination_value(d->m, &d->pairings.items[i].product, &product, err));
        REQUIRE(kzg_is_tau_times(commitments, &point, &product),
                "the opening is false: the KZG pairing check fails");
    }
    return ORIGAMI_OK;
}
