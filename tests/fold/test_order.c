// Which messages of a step come before each of its challenges. Each test changes one commitment in
// a step's record, and looks at the challenges that the verifier then draws.
#include <string.h>

#include "fold/verifier.h"
#include "support/cheat.h"

// A prover whose records are one step of zeros, and their end.
static origami_prover *one_step_of(const char *text, origami_lookup argument) {
    variant v = variant_at(0);
    v.lookup = argument;
    duel d = duel_over(text, v);
    if (d.circuit->across) {
        assert_ok(origami_prover_preview(d.prover, step_of(d.circuit, 0, ""), NULL, &error));
        assert_ok(origami_prover_seal(d.prover, NULL, 0, &error));
    }
    fold_step(d.prover, d.circuit, "");
    write_u8(&d.prover->core.run.records, RECORD_END);
    return d.prover;
}

static replayed_run replayed(const origami_prover *of, arena *owner) {
    const prover *p = &of->core;
    replayed_run run;
    reader in = reader_of(p->run.records.data, p->run.records.size, "the records");
    assert_ok(replay_run(&p->protocol, &(channel){.in = &in}, owner, &run, &error));
    return run;
}

// Does the challenge depend on the step's point `slot`? With no challenge: does the step's digest?
static bool binds_point(const origami_prover *of, const char *challenge_name, size_t slot) {
    SCRATCH(scratch);
    const writer *records = &of->core.run.records;
    replayed_run before = replayed(of, &scratch);
    uint8_t *point =
        memmem(records->data, records->size, &before.trees->points.items[slot], sizeof(g1_bytes));
    assert_non_null(point);
    *point ^= 2;
    replayed_run after = replayed(of, &scratch);
    *point ^= 2;
    if (!challenge_name) {
        return !digest_equal(&before.shards.items->roots->digest,
                             &after.shards.items->roots->digest);
    }
    uint32_t number = challenge_called(of, challenge_name);
    return !fr_equal(before.trees->scalars.items[number], after.trees->scalars.items[number]);
}

static bool binds(const origami_prover *of, const char *challenge_name, const char *column_name) {
    const relation *rel = of->core.relations.set.parts;
    return binds_point(of, challenge_name, rel->columns.items[column_called(of, column_name)].slot);
}

// The links of each chain are the entering and the leaving one. The tallies follow.
static bool binds_link(const origami_prover *of, const char *challenge_name, size_t link) {
    return binds_point(of, challenge_name, of->core.relations.set.parts->committed + link);
}

#define EARLY_AND_LATE "rows 2\nwitness early\nchallenge c\nwitness late = early * c\n"

// Catches: columns_unhashed
TEST(a_challenge_follows_the_columns_above_it) {
    origami_prover *p = one_step_of(EARLY_AND_LATE "challenge d\n", ORIGAMI_LOOKUP_LOGUP);
    assert_true(binds(p, "c", "early"));
    assert_false(binds(p, "c", "late"));
    assert_true(binds(p, "d", "late"));
}

// Catches: first_side_not_awaited, second_side_not_awaited
TEST(a_lookups_challenges_follow_its_input_and_its_table) {
    static const char *const circuits[] = {
        EARLY_AND_LATE "lookup l: (early, late) in (early, early)\n",
        EARLY_AND_LATE "lookup l: (early, early) in (early, late)\n",
    };
    for (origami_lookup kind = ORIGAMI_LOOKUP_HALO2; kind <= ORIGAMI_LOOKUP_LOGUP; kind++) {
        for (size_t i = 0; i < COUNT_OF(circuits); i++) {
            origami_prover *p = one_step_of(circuits[i], kind);
            assert_true(binds(p, "l.theta1", "late"));
            assert_true(binds(p, "l.beta", "late"));
        }
    }
}

TEST(a_shared_tables_challenge_follows_every_input) {
    origami_prover *p = one_step_of(
        EARLY_AND_LATE "lookup l: early in early\nlookup k: late in early\n", ORIGAMI_LOOKUP_LOGUP);
    assert_true(binds(p, "l.beta", "late"));
}

static const char *const LOOKUPS[] = {
    "rows 2\nwitness a, t\nlookup l: a in t\n",
    "rows 2\nwitness a, t\nlookup l: (a, t) in (t, a)\n",
};

// Catches: multiplicities_late
TEST(logups_challenge_follows_the_multiplicities) {
    for (size_t i = 0; i < COUNT_OF(LOOKUPS); i++) {
        assert_true(binds(one_step_of(LOOKUPS[i], ORIGAMI_LOOKUP_LOGUP), "l.beta", "l.m"));
    }
}

// Catches: permuted_input_late, permuted_table_late
TEST(halo2s_challenges_follow_the_permuted_columns) {
    for (size_t i = 0; i < COUNT_OF(LOOKUPS); i++) {
        origami_prover *p = one_step_of(LOOKUPS[i], ORIGAMI_LOOKUP_HALO2);
        assert_true(binds(p, "l.beta", "l.A'"));
        assert_true(binds(p, "l.gamma", "l.S'"));
    }
}

// Catches: first_side_not_awaited, second_side_not_awaited, across_round_zero
TEST(a_shuffles_challenge_follows_both_sides) {
    static const char *const circuits[] = {
        EARLY_AND_LATE "shuffle s: late = early\n",
        EARLY_AND_LATE "shuffle s: early = late\n",
        EARLY_AND_LATE "shuffle s across steps: late = early\n",
        EARLY_AND_LATE "shuffle s across steps: early = late\n",
    };
    for (size_t i = 0; i < COUNT_OF(circuits); i++) {
        assert_true(binds(one_step_of(circuits[i], ORIGAMI_LOOKUP_LOGUP), "s.beta", "late"));
    }
}

// Catches: across_round_zero
TEST(a_challenge_across_steps_follows_the_columns_above_it) {
    origami_prover *p =
        one_step_of(EARLY_AND_LATE "challenge x across steps\n", ORIGAMI_LOOKUP_LOGUP);
    assert_true(binds(p, "x", "late"));
}

// Catches: links_unhashed
TEST(a_steps_digest_follows_every_link) {
    origami_prover *p =
        one_step_of("rows 2\nwitness a, b\nchain n: a@0 -> a@1\nshuffle s across steps: a = b\n",
                    ORIGAMI_LOOKUP_LOGUP);
    for (size_t link = 0; link < 3; link++) {
        assert_true(binds_link(p, NULL, link));
    }
}

#define SUM "witness s = 0 then s + a * c\ngate sum on 0: s[1] = s + a * c\nchain n: s@0 -> s@1\n"

static const char *const SUMS[] = {
    "rows 2\nwitness a\nchallenge c\n" SUM,
    "rows 2\nwitness a\nchallenge c\n" SUM "challenge x across steps\n",
    "rows 2\nwitness a\nchallenge x across steps\nwitness y = a * x\nchallenge c\n" SUM,
};

// Catches: entering_link_late, links_unhashed
TEST(a_challenge_that_flows_into_a_chain_follows_the_entering_link) {
    for (size_t i = 0; i < COUNT_OF(SUMS); i++) {
        assert_true(binds_link(one_step_of(SUMS[i], ORIGAMI_LOOKUP_LOGUP), "c", 0));
    }
}

// A later step does not send its entering link, which is the leaving one of the step before.
// Catches: links_unhashed
TEST(a_later_steps_challenge_follows_what_the_step_before_left_with) {
    SCRATCH(scratch);
    duel d = duel_over(SUMS[0], variant_at(0));
    writer *records = &d.prover->core.run.records;
    fold_step(d.prover, d.circuit, "a 1");
    size_t leaving = records->size - sizeof(g1_bytes);
    fold_step(d.prover, d.circuit, "a 2");
    write_u8(records, RECORD_END);
    const fr *before = replayed(d.prover, &scratch).trees->scalars.items;
    records->data[leaving] ^= 2;
    const fr *after = replayed(d.prover, &scratch).trees->scalars.items;
    assert_true(fr_equal(before[0], after[0]));
    assert_false(fr_equal(before[1], after[1]));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_challenge_follows_the_columns_above_it),
        cmocka_unit_test(a_lookups_challenges_follow_its_input_and_its_table),
        cmocka_unit_test(a_shared_tables_challenge_follows_every_input),
        cmocka_unit_test(logups_challenge_follows_the_multiplicities),
        cmocka_unit_test(halo2s_challenges_follow_the_permuted_columns),
        cmocka_unit_test(a_shuffles_challenge_follows_both_sides),
        cmocka_unit_test(a_challenge_across_steps_follows_the_columns_above_it),
        cmocka_unit_test(a_steps_digest_follows_every_link),
        cmocka_unit_test(a_challenge_that_flows_into_a_chain_follows_the_entering_link),
        cmocka_unit_test(a_later_steps_challenge_follows_what_the_step_before_left_with),
    };
    return run_with_setup(tests);
}
