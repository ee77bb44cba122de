// The single fold. The prover commits to the cross terms B_k, draws r, and sets
//
//     x = x_left + r x_right                                          for every variable,
//     E = E_left + r B_1 + ... + r^(d-1) B_(d-1) + r^d E_right        for a gate of degree d.
//
// Each blinding factor folds like the vector that it hides.
// See docs/protocol.md#folding.
#include "fold/single_fold.h"

#include "base/mutant.h"
#include "field/vector.h"
#include "fold/row_weights.h"

origami_status fold_send_columns(const fold_context *context, const relaxed *x, uint32_t round,
                                 const msm_scalars *sparse_forms, transcript *t,
                                 origami_error *err) {
    SCRATCH(scratch);
    const relation *rel = context->layout->rel;
    LIST(msm_scalars) columns = {0};
    LIST(uint32_t) slots = {0};
    for (size_t i = 0; i < rel->columns.count; i++) {
        const relation_column *c = &rel->columns.items[i];
        if (c->role == ROLE_COMMITTED && (round == ORIGAMI_NONE || c->round == round)) {
            msm_scalars plain = {.values = x->columns[i], .count = x->live};
            PUSH(&scratch, columns,
                 sparse_forms && sparse_forms[i].values ? sparse_forms[i] : plain);
            PUSH(&scratch, slots, c->slot);
        }
    }
    g1 *commitments;
    NEW(&scratch, commitments, columns.count);
    TRY(msm_many(context->key->bases, columns.items, columns.count, commitments, err));
    for (size_t i = 0; i < slots.count; i++) {
        g1_table_add(context->protocol->shorts.blinding, x->blinds[slots.items[i]],
                     &commitments[i]);
    }
    transcript_send_points(t, "columns", commitments, columns.count);
    return ORIGAMI_OK;
}

origami_status fold_commit_link(const fold_context *context, const relaxed *x, size_t number,
                                g1_bytes *commitment, origami_error *err) {
    SECRET_SCRATCH(scratch);
    const relation *rel = context->layout->rel;
    const relation_link *link = &rel->links.items[number];
    bindings at = relaxed_bindings(x);
    fr *values;
    g1 point;
    NEW_RAW(&scratch, values, link->count);
    relation_cell_values(rel, &at, link->cells, link->count, values);
    TRY(short_commit(&context->protocol->shorts, values, link->count,
                     x->blinds[rel->committed + number], &point, err));
    g1_affine affine = g1_to_affine(&point);
    *commitment = g1_encode(&affine);
    return ORIGAMI_OK;
}

// Each gate's terms go to `terms`, from its place in `firsts` on.
static origami_status commit_batch(const fold_context *context, const gate_batch *batch,
                                   fold_line *line, const size_t *firsts, g1 *terms,
                                   origami_error *err) {
    SECRET_SCRATCH(scratch);
    fr **columns;
    msm_scalars *scalars;
    g1 *commitments;
    size_t count = gate_batch_terms(batch, batch->count, line->of_mask);
    TRY(cross_term_columns(&context->engine, batch, line, &scratch, &columns, err));
    NEW(&scratch, scalars, count);
    NEW(&scratch, commitments, count);
    for (size_t i = 0; i < count; i++) {
        scalars[i] = (msm_scalars){.values = columns[i], .count = row_span_end(batch->rows)};
    }
    TRY(msm_many(context->key->bases, scalars, count, commitments, err));
    for (size_t i = 0; i < batch->count; i++) {
        for (size_t k = firsts[batch->gates[i]]; k < firsts[batch->gates[i] + 1]; k++) {
            terms[k] = *commitments++;
        }
    }
    return ORIGAMI_OK;
}

static origami_status commit_columns(const fold_context *context, fold_line *line, g1 *terms,
                                     origami_error *err) {
    SCRATCH(scratch);
    size_t *firsts;
    NEW(&scratch, firsts, context->layout->slacks + 1);
    for (size_t i = 0; i < context->layout->slacks; i++) {
        firsts[i + 1] = firsts[i] + layout_slack_degree(context->layout, i) - 1 + line->of_mask;
    }
    for (size_t i = 0; i < context->engine.batches.count; i++) {
        TRY(commit_batch(context, &context->engine.batches.items[i], line, firsts, terms, err));
    }
    return ORIGAMI_OK;
}

static void send_blinded(const fold_context *context, const char *label, g1 *terms,
                         const fr *blinds, size_t count, transcript *t) {
    for (size_t i = 0; i < count; i++) {
        g1_table_add(context->protocol->shorts.blinding, blinds[i], &terms[i]);
    }
    transcript_send_points(t, label, terms, count);
}

static origami_status send_scalar_terms(const fold_context *context, const pending_fold *fold,
                                        const char *label, const fr *values, const fr *blinds,
                                        size_t count, transcript *t, origami_error *err) {
    SCRATCH(scratch);
    if (fold->in_circuit) {
        transcript_send_scalars(t, label, values, count);
        return ORIGAMI_OK;
    }
    g1 *terms;
    NEW(&scratch, terms, count);
    for (size_t i = 0; i < count; i++) {
        g1_table_add(context->protocol->shorts.first, values[i], &terms[i]);
    }
    send_blinded(context, label, terms, blinds, count, t);
    return ORIGAMI_OK;
}

// Brings both sides to the same beta. A mask has no weights on its gates, so any beta suits it.
static origami_status reweigh(const fold_context *context, pending_fold *fold, rng *source,
                              transcript *t, arena *owner, origami_error *err) {
    SECRET_SCRATCH(scratch);
    const instance_layout *layout = context->layout;
    size_t count = layout_betas(layout);
    const fr *from = fold->line.left->scalars + layout->beta;
    const fr *to = fold->line.right->scalars + layout->beta;
    fr *betas, *terms, *blinds;
    NEW(owner, betas, count);
    NEW(&scratch, terms, count + 1);
    NEW(&scratch, blinds, count);
    vec_random(blinds, source, fold->in_circuit || MUTANT("reweighing_unblinded") ? 0 : count);
    vec_sub(betas, to, from, count);
    fr alpha = FR_ZERO;
    if (!fold->line.of_mask) {
        for (size_t side = 0; side <= fold->of_accumulators; side++) {
            const relaxed *x = side == 0 ? fold->line.left : fold->line.right;
            TRY(row_weights_terms(&context->engine, x, from, betas, terms + 1, err));
            TRY(send_scalar_terms(context, fold, "reweighing", terms + 1, blinds, count, t, err));
        }
        TRY(transcript_challenge(t, "alpha", &alpha, err));
    }
    vec_add_scaled(betas, from, alpha, betas, count);
    vec_powers(terms, alpha, alpha, count);
    fold->line.betas = betas;
    fold->reweigh_blind = vec_dot(terms, blinds, count);
    return ORIGAMI_OK;
}

static origami_status send_cross_terms(const fold_context *context, pending_fold *fold,
                                       size_t count, transcript *t, origami_error *err) {
    SECRET_SCRATCH(scratch);
    if (context->layout->compressed) {
        fr *coefficients;
        NEW(&scratch, coefficients, context->layout->degree + WEIGHT_DEGREE + 1);
        TRY(cross_term_scalars(&context->engine, &fold->line, coefficients, err));
        return send_scalar_terms(context, fold, "cross terms", coefficients + 1, fold->blinds,
                                 count, t, err);
    }
    g1 *terms;
    NEW(&scratch, terms, count);
    TRY(commit_columns(context, &fold->line, terms, err));
    send_blinded(context, "cross terms", terms, fold->blinds, count, t);
    return ORIGAMI_OK;
}

origami_status fold_begin(const fold_context *context, pending_fold *fold, rng *source,
                          transcript *t, arena *owner, origami_error *err) {
    size_t count = layout_term_count(context->layout, fold->line.of_mask);
    NEW(owner, fold->blinds, count);
    vec_random(fold->blinds, source,
               fold->in_circuit || MUTANT("cross_terms_unblinded") ? 0 : count);
    fold->line.right_holds = true;
    if (fold->in_circuit) { // The circuit also has folds that do not count: see recursion/idle.h.
        transcript_bind_u64(t, "counts", 1);
    }
    TRY(context->layout->logarithmic ? reweigh(context, fold, source, t, owner, err) : ORIGAMI_OK);
    TRY(send_cross_terms(context, fold, count, t, err));
    TRY(transcript_challenge(t, "r", &fold->r, err));
    if (fold->in_circuit && layout_has_commitments(context->layout)) {
        fold->r = transcript_shorten(fold->r);
    }
    fold->digest = transcript_digest(t);
    return ORIGAMI_OK;
}

void fold_apply(const instance_layout *layout, const pending_fold *fold, relaxed *out) {
    const relaxed *left = fold->line.left;
    const relaxed *right = fold->line.right;
    out->live = max_size(left->live, right->live);
    for (size_t i = 0; i < layout->rel->columns.count; i++) {
        if (layout->rel->columns.items[i].role != ROLE_FIXED) {
            vec_add_scaled(out->columns[i], left->columns[i], fold->r, right->columns[i],
                           out->live);
        }
    }
    vec_add_scaled(out->scalars, left->scalars, fold->r, right->scalars, layout->beta);
    for (size_t b = 0; b < layout_betas(layout); b++) {
        out->scalars[layout->beta + b] = fold->line.betas[b];
    }
    vec_add_scaled(out->blinds, left->blinds, fold->r, right->blinds, layout->points);

    // E = E_left + r B_1 + ... + r^(d-1) B_(d-1) + r^d E_right, and so for the blinding factors.
    const fr *terms = fold->blinds;
    for (size_t i = 0; i < layout->slacks; i++) {
        size_t d = layout_slack_degree(layout, i);
        fr sum = fold->line.of_mask ? terms[d - 1] : right->blinds[layout->points + i];
        for (size_t k = d - 1; k > 0; k--) {
            sum = fr_add(fr_mul(sum, fold->r), terms[k - 1]);
        }
        fr left_blind = fr_add(left->blinds[layout->points + i], fold->reweigh_blind);
        out->blinds[layout->points + i] = fr_add(fr_mul(sum, fold->r), left_blind);
        terms += d - 1 + fold->line.of_mask;
    }
    out->digest = fold->digest;
}

origami_status fold_mask(const fold_context *context, const relaxed *accumulator, rng *source,
                         transcript *t, arena *owner, relaxed *masked, origami_error *err) {
    TRY(relaxed_new(context->layout, 0, owner, masked, err));
    TRY(relaxed_make_mask(context->layout, MASK_WITNESS, source, masked, err));
    TRY(fold_send_columns(context, masked, ORIGAMI_NONE, NULL, t, err));
    for (size_t i = 0; i < context->layout->rel->links.count; i++) {
        g1_bytes commitment;
        TRY(fold_commit_link(context, masked, i, &commitment, err));
        transcript_send_encoded(t, "link", &commitment, 1);
    }
    pending_fold fold = {.line = {accumulator, masked, .of_mask = true}};
    TRY(fold_begin(context, &fold, source, t, owner, err));
    if (fr_is_zero(fold.r)) {
        return FAIL(err, ORIGAMI_INVALID, "the challenge r = 0 would leave the witness unmasked");
    }
    fold_apply(context->layout, &fold, masked);
    return ORIGAMI_OK;
}
