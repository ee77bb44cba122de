#include "msm/sample.h"

#include "base/index.h"
#include "msm/plan.h"

// Samples come in runs of neighbours, which share their cache misses.
enum { RUN = 8, MOST_SAMPLES = 256, ROWS_PER_SAMPLE = 32, MEMORY = 1024 };

// Finding classes costs an addition for so many rows. They also give up the multiples of the bases,
// which save a scalar of full size a few additions.
enum { ROWS_PER_ADDITION = 6, FULL_SIZE = 200, SAVED_BY_MULTIPLES = 4 };

// Over the samples: their additions, and those that classes would save and lose.
typedef struct {
    size_t additions, saved, lost;
} tally;

// Takes a run from each of some equal stretches, at places that follow no period of the rows.
static tally take_samples(const fr *values, size_t count, size_t samples) {
    tally total = {.lost = samples / ROWS_PER_ADDITION};
    uint32_t seen[MEMORY] = {0};
    size_t stretch = count / ((samples + RUN - 1) / RUN);
    for (size_t i = 0; i < samples; i++) {
        size_t offset = (hash_word(1, i / RUN) % stretch + i % RUN) % stretch;
        fr value = values[i / RUN * stretch + offset];
        bool negative = false;
        unsigned length = digits_bit_length(fr_magnitude(value, &negative));
        size_t windows = (length + TYPICAL_WIDTH - 1) / TYPICAL_WIDTH;
        uint64_t hash = hash_word(0, value.limb[0]);
        if (windows > 1 && seen[hash % MEMORY] == hash >> 32) {
            total.saved += windows - 1;
        } else if (length >= FULL_SIZE) {
            total.lost += SAVED_BY_MULTIPLES;
        }
        seen[hash % MEMORY] = (uint32_t)(hash >> 32);
        total.additions += windows;
    }
    return total;
}

msm_guess msm_sample(const msm_scalars *scalars) {
    size_t rows = scalars->count, count = scalars->classes ? scalars->class_count : rows;
    size_t samples = min_size(max_size(count / ROWS_PER_SAMPLE, RUN), MOST_SAMPLES);
    samples = min_size(samples, count);
    if (samples == 0) {
        return (msm_guess){0};
    }
    tally total = take_samples(scalars->values, count, samples);
    if (scalars->classes) {
        size_t by_row = scalars->kept && scalars->kept->are_known ? 0 : rows;
        return (msm_guess){.cost = by_row + min_size(count, rows) * total.additions / samples};
    }
    bool repeats = rows >= REPEATS_FROM && rows < ORIGAMI_NONE && total.saved > total.lost;
    size_t additions = total.additions - (repeats ? total.saved : 0);
    return (msm_guess){rows * additions / samples + rows / 16, repeats};
}
