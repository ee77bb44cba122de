// The public prover and verifier: the order of calls, failures that leave a run as it was, keys and
// states, and runs that are long, wide or deep.
#include <stdio.h>

#include "support/cheat.h"
#include "support/specimen.h"

static const char COUNTER[] = "rows 2\nfixed t = row + 1\nwitness x, d\nlookup step: d in t\n"
                              "gate up on 0: x[1] = x + d\ncopy d@0 = d@1\nchain n: x@0 -> x@1\n";

static void assert_counts(origami_verifier *verifier, origami_prover *p, uint64_t steps,
                          uint64_t end) {
    const origami_statement *shown;
    size_t count;
    origami_value wanted = origami_value_from_u64(end);
    assert_ok(verdict_on(verifier, proof_of(p), &shown));
    assert_int_equal(origami_statement_steps(shown), steps);
    assert_memory_equal(origami_statement_end(shown, "n", &count), &wanted, sizeof wanted);
}

TEST(a_false_step_is_named_and_left_out) {
    static const char *const faults[][2] = {{"x 1 3  d 1 1", "gate 'up'"},
                                            {"x 1 4  d 3 3", "lookup 'step'"},
                                            {"x 1 2  d 1 2", "copy"},
                                            {"x 5 6  d 1 1", "chain 'n'"}};
    FOR_VARIANTS(VARIANTS) {
        origami_circuit *circuit = circuit_of(COUNTER);
        origami_options *options = options_for(v, true);
        origami_prover *p = prover_for(circuit, options);
        assert_fails(origami_prover_fold(p, step_of(circuit, 0, faults[0][0]), &error),
                     ORIGAMI_FALSE, "step 0");
        fold_step(p, circuit, "x 0 1  d 1 1");
        for (size_t i = 0; i < COUNT_OF(faults); i++) {
            assert_fails(origami_prover_fold(p, step_of(circuit, 0, faults[i][0]), &error),
                         ORIGAMI_FALSE, faults[i][1]);
        }
        fold_step(p, circuit, "x 1 3  d 2 2");
        assert_counts(verifier_for(circuit, options), p, 2, 3);
    }
}

static void assert_last(const origami_prover *p, const origami_step *step, origami_status wanted,
                        bool is_known) {
    bool knows = !is_known;
    assert_int_equal(origami_prover_check_last(p, step, &knows, &error), wanted);
    assert_int_equal(knows, is_known);
}

TEST(a_run_knows_its_last_step_from_the_mark_until_the_next_fold) {
    origami_circuit *circuit = circuit_of(COUNTER);
    origami_prover *p = prover_for(circuit, NULL);
    origami_step *first = step_of(circuit, 0, "x 0 1  d 1 1"),
                 *second = step_of(circuit, 0, "x 1 2  d 1 1");
    assert_ok(origami_prover_fold(p, first, &error));
    assert_last(p, second, ORIGAMI_OK, false);
    origami_prover_mark_last(p, first);
    assert_last(p, first, ORIGAMI_OK, true);
    assert_last(p, second, ORIGAMI_FALSE, true);
    assert_ok(origami_prover_fold(p, second, &error));
    assert_last(p, first, ORIGAMI_OK, false);
}

static void count_report(void *count, const char *stage, uint64_t done, uint64_t total) {
    assert_true(stage[0] != '\0' && done <= total);
    ++*(size_t *)count;
}

TEST(progress_goes_to_the_options_that_an_object_was_made_with) {
    origami_circuit *circuit = circuit_of(COUNTER);
    origami_options *options = options_for(variant_at(0), true);
    size_t count = 0;
    origami_options_set_final(options, ORIGAMI_FINAL_SUCCINCT);
    origami_options_set_progress(options, count_report, &count);
    origami_prover *loud = prover_for(circuit, options), *silent = prover_for(circuit, NULL);
    fold_step(loud, circuit, "x 0 1  d 1 1");
    fold_step(silent, circuit, "x 0 1  d 1 1");
    count = 0;
    (void)proof_of(loud);
    assert_true(count > 0);
    count = 0;
    assert_counts(verifier_for(circuit, NULL), silent, 1, 1);
    assert_int_equal(count, 0);
}

TEST(a_run_goes_on_after_finishing_and_after_a_refused_merge) {
    origami_circuit *circuit = circuit_of(COUNTER);
    origami_verifier *verifier = verifier_for(circuit, NULL);
    origami_prover *p = prover_for(circuit, NULL), *later = prover_for(circuit, NULL);
    fold_step(p, circuit, "x 0 1  d 1 1");
    fold_step(later, circuit, "x 2 3  d 1 1");
    assert_counts(verifier, p, 1, 1);
    origami_buffer saved = state_of(later);
    assert_fails(origami_prover_merge(p, saved.data, saved.size, &error), ORIGAMI_FALSE,
                 "do not meet");
    fold_step(p, circuit, "x 1 2  d 1 1");
    merge_into(p, prover_for(circuit, NULL));
    merge_into(p, later);
    fold_step(p, circuit, "x 3 5  d 2 2");
    assert_counts(verifier, p, 4, 5);
}

TEST(an_r1cs_run_has_its_matrix_products_again_after_finishing) {
    origami_circuit *circuit = specimen_circuit(SPECIMEN_CIRCOM, 512);
    origami_prover *p = prover_for(circuit, NULL);
    for (int round = 0; round < 2; round++) {
        assert_ok(fold_specimen(p, circuit, 2, &error));
        assert_accepted(verifier_for(circuit, NULL), proof_of(p));
    }
    release_all();
    origami_circuit_free(circuit);
}

static void assert_no_resume(const char *text, variant v, origami_buffer saved, const char *words) {
    origami_prover *p;
    assert_fails(origami_prover_resume(circuit_of(text), options_for(v, true), saved.data,
                                       saved.size, &p, &error),
                 ORIGAMI_INVALID, words);
    assert_null(p);
}

TEST(a_state_serves_only_its_own_circuit_and_choices) {
    duel d = duel_over(COUNTER, variant_at(1));
    fold_step(d.prover, d.circuit, "x 0 1  d 1 1");
    origami_buffer saved = state_of(d.prover);
    assert_counts(d.verifier, resumed(d.circuit, NULL, saved), 1, 1);
    assert_no_resume("rows 2\nwitness x\n", d.v, saved, "another circuit");
    assert_no_resume(COUNTER, variant_at(0), saved, "scheme protostar");
    assert_no_resume(COUNTER, variant_at(1 + 8), saved, "lookup logup");
    assert_no_resume(COUNTER, variant_at(1 + 4), saved, "without a setup");
    assert_no_resume(COUNTER, d.v, proof_of(d.prover), "this is a proof");
    saved.data[saved.size / 2] ^= 1;
    assert_no_resume(COUNTER, d.v, saved, "damaged");
}

static size_t key_size(unsigned rows, variant v) {
    char text[200];
    origami_buffer key;
    (void)snprintf(text, sizeof text,
                   "rows %u\nfixed t = row\nwitness a\nlookup l on 0..2: a in t\n"
                   "copy a@0..1 = a@2..3\npublic p = a@last\n",
                   rows);
    assert_ok(
        origami_verifier_save(verifier_for(circuit_of(text), options_for(v, true)), &key, &error));
    size_t size = key.size;
    origami_buffer_free(&key);
    return size;
}

TEST(a_kzg_key_does_not_grow_with_the_rows) {
    assert_int_equal(key_size(8, variant_at(2 + 4)), key_size(SETUP_ROWS, variant_at(2 + 4)));
}

TEST(a_key_serves_every_scheme_and_lookup_without_the_setup) {
    origami_circuit *circuit = circuit_of(COUNTER);
    origami_buffer key;
    origami_verifier *verifier;
    assert_ok(origami_verifier_save(verifier_for(circuit, options_for(variant_at(2 + 4), true)),
                                    &key, &error));
    assert_ok(origami_verifier_load(key.data, key.size, NULL, &verifier, &error));
    for (unsigned i = 0; i < VARIANTS; i++) {
        variant v = variant_at(i | 4);
        origami_prover *p = prover_for(circuit, options_for(v, true));
        fold_step(p, circuit, "x 0 1  d 1 1");
        assert_fails(verdict_on(verifier, proof_of(p), NULL),
                     v.final == ORIGAMI_FINAL_REVEAL ? ORIGAMI_INVALID : ORIGAMI_OK, "--srs");
    }
    origami_verifier_free(verifier);
    origami_buffer_free(&key);
}

TEST(two_passes_must_come_in_order_and_agree) {
    origami_circuit *circuit = circuit_of("rows 1\nwitness a, b\nshuffle s across steps: a = b\n");
    origami_prover *p = prover_for(circuit, NULL);
    origami_step *first = step_of(circuit, 0, "a 1  b 2"),
                 *second = step_of(circuit, 0, "a 2  b 1");
    origami_buffer proof;
    assert_fails(origami_prover_fold(p, first, &error), ORIGAMI_INVALID, "preview");
    assert_fails(origami_prover_seal(p, NULL, 0, &error), ORIGAMI_INVALID, "no step");
    assert_ok(origami_prover_preview(p, first, NULL, &error));
    assert_ok(origami_prover_preview(p, second, NULL, &error));
    assert_ok(origami_prover_seal(p, NULL, 0, &error));
    assert_fails(origami_prover_preview(p, first, NULL, &error), ORIGAMI_INVALID, "is over");
    assert_fails(origami_prover_fold(p, second, &error), ORIGAMI_INVALID, "in the first pass");
    assert_ok(origami_prover_fold(p, first, &error));
    assert_fails(origami_prover_finish(p, &proof, &error), ORIGAMI_INVALID, "the second has 1");
    assert_ok(origami_prover_fold(p, second, &error));
    assert_fails(origami_prover_fold(p, second, &error), ORIGAMI_INVALID, "more steps");
    assert_accepted(verifier_for(circuit, NULL), proof_of(p));
}

TEST(one_chain_carries_columns_of_both_passes) {
    origami_circuit *circuit =
        circuit_of("rows 2\nwitness x\nwitness total = 1 then total + x\n"
                   "challenge a across steps\nwitness h = 1 then h * (a + x)\n"
                   "gate add on 0: total[1] = total + x\ngate mix on 0: h[1] = h * (a + x)\n"
                   "chain both: (total@0, h@0) -> (total@1, h@1)\n");
    origami_prover *provers[] = {prover_for(circuit, NULL), prover_for(circuit, NULL)};
    origami_step *steps[] = {step_of(circuit, 0, "x 3"), step_of(circuit, 0, "x 5"),
                             step_of(circuit, 0, "x 7")};
    origami_digest digests[3];
    for (size_t i = 0; i < 2; i++) {
        assert_ok(origami_prover_preview(provers[0], steps[i], &digests[i], &error));
        assert_ok(origami_prover_skip(provers[1], steps[i], &error));
    }
    assert_ok(origami_prover_preview(provers[1], steps[2], &digests[2], &error));
    assert_ok(origami_prover_seal(provers[0], digests, 3, &error));
    assert_ok(origami_prover_seal(provers[1], digests, 3, &error));
    for (size_t i = 0; i < 2; i++) {
        assert_ok(origami_prover_fold(provers[0], steps[i], &error));
        assert_ok(origami_prover_skip(provers[1], steps[i], &error));
    }
    assert_ok(origami_prover_fold(provers[1], steps[2], &error));
    merge_into(provers[0], provers[1]);

    const origami_statement *statement;
    size_t count;
    origami_value total = origami_value_from_u64(1 + 3 + 5 + 7);
    assert_ok(verdict_on(verifier_for(circuit, NULL), proof_of(provers[0]), &statement));
    assert_memory_equal(origami_statement_end(statement, "both", &count), &total, sizeof total);
}

TEST(a_chain_that_no_step_has_meets_no_expectation) {
    static const char json[] = "{\"chain\": {\"n\": {\"start\": [\"0\"]}}}";
    duel d = duel_over("circuit idle\nrows 1\ncircuit a\nrows 1\nwitness x\nchain n: x@0 -> x@0\n",
                       variant_at(0));
    const origami_statement *shown;
    fold_step(d.prover, d.circuit, "");
    assert_ok(verdict_on(d.verifier, proof_of(d.prover), &shown));
    assert_fails(origami_statement_expect(shown, json, sizeof json - 1, "expect.json", &error),
                 ORIGAMI_FALSE, "no step of the proof has this chain");
}

TEST(a_step_of_another_circuit_is_refused) {
    origami_prover *p = prover_for(circuit_of(COUNTER), NULL);
    assert_fails(origami_prover_fold(p, step_of(circuit_of(COUNTER), 0, ""), &error),
                 ORIGAMI_INVALID, "another circuit");
}

TEST(the_interactive_form_accepts_true_runs_only) {
    FOR_VARIANTS(VARIANTS) {
        for (size_t spoiled = 0; spoiled < 2; spoiled++) {
            duel d = duel_over(COUNTER, v);
            dialogue *talk = dialogue_with(d.prover, "");
            fold_step(d.prover, d.circuit, "x 0 1  d 1 1");
            fold_step(d.prover, d.circuit, spoiled ? "x 1 4  d 3 3" : "x 1 3  d 2 2");
            (void)proof_of(d.prover);
            assert_int_equal(verdict_on_dialogue(d.verifier, talk),
                             spoiled ? ORIGAMI_FALSE : ORIGAMI_OK);
        }
    }
}

static void assert_proves(const char *text, variant v, unsigned threads) {
    origami_circuit *circuit = circuit_of(text);
    origami_options *options = options_for(v, true);
    origami_options_set_threads(options, threads);
    origami_prover *p = prover_for(circuit, options);
    for (size_t i = 0; i < 10; i++) {
        fold_step(p, circuit, i % 2 ? "a 1 2 3" : "a -5 0 7");
    }
    assert_accepted(verifier_for(circuit, options), proof_of(p));
}

TEST(many_gates_and_high_powers_prove) {
    FOR_VARIANTS(4) {
        assert_proves("rows 4\nwitness a\nfor i in 1..300:\nwitness o{i} = a * (a[1] + i)\n"
                      "gate g{i}: o{i} = a * (a[1] + i)\nend\n",
                      v, 1);
        assert_proves("rows 4\nwitness a, b, c, d, e\nlet t = (a + b + c + d + e)**20\n"
                      "witness o = t * a**12\ngate g: o = t * a**12\n",
                      v, 1);
    }
}

TEST(rows_enough_for_every_thread_prove) {
    static const unsigned variants[] = {0, 3, 2 + 8, 1 + 8};
    for (size_t i = 0; i < COUNT_OF(variants); i++, release_all()) {
        assert_proves("rows 4096\nfixed t = row\nfixed f = row * 7 % 4096\nwitness a\n"
                      "witness x = a then x * x + t\ngate g on 0..last-1: x[1] = x * x + t\n"
                      "witness k = f\nlookup l: k in t\nshuffle s: k = t\ncopy k@0..99 = f@0..99\n",
                      variant_at(variants[i]), 3);
    }
}

TEST(tables_come_in_a_long_run_and_go_for_its_final_proof) {
    duel d = duel_over("rows 256\nwitness a\nwitness x = 1 / (a + 2) then x * x + 1\n"
                       "gate g on 0..last-1: x[1] = x * x + 1\n",
                       variant_at(3));
    origami_step *step = step_of(d.circuit, 0, "a 5");
    for (size_t run = 0; run < 2; run++) {
        for (size_t i = 0; i < 120; i++) {
            assert_true(i > 50 || !d.prover->core.tables.chunks);
            assert_ok(origami_prover_fold(d.prover, step, &error));
        }
        assert_non_null(d.prover->core.tables.chunks);
        assert_wins(d);
        assert_null(d.prover->core.tables.chunks);
    }
}

TEST(a_hundred_thousand_steps_prove_without_recursion) {
    enum { STEPS = IS_SANITIZED ? 1000 : 100000 };
    duel d = duel_over("rows 1\nwitness x\ngate one: x = 1\n", variant_at(0));
    origami_step *step = step_of(d.circuit, 0, "x 1");
    for (size_t i = 0; i < STEPS; i++) {
        assert_ok(origami_prover_fold(d.prover, step, &error));
    }
    const origami_statement *shown;
    assert_ok(verdict_on(d.verifier, proof_of(d.prover), &shown));
    assert_int_equal(origami_statement_steps(shown), STEPS);
}

TEST(a_tree_that_leans_right_proves) {
    enum { STEPS = 300 };
    duel d = duel_over("rows 1\nwitness x\ngate bit: x * x = x\n", variant_at(3));
    origami_prover *run = d.prover;
    for (size_t i = 0; i < STEPS; i++) {
        origami_prover *earlier = accomplice(&d);
        fold_step(earlier, d.circuit, "x 1");
        merge_into(earlier, run);
        run = earlier;
    }
    assert_accepted(d.verifier, proof_of(run));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_false_step_is_named_and_left_out),
        cmocka_unit_test(a_run_knows_its_last_step_from_the_mark_until_the_next_fold),
        cmocka_unit_test(progress_goes_to_the_options_that_an_object_was_made_with),
        cmocka_unit_test(an_r1cs_run_has_its_matrix_products_again_after_finishing),
        cmocka_unit_test(a_run_goes_on_after_finishing_and_after_a_refused_merge),
        cmocka_unit_test(a_state_serves_only_its_own_circuit_and_choices),
        cmocka_unit_test(a_kzg_key_does_not_grow_with_the_rows),
        cmocka_unit_test(a_key_serves_every_scheme_and_lookup_without_the_setup),
        cmocka_unit_test(two_passes_must_come_in_order_and_agree),
        cmocka_unit_test(one_chain_carries_columns_of_both_passes),
        cmocka_unit_test(a_chain_that_no_step_has_meets_no_expectation),
        cmocka_unit_test(a_step_of_another_circuit_is_refused),
        cmocka_unit_test(the_interactive_form_accepts_true_runs_only),
        cmocka_unit_test(many_gates_and_high_powers_prove),
        cmocka_unit_test(rows_enough_for_every_thread_prove),
        cmocka_unit_test(tables_come_in_a_long_run_and_go_for_its_final_proof),
        cmocka_unit_test(a_hundred_thousand_steps_prove_without_recursion),
        cmocka_unit_test(a_tree_that_leans_right_proves),
    };
    return run_with_setup(tests);
}
