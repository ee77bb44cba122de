#include "commit/kzg.h"

#include "commit/points.h"
#include "field/vector.h"
#include "pairing/pairing.h"

static const char QUOTIENT_LABEL[] = "kzg quotient";

bool kzg_is_tau_times(const commit_scheme *scheme, const g1 *point, const g1 *product) {
    g2_affine generator = g2_generator();
    g1_affine left[] = {g1_to_affine(point), g1_to_affine(product)};
    g2_affine right[] = {scheme->tau, g2_neg(&generator)};
    return pairing_check(left, right, 2);
}

origami_status kzg_prove(const commit_key *key, fr *values, fr x, fr y, transcript *t,
                         origami_error *err) {
    SCRATCH(scratch);
    fr *inverses;
    NEW_RAW(&scratch, inverses, key->rows);
    opening_inverse_distances(key->rows, x, inverses);
    vec_shift(values, values, fr_neg(y), key->rows);
    vec_mul(values, values, inverses, key->rows);
    arena_free(&scratch);
    g1 quotient;
    TRY(commit_values(key, values, &quotient, err));
    transcript_send_points(t, QUOTIENT_LABEL, &quotient, 1);
    return ORIGAMI_OK;
}

// tau q(tau) = f(tau) - y + x q(tau).
origami_status kzg_verify(const commit_scheme *scheme, const g1 *commitment, fr x, fr y,
                          transcript *t, origami_error *err) {
    g1_affine sent;
    TRY(transcript_receive_points(t, QUOTIENT_LABEL, &sent, 1, err));
    g1 quotient = g1_from_affine(&sent);
    g1 product = msm_plain((g1_affine[]){sent, G1_GENERATOR}, (fr[]){x, fr_neg(y)}, 2);
    g1_add(&product, &product, commitment);
    REQUIRE(kzg_is_tau_times(scheme, &quotient, &product),
            "the opening is false: the KZG pairing check fails");
    return ORIGAMI_OK;
}
