// Choosing the windows of an MSM. Costs are counted in batched additions.
#pragma once

#include "curve/digits.h"

// For guesses that come before a plan.
enum { TYPICAL_WIDTH = 12 };

// How long the scalars are, as in msm/terms.h.
typedef struct {
    size_t reach[SCALAR_BITS];
    unsigned top;
} msm_scalar_lengths;

typedef struct {
    unsigned start, width;
    unsigned pieces; // in how many some scalar reaches it
    size_t terms;    // how many do, over all pieces
} msm_window;

// Scalars are cut into pieces of `stride` bits, and piece k goes with the bases times
// 2^(k * stride). The windows tile a piece, the lowest first, and each serves all pieces.
typedef struct {
    unsigned stride;
    msm_window windows[SCALAR_BITS];
    size_t window_count, cost;
} msm_plan;

// The cheapest plan for that stride, which is SCALAR_BITS where only the bases are at hand.
void msm_plan_windows(msm_plan *plan, const msm_scalar_lengths *lengths, unsigned stride,
                      unsigned threads);

static inline size_t msm_plan_buckets(unsigned width) {
    return (size_t)1 << (width - 1);
}

static inline unsigned msm_plan_pieces(unsigned stride) {
    return (SCALAR_BITS + stride - 1) / stride;
}
