// What a proof must not give away.
#include <string.h>

#include "fold/header.h"
#include "support/cheat.h"

enum { RECORDS = ENVELOPE_BYTES + HEADER_BYTES };

static const char CIRCUIT[] =
    "rows 4\nwitness a, b, t\ngate square: b = a * a\ngate linear: t = a\n"
    "lookup l: a in t\ncopy a@1 = a@2\nchain n: a@0 -> a@3\n";

static bool contains(origami_buffer proof, const void *element) {
    return memmem(proof.data, proof.size, element, FR_BYTES) != NULL;
}

// Without blinding, each of its commitments would be the point at infinity.
// Catches: step_unblinded, cross_terms_unblinded
TEST(a_run_of_zeros_proves_and_shows_no_zero) {
    FOR_VARIANTS(VARIANTS) {
        duel d = duel_over(CIRCUIT, v);
        for (size_t i = 0; i < 3; i++) {
            fold_step(d.prover, d.circuit, "");
        }
        origami_buffer proof = proof_of(d.prover);
        assert_accepted(d.verifier, proof);
        g1_bytes infinity = g1_encode(&(g1_affine){0});
        proof.size = RECORDS + d.prover->core.run.records.size;
        assert_false(contains(proof, &infinity));
    }
}

TEST(two_proofs_of_one_run_share_only_the_statement) {
    FOR_VARIANTS(VARIANTS) {
        origami_buffer proofs[2];
        for (size_t i = 0; i < 2; i++) {
            duel d = duel_over(CIRCUIT, v);
            fold_step(d.prover, d.circuit, "a 0 0 0 0xffff  b 0 0 0 0xfffe0001  t 0 0 0 0xffff");
            fold_step(d.prover, d.circuit, "a 0xffff  b 0xfffe0001  t 0xffff");
            proofs[i] = proof_of(d.prover);
        }
        // The statement is two zeros.
        for (size_t at = RECORDS; at + 8 <= proofs[0].size; at++) {
            const uint8_t *bytes = proofs[0].data + at;
            assert_true(memchr(bytes, 0, 8) || memcmp(bytes, proofs[1].data + at, 8) != 0);
        }
        assert_false(contains(proofs[0], (uint8_t[FR_BYTES]){0xff, 0xff}));
    }
}

// Both passes must find a step's blinding factors again, and yet no two steps may share them.
// Catches: steps_share_blinds
TEST(equal_steps_have_different_commitments_across_steps) {
    duel d = duel_over("rows 2\nwitness a\nshuffle s across steps: a = a[1]\n", variant_at(0));
    origami_step *step = step_of(d.circuit, 0, "a 1 2");
    origami_digest digests[2];
    for (size_t i = 0; i < 2; i++) {
        assert_ok(origami_prover_preview(d.prover, step, &digests[i], &error));
    }
    assert_false(digest_equal(&digests[0], &digests[1]));
    assert_ok(origami_prover_seal(d.prover, NULL, 0, &error));
    const writer *records = &d.prover->core.run.records;
    assert_ok(origami_prover_fold(d.prover, step, &error));
    size_t second = records->size;
    assert_ok(origami_prover_fold(d.prover, step, &error));
    origami_buffer later = {records->data + second, records->size - second};
    for (size_t at = 1; at < second; at += sizeof(g1_bytes)) {
        assert_false(contains(later, records->data + at));
    }
}

// The final proof opens all of the masked instance, which is the accumulator plus r times the mask.
// Catches: mask_unblinded, mask_of_four_rows
TEST(a_mask_changes_every_cell_and_every_blinding_factor) {
    FOR_VARIANTS(2) {
        SCRATCH(scratch);
        SCRATCH_WRITER(out);
        duel d =
            duel_over("rows 64\nblind 3\nwitness a, t\nlookup l: a in t\nchain n: a@0 -> a@9\n", v);
        fold_step(d.prover, d.circuit, "");
        const fold_context *context = &d.prover->core.parts[0].context;
        const instance_layout *layout = context->layout;
        const relaxed *plain = d.prover->core.run.accumulators;
        channel wire = {.out = &out};
        transcript t;
        relaxed masked;
        transcript_start(&t, &wire, "test");
        assert_ok(fold_mask(context, plain, &(rng){0}, &t, &scratch, &masked, &error));
        for (size_t i = 0; i < layout->points + layout->slacks; i++) {
            assert_false(fr_equal(masked.blinds[i], plain->blinds[i]));
        }
        for (size_t i = 0; i < layout->rel->columns.count; i++) {
            bool committed = layout->rel->columns.items[i].role == ROLE_COMMITTED;
            for (size_t row = 0; committed && row < layout->rel->rows; row++) {
                assert_false(fr_equal(masked.columns[i][row], plain->columns[i][row]));
            }
        }
    }
}

TEST(finishing_twice_takes_two_masks) {
    duel d = duel_over(CIRCUIT, variant_at(0));
    fold_step(d.prover, d.circuit, "a 0 2 2 3  b 0 4 4 9  t 0 2 2 3");
    origami_buffer first = proof_of(d.prover), second = proof_of(d.prover);
    assert_accepted(d.verifier, first);
    assert_accepted(d.verifier, second);
    for (size_t i = 1; i <= 4 * d.prover->core.relations.set.parts->committed; i++) {
        assert_false(contains(second, first.data + first.size - i * FR_BYTES));
    }
}

TEST(a_mask_is_zero_only_where_the_verifier_knows_the_cell) {
    SCRATCH(scratch);
    duel d = duel_over("rows 4\nfixed f = 5\npublic v\nwitness a, b\npublic p = a@0\n"
                       "copy a@0 = b@0\ncopy a@1 = f@0\ncopy b@1 = v@2\ncopy a@2 = b@3\n",
                       variant_at(0));
    const instance_layout *layout = d.prover->core.protocol.layouts;
    relaxed mask;
    assert_ok(relaxed_new(layout, 0, &scratch, &mask, &error));
    assert_ok(relaxed_make_mask(layout, MASK_WITNESS, &(rng){0}, &mask, &error));
    const fr *a = mask.columns[column_called(d.prover, "a")];
    const fr *b = mask.columns[column_called(d.prover, "b")];
    for (size_t row = 0; row < 4; row++) {
        assert_int_equal(fr_is_zero(a[row]), row < 2);
        assert_int_equal(fr_is_zero(b[row]), row < 2);
    }
    assert_true(fr_equal(a[2], b[3]));
    assert_false(fr_equal(a[3], b[2]));
}

TEST(a_verifier_cannot_ask_for_the_witness_unmasked) {
    duel d = duel_over(CIRCUIT, variant_at(0));
    origami_buffer proof;
    (void)dialogue_with(d.prover, "r 0");
    fold_step(d.prover, d.circuit, "");
    assert_fails(origami_prover_finish(d.prover, &proof, &error), ORIGAMI_INVALID, "unmasked");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_of_zeros_proves_and_shows_no_zero),
        cmocka_unit_test(two_proofs_of_one_run_share_only_the_statement),
        cmocka_unit_test(equal_steps_have_different_commitments_across_steps),
        cmocka_unit_test(a_mask_changes_every_cell_and_every_blinding_factor),
        cmocka_unit_test(finishing_twice_takes_two_masks),
        cmocka_unit_test(a_mask_is_zero_only_where_the_verifier_knows_the_cell),
        cmocka_unit_test(a_verifier_cannot_ask_for_the_witness_unmasked),
    };
    return run_with_setup(tests);
}
