// On a ramp with the slope d, row j has the value c + (j mod BLOCK) d, where c changes only at the
// start of a block and at a break. Both terms have few distinct values, and so fall into classes.
#include "commit/ramp.h"

enum { BLOCK = 256, MOST_BREAKS = BLOCK / 16, LEAST_RAMP = 4 * BLOCK };

static bool is_break(const fr *values, size_t row, fr slope) {
    return row % BLOCK == 0 || !fr_equal(fr_add(values[row - 1], slope), values[row]);
}

// The first row of the blocks at the end that have few breaks.
static size_t find_ramp(const fr *values, size_t rows, fr slope) {
    for (; rows >= BLOCK; rows -= BLOCK) {
        size_t breaks = 0;
        for (size_t row = rows - BLOCK; row < rows; row++) {
            breaks += is_break(values, row, slope);
        }
        if (breaks > MOST_BREAKS) {
            break;
        }
    }
    return rows;
}

static origami_status sum_ramp(const g1_affine *points, const fr *values, size_t rows, fr slope,
                               g1 *sum, origami_error *err) {
    SCRATCH(scratch);
    fr *rises;
    LIST(fr) levels = {0};
    uint32_t *level_of, *rise_of;
    NEW(&scratch, rises, BLOCK);
    NEW_RAW(&scratch, level_of, rows);
    NEW_RAW(&scratch, rise_of, rows);
    for (size_t i = 1; i < BLOCK; i++) {
        rises[i] = fr_add(rises[i - 1], slope);
    }
    for (size_t row = 0; row < rows; row++) {
        if (is_break(values, row, slope)) {
            PUSH(&scratch, levels, fr_sub(values[row], rises[row % BLOCK]));
        }
        level_of[row] = (uint32_t)levels.count - 1;
        rise_of[row] = row % BLOCK;
    }
    msm_bases *bases;
    g1 sums[2];
    const msm_scalars terms[] = {{levels.items, rows, level_of, .class_count = levels.count},
                                 {rises, rows, rise_of, .class_count = BLOCK}};
    TRY(msm_bases_new(points, rows, &scratch, &bases, err));
    TRY(msm_many(bases, terms, 2, sums, err));
    g1_add(sum, &sums[0], &sums[1]);
    return ORIGAMI_OK;
}

origami_status ramp_commit(const commit_key *key, const fr *values, g1 *commitment,
                           origami_error *err) {
    size_t rows = key->rows;
    if (rows < LEAST_RAMP || fr_is_zero(values[rows - 1])) { // Zeros cost nothing as they are.
        return commit_values(key, values, commitment, err);
    }
    fr slope = fr_sub(values[rows - 1], values[rows - 2]);
    size_t start = find_ramp(values, rows, slope);
    if (rows - start < LEAST_RAMP) {
        return commit_values(key, values, commitment, err);
    }
    g1 head, ramp;
    TRY(msm_many(key->bases, &(msm_scalars){.values = values, .count = start}, 1, &head, err));
    TRY(sum_ramp(key->points + start, values + start, rows - start, slope, &ramp, err));
    g1_add(commitment, &head, &ramp);
    return ORIGAMI_OK;
}
