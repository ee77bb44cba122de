// Provers with a false step, who try to make up for it in the slack, the mask or the challenges.
#include "field/vector.h"
#include "final/reveal.h"
#include "final/succinct.h"
#include "fold/header.h"
#include "support/cheat.h"

static const char CUBES[] = "rows 4\nwitness x, y, spare\ngate cube: y = x**3\n";
static const char TRUE_STEP[] = "x 1 2 3 4  y 1 8 27 64";
static const char FALSE_STEP[] = "x 1 2 3 4  y 1 8 28 64";

TEST(a_false_first_middle_or_last_step_is_rejected) {
    FOR_VARIANTS(8) {
        for (size_t spoiled = 0; spoiled <= 3; spoiled++) {
            duel d = duel_over(CUBES, v);
            for (size_t i = 0; i < 3; i++) {
                fold_step(d.prover, d.circuit, i == spoiled ? FALSE_STEP : TRUE_STEP);
            }
            if (spoiled < 3) {
                assert_loses(d, words_for_false_gates(v));
            } else {
                assert_wins(d);
            }
        }
    }
}

TEST(a_false_step_under_a_merge_is_rejected) {
    FOR_VARIANTS(4) {
        for (size_t spoiled = 0; spoiled < 4; spoiled++) {
            duel d = duel_over(CUBES, v);
            origami_prover *shards[] = {d.prover, accomplice(&d)};
            for (size_t i = 0; i < 4; i++) {
                fold_step(shards[i / 2], d.circuit, i == spoiled ? FALSE_STEP : TRUE_STEP);
            }
            merge_into(shards[0], shards[1]);
            assert_loses(d, words_for_false_gates(v));
        }
    }
}

TEST(a_false_step_in_any_of_several_circuits_is_rejected) {
    FOR_VARIANTS(4) {
        for (uint32_t spoiled = 0; spoiled < 2; spoiled++) {
            duel d = duel_over("circuit a\nrows 4\nwitness x, y\ngate cube: y = x**3\n"
                               "circuit b\nrows 8\nwitness x, y\ngate cube: y = x**3\n",
                               v);
            for (uint32_t i = 0; i < 3; i++) {
                const char *columns = i == spoiled ? FALSE_STEP : TRUE_STEP;
                assert_ok(
                    origami_prover_fold(d.prover, step_of(d.circuit, i % 2, columns), &error));
            }
            assert_loses(d, words_for_false_gates(v));
        }
    }
}

TEST(errors_that_cancel_over_rows_gates_or_steps_are_rejected) {
    static const char *const runs[][2] = {
        {"x 1 -1", ""}, {"x 1  y -1", ""}, {"x 0 1  y -1", ""}, {"x 1", "x -1"}};
    FOR_VARIANTS(4) {
        for (size_t i = 0; i < COUNT_OF(runs); i++) {
            duel d = duel_over("rows 4\nwitness x, y\ngate a: x = 0\ngate b: y = 0\n", v);
            fold_step(d.prover, d.circuit, runs[i][0]);
            fold_step(d.prover, d.circuit, runs[i][1]);
            assert_loses(d, words_for_false_gates(v));
        }
    }
}

TEST(a_false_transition_from_the_last_row_to_the_first_is_rejected) {
    FOR_VARIANTS(4) {
        duel d = duel_over("rows 4\nwitness x\ngate count: x[1] = x + 1\n", v);
        fold_step(d.prover, d.circuit, "x 0 1 2 3");
        assert_loses(d, words_for_false_gates(v));
    }
}

// The prover's slack is whatever the gates come to, so it fits the changed cell of y. The
// verifier's is the one that was folded.
TEST(a_false_accumulator_with_the_slack_that_fits_is_rejected) {
    FOR_VARIANTS(8) {
        duel d = duel_over(CUBES, v);
        fold_step(d.prover, d.circuit, TRUE_STEP);
        fold_step(d.prover, d.circuit, TRUE_STEP);
        d.prover->core.run.accumulators[0].columns[column_called(d.prover, "y")][1] = FR_ONE;
        assert_loses(d, words_for_other_instance(v));
    }
}

TEST(a_column_that_no_gate_reads_is_bound_too) {
    FOR_VARIANTS(8) {
        duel d = duel_over(CUBES, v);
        fold_step(d.prover, d.circuit, TRUE_STEP);
        d.prover->core.run.accumulators[0].columns[column_called(d.prover, "spare")][1] = FR_ONE;
        assert_loses(d, words_for_false_columns(v));
    }
}

static origami_status set_u(void *u, recipe_workspace *w, origami_error *err) {
    (void)err;
    w->challenges[SCALAR_U - SCALAR_CHALLENGES] = *(const fr *)u;
    return ORIGAMI_OK;
}

// x * y = u * u holds for x = y = u, whatever u is.
TEST(a_step_cannot_choose_its_u) {
    static const char *const steps[] = {"x 0  y 0", "x 1  y 1", "x 2  y 2"};
    FOR_VARIANTS(4) {
        for (uint64_t chosen = 0; chosen < COUNT_OF(steps); chosen++) {
            duel d = duel_over("rows 1\nwitness x, y\ngate inverse: x * y = 1\n", v);
            fr u = fr_from_u64(chosen);
            tamper_in_round(d.prover, 0, set_u, &u);
            fold_step(d.prover, d.circuit, steps[chosen]);
            assert_fails(verdict_on(d.verifier, proof_of(d.prover), NULL),
                         chosen == 1 ? ORIGAMI_OK : ORIGAMI_FALSE,
                         words_for_linear(v, "not the slack"));
        }
    }
}

// The closing of a run without links, which sends one mask and folds in 0, 1 or 2. If
// `hides_error`, the column of F is changed to the one that the verifier has a commitment to, which
// leaves out the run's own error.
static origami_buffer close_by_hand(const duel *d, size_t masks, bool hides_error) {
    SCRATCH(scratch);
    SCRATCH_WRITER(out);
    const prover *p = &d->prover->core;
    const fold_context *context = &p->parts[0].context;
    transcript t;
    rng source = {0};
    channel wire = {.out = &out};
    envelope_begin(&out, FILE_PROOF);
    header_write(&out, &p->protocol, d->v.final, p->run.steps);
    write_bytes(&out, p->run.records.data, p->run.records.size);
    write_u8(&out, RECORD_END);
    closing_transcript_start(&t, &wire, &p->protocol, d->v.final, p->run.history);
    closing_transcript_bind_root(&t, p->run.accumulators[0].digest);
    relaxed before = p->run.accumulators[0], masked;
    if (masks == 2) {
        SCRATCH_WRITER(unsent);
        channel aside = {.out = &unsent};
        transcript secret;
        transcript_start(&secret, &aside, "a mask of its own");
        assert_ok(
            fold_mask(context, p->run.accumulators, &source, &secret, &scratch, &before, &error));
    }
    assert_ok(fold_mask(context, &before, &source, &t, &scratch, &masked, &error));
    masked = masks == 0 ? before : masked;
    claim c;
    fr *gate_sums;
    assert_ok(claim_prove(context->layout, &masked, &t, &scratch, &c, &gate_sums, &error));
    if (hides_error) {
        fr errors[4];
        bindings at = relaxed_bindings(&p->run.accumulators[0]);
        assert_ok(relation_evaluate_rows(&c.exprs, c.gate_sum, &at, errors, &error));
        vec_sub(gate_sums, gate_sums, errors, COUNT_OF(errors));
    }
    if (d->v.final == ORIGAMI_FINAL_REVEAL) {
        reveal_prove(&c, &masked, &t);
    } else {
        assert_ok(succinct_prove(&c, &masked, gate_sums, context->key, &t, &error));
    }
    return copy_of((origami_buffer){out.data, out.size}, 0);
}

TEST(a_run_has_exactly_one_mask) {
    FOR_VARIANTS(4) {
        duel d = duel_over(CUBES, v);
        fold_step(d.prover, d.circuit, TRUE_STEP);
        assert_accepted(d.verifier, close_by_hand(&d, 1, false));
        assert_rejected(d.verifier, close_by_hand(&d, 2, false), words_for_other_instance(v));
        assert_rejected(d.verifier, close_by_hand(&d, 0, false), words_for_other_instance(v));
    }
}

TEST(the_committed_slack_cannot_pass_for_the_gates_values) {
    FOR_VARIANTS(8) {
        if (v.scheme == ORIGAMI_SCHEME_ORIGAMI && v.final == ORIGAMI_FINAL_SUCCINCT) {
            duel d = duel_over(CUBES, v);
            fold_step(d.prover, d.circuit, FALSE_STEP);
            assert_rejected(d.verifier, close_by_hand(&d, 1, true), "not a multiple of X^n - 1");
        }
    }
}

// All its messages agree with one another, and the slack that it opens is the folded one.
TEST(a_true_run_of_other_gates_is_rejected) {
    FOR_VARIANTS(8) {
        duel d =
            duel_with_impostor(CUBES, "rows 4\nwitness x, y, spare\ngate cube: y = x**3 + 1\n", v);
        fold_step(d.prover, d.circuit, "y 1 1 1 1");
        bool compressed = v.scheme == ORIGAMI_SCHEME_PROTOSTAR;
        assert_loses(d, words_for_linear(v, compressed ? "their weighted sum is not the slack"
                                                       : "their values are not the slack"));
    }
}

TEST(a_true_run_with_a_gate_on_fewer_rows_is_rejected) {
    FOR_VARIANTS(8) {
        duel d = duel_with_impostor("rows 4\nwitness x, y\ngate cube on 0..2: y = x**3\n",
                                    "rows 4\nwitness x, y\ngate cube on 0..1: y = x**3\n", v);
        fold_step(d.prover, d.circuit, FALSE_STEP);
        assert_loses(d, v.final == ORIGAMI_FINAL_REVEAL ? "the gates do not hold"
                                                        : "the opening is false");
    }
}

TEST(challenges_of_the_provers_own_choosing_are_rejected) {
    FOR_VARIANTS(4) {
        duel d = duel_over("rows 2\nwitness x\nchallenge c\ngate guess: x = c\n", v);
        dialogue *talk = dialogue_with(d.prover, "c 7");
        fold_step(d.prover, d.circuit, "x 7 7");
        assert_int_equal(proof_of(d.prover).size, 0);
        assert_ok(verdict_on_dialogue(d.verifier, talk));

        SCRATCH_WRITER(proof);
        envelope_begin(&proof, FILE_PROOF);
        header_write(&proof, &d.prover->core.protocol, v.final, 1);
        write_bytes(&proof, talk->sent.data + proof.size, talk->sent.size - proof.size);
        assert_rejected(d.verifier, ((origami_buffer){proof.data, proof.size}),
                        words_for_other_challenges(v));
    }
}

static origami_status copy_the_challenge(void *unused, recipe_workspace *w, origami_error *err) {
    (void)unused, (void)err;
    vec_fill(w->columns[0], w->challenges[0], 2);
    return ORIGAMI_OK;
}

TEST(a_column_changed_after_its_commitment_is_rejected) {
    FOR_VARIANTS(4) {
        duel d = duel_over("rows 2\nwitness x\nchallenge c\nwitness y = c\ngate guess: x = c\n", v);
        tamper_in_round(d.prover, 1, copy_the_challenge, NULL);
        fold_step(d.prover, d.circuit, "");
        assert_loses(d, words_for_false_columns(v));
    }
}

// The prover learns the challenge from one step, and then commits to a step that holds for it.
// Catches: columns_unhashed
TEST(a_column_chosen_after_its_challenge_is_rejected) {
    FOR_VARIANTS(4) {
        duel d = duel_over("rows 2\nwitness x\nchallenge c\ngate guess: x = c\n", v);
        origami_step *step = step_of(d.circuit, 0, "");
        assert_ok(origami_prover_fold(accomplice(&d), step, &error));
        vec_fill(step->columns[0], step->challenges[0], 2);
        assert_ok(origami_prover_fold(d.prover, step, &error));
        assert_loses(d, words_for_false_gates(v));
    }
}

// The prover swaps the public values in its record for those that the challenge calls for.
// Catches: publics_unhashed
TEST(a_public_value_chosen_after_its_challenge_is_rejected) {
    FOR_VARIANTS(4) {
        duel d = duel_over("rows 2\npublic x\nchallenge c\nwitness y = c\ngate guess: x = c\n", v);
        tamper_in_round(d.prover, 1, copy_the_challenge, NULL);
        fold_step(d.prover, d.circuit, "");
        prover *p = &d.prover->core;
        assert_false(fr_is_zero(p->run.accumulators[0].columns[0][0]));
        vec_encode(p->run.records.data + 1, p->run.accumulators[0].columns[0], 2);
        assert_loses(d, words_for_other_challenges(v));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_false_first_middle_or_last_step_is_rejected),
        cmocka_unit_test(a_false_step_under_a_merge_is_rejected),
        cmocka_unit_test(a_false_step_in_any_of_several_circuits_is_rejected),
        cmocka_unit_test(errors_that_cancel_over_rows_gates_or_steps_are_rejected),
        cmocka_unit_test(a_false_transition_from_the_last_row_to_the_first_is_rejected),
        cmocka_unit_test(a_false_accumulator_with_the_slack_that_fits_is_rejected),
        cmocka_unit_test(a_column_that_no_gate_reads_is_bound_too),
        cmocka_unit_test(a_step_cannot_choose_its_u),
        cmocka_unit_test(a_run_has_exactly_one_mask),
        cmocka_unit_test(the_committed_slack_cannot_pass_for_the_gates_values),
        cmocka_unit_test(a_true_run_of_other_gates_is_rejected),
        cmocka_unit_test(a_true_run_with_a_gate_on_fewer_rows_is_rejected),
        cmocka_unit_test(challenges_of_the_provers_own_choosing_are_rejected),
        cmocka_unit_test(a_column_changed_after_its_commitment_is_rejected),
        cmocka_unit_test(a_column_chosen_after_its_challenge_is_rejected),
        cmocka_unit_test(a_public_value_chosen_after_its_challenge_is_rejected),
    };
    return run_with_setup(tests);
}
