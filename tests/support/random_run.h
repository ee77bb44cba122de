// Random circuits, with runs of true steps, and ways to make one false.
#pragma once

#include "support/run.h"

enum { MOST_PARTS = 3, MOST_STEPS = 7 };

// What a part may have. Each has columns of its own, so that a spoiled cell breaks just one.
typedef enum {
    HAS_GATES,
    HAS_LOOKUP,
    HAS_SHUFFLE,
    HAS_COPIES,
    HAS_CHAIN,
    HAS_SHUFFLE_ACROSS,
    FEATURES
} feature;

typedef struct {
    uint32_t rows, usable;
    bool has[FEATURES];
    uint32_t first, last; // the rows of the gates and the lookups
    uint32_t table_size;  // its distinct rows
    bool table_is_fixed;  // or else from the trace
    uint32_t copied_row;  // of `c`, which equals row 0 of `a`
} random_part;

typedef struct {
    uint64_t state;
    writer text;
    origami_circuit *circuit;
    bool across;
    uint32_t part_count, step_count;
    random_part parts[MOST_PARTS];
    uint32_t part_of[MOST_STEPS];
    origami_step *steps[MOST_STEPS];
    uint32_t chain_length;
    uint64_t chain_end; // it starts at 1; 0 if no step has it
} random_run;

// The caller frees `text`.
random_run random_run_of(uint64_t seed);
uint32_t random_below(random_run *run, uint32_t bound);
// Makes one step false, in a random way. Gives false if no step has a constraint.
bool spoil_run(random_run *run);
