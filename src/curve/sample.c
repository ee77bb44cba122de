#include "curve/sample.h"

#include "base/index.h"
#include "curve/plan.h"

enum { FEWEST_SAMPLES = 8, MOST_SAMPLES = 128, ROWS_PER_SAMPLE = 32, MEMORY = 1024 };

// Over the samples: their additions, and those that classes would save.
typedef struct {
    size_t additions, saved;
} tally;

// Takes one from each of `samples` equal stretches, at places that follow no period of the rows.
static tally take_samples(const fr *values, size_t count, size_t samples) {
    tally total = {0};
    uint32_t seen[MEMORY] = {0};
    for (size_t i = 0, stretch = count / samples; i < samples; i++) {
        fr value = values[i * stretch + hash_word(1, i) % stretch];
        bool negative = false;
        unsigned length = bit_length(fr_magnitude(value, &negative));
        size_t windows = (length + TYPICAL_WIDTH - 1) / TYPICAL_WIDTH;
        uint64_t hash = hash_word(0, value.limb[0]);
        if (windows > 1 && seen[hash % MEMORY] == hash >> 32) {
            total.saved += windows - 1;
        }
        seen[hash % MEMORY] = (uint32_t)(hash >> 32);
        total.additions += windows;
    }
    return total;
}

msm_guess msm_sample(const msm_scalars *scalars) {
    size_t rows = scalars->count, count = scalars->classes ? scalars->class_count : rows;
    size_t samples = min_size(max_size(count / ROWS_PER_SAMPLE, FEWEST_SAMPLES), MOST_SAMPLES);
    samples = min_size(samples, count);
    if (samples == 0) {
        return (msm_guess){0};
    }
    tally total = take_samples(scalars->values, count, samples);
    if (scalars->classes) {
        return (msm_guess){.cost = rows + min_size(count, rows) * total.additions / samples};
    }
    // Finding classes costs up to an addition a row, and gives up the multiples of the bases.
    bool repeats =
        rows >= REPEATS_FROM && rows < ORIGAMI_NONE && total.saved > samples + total.additions / 8;
    size_t additions = total.additions - (repeats ? total.saved : 0);
    return (msm_guess){rows * additions / samples + rows / 16, repeats};
}
