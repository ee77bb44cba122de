// Affine additions in batches that share one inversion, which leaves six products for each. All
// bulk work on points is made of these.
#pragma once

#include "curve/g1.h"

// The address of an affine point, plus 1 if its negative is meant.
typedef const char *g1_ref;

INLINE g1_ref g1_ref_to(const g1_affine *point, bool negative) {
    return (const char *)point + negative;
}

INLINE bool g1_ref_is_negative(g1_ref ref) {
    return (uintptr_t)ref & 1;
}

INLINE const g1_affine *g1_ref_target(g1_ref ref) {
    return (const g1_affine *)(ref - g1_ref_is_negative(ref));
}

INLINE g1_affine g1_ref_value(g1_ref ref) {
    return g1_ref_is_negative(ref) ? g1_affine_neg(g1_ref_target(ref)) : *g1_ref_target(ref);
}

enum { ADDER_CAPACITY = 2048, ADDER_NOTE_BYTES = 176 };

// The additions out[i] = a[i] + b[i] that are waiting. Only `count` needs to start as 0.
typedef struct {
    _Alignas(64) g1_ref a[ADDER_CAPACITY], b[ADDER_CAPACITY];
    g1_affine *out[ADDER_CAPACITY];
    // What the back end keeps of each addition until the inverse is known.
    uint8_t notes[ADDER_CAPACITY * ADDER_NOTE_BYTES];
    size_t count;
} adder;

MUST_CHECK origami_status adder_new(arena *owner, adder **batch, origami_error *err);

// Does the waiting additions, in every case. All inputs are read before any output is written.
void adder_run(adder *batch);
void adder_run_fma(adder *batch);
void adder_run_ifma(adder *batch);

// Queues an addition, after running the others if the batch is full.
INLINE void adder_push(adder *batch, g1_affine *out, g1_ref a, g1_ref b) {
    if (batch->count == ADDER_CAPACITY) {
        adder_run(batch);
    }
    size_t at = batch->count++;
    batch->a[at] = a;
    batch->b[at] = b;
    batch->out[at] = out;
}

// Sets out[i] = a[i] + b[i], or a[i] - b[i], for all i below `count`.
void adder_add_arrays(adder *batch, g1_affine *out, const g1_affine *a, const g1_affine *b,
                      bool subtract, size_t count);
