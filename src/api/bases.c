#include "api/bases.h"

#include "setup/srs.h"

// The points, and what deriving them takes.
enum { BYTES_PER_BASE = 4 * sizeof(g1_affine) };

origami_status bases_get(bases_store *store, size_t rows, arena *owner, const commit_key **key,
                         origami_error *err) {
    commit_key **slot = &store->by_bits[__builtin_ctzll(rows)];
    if (!*slot) {
        commit_key *made;
        TRY(memory_require((double)rows * BYTES_PER_BASE, "committing to so many rows", err));
        NEW(owner, made, 1);
        TRY(store->srs ? srs_read_key(store->srs, rows, owner, made, err)
                       : commit_key_pedersen(rows, owner, made, err));
        *slot = made;
    }
    *key = *slot;
    return ORIGAMI_OK;
}

bool bases_same_commitments(const commit_scheme *a, const commit_scheme *b) {
    return a->kind == b->kind && (a->kind == COMMIT_PEDERSEN || g2_equal(&a->tau, &b->tau));
}
