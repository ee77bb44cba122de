// What a recursive proof must not give away. See docs/recursion.md#what-the-proof-hides.
#include "field/vector.h"
#include "fold/row_weights.h"
#include "recursion/duel.h"
#include "recursion/stand_in.h"

// With public values, a chain, a challenge and a lookup. Steps of zeros are true.
static const char CIRCUIT[] = "rows 8\nwitness a, t\npublic v\npublic p = a@1\n"
                              "chain n: a@0 -> a@2\nlookup l: a in t\n";

static void assert_all_differ(const fr *a, const fr *b, size_t length) {
    for (size_t i = 0; i < length; i++) {
        assert_false(fr_equal(a[i], b[i]));
    }
}

// The last batch of a proof: the accumulators that it leaves with, by form, and the own mask.
typedef struct {
    relaxed shown[2], own_mask;
} last_batch;

static struct {
    last_batch *wanted;
    arena *owner;
} spy;

static relaxed copy_instance(const instance_layout *layout, const relaxed *x) {
    relaxed made;
    assert_ok(relaxed_new(layout, 0, spy.owner, &made, &error));
    relaxed_copy(layout, &made, x);
    return made;
}

__typeof__(batch_close) __real_batch_close, __wrap_batch_close;

origami_status __wrap_batch_close(recursive_prover *p, run_view run, const run_view *later,
                                  origami_error *err) {
    TRY(__real_batch_close(p, run, later, err));
    for (size_t i = 0; spy.wanted && i < 2; i++) {
        spy.wanted->shown[i] = copy_instance(p->setup.forms[i].layout, run_accumulator(p, run, i));
    }
    if (spy.wanted) {
        spy.wanted->own_mask = copy_instance(p->setup.own.layouts, &later->recursion->own);
    }
    return ORIGAMI_OK;
}

// Two proofs from one state of one step. Whatever they share follows from that state.
static const recursive_prover *finish_twice(arena *owner, last_batch batches[2]) {
    duel d = recursive_duel(CIRCUIT);
    fold_step(d.prover, d.circuit, "");
    spy.owner = owner;
    for (size_t i = 0; i < 2; i++) {
        spy.wanted = &batches[i];
        origami_buffer proof = proof_of(d.prover);
        spy.wanted = NULL;
        assert_accepted(d.verifier, proof);
    }
    return d.prover->recursion;
}

// Catches: user_accumulators_unmasked, user_scalars_unmasked, mask_of_four_rows
TEST(the_users_accumulator_is_masked_in_every_scalar_and_cell) {
    SCRATCH(scratch);
    last_batch b[2];
    const instance_layout *layout = finish_twice(&scratch, b)->setup.user.layouts;
    assert_all_differ(b[0].shown[0].scalars, b[1].shown[0].scalars, layout->beta);
    for (size_t i = 0; i < layout->rel->columns.count; i++) {
        if (layout->rel->columns.items[i].role != ROLE_FIXED) {
            assert_all_differ(b[0].shown[0].columns[i], b[1].shown[0].columns[i],
                              layout->rel->rows);
        }
    }
}

// The summary shows these. Unmasked they would all be 0 for a run of one batch, and for no other.
// Catches: own_scalars_unmasked, own_public_unmasked
TEST(the_own_accumulators_scalars_and_public_value_are_masked) {
    SCRATCH(scratch);
    last_batch b[2];
    const instance_layout *layout = finish_twice(&scratch, b)->setup.own.layouts;
    assert_all_differ(b[0].shown[1].scalars, b[1].shown[1].scalars, layout->beta);
    assert_all_differ(b[0].shown[1].columns[0], b[1].shown[1].columns[0], 1);
}

// Catches: own_blinds_unmasked
TEST(the_own_accumulators_points_are_masked) {
    SCRATCH(scratch);
    last_batch b[2];
    const instance_layout *layout = finish_twice(&scratch, b)->setup.own.layouts;
    assert_all_differ(b[0].own_mask.blinds, b[1].own_mask.blinds, layout->points);
}

// Catches: own_slack_unmasked
TEST(the_own_masks_slack_does_not_follow_from_what_the_summary_shows) {
    SCRATCH(scratch);
    last_batch b[2];
    const gate_engine *engine = &finish_twice(&scratch, b)->own.parts->context.engine;
    relaxed *mask = &b[0].own_mask;
    relaxed guess = b[1].own_mask; // Its other cells are as good a guess as any.
    guess.scalars = mask->scalars;
    guess.columns[0] = mask->columns[0];
    fr *unused, slacks[2];
    assert_ok(row_weights_slack(engine, mask, &scratch, &unused, &slacks[0], &error));
    assert_ok(row_weights_slack(engine, &guess, &scratch, &unused, &slacks[1], &error));
    assert_false(fr_equal(slacks[0], slacks[1]));
}

// A mask with beta = 0 would only scale it.
// Catches: beta_unmasked
TEST(each_beta_is_masked) {
    SCRATCH(scratch);
    last_batch b[2];
    const recursive_prover *p = finish_twice(&scratch, b);
    for (size_t form = 0; form < 2; form++) {
        const fr *one = b[0].shown[form].scalars + p->setup.forms[form].layout->beta;
        const fr *other = b[1].shown[form].scalars + p->setup.forms[form].layout->beta;
        assert_false(fr_equal(fr_mul(one[0], other[1]), fr_mul(one[1], other[0])));
    }
}

// Steps that were skipped leave their values there.
// Catches: idle_chain_shown
TEST(a_long_chain_that_no_step_has_shows_no_value) {
    duel d = recursive_duel("circuit x\nrows 1\nwitness a\n"
                            "circuit y\nrows 32\nwitness a\nchain n: a@0..16 -> a@1..17\n");
    fold_step(d.prover, d.circuit, "");
    uint8_t secret[ELEMENT];
    fr_encode(d.prover->core.run.chains->end[0] = fr_random(&(rng){0}), secret);
    origami_buffer proof = proof_of(d.prover);
    assert_accepted(d.verifier, proof);
    assert_null(memmem(proof.data, proof.size, secret, sizeof secret));
}

// Between instances of zeros each term is 0, and its commitment would be infinity.
// Catches: reweighing_unblinded, cross_terms_unblinded
TEST(the_last_fold_blinds_all_its_terms) {
    SCRATCH(scratch);
    SCRATCH_WRITER(sent);
    const recursive_prover *p = recursive_duel(CIRCUIT).prover->recursion;
    const fold_context *context = &p->own.parts->context;
    pending_fold fold = {.line = {.left = &p->run.own, .right = &p->run.own}};
    channel wire = {.out = &sent};
    transcript t;
    transcript_start_with(&t, TRANSCRIPT_POSEIDON2, &wire, "test");
    assert_ok(fold_begin(context, &fold, &(rng){0}, &t, &scratch, &error));
    g1_bytes infinity = g1_encode(&(g1_affine){0});
    assert_int_equal(sent.size,
                     (layout_betas(context->layout) + context->layout->cross_terms) * ELEMENT);
    assert_null(memmem(sent.data, sent.size, &infinity, sizeof infinity));
}

// The seed is in the proof. Without the salt it would confirm a guess at the hidden public values.
// Catches: early_rounds_unsalted
TEST(equal_steps_that_commit_to_nothing_have_different_early_digests) {
    duel d = recursive_duel("rows 2\npublic v\nchallenge c across steps\nwitness w = v * c\n"
                            "gate g: w = v * c\n");
    origami_digest early[2];
    for (size_t i = 0; i < 2; i++) {
        assert_ok(
            origami_prover_preview(d.prover, step_of(d.circuit, 0, "v 1"), &early[i], &error));
    }
    assert_false(digest_equal(&early[0], &early[1]));
}

TEST(two_proofs_of_one_run_share_only_the_statement_however_it_was_cut) {
    duel d = recursive_duel(COUNTER);
    origami_prover *left = accomplice(&d), *right = accomplice(&d);
    count(&d, d.prover, 0, 5);
    count(&d, left, 0, 2);
    count(&d, right, 2, 5);
    merge_into(left, right);
    origami_buffer whole = proof_of(d.prover), merged = proof_of(left);
    SCRATCH_WRITER(empty);
    assert_ok(summary_write_empty(&d.prover->recursion->setup, &empty, &error));
    size_t statement = ENVELOPE_BYTES + HEADER_BYTES + 1 + 5 * ELEMENT + empty.size;
    assert_int_equal(whole.size, merged.size);
    assert_memory_equal(whole.data, merged.data, statement);
    for (size_t at = statement; at < whole.size; at += ELEMENT) {
        // Those that are the same in any proof, as a fixed column of zeros has, are 0.
        assert_true(memcmp(whole.data + at, merged.data + at, ELEMENT) != 0 ||
                    memcmp(whole.data + at, (uint8_t[ELEMENT]){0}, ELEMENT) == 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_users_accumulator_is_masked_in_every_scalar_and_cell),
        cmocka_unit_test(the_own_accumulators_scalars_and_public_value_are_masked),
        cmocka_unit_test(the_own_accumulators_points_are_masked),
        cmocka_unit_test(the_own_masks_slack_does_not_follow_from_what_the_summary_shows),
        cmocka_unit_test(each_beta_is_masked),
        cmocka_unit_test(a_long_chain_that_no_step_has_shows_no_value),
        cmocka_unit_test(the_last_fold_blinds_all_its_terms),
        cmocka_unit_test(equal_steps_that_commit_to_nothing_have_different_early_digests),
        cmocka_unit_test(two_proofs_of_one_run_share_only_the_statement_however_it_was_cut),
    };
    return run_with_setup(tests);
}
