// Pippenger's method, and the bases as it takes them.
#pragma once

#include "msm/msm.h"

struct msm_bases {
    const g1_affine *points;
    size_t count;
    // Where there are any, multiples[(k - 1) * covered + i] = 2^(k * stride) * points[i].
    const g1_affine *multiples;
    size_t covered;
    unsigned stride;
};

// Work of fewer additions than this is not worth waking a thread for.
enum { ADDITIONS_PER_THREAD = 2000 };

// Over the first `count` bases.
MUST_CHECK origami_status pippenger_sum(const msm_bases *bases, const fr *scalars, size_t count,
                                        g1 *sum, origami_error *err);
