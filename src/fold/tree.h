// The verifier's record of the folds of one part. It folds nothing as it goes: in the end each
// commitment of the root is one multi-scalar multiplication, over all the steps' or folds' points.
// See docs/protocol.md#folding.
#pragma once

#include "fold/protocol.h"

// A step if `left` is ORIGAMI_NONE. Children come before their parent.
typedef struct {
    uint32_t left, right;
    fr r;
} tree_node;

// A subtree's root, or with ORIGAMI_NONE no subtree.
typedef struct {
    uint32_t node;
    origami_digest digest;
} subtree;

typedef struct {
    const instance_layout *layout;
    LIST(tree_node) nodes;
    // Of the steps in order, and in the end of the mask: each one's points, by the layout.
    LIST(g1_bytes) points;
    // Of the steps in order: each one's challenges and then its public values, and its weights.
    LIST(fr) scalars;
    LIST(weight_seeds) weights;
    // Of the folds in order, and in the end of the mask's.
    LIST(g1_bytes) terms;
    fr mask_r;
} fold_tree;

// The verifier's side of the Single Fold: receives the cross terms, and draws r. With a `left`
// that is no subtree, there is nothing to fold. The result replaces `left`.
MUST_CHECK origami_status tree_fold(fold_tree *tree, subtree *left, subtree right, channel *wire,
                                    arena *owner, origami_error *err);
// The same for the mask and the whole tree, on the closing transcript.
MUST_CHECK origami_status tree_fold_mask(fold_tree *tree, transcript *t, arena *owner,
                                         origami_error *err);

// A committed relaxed instance.
typedef struct {
    const fold_tree *tree;
    fr *scalars;
    fr *public_values;
    g1 *commitments; // by the layout
    fr *factors;     // by node: with which it enters the root
} tree_root;

// The instance at the root of a tree that has its mask. Every step enters it with u = 1 and no
// slack, and the mask with all its scalars 0. Of those the prover picks only the points.
MUST_CHECK origami_status tree_fold_root(const fold_tree *tree, arena *owner, tree_root *out,
                                         origami_error *err);
// The sum of the commitments to the instance's slacks, each times its weight.
MUST_CHECK origami_status tree_root_slack(const tree_root *x, const fr *weights, g1 *sum,
                                          origami_error *err);

MUST_CHECK origami_status tree_decode_points(const g1_bytes *bytes, size_t count, arena *owner,
                                             g1_affine **points, origami_error *err);
