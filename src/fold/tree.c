// The verifier's side of all the single folds of one part. Let c be a node's factor: the product of
// the r of each fold above it that has it on the right. Then at the root
//
//     x = sum over the steps and the mask of  c x_step          for each scalar and commitment,
//     E = sum over the folds of  c^d (r B_1 + ... + r^(d-1) B_(d-1))      for a slack of degree d,
//
// and the mask adds r^d times its own slack. Steps add no slack, and each has u = 1. The final
// proof shows that the root satisfies the relaxed gates. As each r is drawn after both of its
// instances and its cross terms, that is unlikely unless every step satisfies the gates.
// See docs/protocol.md#folding.
#include "fold/tree.h"

#include "base/parallel.h"
#include "field/vector.h"

static origami_status receive_terms(fold_tree *tree, bool of_mask, transcript *t, arena *owner,
                                    fr *r, origami_error *err) {
    size_t count = layout_term_count(tree->layout, of_mask);
    RESERVE(owner, tree->terms, count + 1);
    TRY(transcript_receive_encoded(t, "cross terms", tree->terms.items + tree->terms.count, count,
                                   err));
    tree->terms.count += count;
    return transcript_challenge(t, "r", r, err);
}

origami_status tree_fold(fold_tree *tree, subtree *left, subtree right, channel *wire, arena *owner,
                         origami_error *err) {
    if (left->node == ORIGAMI_NONE || right.node == ORIGAMI_NONE) {
        *left = right.node == ORIGAMI_NONE ? *left : right;
        return ORIGAMI_OK;
    }
    transcript t;
    tree_node node = {.left = left->node, .right = right.node};
    fold_transcript_start(&t, TRANSCRIPT_BLAKE2B, wire, left->digest, right.digest);
    TRY(receive_terms(tree, false, &t, owner, &node.r, err));
    *left = (subtree){(uint32_t)tree->nodes.count, transcript_digest(&t)};
    PUSH(owner, tree->nodes, node);
    return ORIGAMI_OK;
}

origami_status tree_fold_mask(fold_tree *tree, transcript *t, arena *owner, origami_error *err) {
    const instance_layout *layout = tree->layout;
    RESERVE(owner, tree->points, layout->points + 1);
    g1_bytes *points = tree->points.items + tree->points.count;
    tree->points.count += layout->points;
    TRY(transcript_receive_encoded(t, "columns", points, layout->rel->committed, err));
    for (size_t i = layout->rel->committed; i < layout->points; i++) {
        TRY(transcript_receive_encoded(t, "link", &points[i], 1, err));
    }
    return receive_terms(tree, true, t, owner, &tree->mask_r, err);
}

origami_status tree_decode_points(const g1_bytes *bytes, size_t count, arena *owner,
                                  g1_affine **points, origami_error *err) {
    NEW(owner, *points, count);
    REQUIRE(g1_decode_many(bytes, *points, count) == count,
            "a commitment in the proof is not a point of the curve");
    return ORIGAMI_OK;
}

// A node's factor is the product of the r of each fold above it that has it on the right.
static void spread_factors(const fold_tree *tree, fr *factors) {
    factors[tree->nodes.count - 1] = FR_ONE;
    for (size_t i = tree->nodes.count; i-- > 0;) {
        const tree_node *node = &tree->nodes.items[i];
        if (node->left != ORIGAMI_NONE) {
            factors[node->left] = factors[i];
            factors[node->right] = fr_mul(factors[i], node->r);
        }
    }
}

static origami_status fold_scalars(const fold_tree *tree, const fr *factors, tree_root *out,
                                   origami_error *err) {
    SCRATCH(scratch);
    const instance_layout *layout = tree->layout;
    size_t challenges = layout->rel->challenges.count;
    size_t publics = layout->rel->public_values;
    fr *weights;
    NEW(&scratch, weights, layout->scalars);
    for (size_t step = 0; step < tree->weights.count; step++) {
        const fr *own = tree->scalars.items + step * (challenges + publics);
        fr *folded = out->scalars + SCALAR_CHALLENGES;
        vec_add_scaled(folded, folded, factors[step], own, challenges);
        vec_add_scaled(out->public_values, out->public_values, factors[step], own + challenges,
                       publics);
        weights[SCALAR_U] = factors[step];
        layout_spread_weights(layout, tree->weights.items[step], factors[step], weights);
        vec_add(out->scalars, out->scalars, weights, layout->scalars);
    }
    return ORIGAMI_OK;
}

typedef struct {
    const fold_tree *tree;
    const fr *factors; // of the steps and the mask
    size_t count;
    g1 *sums;
} commitment_job;

static origami_status fold_commitment(void *context, size_t place, origami_error *err) {
    SCRATCH(scratch);
    const commitment_job *job = context;
    g1_bytes *bytes;
    g1_affine *points;
    NEW_RAW(&scratch, bytes, job->count);
    for (size_t i = 0; i < job->count; i++) {
        bytes[i] = job->tree->points.items[i * job->tree->layout->points + place];
    }
    TRY(tree_decode_points(bytes, job->count, &scratch, &points, err));
    return msm(points, job->factors, job->count, &job->sums[place], err);
}

origami_status tree_fold_root(const fold_tree *tree, arena *owner, tree_root *out,
                              origami_error *err) {
    SCRATCH(scratch);
    *out = (tree_root){.tree = tree};
    NEW(owner, out->scalars, tree->layout->scalars);
    NEW(owner, out->public_values, tree->layout->rel->public_values);
    NEW(owner, out->commitments, tree->layout->points);
    NEW(owner, out->factors, tree->nodes.count);
    spread_factors(tree, out->factors);

    LIST(fr) leaves = {0};
    for (size_t i = 0; i < tree->nodes.count; i++) {
        if (tree->nodes.items[i].left == ORIGAMI_NONE) {
            PUSH(&scratch, leaves, out->factors[i]);
        }
    }
    PUSH(&scratch, leaves, tree->mask_r);
    TRY(fold_scalars(tree, leaves.items, out, err));
    commitment_job job = {tree, leaves.items, leaves.count, out->commitments};
    return parallel_tasks(tree->layout->points, fold_commitment, &job, err);
}

// The term k of a fold enters its node's slack with r^k, and the slack of degree d of a node with
// the factor c enters the root's with c^d. Returns where the next fold's terms go.
static fr *weigh_terms(const instance_layout *layout, const fr *weights, fr factor, fr r,
                       bool of_mask, fr *scalars) {
    for (size_t i = 0; i < layout->slacks; i++) {
        uint32_t d = layout_slack_degree(layout, i);
        fr scalar = fr_mul(weights[i], fr_pow(factor, d));
        for (size_t k = 1; k < d + of_mask; k++) {
            scalar = fr_mul(scalar, r);
            *scalars++ = scalar;
        }
    }
    return scalars;
}

origami_status tree_root_slack(const tree_root *x, const fr *weights, g1 *sum, origami_error *err) {
    SCRATCH(scratch);
    const fold_tree *tree = x->tree;
    g1_affine *points;
    fr *scalars;
    TRY(tree_decode_points(tree->terms.items, tree->terms.count, &scratch, &points, err));
    NEW_RAW(&scratch, scalars, tree->terms.count);
    fr *next = scalars;
    for (size_t i = 0; i < tree->nodes.count; i++) {
        const tree_node *node = &tree->nodes.items[i];
        if (node->left != ORIGAMI_NONE) {
            next = weigh_terms(tree->layout, weights, x->factors[i], node->r, false, next);
        }
    }
    weigh_terms(tree->layout, weights, FR_ONE, tree->mask_r, true, next);
    return msm(points, scalars, tree->terms.count, sum, err);
}
