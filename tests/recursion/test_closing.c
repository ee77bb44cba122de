// Cheats on the verifier of a recursive proof, each a whole proof with stand_in.h.
#include "recursion/duel.h"
#include "recursion/stand_in.h"
#include "recursion/verifier.h"
#include "support/specimen.h"

enum { SHOWS = ENVELOPE_BYTES + HEADER_BYTES, LIST = SHOWS + 1 }; // places in a proof

// ---- The context ----

static void set_context(origami_prover *p, origami_digest context) {
    p->core.protocol.context = p->recursion->own.protocol.context = context;
    p->recursion->setup.user.context = p->recursion->setup.own.context = context;
}

TEST(a_context_of_zero_or_of_another_circuit) {
    const origami_digest others[] = {{{0}}, recursive_duel(SHUFFLE).prover->core.protocol.context};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        duel d = recursive_duel(COUNTER);
        origami_digest right = d.prover->core.protocol.context;
        set_context(d.prover, others[i]);
        count(&d, d.prover, 0, 3);
        assert_closing_rejects(d, "the proof is for another circuit");
        d.prover->core.protocol.context = right; // for the header alone
        assert_closing_rejects(d, "the summary is not the one that the recursion circuit left");
    }
}

TEST(the_context_binds_both_circuits_the_lookup_and_the_setup) {
    SCRATCH(scratch);
    const recursive_prover *p = recursive_duel_with(circuit_of(COUNTER), true).prover->recursion;
    for (size_t changed = 0; changed <= 5; changed++) {
        relation_set user = *p->setup.user.set, own = *p->setup.own.set;
        commit_scheme commitments = p->user->parts->context.key->scheme;
        user.digest.bytes[0] ^= changed == 1;
        own.digest.bytes[0] ^= changed == 2;
        origami_lookup argument = changed == 3 ? ORIGAMI_LOOKUP_HALO2 : ORIGAMI_LOOKUP_LOGUP;
        commitments.kind = changed == 4 ? COMMIT_PEDERSEN : commitments.kind;
        commitments.tau.y = changed == 5 ? fq2_neg(commitments.tau.y) : commitments.tau.y;
        recursion_setup made;
        assert_ok(
            recursion_setup_init(&made, &user, &own, argument, &commitments, &scratch, &error));
        assert_int_equal(digest_equal(&made.user.context, &p->setup.user.context), changed == 0);
    }
}

// ---- A whole run ----

TEST(a_run_of_no_steps) {
    duel d = recursive_duel(LONG_COUNTER);
    d.prover->core.run.steps = 1;
    assert_closing_rejects(d, "the proof has no step");
}

// The first pass has `before` and `after` steps that the second lacks.
static duel shuffle_among(const char *columns, size_t before, size_t after, bool own_seed) {
    duel d = recursive_duel(SHUFFLE);
    origami_digest digests[3] = {0};
    origami_step *step = step_of(d.circuit, 0, columns);
    assert_ok(origami_prover_preview(d.prover, step, &digests[before], &error));
    assert_ok(origami_prover_seal(d.prover, digests, before + 1 + after, &error));
    d.prover->core.run.run_steps = 1;
    d.prover->core.run.seed = own_seed ? (origami_digest){{7}} : d.prover->core.run.seed;
    assert_ok(origami_prover_fold(d.prover, step, &error));
    return d;
}

TEST(a_shuffle_that_does_not_balance) {
    duel honest = shuffle_among("a 1 2  b 2 1", 0, 0, false);
    duel d = shuffle_among("a 1 2  b 2 2", 0, 0, false);
    assert_wins(honest);
    assert_closing_rejects(d, "the shuffle 's' does not balance");
}

TEST(a_seed_that_is_not_the_hash_of_just_these_steps) {
    duel late = shuffle_among("", 1, 0, false);
    duel early = shuffle_among("", 0, 1, false);
    duel chosen = shuffle_among("", 0, 0, true);
    assert_closing_rejects(late, "the run lacks the first pass's first steps");
    assert_closing_rejects(early, "the seed is not the hash of these steps");
    assert_closing_rejects(chosen, "the seed is not the hash of these steps");
}

// ---- The statement ----

TEST(a_header_that_is_off_by_one) {
    duel d = recursive_duel(LONG_COUNTER);
    count(&d, d.prover, 0, 2);
    for (d.prover->core.run.steps = 1; d.prover->core.run.steps <= 3;
         d.prover->core.run.steps += 2) {
        assert_closing_rejects(d, "miscounts its steps");
    }
}

TEST(a_list_with_another_value_or_in_another_order) {
    duel d = recursive_duel(COUNTER);
    count(&d, d.prover, 0, 2);
    origami_buffer proof = proof_of(d.prover);
    assert_accepted(d.verifier, proof);
    proof.data[LIST] = 2;
    assert_rejected(d.verifier, proof, "the listed public values are not those that were folded");
    proof.data[LIST + ELEMENT] = 1;
    assert_rejected(d.verifier, proof, "the listed public values are not those that were folded");
    memset(proof.data + LIST, 0xff, ELEMENT);
    assert_rejected(d.verifier, proof, "reaches the modulus");
}

TEST(a_list_with_another_part) {
    duel d = recursive_duel("circuit x\nrows 1\nwitness a\ncircuit y\nrows 1\nwitness a\n");
    fold_step(d.prover, d.circuit, "");
    origami_buffer proof = proof_of(d.prover);
    assert_accepted(d.verifier, proof);
    proof.data[LIST] = 1;
    assert_rejected(d.verifier, proof, "the listed public values are not those that were folded");
}

TEST(a_short_chain_with_another_start_or_end) {
    duel d = recursive_duel(COUNTER);
    count(&d, d.prover, 5, 6);
    origami_buffer honest = proof_of(d.prover);
    for (uint8_t i = 0; i < 2; i++) {
        origami_buffer proof = copy_of(honest, 0);
        uint8_t *end = proof.data + LIST + (size_t)(3 + i) * ELEMENT; // after p, steps and a flag
        assert_int_equal(*end, 5 + i);
        *end = 9;
        assert_rejected(d.verifier, proof, "the summary is not the one");
    }
}

// A commitment to `told` is made to `kept` instead.
static struct {
    const fr *told;
    fr kept[LONGEST_PLAIN_LINK + 1];
} swap;

__typeof__(short_commit) __real_short_commit, __wrap_short_commit;

origami_status __wrap_short_commit(const short_key *key, const fr *values, size_t length, fr blind,
                                   g1 *commitment, origami_error *err) {
    return __real_short_commit(key, values == swap.told ? swap.kept : values, length, blind,
                               commitment, err);
}

TEST(a_long_chain_with_another_start_or_end) {
    for (size_t is_end = 0; is_end < 2; is_end++) {
        duel d = recursive_duel(LONG_COUNTER);
        count(&d, d.prover, 0, 2);
        const chain_state *c = d.prover->core.run.chains;
        fr *values = is_end ? c->end : c->start;
        memcpy(swap.kept, values, sizeof swap.kept);
        values[LONGEST_PLAIN_LINK] = fr_from_u64(9);
        assert_closing_rejects(d, is_end ? "the commitment to the end of the chain 'n' is not"
                                         : "the commitment to the start of the chain 'n' is not");
        swap.told = values;
        origami_buffer proof = proof_of(d.prover);
        swap.told = NULL;
        assert_rejected(d.verifier, proof, is_end ? "does not end where" : "does not start where");
    }
}

TEST(a_step_that_does_not_enter_with_the_link_that_it_sent) {
    for (size_t is_long = 0; is_long < 2; is_long++) {
        duel d = recursive_duel(is_long ? LONG_COUNTER : COUNTER);
        count(&d, d.prover, 0, 1);
        count(&d, d.prover, 7, 8);
        assert_closing_rejects(d, is_long ? "the steps' cells of 'n' are not the values that link"
                                          : FALSE_IDENTITY);
    }
}

// ---- The final proofs ----

TEST(a_false_gate_copy_lookup_or_shuffle) {
    static const char *const changes[] = {"", "g 1", "c 1", "l 5", "s 1"};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        duel d =
            recursive_duel("rows 4\nfixed t = row\nwitness a, g, c, l, s\ngate zero: g * g = a\n"
                           "copy c@0 = a@1\nlookup in_t: l in t\nshuffle same: s = a\n");
        fold_step(d.prover, d.circuit, changes[i]);
        assert_fails(verdict_on(d.verifier, proof_of(d.prover), NULL),
                     i == 0 ? ORIGAMI_OK : ORIGAMI_FALSE, FALSE_IDENTITY);
    }
}

TEST(a_false_wire_of_an_r1cs) {
    origami_circuit *circuit = specimen_circuit(SPECIMEN_CIRCOM, SPECIMEN_LEAST_ROWS);
    origami_step *step = specimen_step(circuit, 0);
    duel d = recursive_duel_with(circuit, false);
    assert_ok(origami_prover_fold(d.prover, step, &error));
    assert_wins(d);
    step->columns[0][2] = fr_add(step->columns[0][2], FR_ONE);
    assert_ok(origami_prover_fold(d.prover, step, &error));
    assert_closing_rejects(d, FALSE_IDENTITY);
    release_all();
    origami_step_free(step);
    origami_circuit_free(circuit);
}

static void break_gate(origami_step *step) {
    step->columns[1][1] = FR_ONE;
}

static void break_copy(origami_step *step) {
    step->columns[0][1] = FR_ONE;
}

TEST(a_false_step_of_the_recursion_circuit_whether_the_last_or_an_earlier_one) {
    for (size_t i = 0; i < 4; i++) {
        bool is_last = i / 2;
        void (*tamper)(origami_step *) = i % 2 ? break_copy : break_gate;
        duel d = recursive_duel(COUNTER);
        stand_in_tamper = is_last ? NULL : tamper;
        count(&d, d.prover, 0, is_last ? 1 : 2 * STAND_IN_ROUNDS + 1);
        stand_in_tamper = is_last ? tamper : NULL;
        origami_buffer proof = proof_of(d.prover);
        stand_in_tamper = NULL;
        assert_rejected(d.verifier, proof, i % 2 ? FALSE_IDENTITY : "the slack is not the one");
    }
}

// No gate reads the column, so only its opening can tell.
TEST(a_column_that_is_not_the_one_that_was_folded) {
    for (size_t kzg = 0; kzg < 2; kzg++) {
        duel d = recursive_duel_with(circuit_of("rows 2\nwitness a, b\ngate g: a = 0\n"), kzg);
        fold_step(d.prover, d.circuit, "");
        assert_wins(d);
        d.prover->core.run.accumulators->columns[1][0] = FR_ONE;
        assert_closing_rejects(d, kzg ? "the KZG pairing check fails" : "the opening is false");
    }
}

// The same for the first of the two pairings.
TEST(a_column_of_the_recursion_circuit_that_is_not_the_one_that_was_folded) {
    duel d = recursive_duel_with(circuit_of(COUNTER), true);
    count(&d, d.prover, 0, 1);
    d.prover->recursion->run.own.columns[0][3] = FR_ONE;
    assert_closing_rejects(d, "the KZG pairing check fails");
}

// ---- Bytes ----

TEST(a_proof_of_another_form_or_length) {
    duel d = recursive_duel(LONG_COUNTER);
    count(&d, d.prover, 0, 1);
    origami_buffer proof = proof_of(d.prover);
    assert_rejected(d.verifier, copy_of(proof, 1), "bytes follow the end");
    assert_rejected(d.verifier, ((origami_buffer){proof.data, proof.size - 1}), "ends");
    dialogue played = {.sent = {.data = proof.data, .size = proof.size}, .script = ""};
    assert_fails(verdict_on_dialogue(d.verifier, &played), ORIGAMI_FALSE, "no interactive form");
    proof.data[SHOWS] = SHOWS_DIGEST + 1;
    assert_rejected(d.verifier, proof, "neither a list nor a digest");
}

TEST(no_scalar_or_point_of_a_proof_is_free) {
    duel d = recursive_duel_with(
        circuit_of("rows 32\nwitness a\nchain n: a@0..16 -> a@1..17\nchain m: a@0 -> a@1\n"
                   "public p = a@1\nshuffle s across steps: a = a[1]\n"),
        true);
    origami_step *step = step_of(d.circuit, 0, "a 1 2 3");
    assert_ok(origami_prover_preview(d.prover, step, NULL, &error));
    assert_ok(origami_prover_seal(d.prover, NULL, 0, &error));
    assert_ok(origami_prover_fold(d.prover, step, &error));
    origami_buffer proof = proof_of(d.prover);
    assert_accepted(d.verifier, proof);
    assert_int_equal((proof.size - LIST) % ELEMENT, 0);
    for (size_t at = LIST; at < proof.size; at += IS_SANITIZED ? 5 * ELEMENT : ELEMENT) {
        uint8_t kept = proof.data[at];
        change_element(proof.data + at);
        assert_rejected(d.verifier, proof, "");
        proof.data[at] = kept;
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_context_of_zero_or_of_another_circuit),
        cmocka_unit_test(the_context_binds_both_circuits_the_lookup_and_the_setup),
        cmocka_unit_test(a_run_of_no_steps),
        cmocka_unit_test(a_shuffle_that_does_not_balance),
        cmocka_unit_test(a_seed_that_is_not_the_hash_of_just_these_steps),
        cmocka_unit_test(a_header_that_is_off_by_one),
        cmocka_unit_test(a_list_with_another_value_or_in_another_order),
        cmocka_unit_test(a_list_with_another_part),
        cmocka_unit_test(a_short_chain_with_another_start_or_end),
        cmocka_unit_test(a_long_chain_with_another_start_or_end),
        cmocka_unit_test(a_step_that_does_not_enter_with_the_link_that_it_sent),
        cmocka_unit_test(a_false_gate_copy_lookup_or_shuffle),
        cmocka_unit_test(a_false_wire_of_an_r1cs),
        cmocka_unit_test(a_false_step_of_the_recursion_circuit_whether_the_last_or_an_earlier_one),
        cmocka_unit_test(a_column_that_is_not_the_one_that_was_folded),
        cmocka_unit_test(a_column_of_the_recursion_circuit_that_is_not_the_one_that_was_folded),
        cmocka_unit_test(a_proof_of_another_form_or_length),
        cmocka_unit_test(no_scalar_or_point_of_a_proof_is_free),
    };
    return run_with_setup(tests);
}
