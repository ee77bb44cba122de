// Circuits in which a step's challenge flows into a chain: which are proved, and which refused.
#include "support/cheat.h"

#define START "rows 2\nwitness a\nchallenge c\n"
#define SUM(term)                                                                                  \
    "witness s = 0 then s + " term "\ngate sum on 0: s[1] = s + " term "\nchain n: s@0 -> s@1\n"
#define ACROSS "challenge x across steps\n"
#define SCALED "witness h = a * c\ngate scaled: h = a * c\n"

static const char UNBOUND[] = "flows into a chain, but does not bind what the chain";

static origami_options *allowing(variant v) {
    origami_options *options = options_for(v, true);
    origami_options_set_allow_unbound_chains(options, true);
    return options;
}

// Three steps of the first part.
static origami_buffer proof_with(const origami_circuit *circuit, const origami_options *options) {
    origami_prover *own = prover_for(circuit, options);
    origami_step *step = step_of(circuit, 0, "a 3 3");
    for (size_t i = 0; circuit->across && i < 3; i++) {
        assert_ok(origami_prover_preview(own, step, NULL, &error));
    }
    assert_ok(circuit->across ? origami_prover_seal(own, NULL, 0, &error) : ORIGAMI_OK);
    for (size_t i = 0; i < 3; i++) {
        assert_ok(origami_prover_fold(own, step, &error));
    }
    return proof_of(own);
}

// Catches: entering_link_late
TEST(only_a_proof_that_binds_the_chain_is_accepted) {
    static const char *const circuits[] = {
        START SUM("a * c"),
        START SCALED SUM("h"),
        START SCALED "witness k = h\ncopy k@0 = h@0\n" SUM("k"),
        START SCALED "witness k = h\nlookup l: k in h\n" SUM("k"),
        START SUM("a * c") ACROSS,
        "rows 2\nwitness a\n" ACROSS "witness y = a * x\nchallenge c\n" SUM("y * c"),
    };
    for (size_t i = 0; i < COUNT_OF(circuits); i++, release_all()) {
        variant v = variant_at((unsigned)(3 * i));
        origami_circuit *circuit = circuit_of(circuits[i]);
        origami_options *strict = options_for(v, true);
        origami_buffer bound = proof_with(circuit, strict);
        origami_buffer unbound = proof_with(circuit, allowing(v));
        origami_verifier *verifiers[] = {verifier_for(circuit, strict),
                                         verifier_by_key(circuit, strict)};
        for (size_t k = 0; k < COUNT_OF(verifiers); k++) {
            assert_accepted(verifiers[k], bound);
            assert_rejected(verifiers[k], unbound, UNBOUND);
        }
        assert_accepted(verifier_for(circuit, allowing(v)), bound);
        assert_accepted(verifier_for(circuit, allowing(v)), unbound);
    }
}

TEST(other_circuits_are_lowered_as_before) {
    static const char *const circuits[] = {
        START SCALED SUM("a"),
        START SCALED "chain n: a@0 -> h@1\n",
        START SCALED ACROSS SUM("a * x"),
        "rows 2\nwitness a, t\nlookup l: a in t\nshuffle p: a = t\n" ACROSS SUM("a * x"),
    };
    for (unsigned i = 0; i < 2 * COUNT_OF(circuits); i++, release_all()) {
        variant v = variant_at(8 * (i % 2));
        origami_circuit *circuit = circuit_of(circuits[i / 2]);
        assert_true(digest_equal(&prover_for(circuit, options_for(v, true))->core.protocol.context,
                                 &prover_for(circuit, allowing(v))->core.protocol.context));
    }
}

#define TERM_AND_TOTAL(more)                                                                       \
    "circuit term\n" START SUM("a * c") more "circuit total\nrows 2\nwitness s, t\n"               \
                                             "gate add on 0: t[1] = t + s\n"                       \
                                             "chain n: s@0 -> s@1\nchain total: t@0 -> t@1\n"

TEST(a_chain_that_cannot_be_bound_is_refused_unless_allowed) {
    static const char *const circuits[][2] = {
        {START ACROSS SUM("c * x"), "a value of the second pass"},
        {TERM_AND_TOTAL(""), "Its circuit lacks that chain"},
    };
    for (size_t i = 0; i < COUNT_OF(circuits); i++, release_all()) {
        variant v = variant_at(0);
        const char *cause = circuits[i][1];
        origami_circuit *circuit = circuit_of(circuits[i][0]);
        origami_verifier *strict = verifier_for(circuit, NULL);
        origami_prover *own;
        origami_checker *checker;
        origami_buffer key;
        assert_fails(origami_prover_new(circuit, NULL, &own, &error), ORIGAMI_INVALID, cause);
        assert_fails(origami_checker_new(circuit, NULL, &checker, &error), ORIGAMI_INVALID, cause);
        assert_fails(origami_verifier_save(strict, &key, &error), ORIGAMI_INVALID, cause);

        origami_buffer proof = proof_with(circuit, allowing(v));
        assert_rejected(strict, proof, UNBOUND);
        assert_accepted(verifier_by_key(circuit, allowing(v)), proof);
        assert_ok(origami_checker_new(circuit, allowing(v), &checker, &error));
        origami_checker_free(checker);
    }
}

TEST(a_chain_that_passes_through_the_step_is_bound) {
    origami_circuit *circuit = circuit_of(TERM_AND_TOTAL("witness t\nchain total: t@0 -> t@0\n"));
    assert_accepted(verifier_for(circuit, NULL), proof_with(circuit, NULL));
}

TEST(a_chain_cannot_start_from_the_challenge_that_must_follow_it) {
    variant v = variant_at(0);
    origami_circuit *circuit = circuit_of(
        START "witness s = c then s * c\ngate g on 0: s[1] = s * c\nchain n: s@0 -> s@1\n");
    origami_prover *own = prover_for(circuit, options_for(v, true));
    assert_fails(origami_prover_fold(own, step_of(circuit, 0, ""), &error), ORIGAMI_INVALID,
                 "enters the chain 'n' with a value that depends on a challenge");
    assert_accepted(verifier_for(circuit, allowing(v)), proof_with(circuit, allowing(v)));
}

// The second shard starts from a value of its trace, which is where the first one ended.
TEST(shards_that_bind_their_chain_merge) {
    origami_circuit *circuit =
        circuit_of("rows 2\nwitness a, from\nchallenge c\nwitness s = from then s + a * c\n"
                   "gate sum on 0: s[1] = s + a * c\nchain n: s@0 -> s@1\n");
    origami_prover *first = prover_for(circuit, NULL), *second = prover_for(circuit, NULL);
    fold_step(first, circuit, "a 3  from 5");
    origami_step *step = step_of(circuit, 0, "a 4");
    step->columns[1][0] = first->core.run.chains->end[0];
    assert_ok(origami_prover_fold(second, step, &error));
    merge_into(first, second);
    assert_accepted(verifier_for(circuit, NULL), proof_of(first));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_proof_that_binds_the_chain_is_accepted),
        cmocka_unit_test(other_circuits_are_lowered_as_before),
        cmocka_unit_test(a_chain_that_cannot_be_bound_is_refused_unless_allowed),
        cmocka_unit_test(a_chain_that_passes_through_the_step_is_bound),
        cmocka_unit_test(a_chain_cannot_start_from_the_challenge_that_must_follow_it),
        cmocka_unit_test(shards_that_bind_their_chain_merge),
    };
    return run_with_setup(tests);
}
