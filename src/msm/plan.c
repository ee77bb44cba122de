#include "msm/plan.h"

enum {
    MAX_WIDTH = 16, // wider windows lose more to cache misses than they save
    WINDOW_COST = 4,
    BIT_COST = 16, // a doubling and an addition, outside any batch
};

static size_t terms_at(const msm_scalar_lengths *lengths, unsigned start, unsigned stride) {
    size_t count = 0;
    for (unsigned bit = start; bit <= lengths->top; bit += stride) {
        count += lengths->reach[bit];
    }
    return count;
}

// A bucket takes two additions to fold, and saves one because its first point is free. Each thread
// but one ends by helping with some window, whose buckets are then paid for again.
static size_t overhead_of(unsigned width, unsigned span, unsigned threads) {
    size_t percent = 120 + 120 * (threads - 1) / (span / TYPICAL_WIDTH + 1);
    return msm_plan_buckets(width) * percent / 100 + (size_t)BIT_COST * width + WINDOW_COST;
}

// Works down from the top, finding for each bit the best way to tile the bits from there on.
void msm_plan_windows(msm_plan *plan, const msm_scalar_lengths *lengths, unsigned stride,
                      unsigned threads) {
    unsigned span = (unsigned)min_size(stride, lengths->top + 1);
    size_t overhead[MAX_WIDTH + 1], cost[SCALAR_BITS + 1];
    msm_window best[SCALAR_BITS];
    for (unsigned width = 1; width <= MAX_WIDTH; width++) {
        overhead[width] = overhead_of(width, span, threads);
    }
    cost[span] = 0;
    for (unsigned start = span; start-- > 0;) {
        unsigned chosen = 1;
        size_t least = overhead[1] + cost[start + 1];
        for (unsigned width = 2; width <= MAX_WIDTH && start + width <= span; width++) {
            size_t total = overhead[width] + cost[start + width];
            chosen = total < least ? width : chosen;
            least = min_size(total, least);
        }
        best[start] = (msm_window){start, chosen, (lengths->top - start) / stride + 1,
                                   terms_at(lengths, start, stride)};
        cost[start] = least + best[start].terms;
    }
    plan->stride = stride;
    plan->cost = cost[0];
    plan->window_count = 0;
    for (unsigned start = 0; start < span; start += best[start].width) {
        plan->windows[plan->window_count++] = best[start];
    }
}
