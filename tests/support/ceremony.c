#include "support/ceremony.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "field/vector.h"
#include "msm/batch.h"
#include "poly/domain.h"
#include "support/numbers.h"
#include "support/test.h"

fr known_secret(uint64_t seed) {
    rng source = {.stream = seed};
    return fr_random(&source);
}

void known_lagrange(fr tau, size_t rows, g1_affine *out) {
    fr *scalars = test_malloc(rows * sizeof *scalars);
    domain_lagrange(rows, tau, scalars);
    assert_ok(g1_multiples(out, &G1_GENERATOR, scalars, rows, &error));
    test_free(scalars);
}

commit_key known_kzg_key(fr tau, size_t rows, arena *owner) {
    g2_affine generator = g2_generator();
    commit_scheme scheme = {COMMIT_KZG, g2_mul(&generator, tau)};
    g1_affine *points = arena_alloc(owner, rows, sizeof *points, false);
    assert_non_null(points);
    known_lagrange(tau, rows, points);
    commit_key key;
    assert_ok(commit_key_of(&scheme, points, rows, owner, &key, &error));
    return key;
}

// If a = (s + t u)^2, then s^2 is (a.c0 + n) / 2 for a root n of the norm, and t = a.c1 / (2 s).
static bool square_root(fq2 a, fq2 *root) {
    fq norm;
    if (!fq_sqrt(fq_add(fq_square(a.c0), fq_square(a.c1)), &norm) ||
        !fq_sqrt(fq_mul(fq_add(a.c0, norm), fq_inverse(fq_from_u64(2))), &root->c0)) {
        return false;
    }
    root->c1 = fq_mul(a.c1, fq_inverse(fq_add(root->c0, root->c0)));
    return true;
}

// G2 holds one in 2^254 of the twist's points, so the first that we find will do.
g2_affine point_outside_g2(void) {
    fq2 b = fq2_triple(fq2_inverse(fq2_mul_xi(fq2_one())));
    g2_affine p = {.x = fq2_one()};
    while (!square_root(fq2_add(fq2_mul(fq2_square(p.x), p.x), b), &p.y)) {
        p.x = fq2_add(p.x, fq2_one());
    }
    return p;
}

size_t write_section(writer *out, uint32_t type, const void *body, size_t size) {
    write_u32(out, type);
    write_u64(out, size);
    write_bytes(out, body, size);
    return out->size - size;
}

static size_t write_header(writer *out, uint32_t power) {
    SCRATCH_WRITER(body);
    write_u32(&body, FQ_BYTES);
    write_bytes(&body, &FQ_MODULUS.p, FQ_BYTES);
    write_u32(&body, power);
    write_u32(&body, power);
    return write_section(out, 1, body.data, body.size);
}

ceremony ceremony_of(fr tau, uint32_t power, bool prepared) {
    size_t rows = (size_t)1 << power;
    fr *scalars = test_malloc(2 * rows * sizeof *scalars);
    g1_affine *in_g1 = test_malloc(4 * rows * sizeof *in_g1);
    g2_affine *in_g2 = test_calloc(rows, sizeof *in_g2);
    vec_powers(scalars, FR_ONE, tau, 2 * rows);
    assert_ok(g1_multiples(in_g1, &G1_GENERATOR, scalars, 2 * rows, &error));
    in_g2[0] = g2_generator();
    in_g2[1] = g2_mul(&in_g2[0], tau);

    ceremony made = {0};
    write_text(&made.file, "ptau");
    write_u32(&made.file, 1);
    write_u32(&made.file, prepared ? 5 : 4);
    made.header = write_header(&made.file, power);
    made.g1_powers = write_section(&made.file, 2, in_g1, (2 * rows - 1) * sizeof *in_g1);
    made.g2_powers = write_section(&made.file, 3, in_g2, rows * sizeof *in_g2);
    write_section(&made.file, 7, &(uint32_t){3}, sizeof(uint32_t));
    if (prepared) {
        for (size_t size = 1; size <= 2 * rows; size *= 2) {
            known_lagrange(tau, size, in_g1 + size - 1);
        }
        made.lagrange = write_section(&made.file, 12, in_g1, (4 * rows - 1) * sizeof *in_g1);
    }
    assert_ok(writer_status(&made.file, &error));
    test_free(scalars);
    test_free(in_g1);
    test_free(in_g2);
    return made;
}

int enter_empty_folder(void **state) {
    const char *temporary = getenv("TMPDIR");
    char *folder;
    if (asprintf(&folder, "%s/origami-test-XXXXXX", temporary ? temporary : "/tmp") < 0) {
        return -1;
    }
    *state = folder;
    return mkdtemp(folder) && chdir(folder) == 0 ? setenv("XDG_CACHE_HOME", folder, 1) : -1;
}

static int remove_entry(const char *path, const struct stat *facts, int type, struct FTW *place) {
    (void)facts, (void)type, (void)place;
    return remove(path);
}

int leave_empty_folder(void **state) {
    int status = chdir("/") == 0 ? nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS) : -1;
    free(*state);
    return status;
}

void save_bytes(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "we");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}
