// Receives the rounds of the final proof, and checks its opening: see commit/opening.c.
// See docs/formats/recursive.md#a-final-proof.
#include "recursion/decider.h"

#include "commit/ipa.h"
#include "poly/domain.h"

static origami_status receive_point(hasher *h, const deferred *later, combination *sum,
                                    origami_error *err) {
    TRY(combination_add(h->m, sum, VAR_ONE, hasher_receive_point(h), err));
    return combination_add(h->m, sum, machine_constant(h->m, fr_neg(FR_ONE)), later->blinding, err);
}

static origami_status receive_polys(const decider *d, argument_poly_range polys, hasher *h,
                                    const deferred *later, origami_error *err) {
    for (size_t i = 0; i < polys.count; i++) {
        TRY(receive_point(h, later, &d->commitments[polys.first + i], err));
    }
    return ORIGAMI_OK;
}

static origami_status take_fixed(const decider *d, size_t poly, const g1_affine *commitment,
                                 origami_error *err) {
    return g1_affine_is_infinity(commitment)
               ? ORIGAMI_OK
               : combination_add(d->m, &d->commitments[poly], VAR_ONE,
                                 point_constant(d->m, commitment), err);
}

static origami_status receive_rounds(decider *d, const g1_affine *preprocessed, hasher *h,
                                     const deferred *later, origami_error *err) {
    const argument *a = &d->shape;
    const relation *rel = d->claim->layout->rel;
    for (uint32_t i = 0; i < rel->columns.count; i++) {
        const relation_column *c = &rel->columns.items[i];
        if (c->role == ROLE_FIXED) {
            TRY(take_fixed(d, i, preprocessed++, err));
        } else if (c->role == ROLE_COMMITTED) {
            d->commitments[i] = d->claim->columns[c->slot];
        } else if (c->role == ROLE_MAP) {
            TRY(receive_point(h, later, &d->commitments[i], err));
        }
    }
    for (size_t k = 0; k < a->sigmas.count; k++) {
        TRY(take_fixed(d, a->sigmas.first + k, preprocessed++, err));
    }
    TRY(receive_point(h, later, &d->commitments[a->weighted_sum], err));
    d->beta = hasher_draw(h);
    d->gamma = hasher_draw(h);
    TRY(receive_polys(d, a->products, h, later, err));
    d->alpha = hasher_draw(h);
    d->rho = hasher_draw(h);
    TRY(receive_point(h, later, &d->commitments[a->running_sum], err));
    d->lambda = hasher_draw(h);
    TRY(receive_polys(d, a->pieces, h, later, err));
    d->z = hasher_draw(h);
    hasher_receive_all(h, d->values, a->queries.count);
    d->vanishing = machine_affine(d->m, FR_ONE, machine_pow(d->m, d->z, rel->rows), fr_neg(FR_ONE));
    return ORIGAMI_OK;
}

// The polynomial of `commitment` is y at x.
typedef struct {
    combination commitment;
    var x, y;
} single_claim;

// 1 / (x - z w^rotation), which the queries of one rotation share.
static var inverse_distance(const decider *d, var x, size_t query, var *inverses) {
    const opening_claim *queries = d->shape.queries.items;
    for (size_t k = 0; k < query; k++) {
        if (queries[k].rotation == queries[query].rotation) {
            return inverses[query] = inverses[k];
        }
    }
    fr shift = fr_pow(domain_root(d->claim->layout->rel->rows), queries[query].rotation);
    return inverses[query] =
               machine_divide(d->m, VAR_ONE, machine_scale_add(d->m, fr_neg(shift), d->z, x));
}

static origami_status reduce_claims(const decider *d, hasher *h, const deferred *later,
                                    single_claim *one, origami_error *err) {
    machine *m = d->m;
    const argument *a = &d->shape;
    combination quotient = {0};
    var nu = hasher_draw(h);
    TRY(receive_point(h, later, &quotient, err));
    *one = (single_claim){.x = hasher_draw(h)};

    var *factors, *inverses;
    NEW(m->owner, factors, a->polys.count);
    NEW(m->owner, inverses, a->queries.count);
    var power = VAR_ONE;
    for (size_t k = 0; k < a->queries.count; k++, power = machine_mul(m, power, nu)) {
        var factor = machine_mul(m, power, inverse_distance(d, one->x, k, inverses));
        var *of_poly = &factors[a->queries.items[k].polynomial];
        *of_poly = machine_add(m, *of_poly, factor);
        one->y = machine_mul_add(m, factor, d->values[k], one->y);
    }
    for (size_t i = 0; i < a->polys.count; i++) {
        TRY(combination_add_all(m, &one->commitment, factors[i], &d->commitments[i], err));
    }
    return combination_add_all(m, &one->commitment, machine_constant(m, fr_neg(FR_ONE)), &quotient,
                               err);
}

// tau q = f - y + x q
static origami_status open_by_kzg(const single_claim *one, hasher *h, deferred *later,
                                  origami_error *err) {
    machine *m = h->m;
    pairing_claim made = {.product = one->commitment};
    TRY(receive_point(h, later, &made.point, err));
    TRY(combination_add(m, &made.product, machine_sub(m, VAR_ZERO, one->y), later->generator, err));
    TRY(combination_add_all(m, &made.product, one->x, &made.point, err));
    PUSH(m->owner, later->pairings, made);
    return ORIGAMI_OK;
}

// The native verifier borrows the hasher's state, and hands it back.
static origami_status open_by_inner_product(const single_claim *one, const commit_key *key,
                                            hasher *h, const deferred *later, origami_error *err) {
    machine *m = h->m;
    TRY(deferred_check(later, &key->scheme, err)); // so that the first fault is the one reported
    transcript t = {.hash = TRANSCRIPT_POSEIDON2,
                    .poseidon2 = hasher_sponge(h),
                    .wire = &(channel){.in = m->in},
                    .offset = point_value(m, later->blinding)};
    g1 commitment;
    TRY(combination_value(m, &one->commitment, &commitment, err));
    TRY(ipa_verify(key, &commitment, machine_value(m, one->x), machine_value(m, one->y), &t, err));
    for (size_t i = 0; i < POSEIDON2_WIDTH; i++) {
        h->state[i] = machine_hint(m, t.poseidon2.state[i]);
    }
    h->taken = t.poseidon2.taken;
    h->offered = t.poseidon2.offered;
    return ORIGAMI_OK;
}

origami_status decider_verify(const decider_claim *c, const proof_part_key *key, hasher *h,
                              deferred *later, origami_error *err) {
    SCRATCH(scratch);
    const relation *rel = c->layout->rel;
    claim shape = {.layout = c->layout, .rel = rel, .exprs = rel->exprs};
    decider d = {.m = h->m, .claim = c};
    TRY(argument_init(&d.shape, &shape, &scratch, err));
    NEW(&scratch, d.commitments, d.shape.polys.count);
    NEW(&scratch, d.values, d.shape.queries.count);
    TRY(receive_rounds(&d, key->preprocessed, h, later, err));
    TRY(decider_check_identity(&d, later, err));
    single_claim one;
    TRY(reduce_claims(&d, h, later, &one, err));
    return key->key->scheme.kind == COMMIT_KZG
               ? open_by_kzg(&one, h, later, err)
               : open_by_inner_product(&one, key->key, h, later, err);
}
