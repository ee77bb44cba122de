// The prover's side of closing.c. It works on a copy of the run.
//
// The last batch is joined to a summary of no steps whose accumulators are masks. So all that the
// proof shows of the user's accumulators is uniform. The own accumulator gets two masks. That first
// one is small, and hides only its scalars and its slack. The second hides its witness, and that of
// the last step, which has seen all the secrets.
// See docs/recursion.md#what-the-proof-hides.
#include "base/mutant.h"
#include "base/progress.h"
#include "field/vector.h"
#include "final/succinct.h"
#include "fold/row_weights.h"
#include "gadget/sheet.h"
#include "recursion/batch.h"
#include "recursion/verifier.h"

typedef struct {
    shard user;
    recursive_run recursion;
    arena memory;
} spare_run;

static void release_spare(spare_run *run) {
    writer_free(&run->user.records);
    recursive_run_release(&run->recursion);
    arena_free(&run->memory);
}

#define SCRATCH_SPARE(name)                                                                        \
    __attribute__((cleanup(release_spare))) spare_run name = {.memory.secret = true}

static origami_status make_spare(const recursive_prover *p, spare_run *run, run_view *view,
                                 origami_error *err) {
    *view = (run_view){&run->user, &run->recursion};
    TRY(shard_init(&run->user, &p->setup.user, &run->memory, err));
    for (size_t i = 0; i <= p->setup.parts; i++) {
        TRY(relaxed_new(p->setup.forms[i].layout, 0, &run->memory, run_accumulator(p, *view, i),
                        err));
    }
    return ORIGAMI_OK;
}

// Zeros satisfy the recursion circuit's linear constraints, whatever u is. The public value is the
// first of all copied cells. The first column that lowering adds is a lookup's multiplicities,
// which enter one gate linearly and nothing else, so one random cell of it makes the slack uniform.
static void make_small_mask(const instance_layout *layout, rng *source, relaxed *x) {
    x->live = layout->rel->rows;
    vec_random(x->blinds, source, MUTANT("own_blinds_unmasked") ? 1 : layout->points);
    vec_random(x->scalars, source, MUTANT("own_scalars_unmasked") ? 1 : layout->beta);
    relaxed_set_class(layout->rel, x, 0,
                      MUTANT("own_public_unmasked") ? FR_ZERO : fr_random(source));
    const relation_column *c = layout->rel->columns.items + SHEET_COLUMNS;
    while (c->role != ROLE_COMMITTED) {
        c++;
    }
    x->columns[c - layout->rel->columns.items][0] =
        MUTANT("own_slack_unmasked") ? FR_ZERO : fr_random(source);
}

static origami_status close_with_masks(recursive_prover *p, run_view run, rng *source,
                                       origami_error *err) {
    SCRATCH_SPARE(spare);
    run_view masks;
    TRY(make_spare(p, &spare, &masks, err));
    for (size_t i = 0; i <= p->setup.parts; i++) {
        const instance_layout *layout = p->setup.forms[i].layout;
        relaxed *mask = run_accumulator(p, masks, i);
        if (i == p->setup.parts) {
            make_small_mask(layout, source, mask);
        } else if (MUTANT("user_accumulators_unmasked")) {
            vec_fill(mask->blinds, FR_ONE, layout->points);
        } else {
            TRY(relaxed_make_mask(layout, MUTANT("user_scalars_unmasked") ? MASK_WITNESS : MASK_ALL,
                                  source, mask, err));
        }
        vec_random(mask->scalars + layout->beta, source,
                   MUTANT("beta_unmasked") ? 0 : layout_betas(layout));
    }
    TRY(batch_start_empty(p, masks, err));
    return batch_close(p, run, &masks, err);
}

// Sends what unblinds the instance's commitments, and its final proof.
static origami_status prove_masked(const recursive_prover *p, size_t number, relaxed *masked,
                                   transcript *t, origami_error *err) {
    SECRET_SCRATCH(scratch);
    const fold_context *context = batch_context(p, number);
    const instance_form *form = &p->setup.forms[number];
    const relation *rel = form->layout->rel;
    claim c = {.layout = form->layout, .rel = rel, .scalars = masked->scalars};
    fr *gate_sums, *unused;
    TRY(claim_read_ties(masked, &scratch, &c, err));
    TRY(claim_combine_gates(&c, t, &scratch, &unused, err));
    TRY(row_weights_slack(&context->engine, masked, &scratch, &gate_sums, &c.e, err));

    transcript_send_scalars(t, "blinds", masked->blinds, rel->committed);
    for (size_t i = 0; i < rel->links.count; i++) {
        transcript_send_scalars(t, "blinds", &masked->blinds[rel->committed + i],
                                !form_link_is_plain(form, i));
    }
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        transcript_send_scalars(t, "links", c.link_values + link->offset,
                                form_link_is_plain(form, i) ? 0 : link->count);
    }
    if (number == p->setup.parts) {
        transcript_send_scalars(t, "slack blind", &masked->blinds[form->layout->points], 1);
        transcript_send_scalars(t, "slack", &c.e, 1);
    }
    t->offset = commit_blinding_base();
    TRY(succinct_prove(&c, masked, gate_sums, context->key, t, err));
    t->offset = (g1_affine){0};
    return ORIGAMI_OK;
}

// The step of the recursion circuit is in the own prover's part.
static origami_status prove_own(const recursive_prover *p, spare_run *run, rng *source,
                                transcript *t, origami_error *err) {
    SECRET_SCRATCH(scratch);
    const fold_context *context = &p->own.parts->context;
    relaxed *own = &run->recursion.own;
    pending_fold fold = {.line = {.left = own, .right = &p->own.parts->step}};
    relaxed masked;
    TRY(fold_begin(context, &fold, source, t, &scratch, err));
    fold_apply(context->layout, &fold, own);
    TRY(fold_mask(context, own, source, t, &scratch, &masked, err));
    return prove_masked(p, p->setup.parts, &masked, t, err);
}

// A chain that no step has is sent as zeros: steps that were skipped may have left secrets in it.
static origami_status send_long_chains(const recursive_prover *p, transcript *t,
                                       origami_error *err) {
    SCRATCH(scratch);
    const protocol *user = &p->setup.user;
    for (size_t i = 0; i < user->set->chains.count; i++) {
        const chain_state *c = &p->user->run.chains[i];
        size_t count = user->set->chains.items[i].count;
        fr *zeros;
        NEW(&scratch, zeros, count);
        for (size_t which = 0; which < 2 && !layout_link_is_plain(user->layouts, count); which++) {
            bool is_idle = !c->present && !MUTANT("idle_chain_shown");
            const fr *values = is_idle ? zeros : which == 0 ? c->start : c->end;
            g1 commitment;
            TRY(short_commit(&user->shorts, values, count, FR_ONE, &commitment, err));
            transcript_send_points(t, "link", &commitment, 1);
            transcript_send_scalars(t, "values", values, count);
        }
    }
    return ORIGAMI_OK;
}

origami_status recursive_finish(recursive_prover *p, writer *out, origami_error *err) {
    SCRATCH_SPARE(spare);
    SECRET_RNG(source);
    run_view run;
    TRY(rng_seed(&source, err));
    progress_report("Closing the last batch", 0, 0);
    TRY(make_spare(p, &spare, &run, err));
    TRY(batch_copy_run(p, run, (run_view){&p->user->run, &p->run}, err));
    TRY(close_with_masks(p, run, &source, err));

    write_u8(out, p->run.lists ? SHOWS_LIST : SHOWS_DIGEST);
    write_bytes(out, p->run.list.data, p->run.list.size);
    write_bytes(out, &run.user->seed, p->setup.user.set->across ? sizeof run.user->seed : 0);
    write_bytes(out, run.recursion->summary.data, run.recursion->summary.size);
    channel wire = {.out = out};
    progress_report("Folding the recursion circuit", 0, 0);
    TRY(batch_send_own_step(p, &run.recursion->last, &wire, err));

    transcript t;
    fold_transcript_start(&t, TRANSCRIPT_POSEIDON2, &wire, run.recursion->own.digest,
                          p->own.parts->step.digest);
    TRY(prove_own(p, &spare, &source, &t, err));
    TRY(send_long_chains(p, &t, err));
    for (size_t i = 0; i < p->setup.parts; i++) {
        TRY(prove_masked(p, i, &run.user->accumulators[i], &t, err));
    }
    return channel_flush(&wire, err);
}
