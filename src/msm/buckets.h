// Sums of points by bucket, with no sorting and no conflicts. A bucket holds at most one point. The
// next to arrive leaves with it for the adder, and their sum arrives later like any other point.
// So m points cost m - 1 additions in full batches, however they are spread over the buckets.
#pragma once

#include "base/memory.h"
#include "curve/adder.h"

typedef struct {
    adder batch;
    uint32_t home[ADDER_CAPACITY]; // the bucket of each waiting addition
    g1_ref *held;                  // by bucket; NULL where it is empty
    g1_affine *cells;              // where sums lie
    size_t cell_count;
    g1_ref *spare; // a stack of the cells that are not in use
    size_t spare_count;
} buckets;

// All `count` start empty.
MUST_CHECK origami_status buckets_new(size_t count, arena *owner, buckets **set,
                                      origami_error *err);

// Points on their way to buckets. They must stay where they are until the sums have been taken.
enum { ARRIVALS_CAPACITY = 1024 };
typedef struct {
    _Alignas(64) uint32_t bucket[ARRIVALS_CAPACITY];
    g1_ref point[ARRIVALS_CAPACITY];
    size_t count;
} bucket_arrivals;

// Takes the points in, and empties `list`.
void buckets_add(buckets *set, bucket_arrivals *list);
// Finishes the additions, after which each bucket holds its sum.
void buckets_settle(buckets *set);
// Empties a settled bucket, and returns its sum.
g1_affine buckets_take(buckets *set, size_t bucket);

// A run of 2^(width - 1) buckets, whose weights are 1, 2, 3, ...
typedef struct {
    uint32_t first, width;
} bucket_run;

// Keeps each run's weighted sum, but leaves points only where the weight is a power of two. Takes
// two additions for each bucket.
void buckets_fold(buckets *set, const bucket_run *runs, size_t count);
