// Provers whose gates all hold, but not their copies, public values, chains or shuffles.
#include <string.h>

#include "support/cheat.h"

TEST(one_broken_copy_is_rejected) {
    static const char text[] = "rows 4\nfixed f = row + 5\npublic v\nwitness a, b, c, d\n"
                               "gate square: b = a * a\n"
                               "copy a@0 = c@3\ncopy c@1 = f@2\ncopy d@0 = v@1\ncopy d@2 = d@3\n";
    static const char *const steps[] = {
        "a 3  b 9  c 0 7 0 3  d 8 0 2 2  v 0 8", "a 3  b 9  c 0 7 0 4  d 8 0 2 2  v 0 8",
        "a 3  b 9  c 0 6 0 3  d 8 0 2 2  v 0 8", "a 3  b 9  c 0 7 0 3  d 8 0 2 2  v 0 9",
        "a 3  b 9  c 0 7 0 3  d 8 0 2 1  v 0 8",
    };
    FOR_VARIANTS(8) {
        for (size_t i = 0; i < COUNT_OF(steps); i++) {
            duel d = duel_over(text, v);
            fold_step(d.prover, d.circuit, steps[0]);
            fold_step(d.prover, d.circuit, steps[i]);
            if (i == 0) {
                assert_wins(d);
            } else {
                assert_loses(d, words_for_linear(v, "a copy does not hold"));
            }
        }
    }
}

TEST(a_true_run_of_other_copies_is_rejected) {
    FOR_VARIANTS(8) {
        duel d = duel_with_impostor("rows 4\nwitness a\ncopy a@0 = a@1\n",
                                    "rows 4\nwitness a\ncopy a@0 = a@2\n", v);
        fold_step(d.prover, d.circuit, "a 1 2 1");
        assert_loses(d, v.final == ORIGAMI_FINAL_REVEAL ? "a copy does not hold"
                                                        : "the opening is false");
    }
}

TEST(a_public_or_chained_value_from_another_cell_is_rejected) {
    static const char *const circuits[][2] = {
        {"rows 4\nwitness a\npublic p = a@0\n", "rows 4\nwitness a\npublic p = a@1\n"},
        {"rows 4\nwitness a\nchain c: a@0 -> a@3\n", "rows 4\nwitness a\nchain c: a@1 -> a@3\n"},
        {"rows 4\nwitness a\nchain c: a@0 -> a@3\n", "rows 4\nwitness a\nchain c: a@0 -> a@2\n"},
    };
    FOR_VARIANTS(4) {
        for (size_t i = 0; i < COUNT_OF(circuits); i++) {
            duel d = duel_with_impostor(circuits[i][0], circuits[i][1], v);
            fold_step(d.prover, d.circuit, "a 1 2 3 4");
            assert_loses(d, words_for_linear(v, "is not the one in its cell"));
        }
    }
}

static const char COUNTER[] =
    "rows 2\nwitness x\ngate up on 0: x[1] = x + 1\nchain n: x@0 -> x@1\n";

TEST(a_run_cannot_claim_another_start_or_end) {
    FOR_VARIANTS(4) {
        duel d = duel_over(COUNTER, v);
        fold_step(d.prover, d.circuit, "x 5 6");
        fold_step(d.prover, d.circuit, "x 6 7");
        assert_wins(d);
        chain_state *n = d.prover->core.run.chains;
        n->end[0] = fr_from_u64(3);
        assert_loses(d, "the chain 'n' does not end where");
        n->end[0] = fr_from_u64(7);
        n->start[0] = fr_from_u64(3);
        assert_loses(d, "the chain 'n' does not start where");
    }
}

TEST(a_chain_broken_midway_is_rejected) {
    FOR_VARIANTS(4) {
        duel d = duel_over(COUNTER, v);
        fold_step(d.prover, d.circuit, "x 5 6");
        fold_step(d.prover, d.circuit, "x 8 9");
        fold_step(d.prover, d.circuit, "x 9 10");
        assert_loses(d, "are not the values that link them");
    }
}

TEST(a_chain_broken_across_a_circuit_without_it_is_rejected) {
    FOR_VARIANTS(4) {
        duel d = duel_over("circuit a\nrows 2\nwitness x\nchain n: x@0 -> x@1\n"
                           "circuit idle\nrows 1\nwitness x\n"
                           "circuit b\nrows 4\nwitness x\nchain n: x@0 -> x@3\n",
                           v);
        static const char *const steps[] = {"x 1 2", "", "x 3 0 0 4"};
        for (uint32_t i = 0; i < COUNT_OF(steps); i++) {
            assert_ok(origami_prover_fold(d.prover, step_of(d.circuit, i, steps[i]), &error));
        }
        assert_loses(d, "are not the values that link them");
    }
}

TEST(shards_must_meet_and_be_in_order) {
    static const char *const runs[][2] = {
        {"x 6 7", "x 5 6"}, {"x 5 6", "x 7 8"}, {"x 5 6", "x 5 6"}};
    FOR_VARIANTS(4) {
        for (size_t i = 0; i < COUNT_OF(runs); i++) {
            duel d = duel_over(COUNTER, v);
            origami_prover *later = accomplice(&d);
            fold_step(d.prover, d.circuit, runs[i][0]);
            fold_step(later, d.circuit, runs[i][1]);
            merge_into(d.prover, later);
            assert_loses(d, "the chain 'n' breaks where two runs were merged");
        }
    }
}

// Their trees are the same in either order, so only the history tells them apart.
// Catches: history_unhashed
TEST(steps_of_different_circuits_cannot_be_reordered) {
    FOR_VARIANTS(4) {
        duel d = duel_over("circuit a\nrows 1\nwitness x\ngate g: x * x = 1\n"
                           "circuit b\nrows 1\nwitness x\ngate g: x * x = 4\n",
                           v);
        assert_ok(origami_prover_fold(d.prover, step_of(d.circuit, 0, "x 1"), &error));
        assert_ok(origami_prover_fold(d.prover, step_of(d.circuit, 1, "x 2"), &error));
        assert_wins(d);
        writer *records = &d.prover->core.run.records;
        size_t half = records->size / 2;
        for (size_t i = 1; i < half; i++) {
            uint8_t first = records->data[i];
            records->data[i] = records->data[half + i];
            records->data[half + i] = first;
        }
        assert_loses(d, words_for_other_instance(v));
    }
}

TEST(a_false_shuffle_within_a_step_is_rejected) {
    FOR_VARIANTS(4) {
        duel d = duel_over("rows 2\nwitness a, b, c, e\nshuffle s: (a, b) = (c, e)\n", v);
        fold_step(d.prover, d.circuit, "a 1 2  b 3 4  c 2 1  e 4 3");
        assert_wins(d);
        fold_step(d.prover, d.circuit, "a 1 2  b 3 4  c 2 1  e 3 4");
        assert_loses(d, words_for_false_gates(v));
    }
}

static const char MEMORY[] = "rows 2\nwitness a, b\nshuffle s across steps: a = b\n";

static void fold_in_two_passes(const duel *d, const char *first, const char *second) {
    origami_step *steps[] = {step_of(d->circuit, 0, first), step_of(d->circuit, 0, second)};
    for (size_t i = 0; i < 2; i++) {
        assert_ok(origami_prover_preview(d->prover, steps[i], NULL, &error));
    }
    assert_ok(origami_prover_seal(d->prover, NULL, 0, &error));
    for (size_t i = 0; i < 2; i++) {
        assert_ok(origami_prover_fold(d->prover, steps[i], &error));
    }
}

TEST(a_shuffle_across_steps_must_balance) {
    FOR_VARIANTS(4) {
        duel d = duel_over(MEMORY, v);
        fold_in_two_passes(&d, "a 1 2  b 3 4", "a 3 4  b 2 1");
        assert_wins(d);
        d = duel_over(MEMORY, v);
        fold_in_two_passes(&d, "a 1 2  b 3 4", "a 3 4  b 2 2");
        assert_loses(d, "the shuffle 's' does not balance");
    }
}

static origami_status clear_tally(void *z, recipe_workspace *w, origami_error *err) {
    (void)err;
    w->columns[*(const origami_column *)z][1] = FR_ZERO;
    return ORIGAMI_OK;
}

TEST(a_step_cannot_choose_its_tally) {
    FOR_VARIANTS(4) {
        duel d = duel_over(MEMORY, v);
        origami_column z = column_called(d.prover, "s.Z");
        tamper_in_round(d.prover, 1, clear_tally, &z);
        fold_in_two_passes(&d, "a 1 2  b 3 4", "a 3 4  b 2 2");
        assert_loses(d, words_for_false_gates(v));
    }
}

static const char GUESS[] = "rows 1\nwitness x\nchallenge c across steps\ngate guess: x = c\n";

// An accomplice folds a step of zeros. The prover seals with that step's digest, and folds one that
// holds for the challenge that it gave. Returns the accomplice.
static origami_prover *fold_after_the_seed(const duel *d) {
    origami_prover *first = accomplice(d);
    origami_step *step = step_of(d->circuit, 0, "");
    origami_digest of_zeros;
    assert_ok(origami_prover_preview(first, step, &of_zeros, &error));
    assert_ok(origami_prover_seal(first, NULL, 0, &error));
    assert_ok(origami_prover_fold(first, step, &error));
    step->columns[0][0] = step->challenges[0];
    assert_ok(origami_prover_preview(d->prover, step, NULL, &error));
    assert_ok(origami_prover_seal(d->prover, &of_zeros, 1, &error));
    d->prover->core.check = true;
    assert_ok(origami_prover_fold(d->prover, step, &error));
    return first;
}

// Catches: columns_unhashed, publics_unhashed, early_digests_unhashed
TEST(a_step_chosen_after_the_challenge_across_steps_is_rejected) {
    static const char *const circuits[] = {
        GUESS, "rows 1\npublic x\nchallenge c across steps\ngate guess: x = c\n"};
    FOR_VARIANTS(4) {
        for (size_t i = 0; i < COUNT_OF(circuits); i++) {
            duel d = duel_over(circuits[i], v);
            fold_after_the_seed(&d);
            bool has_no_commitment = i == 1 && v.final == ORIGAMI_FINAL_REVEAL;
            assert_loses(d, has_no_commitment ? words_for_false_gates(v)
                                              : words_for_other_challenges(v));
        }
    }
}

// As a mapped file can: `bytes` become `later` once the verifier has read them for the seed.
static struct { origami_buffer bytes, later; } changing;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
__typeof__(across_seed) __real_across_seed, __wrap_across_seed;

origami_digest __wrap_across_seed(const protocol *p, const origami_digest *early, size_t steps) {
    if (changing.later.data) {
        memcpy(changing.bytes.data, changing.later.data, changing.later.size);
        changing.later.data = NULL;
    }
    return __real_across_seed(p, early, steps);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

TEST(records_that_change_between_the_two_readings_are_rejected) {
    FOR_VARIANTS(4) {
        duel d = duel_over(GUESS, v);
        changing.bytes = proof_of(fold_after_the_seed(&d));
        changing.later = proof_of(d.prover);
        assert_int_equal(changing.bytes.size, changing.later.size);
        assert_rejected(d.verifier, changing.bytes, "the proof changed while it was read");
    }
}

// Catches: early_digests_unhashed
TEST(the_challenge_across_steps_must_bind_the_steps_in_order) {
    FOR_VARIANTS(4) {
        duel d = duel_over(MEMORY, v);
        origami_step *steps[] = {step_of(d.circuit, 0, "a 1"), step_of(d.circuit, 0, "b 1")};
        origami_digest swapped[2];
        for (size_t i = 0; i < 2; i++) {
            assert_ok(origami_prover_preview(d.prover, steps[i], &swapped[1 - i], &error));
        }
        assert_ok(origami_prover_seal(d.prover, swapped, 2, &error));
        for (size_t i = 0; i < 2; i++) {
            assert_ok(origami_prover_fold(d.prover, steps[i], &error));
        }
        assert_loses(d, "are not the values that link them");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_broken_copy_is_rejected),
        cmocka_unit_test(a_true_run_of_other_copies_is_rejected),
        cmocka_unit_test(a_public_or_chained_value_from_another_cell_is_rejected),
        cmocka_unit_test(a_run_cannot_claim_another_start_or_end),
        cmocka_unit_test(a_chain_broken_midway_is_rejected),
        cmocka_unit_test(a_chain_broken_across_a_circuit_without_it_is_rejected),
        cmocka_unit_test(shards_must_meet_and_be_in_order),
        cmocka_unit_test(steps_of_different_circuits_cannot_be_reordered),
        cmocka_unit_test(a_false_shuffle_within_a_step_is_rejected),
        cmocka_unit_test(a_shuffle_across_steps_must_balance),
        cmocka_unit_test(a_step_cannot_choose_its_tally),
        cmocka_unit_test(a_step_chosen_after_the_challenge_across_steps_is_rejected),
        cmocka_unit_test(records_that_change_between_the_two_readings_are_rejected),
        cmocka_unit_test(the_challenge_across_steps_must_bind_the_steps_in_order),
    };
    return run_with_setup(tests);
}
