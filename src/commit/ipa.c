// The claim is P = <a, G> + <a, b> U, where U is a hashed base times a challenge, so that no
// commitment can hold a multiple of it. A round splits each vector into halves, sends
//     L = <a_high, G_low> + <a_high, b_low> U  and  R = <a_low, G_high> + <a_low, b_high> U,
// draws c, and goes on with
//     a_low + a_high / c,  b_low + c b_high,  G_low + c G_high  and  P + L / c + c R.
#include "commit/ipa.h"

#include <string.h>

#include "base/progress.h"
#include "commit/points.h"
#include "field/vector.h"
#include "msm/batch.h"
#include "poly/domain.h"

static const char SCALE_LABEL[] = "ipa scale";
static const char ROUND_LABEL[] = "ipa round";
static const char FOLD_LABEL[] = "ipa fold";
static const char LAST_LABEL[] = "ipa last";

// Folding a base costs a whole multiplication, many times its share of an MSM. So the prover lets
// DEFERRED_ROUNDS folds pile up, and then does them at once with shared doublings.
enum { DEFERRED_ROUNDS = 3, MOST_WAYS = 1 << DEFERRED_ROUNDS, MOST_ROUNDS = 28 };

// After folds by these challenges, a vector is the sum of its 2^rounds blocks, each times a weight:
// the product of the challenges of the rounds in which the block lay in the high half.
static void fold_weights(const fr *challenges, size_t rounds, fr first, fr *weights) {
    weights[0] = first;
    for (size_t i = 0, count = 1; i < rounds; i++, count *= 2) {
        vec_scale(weights + count, weights, challenges[rounds - 1 - i], count);
    }
}

typedef struct {
    fr *a, *b;
    size_t size;
    g1 base; // U
    // G is what the bases of `key` give once they are folded by the `deferred` challenges.
    commit_key key;
    fr challenges[DEFERRED_ROUNDS];
    size_t deferred;
    fr *scalars; // room for key.rows
} ipa_prover;

// L or R: the half of a that starts at `own`, against the other half of G and of b.
static origami_status cross_term(const ipa_prover *p, size_t own, g1 *term, origami_error *err) {
    size_t half = p->size / 2;
    size_t other = half - own;
    fr weights[MOST_WAYS];
    fold_weights(p->challenges, p->deferred, FR_ONE, weights);
    for (size_t way = 0; way * p->size < p->key.rows; way++) {
        fr *scalars = p->scalars + way * p->size;
        vec_scale(scalars + other, p->a + own, weights[way], half);
        memset(scalars + own, 0, half * sizeof *scalars);
    }
    TRY(commit_values(&p->key, p->scalars, term, err));
    g1 product;
    g1_mul(&product, &p->base, vec_dot(p->a + own, p->b + other, half));
    g1_add(term, term, &product);
    return ORIGAMI_OK;
}

static origami_status prove_round(ipa_prover *p, transcript *t, origami_error *err) {
    size_t half = p->size / 2;
    g1 terms[2];
    TRY(cross_term(p, half, &terms[0], err));
    TRY(cross_term(p, 0, &terms[1], err));
    transcript_send_points(t, ROUND_LABEL, terms, 2);
    fr challenge;
    TRY(opening_nonzero_challenge(t, FOLD_LABEL, &challenge, err));
    vec_add_scaled(p->a, p->a, fr_inverse(challenge), p->a + half, half);
    vec_add_scaled(p->b, p->b, challenge, p->b + half, half);
    p->size = half;
    p->challenges[p->deferred++] = challenge;
    return ORIGAMI_OK;
}

static origami_status fold_bases(ipa_prover *p, arena *owner, origami_error *err) {
    fr weights[MOST_WAYS];
    fold_weights(p->challenges, DEFERRED_ROUNDS, FR_ONE, weights);
    g1_affine *folded;
    NEW_RAW(owner, folded, p->size);
    TRY(g1_combine_many(folded, p->key.points, p->size, weights, MOST_WAYS, err));
    p->deferred = 0;
    return commit_key_of(&p->key.scheme, folded, p->size, owner, &p->key, err);
}

origami_status ipa_prove(const commit_key *key, fr *values, fr x, transcript *t,
                         origami_error *err) {
    SCRATCH(scratch);
    g1_affine hashed = commit_product_base();
    ipa_prover p = {.a = values, .size = key->rows, .base = g1_from_affine(&hashed), .key = *key};
    NEW_RAW(&scratch, p.b, key->rows);
    NEW_RAW(&scratch, p.scalars, key->rows);
    domain_lagrange(key->rows, x, p.b);
    fr scale;
    TRY(opening_nonzero_challenge(t, SCALE_LABEL, &scale, err));
    g1_mul(&p.base, &p.base, scale);
    while (p.size > 1) {
        progress_report("Opening the commitments", key->rows - p.size, key->rows);
        if (p.deferred == DEFERRED_ROUNDS) {
            TRY(fold_bases(&p, &scratch, err));
        }
        TRY(prove_round(&p, t, err));
    }
    transcript_send_scalars(t, LAST_LABEL, p.a, 1);
    return ORIGAMI_OK;
}

// The folded a times the folded G, and times the folded b.
static origami_status fold_claim(const commit_key *key, fr x, const fr *challenges, size_t rounds,
                                 fr last, g1 *commitment, fr *product, origami_error *err) {
    SCRATCH(scratch);
    fr *weights, *b;
    NEW_RAW(&scratch, weights, key->rows);
    NEW_RAW(&scratch, b, key->rows);
    fold_weights(challenges, rounds, last, weights);
    domain_lagrange(key->rows, x, b);
    *product = vec_dot(weights, b, key->rows);
    arena_release(&scratch, b);
    return commit_values(key, weights, commitment, err);
}

origami_status ipa_verify(const commit_key *key, const g1 *commitment, fr x, fr y, transcript *t,
                          origami_error *err) {
    size_t rounds = (size_t)__builtin_ctzll(key->rows);
    fr challenges[MOST_ROUNDS];
    g1_affine points[2 * MOST_ROUNDS + 1]; // each L and R, then the hashed base
    fr factors[2 * MOST_ROUNDS + 1];
    fr scale, last, product;
    TRY(opening_nonzero_challenge(t, SCALE_LABEL, &scale, err));
    for (size_t i = 0; i < rounds; i++) {
        TRY(transcript_receive_points(t, ROUND_LABEL, &points[2 * i], 2, err));
        TRY(opening_nonzero_challenge(t, FOLD_LABEL, &challenges[i], err));
        factors[2 * i] = fr_inverse(challenges[i]);
        factors[2 * i + 1] = challenges[i];
    }
    TRY(transcript_receive_scalars(t, LAST_LABEL, &last, 1, err));

    g1 opened, folded;
    TRY(fold_claim(key, x, challenges, rounds, last, &opened, &product, err));
    points[2 * rounds] = commit_product_base();
    factors[2 * rounds] = fr_mul(scale, fr_sub(y, product));
    TRY(msm(points, factors, 2 * rounds + 1, &folded, err));
    g1_add(&folded, &folded, commitment);
    REQUIRE(g1_equal(&folded, &opened), "the opening is false: the inner-product argument fails");
    return ORIGAMI_OK;
}
