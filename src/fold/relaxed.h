// A relaxed instance with its witness, as the prover holds it.
//
// The slack is not stored: it is what the gates come to on these columns, and the cross terms are
// found without it. Only its blinding factors are folded. Likewise the public values and the links
// are read from the cells that they equal.
// See docs/protocol.md#folding.
#pragma once

#include "expr/program.h"
#include "fold/protocol.h"

typedef struct {
    fr **columns; // a fixed column's points into the relation
    size_t live;  // from this row on, the other columns are 0
    fr *scalars;
    fr *blinds; // those of the points, and then those of the slacks
    origami_digest digest;
} relaxed;

static inline bindings relaxed_bindings(const relaxed *x) {
    return (bindings){(const fr *const *)x->columns, x->scalars + SCALAR_CHALLENGES,
                      x->scalars[SCALAR_U]};
}

// All zeros. The columns before `first_column` are left to the caller.
MUST_CHECK origami_status relaxed_new(const instance_layout *layout, size_t first_column,
                                      arena *owner, relaxed *x, origami_error *err);
// Into an instance that is 0 from that row on.
void relaxed_copy(const instance_layout *layout, relaxed *to, const relaxed *from);

// Gives one value to all cells that are copies of the one at this place of the permutation.
void relaxed_set_class(const relation *rel, relaxed *x, size_t place, fr value);

// A verifier that sees each fold knows u, the challenges, the weights and the public values anyway,
// so a mask leaves them at 0. Under recursion they would tell where runs were merged.
typedef enum { MASK_WITNESS, MASK_ALL } mask_reach;

// A uniformly random witness among those that satisfy the linear constraints: the copies, the sums
// and the ties to public values. `x` is new.
MUST_CHECK origami_status relaxed_make_mask(const instance_layout *layout, mask_reach reach,
                                            rng *source, relaxed *x, origami_error *err);
