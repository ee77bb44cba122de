#include "circuit/fingerprint.h"

#include <string.h>

enum { LANES = sizeof(fr) / sizeof(uint64_t) };

// One-to-one in either argument, so a change in a single word is never lost.
static uint64_t mix(uint64_t lane, uint64_t word) {
    lane = (lane ^ word) * 0x9e3779b97f4a7c15U;
    return lane ^ lane >> 32;
}

uint64_t fingerprint_of(const origami_step *step) {
    const part *p = step->part;
    uint64_t lanes[LANES] = {0}, words[LANES];
    for (size_t i = 0; i < p->columns.count; i++) {
        size_t rows = column_is_from_trace(&p->columns.items[i]) ? p->trace_rows : 0;
        for (size_t row = 0; row < rows; row++) {
            memcpy(words, &step->columns[i][row], sizeof words);
            for (size_t k = 0; k < LANES; k++) {
                lanes[k] = mix(lanes[k], words[k]);
            }
        }
    }
    uint64_t whole = step->part_number;
    for (size_t k = 0; k < LANES; k++) {
        whole = mix(whole, lanes[k]);
    }
    return whole == 0 ? 1 : whole;
}
