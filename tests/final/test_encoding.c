// Proofs that are damaged, malformed, or meant for another verifier.
#include <string.h>

#include "final/proof.h"
#include "fold/header.h"
#include "support/cheat.h"

enum { RECORDS = ENVELOPE_BYTES + HEADER_BYTES };

static const char SQUARES[] =
    "rows 2\nwitness x\ngate square on 0: x[1] = x * x\npublic p = x@0..1\n";

// Several circuits, and a merge, with every kind of message that a proof can have.
static duel duel_with_everything(variant v) {
    duel d = duel_over("circuit a\nrows 2\nfixed t = row + 1\nwitness x, y\nlookup l: y in t\n"
                       "copy y@0 = y@1\npublic p = y@0\nchain n: x@0 -> x@1\n"
                       "shuffle s across steps: x = x[1]\n"
                       "circuit b\nrows 1\nwitness x\nchain n: x@0 -> x@0\n"
                       "circuit unused\nrows 1\n",
                       v);
    origami_prover *provers[] = {d.prover, accomplice(&d), NULL};
    provers[2] = provers[1];
    origami_step *steps[] = {step_of(d.circuit, 0, "x 1 2  y 1 1"), step_of(d.circuit, 1, "x 2"),
                             step_of(d.circuit, 0, "x 2 3  y 2 2")};
    origami_digest digests[3];
    for (size_t i = 0; i < 3; i++) {
        assert_ok(origami_prover_preview(provers[i], steps[i], &digests[i], &error));
    }
    for (size_t i = 0; i < 3; i++) {
        assert_ok(i < 2 ? origami_prover_seal(provers[i], digests, 3, &error) : ORIGAMI_OK);
        assert_ok(origami_prover_fold(provers[i], steps[i], &error));
    }
    merge_into(provers[0], provers[1]);
    return d;
}

// Between them, these have each choice both ways.
static const unsigned SOME_VARIANTS[] = {3, 0 + 8, 1 + 4, 2 + 4};

// Every byte of the first proof, and of the others at least one of each point and scalar.
TEST(changing_any_byte_gets_a_proof_rejected) {
    for (size_t i = 0; i < COUNT_OF(SOME_VARIANTS); i++, release_all()) {
        duel d = duel_with_everything(variant_at(SOME_VARIANTS[i]));
        origami_buffer proof = proof_of(d.prover);
        assert_accepted(d.verifier, proof);
        for (size_t place = 0; place < proof.size; place += i == 0 || place < RECORDS ? 1 : 31) {
            uint8_t flip = (uint8_t)(1 << (place + place / 32) % 8);
            proof.data[place] ^= flip;
            assert_rejected(d.verifier, proof, "");
            proof.data[place] ^= flip;
        }
    }
}

TEST(every_truncation_and_an_added_byte_is_rejected) {
    for (size_t i = 0; i < COUNT_OF(SOME_VARIANTS); i++, release_all()) {
        duel d = duel_over(SQUARES, variant_at(SOME_VARIANTS[i]));
        fold_step(d.prover, d.circuit, "x 2 4");
        fold_step(d.prover, d.circuit, "x 3 9");
        origami_buffer proof = proof_of(d.prover);
        assert_rejected(d.verifier, copy_of(proof, 1), "bytes follow the end");
        while (proof.size-- > 0) {
            assert_rejected(d.verifier, proof, "");
        }
    }
}

static duel duel_after_a_step(variant v) {
    duel d = duel_over(SQUARES, v);
    fold_step(d.prover, d.circuit, "x 7 49");
    return d;
}

// In the interactive form, changing a message leaves the challenges as they are.
static dialogue *recorded(duel *d, variant v) {
    *d = duel_over(SQUARES, v);
    dialogue *talk = dialogue_with(d->prover, "");
    fold_step(d->prover, d->circuit, "x 7 49");
    (void)proof_of(d->prover);
    assert_ok(verdict_on_dialogue(d->verifier, talk));
    return talk;
}

TEST(a_public_value_plus_the_modulus_is_refused) {
    duel d;
    dialogue *talk = recorded(&d, variant_at(0));
    uint8_t *value = talk->sent.data + RECORDS + 1 + sizeof(g1_bytes);
    assert_int_equal(value[0], 7);
    memcpy(value, &FR_MODULUS.p, FR_BYTES);
    value[0] += 7;
    assert_fails(verdict_on_dialogue(d.verifier, talk), ORIGAMI_FALSE, "reaches the modulus");
}

TEST(a_point_off_the_curve_is_refused) {
    const g1_bytes nowhere = {{4}};
    duel d;
    dialogue *talk = recorded(&d, variant_at(2 + 4));
    memcpy(talk->sent.data + talk->sent.size - sizeof nowhere, &nowhere, sizeof nowhere);
    assert_fails(verdict_on_dialogue(d.verifier, talk), ORIGAMI_FALSE, "is not on the curve");
    memcpy(talk->sent.data + RECORDS + 1, &nowhere, sizeof nowhere);
    assert_fails(verdict_on_dialogue(d.verifier, talk), ORIGAMI_FALSE, "not a point of the curve");
}

TEST(public_values_cannot_gain_or_lose_a_zero) {
    duel d = duel_over("rows 4\nwitness x\npublic p = x@0..1\n", variant_at(3));
    fold_step(d.prover, d.circuit, "x 7");
    assert_wins(d);
    d.verifier = verifier_for(circuit_of("rows 4\nwitness x\npublic p = x@0\n"), NULL);
    assert_loses(d, "for another circuit");
    d.verifier = verifier_for(circuit_of("rows 4\nwitness x\npublic p = x@0..2\n"), NULL);
    assert_loses(d, "for another circuit");
}

// The header of this proof says `steps`, and `before` comes ahead of its records.
static origami_buffer edited(const duel *d, uint64_t steps, const char *before) {
    SCRATCH_WRITER(out);
    const prover *p = &d->prover->core;
    envelope_begin(&out, FILE_PROOF);
    header_write(&out, &p->protocol, d->v.final, steps);
    write_bytes(&out, before, strlen(before));
    write_bytes(&out, p->run.records.data, p->run.records.size);
    assert_ok(proof_close(p, (proof_form){.final = d->v.final}, &(channel){.out = &out}, &error));
    return copy_of((origami_buffer){out.data, out.size}, 0);
}

TEST(the_header_must_count_the_steps) {
    duel d = duel_after_a_step(variant_at(0));
    assert_accepted(d.verifier, edited(&d, 1, ""));
    assert_rejected(d.verifier, edited(&d, 0, ""), "miscounts");
    assert_rejected(d.verifier, edited(&d, UINT32_MAX, ""), "miscounts");
    assert_rejected(d.verifier, edited(&d, UINT64_MAX, ""), "miscounts");
}

TEST(the_header_must_name_known_choices) {
    duel d = duel_after_a_step(variant_at(2));
    d.verifier = verifier_for(d.circuit, NULL);
    origami_buffer honest = proof_of(d.prover);
    for (size_t choice = 0; choice < 5; choice++) {
        origami_buffer proof = copy_of(honest, 0);
        uint8_t *fields = proof.data + ENVELOPE_BYTES;
        fields[choice] = 3;
        origami_digest checksum = digest_of(fields, HEADER_FIELD_BYTES);
        memcpy(fields + HEADER_FIELD_BYTES, &checksum, HEADER_BYTES - HEADER_FIELD_BYTES);
        assert_rejected(d.verifier, proof, "does not know");
    }
}

TEST(a_proof_cannot_pass_for_another_kind_of_file) {
    duel d = duel_after_a_step(variant_at(0));
    origami_buffer proof = proof_of(d.prover);
    memcpy(proof.data, state_of(d.prover).data, ENVELOPE_BYTES);
    assert_rejected(d.verifier, proof, "this is a state, not a proof");
    proof.data[1] = 'X';
    assert_rejected(d.verifier, proof, "this is not an Origami proof");
}

TEST(a_proof_of_another_format_version_is_rejected) {
    duel d = duel_after_a_step(variant_at(0));
    origami_buffer proof = proof_of(d.prover);
    proof.data[MAGIC_BYTES] = FORMAT_VERSION + 1;
    assert_rejected(d.verifier, proof, "has format version 2");
}

TEST(a_run_of_no_steps_is_rejected) {
    duel d = duel_over(SQUARES, variant_at(0));
    origami_buffer none;
    assert_fails(origami_prover_finish(d.prover, &none, &error), ORIGAMI_INVALID, "no step");
    assert_rejected(d.verifier, edited(&d, 0, ""), "ends with 0 runs");
}

TEST(records_must_make_one_tree) {
    duel d = duel_after_a_step(variant_at(0));
    assert_rejected(d.verifier, edited(&d, 1, "\2"), "a step before its first");
    assert_rejected(d.verifier, edited(&d, 1, "\3"), "merges runs that it does not have");
    origami_buffer proof = proof_of(d.prover);
    uint8_t *end = proof.data + RECORDS + d.prover->core.run.records.size;
    *end = RECORD_MERGE;
    assert_rejected(d.verifier, proof, "merges runs that it does not have");
    *end = RECORD_END + 1;
    assert_rejected(d.verifier, proof, "unknown kind 5");
}

static const char TWO_CIRCUITS[] = "circuit a\nrows 1\nwitness x\ngate g: x = 1\n"
                                   "circuit b\nrows 1\nwitness x\ngate g: x = 2\n";

TEST(a_false_step_cannot_ride_along_in_a_shard_that_is_never_merged) {
    duel d = duel_over(TWO_CIRCUITS, variant_at(0));
    origami_prover *other = accomplice(&d);
    fold_step(d.prover, d.circuit, "x 1");
    assert_ok(origami_prover_fold(other, step_of(d.circuit, 1, "x 3"), &error));
    const writer *more = &other->core.run.records;
    write_bytes(&d.prover->core.run.records, more->data, more->size);
    assert_rejected(d.verifier, edited(&d, 2, ""), "ends with 2 runs");
}

TEST(a_step_must_name_one_of_the_circuits) {
    duel d = duel_over(TWO_CIRCUITS, variant_at(0));
    fold_step(d.prover, d.circuit, "x 1");
    d.prover->core.run.records.data[1] = 2;
    assert_loses(d, "names a circuit that there is not");
    memset(d.prover->core.run.records.data + 1, 0xff, sizeof(uint32_t));
    assert_loses(d, "names a circuit that there is not");
}

TEST(the_header_must_name_the_context) {
    duel d = duel_after_a_step(variant_at(0));
    origami_buffer proof = proof_of(d.prover);
    d.prover->core.protocol.context.bytes[0] ^= 1;
    memcpy(proof.data, proof_of(d.prover).data, RECORDS);
    assert_rejected(d.verifier, proof, "for another circuit");
}

TEST(a_verifier_keeps_to_its_own_commitments) {
    duel pedersen = duel_after_a_step(variant_at(2));
    duel kzg = duel_after_a_step(variant_at(2 + 4));
    assert_fails(verdict_on(pedersen.verifier, proof_of(kzg.prover), NULL), ORIGAMI_INVALID,
                 "--srs");
    assert_rejected(kzg.verifier, proof_of(pedersen.prover), "made without a setup");
    kzg.prover->core.protocol.commitments = COMMIT_PEDERSEN;
    assert_loses(kzg, "made without a setup");
}

TEST(a_key_without_tables_cannot_judge_a_revealed_witness) {
    duel d = duel_after_a_step(variant_at(2 + 4));
    origami_buffer key;
    origami_verifier *verifier;
    assert_ok(origami_verifier_save(d.verifier, &key, &error));
    assert_ok(origami_verifier_load(key.data, key.size, NULL, &verifier, &error));
    origami_buffer_free(&key);
    d = duel_after_a_step(variant_at(0 + 4));
    assert_fails(verdict_on(verifier, proof_of(d.prover), NULL), ORIGAMI_INVALID, "--final reveal");
    origami_verifier_free(verifier);
}

TEST(an_interactive_verifier_refuses_challenges_across_steps) {
    duel d;
    dialogue *talk = recorded(&d, variant_at(0));
    d.verifier = verifier_for(circuit_of("rows 1\nchallenge c across steps\n"), NULL);
    assert_fails(verdict_on_dialogue(d.verifier, talk), ORIGAMI_INVALID, "no challenges across");
}

TEST(a_verifier_can_insist_on_its_choices) {
    duel d = duel_after_a_step(variant_at(0));
    for (unsigned other = 1; other < VARIANTS; other *= 2) {
        if (!variant_at(other).kzg) {
            d.verifier = verifier_for(d.circuit, options_for(variant_at(other), true));
            assert_loses(d, "not what was asked for");
        }
    }
    d.verifier = verifier_for(d.circuit, NULL);
    assert_wins(d);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(changing_any_byte_gets_a_proof_rejected),
        cmocka_unit_test(every_truncation_and_an_added_byte_is_rejected),
        cmocka_unit_test(a_public_value_plus_the_modulus_is_refused),
        cmocka_unit_test(a_point_off_the_curve_is_refused),
        cmocka_unit_test(public_values_cannot_gain_or_lose_a_zero),
        cmocka_unit_test(the_header_must_count_the_steps),
        cmocka_unit_test(the_header_must_name_known_choices),
        cmocka_unit_test(a_proof_cannot_pass_for_another_kind_of_file),
        cmocka_unit_test(a_proof_of_another_format_version_is_rejected),
        cmocka_unit_test(a_run_of_no_steps_is_rejected),
        cmocka_unit_test(records_must_make_one_tree),
        cmocka_unit_test(a_false_step_cannot_ride_along_in_a_shard_that_is_never_merged),
        cmocka_unit_test(a_step_must_name_one_of_the_circuits),
        cmocka_unit_test(the_header_must_name_the_context),
        cmocka_unit_test(a_verifier_keeps_to_its_own_commitments),
        cmocka_unit_test(a_key_without_tables_cannot_judge_a_revealed_witness),
        cmocka_unit_test(an_interactive_verifier_refuses_challenges_across_steps),
        cmocka_unit_test(a_verifier_can_insist_on_its_choices),
    };
    return run_with_setup(tests);
}
