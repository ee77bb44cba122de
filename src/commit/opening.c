// Claim k says f_k(z_k) = v_k. With a challenge nu, all hold if
//     h = sum of nu^k (f_k - v_k) / (X - z_k)
// is a polynomial. The prover commits to h, and the identity is checked at a challenge x: with
// c_k = nu^k / (x - z_k), the polynomial (sum of c_k f_k) - h, whose commitment the verifier can
// form, must be the sum of c_k v_k there.
#include "commit/opening.h"

#include <stdlib.h>

#include "commit/ipa.h"
#include "commit/kzg.h"
#include "commit/points.h"
#include "field/vector.h"
#include "poly/domain.h"

static const char QUOTIENT_LABEL[] = "opening quotient";

// The one claim that is left: (sum of factors[i] * polynomial i) - h is y at x.
typedef struct {
    fr x, y;
    fr *factors;
    size_t count;
} reduced_claim;

static origami_status draw_nu(const opening *claims, transcript *t, fr *nu, origami_error *err) {
    REQUIRE(!opening_is_in_domain(claims->rows, claims->z),
            "the point of the opening is in the domain");
    return opening_nonzero_challenge(t, "opening nu", nu, err);
}

static origami_status draw_x(const opening *claims, transcript *t, fr *x, origami_error *err) {
    TRY(transcript_challenge(t, "opening x", x, err));
    REQUIRE(!opening_is_in_domain(claims->rows, *x),
            "the challenge \"opening x\" is in the domain");
    REQUIRE(!fr_equal(fr_pow(*x, claims->rows), fr_pow(claims->z, claims->rows)),
            "the challenge \"opening x\" is a rotation of the point of the opening");
    return ORIGAMI_OK;
}

static origami_status reduce_claims(const opening *claims, fr nu, transcript *t, arena *owner,
                                    reduced_claim *one, origami_error *err) {
    *one = (reduced_claim){0};
    TRY(draw_x(claims, t, &one->x, err));
    fr *inverses;
    NEW_RAW(owner, inverses, claims->count);
    fr root = domain_root(claims->rows);
    for (size_t k = 0; k < claims->count; k++) {
        inverses[k] = fr_sub(one->x, fr_mul(claims->z, fr_pow(root, claims->claims[k].rotation)));
        one->count = max_size(one->count, (size_t)claims->claims[k].polynomial + 1);
    }
    vec_inverse(inverses, inverses, claims->count);
    NEW(owner, one->factors, one->count);
    fr power = FR_ONE;
    for (size_t k = 0; k < claims->count; k++, power = fr_mul(power, nu)) {
        const opening_claim *claim = &claims->claims[k];
        fr factor = fr_mul(power, inverses[k]);
        one->factors[claim->polynomial] = fr_add(one->factors[claim->polynomial], factor);
        one->y = fr_add(one->y, fr_mul(factor, claim->value));
    }
    return ORIGAMI_OK;
}

// The key for just these rows. Pedersen bases of a larger size will do; Lagrange bases will not.
static origami_status fit_key(const commit_key *key, size_t rows, commit_key *fitted,
                              origami_error *err) {
    if (key->rows < rows || (key->rows > rows && key->scheme.kind == COMMIT_KZG)) {
        return FAIL(err, ORIGAMI_INVALID, "a key for %zu rows cannot open columns of %zu",
                    key->rows, rows);
    }
    *fitted = *key;
    fitted->rows = rows;
    return ORIGAMI_OK;
}

// ---- The prover ----

typedef struct {
    opening_claim claim;
    fr weight;
} weighted_claim;

static int by_rotation(const void *a, const void *b) {
    uint32_t left = ((const weighted_claim *)a)->claim.rotation;
    uint32_t right = ((const weighted_claim *)b)->claim.rotation;
    return (left > right) - (left < right);
}

// The claims with their powers of nu, sorted so that those of one rotation lie together.
static void weigh_claims(const opening *claims, fr nu, weighted_claim *out) {
    fr power = FR_ONE;
    for (size_t k = 0; k < claims->count; k++, power = fr_mul(power, nu)) {
        out[k] = (weighted_claim){claims->claims[k], power};
    }
    qsort(out, claims->count, sizeof *out, by_rotation);
}

// The terms of h for `count` claims of one rotation s. As 1 / (w^j - z w^s) is
// w^-s / (w^(j - s) - z), the inverse distances from z serve every rotation.
static void divide_group(const weighted_claim *group, size_t count, const fr *const *polynomials,
                         const fr *inverses, size_t rows, fr *out) {
    size_t rotation = group->claim.rotation;
    fr unrotate = fr_pow(domain_root(rows), rows - rotation);
    fr value = FR_ZERO;
    for (size_t k = 0; k < count; k++) {
        value = fr_add(value, fr_mul(group[k].weight, group[k].claim.value));
    }
    vec_fill(out, fr_neg(fr_mul(unrotate, value)), rows);
    for (size_t k = 0; k < count; k++) {
        vec_add_scaled(out, out, fr_mul(unrotate, group[k].weight),
                       polynomials[group[k].claim.polynomial], rows);
    }
    vec_mul(out, out, inverses + rows - rotation, rotation);
    vec_mul(out + rotation, out + rotation, inverses, rows - rotation);
}

// Adds the values of h to `sum`.
static origami_status add_quotient(const opening *claims, const fr *const *polynomials, fr nu,
                                   fr *sum, origami_error *err) {
    SCRATCH(scratch);
    weighted_claim *sorted;
    fr *inverses, *terms;
    NEW_RAW(&scratch, sorted, claims->count);
    NEW_RAW(&scratch, inverses, claims->rows);
    NEW_RAW(&scratch, terms, claims->rows);
    weigh_claims(claims, nu, sorted);
    opening_inverse_distances(claims->rows, claims->z, inverses);
    for (size_t first = 0, end = 0; first < claims->count; first = end) {
        while (end < claims->count && sorted[end].claim.rotation == sorted[first].claim.rotation) {
            end++;
        }
        divide_group(sorted + first, end - first, polynomials, inverses, claims->rows, terms);
        vec_add(sum, sum, terms, claims->rows);
    }
    return ORIGAMI_OK;
}

static origami_status prove_claims(const opening *claims, const commit_key *key,
                                   const fr *const *polynomials, arena *spent, transcript *t,
                                   origami_error *err) {
    SCRATCH(scratch);
    fr nu;
    TRY(draw_nu(claims, t, &nu, err));
    fr *values; // of h, and then of the reduced claim's polynomial
    NEW(&scratch, values, key->rows);
    TRY(add_quotient(claims, polynomials, nu, values, err));
    g1 quotient;
    TRY(commit_values(key, values, &quotient, err));
    transcript_send_points(t, QUOTIENT_LABEL, &quotient, 1);

    reduced_claim one;
    TRY(reduce_claims(claims, nu, t, &scratch, &one, err));
    vec_scale(values, values, fr_neg(FR_ONE), key->rows);
    for (size_t i = 0; i < one.count; i++) {
        if (!fr_is_zero(one.factors[i])) {
            vec_add_scaled(values, values, one.factors[i], polynomials[i], key->rows);
        }
    }
    if (spent) {
        arena_free(spent);
    }
    return key->scheme.kind == COMMIT_KZG ? kzg_prove(key, values, one.x, one.y, t, err)
                                          : ipa_prove(key, values, one.x, t, err);
}

origami_status opening_prove(const opening *claims, const commit_key *key,
                             const fr *const *polynomials, arena *spent, transcript *t,
                             origami_error *err) {
    commit_key fitted;
    TRY(fit_key(key, claims->rows, &fitted, err));
    origami_status status = prove_claims(claims, &fitted, polynomials, spent, t, err);
    // A challenge for which a verifier rejects is, to a prover, its caller's mistake.
    return status == ORIGAMI_FALSE ? ORIGAMI_INVALID : status;
}

// ---- The verifier ----

origami_status opening_verify(const opening *claims, const commit_key *key,
                              const g1_affine *commitments, transcript *t, origami_error *err) {
    SCRATCH(scratch);
    fr nu;
    g1_affine quotient;
    reduced_claim one;
    TRY(draw_nu(claims, t, &nu, err));
    TRY(transcript_receive_points(t, QUOTIENT_LABEL, &quotient, 1, err));
    TRY(reduce_claims(claims, nu, t, &scratch, &one, err));

    g1 commitment;
    g1 minus_quotient = g1_from_affine(&quotient);
    g1_neg(&minus_quotient, &minus_quotient);
    TRY(msm(commitments, one.factors, one.count, &commitment, err));
    g1_add(&commitment, &commitment, &minus_quotient);
    if (key->scheme.kind == COMMIT_KZG) {
        return kzg_verify(&key->scheme, &commitment, one.x, one.y, t, err);
    }
    commit_key fitted;
    TRY(fit_key(key, claims->rows, &fitted, err));
    return ipa_verify(&fitted, &commitment, one.x, one.y, t, err);
}
