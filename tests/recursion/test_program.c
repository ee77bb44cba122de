// Cheats on the recursion circuit's program. Each goes on to a whole proof, with stand_in.h.
#include "recursion/duel.h"
#include "recursion/stand_in.h"

static const char NOT_EMPTY[] = "a summary that no step proves is not empty";
static const char NOT_PROVED[] = "the summary is not the one that the recursion circuit left with";

// It has every kind of scalar that a summary can have, and all-zero steps are true.
static const char EVERYTHING[] = "rows 2\nwitness a\nchain n: a@0 -> a@1\npublic p = a@1\n"
                                 "shuffle s across steps: a = a[1]\n";

static void make_first_pass(const duel *d, const char *columns, size_t steps) {
    for (size_t i = 0; i < steps; i++) {
        assert_ok(origami_prover_preview(d->prover, step_of(d->circuit, 0, columns), NULL, &error));
    }
    assert_ok(origami_prover_seal(d->prover, NULL, 0, &error));
}

static size_t empty_summary_bytes(const duel *d) {
    SCRATCH_WRITER(empty);
    assert_ok(summary_write_empty(&d->prover->recursion->setup, &empty, &error));
    return empty.size;
}

// The verdict of the program on the input of the last batch that was closed.
static origami_status rerun_last_batch(const duel *d) {
    SCRATCH(scratch);
    const recursive_prover *p = d->prover->recursion;
    reader in = reader_of(p->run.last.data, p->run.last.size, "the input");
    machine *m;
    summary unused;
    assert_ok(machine_new(&in, &scratch, &m, &error));
    assert_ok(recursion_run(m, &p->setup, p->circuit.size.slots, &unused, &error));
    assert_int_equal(reader_left(&in), 0);
    return machine_status(m, &error);
}

// The input starts with the context, the seed, a flag and the summary.
enum { INPUT_SEED = ELEMENT, INPUT_FLAG = 2 * ELEMENT, INPUT_SUMMARY = 3 * ELEMENT };

static void assert_change_is_rejected(const duel *d, size_t at, const char *words) {
    uint8_t *element = d->prover->recursion->run.last.data + at;
    uint8_t kept = *element;
    change_element(element);
    assert_fails(rerun_last_batch(d), ORIGAMI_FALSE, words);
    *element = kept;
}

TEST(honest_runs_hold_over_any_number_of_batches) {
    for (uint64_t steps = 1; steps <= 3 * (uint64_t)STAND_IN_ROUNDS; steps++) {
        duel d = recursive_duel(steps % 2 ? COUNTER : LONG_COUNTER);
        count(&d, d.prover, 0, steps);
        assert_wins(d);
        assert_ok(program_verdict());
    }
}

TEST(columns_of_zeros_meet_no_exceptional_sum) {
    duel d = recursive_duel(EVERYTHING);
    make_first_pass(&d, "", 5);
    for (size_t i = 0; i < 5; i++) {
        fold_step(d.prover, d.circuit, "");
    }
    assert_wins(d);
}

// ---- The base case, and the summary that a batch enters with ----

TEST(no_scalar_of_the_first_summary_is_the_provers_to_choose) {
    duel d = recursive_duel(EVERYTHING);
    close_batch(d.prover, NULL);
    assert_ok(rerun_last_batch(&d));
    for (size_t at = 0; at < empty_summary_bytes(&d); at += ELEMENT) {
        assert_change_is_rejected(&d, INPUT_SUMMARY + at, NOT_EMPTY);
    }
}

TEST(a_run_that_starts_with_a_step_that_was_never_taken) {
    duel d = recursive_duel(COUNTER);
    d.prover->recursion->run.summary.data[0] = 1;
    count(&d, d.prover, 0, 1);
    assert_program_rejects(d, NOT_EMPTY);
}

TEST(a_base_case_in_mid_run) {
    duel d = recursive_duel(COUNTER);
    count(&d, d.prover, 0, 2);
    close_batch(d.prover, NULL);
    writer_rewind(&d.prover->recursion->run.last, 0);
    count(&d, d.prover, 2, 3);
    assert_program_rejects(d, NOT_EMPTY);
}

TEST(a_count_that_is_off_by_one) {
    duel d = recursive_duel(LONG_COUNTER);
    count(&d, d.prover, 0, 3);
    d.prover->recursion->run.summary.data[0]++;
    d.prover->core.run.steps++;
    assert_program_rejects(d, NOT_PROVED);
}

// Catches: context_unsummed, seed_unsummed, accumulators_unsummed, accumulator_points_unhashed
TEST(all_that_a_later_batch_enters_with_is_what_the_last_left_with) {
    duel d = recursive_duel(EVERYTHING);
    make_first_pass(&d, "a 1 1", 1);
    fold_step(d.prover, d.circuit, "a 1 1");
    close_batch(d.prover, NULL);
    close_batch(d.prover, NULL);
    assert_ok(rerun_last_batch(&d));
    assert_change_is_rejected(&d, 0, NOT_PROVED);
    assert_change_is_rejected(&d, INPUT_SEED, NOT_PROVED);
    for (size_t at = 0; at < d.prover->recursion->run.summary.size; at += ELEMENT) {
        assert_change_is_rejected(&d, INPUT_SUMMARY + at, NOT_PROVED);
    }
    d.prover->recursion->run.last.data[INPUT_FLAG] = 2;
    assert_fails(rerun_last_batch(&d), ORIGAMI_FALSE, "a flag is neither 0 nor 1");
}

// ---- Slots ----

// A step of zeros is false.
static const char ONES[] = "rows 2\nwitness a\ngate one: a = 1\n";

// The next slot gets what an unused one has, but with this flag.
static void fill_slot_with_flag(const duel *d, uint8_t flag) {
    writer *records = &d->prover->core.run.records;
    size_t first = records->size;
    assert_ok(batch_skip_slot(d->prover->recursion, run_of(d->prover), &error));
    records->data[first] = flag;
    d->prover->core.run.steps += flag;
}

TEST(an_unused_slot_that_is_counted) {
    for (uint8_t flag = 0; flag <= 2; flag++) {
        duel d = recursive_duel(ONES);
        fold_step(d.prover, d.circuit, "a 1 1");
        fill_slot_with_flag(&d, flag);
        if (flag == 0) {
            assert_wins(d);
        } else if (flag == 1) {
            assert_closing_rejects(d, FALSE_IDENTITY);
        } else {
            assert_program_rejects(d, "a flag is neither 0 nor 1");
        }
    }
}

TEST(a_slot_that_is_not_counted_leaves_no_mark_on_the_statement) {
    SCRATCH_WRITER(empty);
    duel d = recursive_duel(EVERYTHING);
    make_first_pass(&d, "a 1 2", 1);
    fold_step(d.prover, d.circuit, "a 1 2");
    d.prover->core.run.records.data[0] = 0;
    close_batch(d.prover, NULL);
    assert_ok(summary_write_empty(&d.prover->recursion->setup, &empty, &error));
    assert_memory_equal(d.prover->recursion->run.summary.data, empty.data, empty.size);
}

TEST(a_false_step_in_any_slot_of_any_batch) {
    enum { STEPS = 2 * STAND_IN_ROUNDS + 1 };
    for (size_t false_step = 0; false_step < STEPS; false_step++) {
        duel d = recursive_duel(ONES);
        for (size_t i = 0; i < STEPS; i++) {
            fold_step(d.prover, d.circuit, i == false_step ? "a 1 2" : "a 1 1");
        }
        assert_closing_rejects(d, FALSE_IDENTITY);
    }
}

TEST(a_false_step_that_is_counted_and_left_out_of_the_witness) {
    SCRATCH(scratch);
    duel d = recursive_duel(ONES);
    const instance_layout *layout = d.prover->core.protocol.layouts;
    relaxed *accumulator = d.prover->core.run.accumulators;
    relaxed before;
    fold_step(d.prover, d.circuit, "a 1 1");
    assert_ok(relaxed_new(layout, 0, &scratch, &before, &error));
    relaxed_copy(layout, &before, accumulator);
    fold_step(d.prover, d.circuit, "a 1 2");
    before.digest = accumulator->digest;
    relaxed_copy(layout, accumulator, &before);
    assert_closing_rejects(d, FALSE_IDENTITY);
}

// With u = 0, zeros would satisfy any gate.
TEST(a_step_whose_u_is_not_1) {
    duel d = recursive_duel(ONES);
    fold_step(d.prover, d.circuit, "a 1 1");
    d.prover->core.parts->step.scalars[SCALAR_U] = FR_ZERO;
    fold_step(d.prover, d.circuit, "");
    assert_closing_rejects(d, FALSE_IDENTITY);
}

TEST(a_chain_that_breaks_within_a_batch_or_between_two) {
    for (uint64_t i = 0; i < 4; i++) {
        duel d = recursive_duel(i % 2 ? LONG_COUNTER : COUNTER);
        count(&d, d.prover, 0, i < 2 ? 1 : STAND_IN_ROUNDS);
        d.prover->core.run.chains->present = false; // so that it sends the values that it has
        count(&d, d.prover, 7, 8);
        assert_loses(d, "");
        assert_fails(program_verdict(), ORIGAMI_FALSE, "the chain 'n' breaks");
    }
}

// ---- Merging ----

static origami_prover *shard_counting(const duel *d, uint64_t from, uint64_t to) {
    origami_prover *made = accomplice(d);
    count(d, made, from, to);
    close_batch(made, NULL);
    return made;
}

TEST(shards_merge_only_in_order_and_without_a_gap) {
    const uint64_t starts[] = {4, 0, 5, 2}; // of a shard that follows the one from 2 to 4
    for (size_t i = 0; i < 2 * COUNT_OF(starts); i++) {
        duel d = recursive_duel(i % 2 ? LONG_COUNTER : COUNTER);
        count(&d, d.prover, 2, 4);
        merge_into(d.prover, shard_counting(&d, starts[i / 2], starts[i / 2] + 2));
        if (i / 2 == 0) {
            assert_wins(d);
        } else {
            assert_program_rejects(d, "the chain 'n' breaks");
        }
    }
}

TEST(a_shard_that_no_step_of_the_circuit_proves) {
    duel d = recursive_duel(COUNTER);
    origami_prover *later = shard_counting(&d, 1, 2);
    writer_rewind(&later->recursion->run.last, 0);
    count(&d, d.prover, 0, 1);
    close_batch(d.prover, later);
    assert_fails(rerun_last_batch(&d), ORIGAMI_FALSE, NOT_EMPTY);
    assert_loses(d, "");
}

TEST(a_shard_with_the_proof_of_another) {
    duel d = recursive_duel(COUNTER);
    origami_prover *later = shard_counting(&d, 1, 2);
    later->recursion->run.summary.data[0] = 100;
    count(&d, d.prover, 0, 1);
    close_batch(d.prover, later);
    assert_program_rejects(d, NOT_PROVED);
}

TEST(a_false_step_in_a_shard) {
    duel d = recursive_duel(ONES);
    origami_prover *later = accomplice(&d);
    fold_step(d.prover, d.circuit, "a 1 1");
    fold_step(later, d.circuit, "a 1 2");
    merge_into(d.prover, later);
    assert_closing_rejects(d, FALSE_IDENTITY);
}

// The false step of the recursion circuit is deep in the shard's own accumulator.
TEST(a_shard_that_cheated_long_ago) {
    duel d = recursive_duel(COUNTER);
    origami_prover *later = accomplice(&d);
    later->recursion->run.summary.data[0] = 1;
    count(&d, later, 1, 4 * (uint64_t)STAND_IN_ROUNDS);
    count(&d, d.prover, 0, 1);
    merge_into(d.prover, later);
    assert_program_rejects(d, NOT_EMPTY);
}

TEST(a_run_that_is_joined_to_itself_stops_below_2_to_the_52_steps) {
    duel d = recursive_duel(ONES);
    origami_prover *twin = accomplice(&d);
    fold_step(d.prover, d.circuit, "a 1 1");
    close_batch(d.prover, NULL);
    for (unsigned bits = 1; bits <= WORD_BITS; bits++) {
        if (bits == WORD_BITS) {
            assert_wins(d);
        }
        assert_ok(batch_copy_run(twin->recursion, run_of(twin), run_of(d.prover), &error));
        close_batch(d.prover, twin);
        d.prover->core.run.steps *= 2;
    }
    assert_program_rejects(d, "the run has 2^52 steps or more");
}

TEST(shards_across_steps_merge_only_in_the_order_of_the_first_pass) {
    for (size_t first = 0; first < 2; first++) {
        duel d = recursive_duel(SHUFFLE);
        origami_prover *shards[] = {accomplice(&d), accomplice(&d)};
        origami_step *steps[] = {step_of(d.circuit, 0, "a 1 2"), step_of(d.circuit, 0, "b 1 2")};
        origami_digest digests[2];
        for (size_t i = 0; i < 2; i++) {
            assert_ok(origami_prover_preview(shards[i], steps[i], &digests[i], &error));
        }
        for (size_t i = 0; i < 2; i++) {
            assert_ok(origami_prover_seal(shards[i], digests, 2, &error));
            assert_ok(origami_prover_fold(shards[i], steps[i], &error));
        }
        d.prover = shards[first];
        merge_into(d.prover, shards[1 - first]);
        if (first == 0) {
            assert_wins(d);
        } else {
            assert_loses(d, "");
            assert_fails(program_verdict(), ORIGAMI_FALSE, "not in the order of the first pass");
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(honest_runs_hold_over_any_number_of_batches),
        cmocka_unit_test(columns_of_zeros_meet_no_exceptional_sum),
        cmocka_unit_test(no_scalar_of_the_first_summary_is_the_provers_to_choose),
        cmocka_unit_test(a_run_that_starts_with_a_step_that_was_never_taken),
        cmocka_unit_test(a_base_case_in_mid_run),
        cmocka_unit_test(a_count_that_is_off_by_one),
        cmocka_unit_test(all_that_a_later_batch_enters_with_is_what_the_last_left_with),
        cmocka_unit_test(an_unused_slot_that_is_counted),
        cmocka_unit_test(a_slot_that_is_not_counted_leaves_no_mark_on_the_statement),
        cmocka_unit_test(a_false_step_in_any_slot_of_any_batch),
        cmocka_unit_test(a_false_step_that_is_counted_and_left_out_of_the_witness),
        cmocka_unit_test(a_step_whose_u_is_not_1),
        cmocka_unit_test(a_chain_that_breaks_within_a_batch_or_between_two),
        cmocka_unit_test(shards_merge_only_in_order_and_without_a_gap),
        cmocka_unit_test(a_shard_that_no_step_of_the_circuit_proves),
        cmocka_unit_test(a_shard_with_the_proof_of_another),
        cmocka_unit_test(a_false_step_in_a_shard),
        cmocka_unit_test(a_shard_that_cheated_long_ago),
        cmocka_unit_test(a_run_that_is_joined_to_itself_stops_below_2_to_the_52_steps),
        cmocka_unit_test(shards_across_steps_merge_only_in_the_order_of_the_first_pass),
    };
    return run_with_setup(tests);
}
