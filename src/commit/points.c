#include "commit/points.h"

#include "field/vector.h"
#include "poly/domain.h"

origami_status opening_nonzero_challenge(transcript *t, const char *label, fr *challenge,
                                         origami_error *err) {
    TRY(transcript_challenge(t, label, challenge, err));
    REQUIRE(!fr_is_zero(*challenge), "the challenge \"%s\" is 0", label);
    return ORIGAMI_OK;
}

bool opening_is_in_domain(size_t rows, fr x) {
    return fr_equal(fr_pow(x, rows), FR_ONE);
}

void opening_inverse_distances(size_t rows, fr x, fr *out) {
    vec_powers(out, FR_ONE, domain_root(rows), rows);
    vec_shift(out, out, fr_neg(x), rows);
    vec_inverse(out, out, rows);
}
