// What each challenge binds. These compare the verifier's challenges themselves, since a tampered
// proof usually fails even where the transcript is weak.
#include <string.h>

#include "fold/header.h"
#include "fold/verifier.h"
#include "support/cheat.h"

enum { RECORDS = ENVELOPE_BYTES + HEADER_BYTES };

typedef struct {
    size_t count;
    struct {
        char label[32];
        size_t offset; // of the first byte of the proof that was not read yet
        fr value;
    } drawn[64];
} draws;

static draws *spy;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
__typeof__(transcript_challenge) __real_transcript_challenge, __wrap_transcript_challenge;

origami_status __wrap_transcript_challenge(transcript *t, const char *label, fr *value,
                                           origami_error *err) {
    TRY(__real_transcript_challenge(t, label, value, err));
    if (spy) {
        assert_true(spy->count < COUNT_OF(spy->drawn));
        strncpy(spy->drawn[spy->count].label, label, sizeof spy->drawn->label - 1);
        spy->drawn[spy->count].offset = t->wire->in->at;
        spy->drawn[spy->count++].value = *value;
    }
    return ORIGAMI_OK;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static draws draws_of(origami_verifier *verifier, origami_buffer proof, origami_status verdict) {
    draws seen = {0};
    spy = &seen;
    assert_int_equal(verdict_on(verifier, proof, NULL), verdict);
    spy = NULL;
    return seen;
}

static draws draws_in_records(const origami_prover *of_circuit, const writer *records) {
    SCRATCH(scratch);
    draws seen = {0};
    replayed_run run;
    reader in = reader_of(records->data, records->size, "the records");
    spy = &seen;
    assert_ok(
        replay_run(&of_circuit->core.protocol, &(channel){.in = &in}, &scratch, &run, &error));
    spy = NULL;
    return seen;
}

#define CIRCUIT(fixed, gate, copy, public, chain)                                                  \
    "rows 4\nfixed f = [1, 2, 3, " fixed "]\nwitness a, b\nchallenge c\nwitness h = c * a\n"       \
    "gate g on " gate "\ngate pin: h = c * a\ncopy " copy "\npublic " public "\nchain " chain "\n"

static const char *const CIRCUITS[] = {
    CIRCUIT("4", "0..1: b = 2 * a[1] * a * f", "a@0 = a@3", "p = b@0", "n: a@0 -> a@3"),
    CIRCUIT("5", "0..1: b = 2 * a[1] * a * f", "a@0 = a@3", "p = b@0", "n: a@0 -> a@3"),
    CIRCUIT("4", "0..2: b = 2 * a[1] * a * f", "a@0 = a@3", "p = b@0", "n: a@0 -> a@3"),
    CIRCUIT("4", "0..1: b = 3 * a[1] * a * f", "a@0 = a@3", "p = b@0", "n: a@0 -> a@3"),
    CIRCUIT("4", "0..1: b = 2 * a[2] * a * f", "a@0 = a@3", "p = b@0", "n: a@0 -> a@3"),
    CIRCUIT("4", "0..1: b = 2 * a[1] * a * f", "a@0 = a@2", "p = b@0", "n: a@0 -> a@3"),
    CIRCUIT("4", "0..1: b = 2 * a[1] * a * f", "a@0 = a@3", "p = b@1", "n: a@0 -> a@3"),
    CIRCUIT("4", "0..1: b = 2 * a[1] * a * f", "a@0 = a@3", "q = b@0", "n: a@0 -> a@3"),
    CIRCUIT("4", "0..1: b = 2 * a[1] * a * f", "a@0 = a@3", "p = b@0", "n: a@1 -> a@3"),
    CIRCUIT("4", "0..1: b = 2 * a[1] * a * f", "a@0 = a@3", "p = b@0", "m: a@0 -> a@3"),
};

static void assert_all_differ(const draws *a, const draws *b) {
    assert_int_equal(a->count, b->count);
    assert_true(a->count > 0);
    for (size_t i = 0; i < a->count; i++) {
        assert_false(fr_equal(a->drawn[i].value, b->drawn[i].value));
    }
}

// Catches: circuit_unhashed
TEST(any_change_to_the_circuit_or_the_choices_changes_every_challenge) {
    FOR_VARIANTS(2) {
        duel d = duel_over(CIRCUITS[0], v);
        fold_step(d.prover, d.circuit, "");
        fold_step(d.prover, d.circuit, "");
        writer *records = &d.prover->core.run.records;
        write_u8(records, RECORD_END);
        draws original = draws_in_records(d.prover, records);
        draws again = draws_in_records(accomplice(&d), records);
        assert_memory_equal(&original, &again, sizeof original);
        for (size_t i = 1; i < COUNT_OF(CIRCUITS); i++) {
            draws other = draws_in_records(duel_over(CIRCUITS[i], v).prover, records);
            assert_all_differ(&original, &other);
        }
        for (unsigned choice = 4; choice < VARIANTS; choice *= 2) {
            duel other = duel_over(CIRCUITS[0], variant_at(number + choice));
            draws seen = draws_in_records(other.prover, records);
            assert_all_differ(&original, &seen);
        }
    }
}

// Adds 2 to the low byte of the point or scalar at `offset`, until it is a valid point.
static origami_buffer with_element_changed(origami_buffer proof, size_t offset) {
    origami_buffer changed = copy_of(proof, 0);
    g1_bytes *element = (g1_bytes *)(changed.data + offset);
    g1_affine point;
    bool is_point = g1_decode_many(element, &point, 1) == 1;
    do {
        changed.data[offset] += 2;
    } while (is_point && g1_decode_many(element, &point, 1) != 1);
    return changed;
}

// The column `free` is in no constraint, so that a false value of it gets as far as the opening.
TEST(each_message_changes_every_challenge_after_it) {
    FOR_VARIANTS(8) {
        duel d = duel_over("rows 4\nwitness a, free\nchallenge c\nwitness h = c * a\n"
                           "gate pin: h = c * a\ncopy a@0 = a@1\npublic p = a@2\n"
                           "public late = h@0\n",
                           v);
        fold_step(d.prover, d.circuit, "a 1 1 2");
        origami_buffer proof = proof_of(d.prover);
        draws original = draws_of(d.verifier, proof, ORIGAMI_OK);
        size_t closing = RECORDS + d.prover->core.run.records.size;
        size_t reached[COUNT_OF(original.drawn)] = {0};
        for (size_t at = RECORDS + 1; at < proof.size; at += FR_BYTES, at += at == closing) {
            draws seen = draws_of(d.verifier, with_element_changed(proof, at), ORIGAMI_FALSE);
            for (size_t i = 0; i < seen.count; i++) {
                bool follows = seen.drawn[i].offset > at;
                assert_int_equal(fr_equal(seen.drawn[i].value, original.drawn[i].value), !follows);
                reached[i] += follows;
            }
        }
        for (size_t i = 0; i < original.count; i++) {
            assert_true(reached[i] > 0);
        }
    }
}

// Catches: cross_terms_unhashed
TEST(the_last_fold_binds_both_accumulators_and_every_cross_term) {
    FOR_VARIANTS(2) {
        duel d = duel_over("rows 2\nwitness a\ngate cube: a**3 = a\npublic p = a@0\n", v);
        origami_prover *later = accomplice(&d);
        for (size_t i = 0; i < 4; i++) {
            fold_step(i < 2 ? d.prover : later, d.circuit, "a 1 -1");
        }
        merge_into(d.prover, later);
        writer *records = &d.prover->core.run.records;
        write_u8(records, RECORD_END);
        draws original = draws_in_records(d.prover, records);
        size_t last = original.count - 1;
        assert_string_equal(original.drawn[last].label, "r");

        size_t terms = d.prover->core.protocol.layouts->cross_terms;
        const size_t elements[] = {2, 2 + terms, 2, 2 + terms, terms}; // in each record
        size_t at = 0;
        for (size_t record = 0; record < COUNT_OF(elements); record++) {
            at++;
            for (size_t i = 0; i < elements[record]; i++, at += FR_BYTES) {
                records->data[at] ^= 2;
                draws seen = draws_in_records(d.prover, records);
                assert_false(fr_equal(seen.drawn[last].value, original.drawn[last].value));
                records->data[at] ^= 2;
            }
        }
        assert_int_equal(at + 1, records->size);
    }
}

// Catches: seed_unhashed
TEST(the_seed_binds_each_step_their_order_and_their_number) {
    const protocol *p = &duel_over(CIRCUITS[0], variant_at(0)).prover->core.protocol;
    const protocol *q = &duel_over(CIRCUITS[1], variant_at(0)).prover->core.protocol;
    const origami_digest seeds[] = {
        across_seed(p, (origami_digest[]){{{1}}, {{2}}}, 2),
        across_seed(q, (origami_digest[]){{{1}}, {{2}}}, 2),
        across_seed(p, (origami_digest[]){{{2}}, {{1}}}, 2),
        across_seed(p, (origami_digest[]){{{1}}, {{3}}}, 2),
        across_seed(p, (origami_digest[]){{{1}}, {{2}}, {{0}}}, 3),
    };
    relation_challenge users = {"x.beta", SCOPE_RUN, 0}, ours = {"x.beta", SCOPE_RUN_SHUFFLE, 0};
    fr first = across_challenge(TRANSCRIPT_BLAKE2B, seeds[0], &users);
    for (size_t i = 1; i < COUNT_OF(seeds); i++) {
        assert_false(fr_equal(first, across_challenge(TRANSCRIPT_BLAKE2B, seeds[i], &users)));
    }
    assert_false(fr_equal(first, across_challenge(TRANSCRIPT_BLAKE2B, seeds[0], &ours)));
}

TEST(items_cannot_trade_bytes) {
    static const char *const items[][4] = {
        {"ab", "c", "d", "e"}, {"a", "bc", "d", "e"}, {"ab", "cd", "", "e"}, {"d", "e", "ab", "c"}};
    origami_digest digests[COUNT_OF(items)];
    for (size_t i = 0; i < COUNT_OF(items); i++) {
        transcript t;
        transcript_start(&t, NULL, "test");
        transcript_bind(&t, items[i][0], items[i][1], strlen(items[i][1]));
        transcript_bind(&t, items[i][2], items[i][3], strlen(items[i][3]));
        digests[i] = transcript_digest(&t);
        assert_int_equal(digest_equal(&digests[0], &digests[i]), i == 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_change_to_the_circuit_or_the_choices_changes_every_challenge),
        cmocka_unit_test(each_message_changes_every_challenge_after_it),
        cmocka_unit_test(the_last_fold_binds_both_accumulators_and_every_cross_term),
        cmocka_unit_test(the_seed_binds_each_step_their_order_and_their_number),
        cmocka_unit_test(items_cannot_trade_bytes),
    };
    return run_with_setup(tests);
}
