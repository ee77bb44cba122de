// What a few of an MSM's scalars say about the rest. A wrong guess costs only time.
#pragma once

#include "msm/msm.h"

// Shorter sums are not searched for repeats.
enum { REPEATS_FROM = 2048 };

typedef struct {
    size_t cost;  // in additions
    bool repeats; // so many wide scalars are equal that it pays to find their classes
} msm_guess;

msm_guess msm_sample(const msm_scalars *scalars);
