// What a key holds in place of the fixed data: commitments to the fixed columns, and to the columns
// sigma_k of the copies' permutation. Row j of copied column k has the label 5^k w^j.
// See docs/protocol.md#the-final-proof.
#include "base/progress.h"
#include "field/vector.h"
#include "final/succinct.h"
#include "poly/domain.h"

size_t succinct_preprocessed_count(const relation *rel) {
    size_t count = rel->copied.count;
    for (size_t i = 0; i < rel->columns.count; i++) {
        count += rel->columns.items[i].role == ROLE_FIXED;
    }
    return count;
}

origami_status succinct_permutation_column(const relation *rel, size_t k, fr *labels,
                                           origami_error *err) {
    SCRATCH(scratch);
    fr *roots, *shifts, *factors;
    NEW_RAW(&scratch, roots, rel->rows);
    NEW_RAW(&scratch, factors, rel->rows);
    NEW_RAW(&scratch, shifts, rel->copied.count);
    vec_powers(roots, FR_ONE, domain_root(rel->rows), rel->rows);
    vec_powers(shifts, FR_ONE, argument_label_shift(1), rel->copied.count);
    int bits = __builtin_ctzll(rel->rows);
    for (size_t row = 0; row < rel->rows; row++) {
        uint32_t next = rel->next_copy[k * rel->rows + row];
        labels[row] = roots[next & (rel->rows - 1)];
        factors[row] = shifts[next >> bits];
    }
    vec_mul(labels, labels, factors, rel->rows);
    return ORIGAMI_OK;
}

origami_status succinct_preprocess(const relation *rel, const commit_key *key, arena *owner,
                                   g1_affine **commitments, origami_error *err) {
    SCRATCH(scratch);
    g1 *points;
    fr *labels;
    size_t count = 0, total = succinct_preprocessed_count(rel);
    const char *stage = "Committing to the fixed data";
    NEW(&scratch, points, total);
    NEW_RAW(&scratch, labels, rel->rows);
    for (size_t i = 0; i < rel->columns.count; i++) {
        if (rel->columns.items[i].role == ROLE_FIXED) {
            progress_report(stage, count, total);
            TRY(commit_values(key, rel->columns.items[i].values, &points[count++], err));
        }
    }
    for (size_t k = 0; k < rel->copied.count; k++) {
        progress_report(stage, count, total);
        TRY(succinct_permutation_column(rel, k, labels, err));
        TRY(commit_values(key, labels, &points[count++], err));
    }
    NEW(owner, *commitments, count);
    g1_to_affine_many(*commitments, points, count);
    return ORIGAMI_OK;
}
