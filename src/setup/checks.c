#include "setup/checks.h"

#include <stdlib.h>
#include <string.h>

#include "base/progress.h"
#include "commit/cache.h"
#include "commit/kzg.h"
#include "commit/points.h"
#include "field/vector.h"
#include "msm/batch.h"
#include "poly/domain.h"

// A point that whoever made the file could not foresee. It is in no domain but by a chance of
// 2^-225.
static origami_status random_point(fr *x, origami_error *err) {
    rng source;
    TRY(rng_seed(&source, err));
    *x = fr_random(&source);
    return ORIGAMI_OK;
}

// base, ratio * base, ratio^2 * base, ...
static origami_status geometric_points(const g1_affine *base, fr ratio, size_t count, arena *owner,
                                       g1_affine **points, origami_error *err) {
    fr *scalars;
    NEW_RAW(owner, scalars, count);
    NEW_RAW(owner, *points, count);
    vec_powers(scalars, FR_ONE, ratio, count);
    return g1_multiples(*points, base, scalars, count, err);
}

static int by_x(const void *a, const void *b) {
    return memcmp(&((const g1_affine *)a)->x, &((const g1_affine *)b)->x, sizeof(fq));
}

// Baby steps and giant steps: tau is a power of w just when some w^i tau is +-w^(babies * j).
// Points that differ by a sign share their x.
origami_status setup_check_order(const g1_affine *tau_g1, unsigned bits, origami_error *err) {
    SCRATCH(scratch);
    fr root = domain_root((size_t)1 << bits);
    size_t babies = (size_t)1 << bits / 2;
    size_t giants = ((size_t)1 << (bits - 1)) / babies;
    g1_affine *baby, *giant;
    TRY(geometric_points(tau_g1, root, babies, &scratch, &baby, err));
    TRY(geometric_points(&G1_GENERATOR, fr_pow(root, babies), giants, &scratch, &giant, err));
    qsort(giant, giants, sizeof *giant, by_x);
    for (size_t i = 0; i < babies; i++) {
        if (bsearch(&baby[i], giant, giants, sizeof *giant, by_x)) {
            return FAIL(err, ORIGAMI_INVALID,
                        "its secret tau is a root of unity, so anyone can forge proofs with it");
        }
    }
    return ORIGAMI_OK;
}

// The sum S of x^i P_i gives both sides of a random combination of the equations P_(i+1) = tau P_i:
// S - P_0 = tau (x S - x^count P_last).
origami_status setup_check_powers(const commit_scheme *scheme, const g1_affine *powers,
                                  size_t count, origami_error *err) {
    if (memcmp(&powers[0], &G1_GENERATOR, sizeof *powers) != 0) {
        return FAIL(err, ORIGAMI_INVALID, "its first point in G1 is not the generator");
    }
    SCRATCH(scratch);
    fr x, *scalars;
    TRY(random_point(&x, err));
    NEW_RAW(&scratch, scalars, count);
    vec_powers(scalars, FR_ONE, x, count);
    g1 later; // S - P_0
    TRY(msm(powers + 1, scalars + 1, count - 1, &later, err));
    g1_affine terms[] = {g1_to_affine(&later), powers[0], powers[count - 1]};
    g1 earlier = msm_plain(terms, (fr[]){x, x, fr_neg(fr_pow(x, count))}, COUNT_OF(terms));
    if (!kzg_is_tau_times(scheme, &earlier, &later)) {
        return FAIL(err, ORIGAMI_INVALID,
                    "its first %zu points in G1 are not the powers of the tau that it has in G2",
                    count);
    }
    return ORIGAMI_OK;
}

// With S the sum of A_j / (w^j - x), and c = n / (x^n - 1), the check is
//     (tau - x) S + (tau - 1) c A_0 = G1.
// As an identity in x, its poles say (tau - w^j) A_j = w^j (tau - 1) A_0, which fixes the A_j up to
// a common factor, and its value at infinity says that they add up to G1, which fixes the factor.
origami_status setup_check_lagrange(const commit_key *key, origami_error *err) {
    SCRATCH(scratch);
    fr x, *scalars;
    TRY(random_point(&x, err));
    NEW_RAW(&scratch, scalars, key->rows);
    opening_inverse_distances(key->rows, x, scalars);
    g1 sum;
    TRY(commit_values(key, scalars, &sum, err));
    fr c = fr_mul(fr_from_u64(key->rows), fr_inverse(fr_sub(fr_pow(x, key->rows), FR_ONE)));
    g1_affine terms[] = {g1_to_affine(&sum), key->points[0], G1_GENERATOR};
    g1 point = msm_plain(terms, (fr[]){FR_ONE, c}, 2);
    g1 product = msm_plain(terms, (fr[]){x, c, FR_ONE}, 3);
    if (!kzg_is_tau_times(&key->scheme, &point, &product)) {
        return FAIL(err, ORIGAMI_INVALID, "its Lagrange points for %zu rows do not match its tau",
                    key->rows);
    }
    return ORIGAMI_OK;
}

// One stage of Pease's transform, in which every stage pairs point i with point i + half and writes
// the results side by side. That keeps all the work in whole arrays. `spare` has room for `rows`.
static origami_status transform_stage(g1_affine *points, size_t rows, size_t run, fr root,
                                      g1_affine *spare, fr *twiddles, origami_error *err) {
    size_t half = rows / 2;
    g1_affine *sums = spare;
    g1_affine *differences = spare + half;
    TRY(g1_add_many(sums, points, points + half, half, err));
    TRY(g1_sub_many(differences, points, points + half, half, err));
    // The twiddles come in runs of equal ones, and those of the first run are 1.
    fr twiddle = root;
    for (size_t i = run; i < half; i += run, twiddle = fr_mul(twiddle, root)) {
        vec_fill(twiddles + i, twiddle, run);
    }
    TRY(g1_mul_many(differences + run, differences + run, twiddles + run, half - run, err));
    for (size_t i = 0; i < half; i++) {
        points[2 * i] = sums[i];
        points[2 * i + 1] = differences[i];
    }
    return ORIGAMI_OK;
}

// L_j(X) is the sum of w^(-i j) X^i / n: an inverse NTT, here on points.
static origami_status inverse_transform(g1_affine *points, size_t rows, g1_affine *spare,
                                        origami_error *err) {
    SCRATCH(scratch);
    fr *twiddles;
    NEW_RAW(&scratch, twiddles, rows / 2);
    fr root = fr_inverse(domain_root(rows));
    for (size_t run = 1; run < rows; run *= 2, root = fr_square(root)) {
        progress_report("Preparing the setup", __builtin_ctzll(run), __builtin_ctzll(rows) + 1);
        TRY(transform_stage(points, rows, run, root, spare, twiddles, err));
    }
    for (size_t i = 0, reversed = 0; i < rows; i++) {
        spare[reversed] = points[i];
        // Adds 1 at the top bit, carrying downwards.
        reversed ^= rows - (rows >> (__builtin_ctzll(i + 1) + 1));
    }
    fr scale = fr_inverse(fr_from_u64(rows));
    return g1_combine_many(points, spare, rows, &scale, 1, err);
}

origami_status setup_to_lagrange(const commit_scheme *scheme, g1_affine *points, size_t rows,
                                 origami_error *err) {
    SCRATCH(scratch);
    g1_affine *spare;
    NEW_RAW(&scratch, spare, rows);
    g2_bytes tau = g2_encode(&scheme->tau);
    origami_digest origin = digest_of(&tau, sizeof tau);
    if (cache_load(&origin, spare, rows)) {
        memcpy(points, spare, rows * sizeof *points);
        return ORIGAMI_OK;
    }
    TRY(inverse_transform(points, rows, spare, err));
    cache_store(&origin, points, rows);
    return ORIGAMI_OK;
}
