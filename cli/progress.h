// The bar that shows how far a stage of long work has come, and the time left.
#pragma once

#include "report.h"

typedef struct {
    const char *stage;
    uint64_t done, total; // `total` is 0 where it is not known
    const char *unit;     // what they count, as "steps"; NULL to show a percentage
    bool is_estimate;     // the total is
} progress;

// Call it as often as you like: it draws each new stage, and then a few times a second.
void progress_show(progress now);
// An origami_progress_fn.
void progress_of_library(void *unused, const char *stage, uint64_t done, uint64_t total);
