// Multi-scalar multiplication: the sum of scalars[i] * bases[i]. It pays only for the bits that the
// scalars have (or their negatives), and uses all threads unless it is called inside a loop.
#pragma once

#include "curve/g1.h"

MUST_CHECK origami_status msm(const g1_affine *bases, const fr *scalars, size_t count, g1 *sum,
                              origami_error *err);
// The reference: one multiplication after another.
g1 msm_plain(const g1_affine *bases, const fr *scalars, size_t count);

// Bases that are used again and again, and perhaps multiples of them.
typedef struct msm_bases msm_bases;

// Refers to `points`, which must outlive it.
MUST_CHECK origami_status msm_bases_new(const g1_affine *points, size_t count, arena *owner,
                                        msm_bases **bases, origami_error *err);
// Spends up to `budget` bytes on multiples of the first `count` bases, where that helps wide
// scalars.
MUST_CHECK origami_status msm_bases_precompute(msm_bases *bases, size_t count, size_t budget,
                                               arena *owner, origami_error *err);
// Goes back to the bases alone, so that the memory of the multiples can be released.
void msm_bases_forget(msm_bases *bases);

// The bases of each class, added up. A first sum leaves them here, and a later one over the same
// bases and classes then needs no addition for each base.
typedef struct {
    g1_affine *by_class;
    bool are_known;
} msm_class_sums;

// The scalars of one sum, over the first `count` bases. With `classes`, scalar i is
// values[classes[i]]: the bases of a class are added up first, so the sum costs an addition for
// each base and a multiplication for each class in use.
typedef struct {
    const fr *values;
    size_t count;
    const uint32_t *classes;
    size_t class_count;
    const fr *unclassed;  // by base, for those whose class is ORIGAMI_NONE; NULL for zeros
    msm_class_sums *kept; // or NULL; no two sums of one call may share it
} msm_scalars;

// Several sums over the same bases. Threads may share `bases`.
MUST_CHECK origami_status msm_many(const msm_bases *bases, const msm_scalars *scalars, size_t count,
                                   g1 *sums, origami_error *err);

// Multiples of one point, which make a multiplication a few dozen additions.
typedef struct g1_table g1_table;

MUST_CHECK origami_status g1_table_new(const g1_affine *point, arena *owner, const g1_table **table,
                                       origami_error *err);
// sum += scalar * point.
void g1_table_add(const g1_table *table, fr scalar, g1 *sum);
