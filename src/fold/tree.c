#include "fold/tree.h"

#include "base/parallel.h"
#include "field/vector.h"

static origami_status receive_terms(fold_tree *tree, bool of_mask, transcript *t, arena *owner,
                                    fr *r, origami_error *err) {
    size_t count = term_count(tree->shape, of_mask);
    RESERVE(owner, tree->terms, count + 1);
    TRY(receive_bytes(t, "cross terms", tree->terms.items + tree->terms.count,
                      count * sizeof(g1_bytes), err));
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
    fold_transcript_start(&t, wire, left->digest, right.digest);
    TRY(receive_terms(tree, false, &t, owner, &node.r, err));
    *left = (subtree){(uint32_t)tree->nodes.count, transcript_digest(&t)};
    PUSH(owner, tree->nodes, node);
    return ORIGAMI_OK;
}

origami_status tree_fold_mask(fold_tree *tree, transcript *t, arena *owner, origami_error *err) {
    const layout *shape = tree->shape;
    RESERVE(owner, tree->points, shape->points + 1);
    g1_bytes *points = tree->points.items + tree->points.count;
    tree->points.count += shape->points;
    TRY(receive_bytes(t, "columns", points, shape->rel->committed * sizeof *points, err));
    for (size_t i = shape->rel->committed; i < shape->points; i++) {
        TRY(receive_bytes(t, "link", &points[i], sizeof *points, err));
    }
    return receive_terms(tree, true, t, owner, &tree->mask_r, err);
}

origami_status decode_points(const g1_bytes *bytes, size_t count, arena *owner, g1_affine **points,
                             origami_error *err) {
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

static origami_status fold_scalars(const fold_tree *tree, const fr *factors, instance *out,
                                   origami_error *err) {
    SCRATCH(scratch);
    const layout *shape = tree->shape;
    size_t challenges = shape->rel->challenges.count;
    size_t publics = shape->rel->public_values;
    fr *weights;
    NEW(&scratch, weights, shape->scalars);
    for (size_t step = 0; step < tree->weights.count; step++) {
        const fr *own = tree->scalars.items + step * (challenges + publics);
        fr *folded = out->scalars + SCALAR_CHALLENGES;
        vec_add_scaled(folded, folded, factors[step], own, challenges);
        vec_add_scaled(out->public_values, out->public_values, factors[step], own + challenges,
                       publics);
        weights[SCALAR_U] = factors[step];
        spread_weights(shape, tree->weights.items[step], factors[step], weights);
        vec_add(out->scalars, out->scalars, weights, shape->scalars);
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
        bytes[i] = job->tree->points.items[i * job->tree->shape->points + place];
    }
    TRY(decode_points(bytes, job->count, &scratch, &points, err));
    return msm(points, job->factors, job->count, &job->sums[place], err);
}

origami_status tree_instance(const fold_tree *tree, arena *owner, instance *out,
                             origami_error *err) {
    SCRATCH(scratch);
    *out = (instance){.tree = tree};
    NEW(owner, out->scalars, tree->shape->scalars);
    NEW(owner, out->public_values, tree->shape->rel->public_values);
    NEW(owner, out->commitments, tree->shape->points);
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
    return parallel_tasks(tree->shape->points, fold_commitment, &job, err);
}

// The term k of a fold enters its node's slack with r^k, and the slack of degree d of a node with
// the factor c enters the root's with c^d. Returns where the next fold's terms go.
static fr *weigh_terms(const layout *shape, const fr *weights, fr factor, fr r, bool of_mask,
                       fr *scalars) {
    for (size_t i = 0; i < shape->slacks; i++) {
        uint32_t d = slack_degree(shape, i);
        fr scalar = fr_mul(weights[i], fr_pow(factor, d));
        for (size_t k = 1; k < d + of_mask; k++) {
            scalar = fr_mul(scalar, r);
            *scalars++ = scalar;
        }
    }
    return scalars;
}

origami_status instance_slack(const instance *x, const fr *weights, g1 *sum, origami_error *err) {
    SCRATCH(scratch);
    const fold_tree *tree = x->tree;
    g1_affine *points;
    fr *scalars;
    TRY(decode_points(tree->terms.items, tree->terms.count, &scratch, &points, err));
    NEW_RAW(&scratch, scalars, tree->terms.count);
    fr *next = scalars;
    for (size_t i = 0; i < tree->nodes.count; i++) {
        const tree_node *node = &tree->nodes.items[i];
        if (node->left != ORIGAMI_NONE) {
            next = weigh_terms(tree->shape, weights, x->factors[i], node->r, false, next);
        }
    }
    weigh_terms(tree->shape, weights, FR_ONE, tree->mask_r, true, next);
    return msm(points, scalars, tree->terms.count, sum, err);
}
