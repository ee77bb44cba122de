#include "commit/commit.h"

#include "base/progress.h"
#include "commit/cache.h"

static const char PEDERSEN_LABEL[] = "origami pedersen";

void commit_scheme_write(writer *out, const commit_scheme *scheme) {
    write_u8(out, (uint8_t)scheme->kind);
    if (scheme->kind == COMMIT_KZG) {
        g2_bytes tau = g2_encode(&scheme->tau);
        write_bytes(out, &tau, sizeof tau);
    }
}

static origami_status read_tau(reader *in, g2_affine *tau, origami_error *err) {
    g2_bytes bytes;
    TRY(read_bytes(in, &bytes, sizeof bytes, err));
    if (!g2_decode(&bytes, tau)) {
        return READ_FAULT(in, err, "tau * G2 is not a point of G2");
    }
    if (g2_is_infinity(tau) || fq2_equal(tau->x, g2_generator().x)) {
        return READ_FAULT(in, err, "the setup's secret is 0, 1 or -1");
    }
    return ORIGAMI_OK;
}

origami_status commit_scheme_read(reader *in, commit_scheme *scheme, origami_error *err) {
    uint8_t kind;
    TRY(read_u8(in, &kind, err));
    if (kind != COMMIT_PEDERSEN && kind != COMMIT_KZG) {
        return READ_FAULT(in, err, "%u is no kind of commitment", kind);
    }
    *scheme = (commit_scheme){.kind = kind};
    return kind == COMMIT_KZG ? read_tau(in, &scheme->tau, err) : ORIGAMI_OK;
}

static g1_affine first_of_family(const char *label) {
    g1_affine point;
    g1_hash_many(label, 0, &point, 1);
    return point;
}

g1_affine commit_blinding_base(void) {
    return first_of_family("origami blinding");
}

g1_affine commit_product_base(void) {
    return first_of_family("origami product");
}

void commit_short_bases(g1_affine *out, size_t count) {
    g1_hash_many("origami short", 0, out, count);
}

origami_status commit_key_of(const commit_scheme *scheme, const g1_affine *points, size_t rows,
                             arena *owner, commit_key *key, origami_error *err) {
    *key = (commit_key){.scheme = *scheme, .rows = rows, .points = points};
    return msm_bases_new(points, rows, owner, &key->bases, err);
}

static void derive_bases(g1_affine *points, size_t rows) {
    enum { BASES_PER_REPORT = 1 << 16 };
    for (size_t done = 0; done < rows; done += BASES_PER_REPORT) {
        progress_report("Deriving the bases", done, rows);
        g1_hash_many(PEDERSEN_LABEL, done, points + done, min_size(BASES_PER_REPORT, rows - done));
    }
}

origami_status commit_key_pedersen(size_t rows, arena *owner, commit_key *key, origami_error *err) {
    g1_affine *points;
    TRY(memory_require((double)rows * sizeof *points, "the Pedersen key", err));
    NEW_RAW(owner, points, rows);
    // The first point stands for both the label and the way of hashing.
    g1_affine first = first_of_family(PEDERSEN_LABEL);
    g1_bytes family = g1_encode(&first);
    origami_digest origin = digest_of(&family, sizeof family);
    if (!cache_load(&origin, points, rows)) {
        derive_bases(points, rows);
        cache_store(&origin, points, rows);
    }
    return commit_key_of(&(commit_scheme){.kind = COMMIT_PEDERSEN}, points, rows, owner, key, err);
}

origami_status commit_values(const commit_key *key, const fr *values, g1 *commitment,
                             origami_error *err) {
    return msm_many(key->bases, &(msm_scalars){.values = values, .count = key->rows}, 1, commitment,
                    err);
}
