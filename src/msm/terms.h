// The scalars of an MSM, laid out so that a window meets only those that reach it.
#pragma once

#include "curve/digits.h"
#include "msm/buckets.h"

enum { TERMS_CAPACITY = ARRIVALS_CAPACITY };

// The scalars of a stretch of bases that are not 0.
typedef struct {
    // Twice the magnitude, so that the lowest window too has a bit below it.
    _Alignas(64) uint64_t limb[4][TERMS_CAPACITY];
    uint16_t offset[TERMS_CAPACITY]; // of its g1_ref, which has the sign, from the first base
    uint16_t reach[SCALAR_BITS];     // by bit: the terms after so many have no digits from there on
    unsigned top;                    // the greatest length. Limbs above that bit are not set.
} terms;

// Of at most TERMS_CAPACITY scalars.
void terms_from(terms *out, const fr *scalars, size_t count);

// Lists each base whose digit is not 0 in the window that starts at bit `start`, for the bucket in
// `run` with the digit's size as its weight.
void terms_window(const terms *from, const g1_affine *bases, unsigned start, bucket_run run,
                  bucket_arrivals *list);

// The rest is for the back ends.

// The same terms in the order of their bases.
typedef struct {
    _Alignas(64) uint64_t limb[4][TERMS_CAPACITY];
    uint16_t offset[TERMS_CAPACITY];
    uint8_t length[TERMS_CAPACITY];
    size_t count;
} terms_unsorted;

// A window starts at bit `shift` of each `low`, and goes on in `high`.
typedef struct {
    const uint64_t *low, *high;
    const uint16_t *offset;
    size_t count;
    unsigned shift;
} terms_window_bits;

void terms_measure_ifma(terms_unsorted *out, const fr *scalars, size_t count);
void terms_digits_ifma(const terms_window_bits *bits, g1_ref bases, bucket_run run,
                       bucket_arrivals *list);
