// On random circuits, the checker, the prover's own check and the verifier all know whether a run
// is true, however it was cut into shards, resumed and merged. ORIGAMI_SEEDS sets how many to try.
// So do the recursive prover and verifier, which here have a stand-in for the recursion circuit.
#include <stdlib.h>
#include <string.h>

#include "fold/statement.h"
#include "recursion/stand_in.h"
#include "support/random_run.h"

static origami_status check_run(const random_run *run) {
    origami_checker *checker;
    origami_status status = ORIGAMI_OK;
    assert_ok(origami_checker_new(run->circuit, NULL, &checker, &error));
    for (size_t i = 0; i < run->step_count && status == ORIGAMI_OK; i++) {
        status = origami_checker_step(checker, run->steps[i], &error);
    }
    status = status == ORIGAMI_OK ? origami_checker_finish(checker, &error) : status;
    origami_checker_free(checker);
    return status;
}

typedef struct {
    origami_prover *prover;
    size_t first, end;
} piece;

static size_t cut_run(random_run *run, const origami_options *options, piece *pieces) {
    size_t count = 0;
    for (size_t i = 0; i < run->step_count; i++) {
        if (i == 0 || random_below(run, 3) == 0) {
            pieces[count++] = (piece){prover_for(run->circuit, options), i, i};
        }
        pieces[count - 1].end++;
    }
    return count;
}

static void make_first_pass(const random_run *run, const piece *pieces, size_t count) {
    origami_digest digests[MOST_STEPS];
    for (const piece *p = pieces; p < pieces + count; p++) {
        for (size_t i = p->first; i < p->end; i++) {
            assert_ok(origami_prover_preview(p->prover, run->steps[i], &digests[i], &error));
        }
    }
    for (const piece *p = pieces; p < pieces + count; p++) {
        assert_ok(origami_prover_seal(p->prover, digests, run->step_count, &error));
    }
}

static origami_status fold_and_merge(random_run *run, const origami_options *options,
                                     origami_prover **whole) {
    piece pieces[MOST_STEPS] = {0};
    size_t count = cut_run(run, options, pieces);
    if (run->across) {
        make_first_pass(run, pieces, count);
    }
    for (piece *p = pieces; p < pieces + count; p++) {
        for (size_t i = p->first; i < p->end; i++) {
            TRY(origami_prover_fold(p->prover, run->steps[i], &error));
            if (!run->across && random_below(run, 5) == 0) {
                p->prover = resumed(run->circuit, options, state_of(p->prover));
            }
        }
    }
    for (; count > 1; count--) {
        size_t left = random_below(run, (uint32_t)count - 1);
        origami_buffer later = state_of(pieces[left + 1].prover);
        TRY(origami_prover_merge(pieces[left].prover, later.data, later.size, &error));
        memmove(&pieces[left + 1], &pieces[left + 2], (count - left - 2) * sizeof *pieces);
    }
    *whole = pieces[0].prover;
    return ORIGAMI_OK;
}

static origami_status prove_with_check(random_run *run, const origami_options *options) {
    origami_prover *prover;
    origami_buffer proof;
    TRY(fold_and_merge(run, options, &prover));
    TRY(origami_prover_finish(prover, &proof, &error));
    origami_buffer_free(&proof);
    return ORIGAMI_OK;
}

static void assert_statement(const random_run *run, const origami_statement *shown) {
    size_t count;
    assert_int_equal(origami_statement_steps(shown), run->step_count);
    for (size_t i = 0; shown->is_listed && i < run->step_count; i++) {
        origami_value a;
        origami_column column = origami_circuit_column(run->circuit, run->part_of[i], "a");
        assert_ok(origami_step_get(run->steps[i], column, 0, &a, 1, &error));
        assert_memory_equal(origami_statement_public(shown, i, "shown", &count), &a, sizeof a);
        assert_string_equal(origami_statement_part(shown, i),
                            origami_circuit_part_name(run->circuit, run->part_of[i]));
    }
    const origami_value *end = origami_statement_end(shown, "count", &count);
    origami_value wanted = origami_value_from_u64(run->chain_end);
    assert_int_equal(count, run->chain_end ? run->chain_length : 0);
    const origami_value *start = origami_statement_start(shown, "count", &count);
    for (size_t i = 0; i < count; i++) {
        assert_memory_equal(&start[i], (origami_value[]){origami_value_from_u64(1)}, sizeof *start);
        assert_memory_equal(&end[i], &wanted, sizeof wanted);
    }
}

static origami_status prove_and_verify(random_run *run, const origami_options *options,
                                       const origami_statement **shown) {
    origami_prover *prover = NULL;
    assert_ok(fold_and_merge(run, options, &prover));
    origami_verifier *verifier = random_below(run, 2) ? verifier_for(run->circuit, options)
                                                      : verifier_by_key(run->circuit, options);
    TRY(verdict_on(verifier, proof_of(prover), shown));
    assert_statement(run, *shown);
    return ORIGAMI_OK;
}

static void expect(const random_run *run, uint64_t seed, const char *who, origami_status got,
                   origami_status wanted) {
    if (got != wanted) {
        fail_msg("seed %llu: %s gave %d, not %d (%s)\n%s", (unsigned long long)seed, who, got,
                 wanted, got == ORIGAMI_OK ? "" : error.message, run->text.data);
    }
}

// Each run gets both final proofs under both commitments, and a random scheme and lookup for each.
static void expect_everywhere(random_run *run, uint64_t seed, origami_status wanted) {
    expect(run, seed, "the checker", check_run(run), wanted);
    variant any = variant_at(random_below(run, VARIANTS));
    expect(run, seed, "the prover", prove_with_check(run, options_for(any, true)), wanted);
    for (unsigned i = 0; i < 4; i++) {
        variant v = variant_at(random_below(run, VARIANTS));
        v.final = i % 2 ? ORIGAMI_FINAL_REVEAL : ORIGAMI_FINAL_SUCCINCT;
        v.kzg = i / 2;
        const origami_statement *shown;
        expect(run, seed, "the verifier", prove_and_verify(run, options_for(v, false), &shown),
               wanted);
        assert_true(wanted != ORIGAMI_OK || shown->is_listed);
    }
}

// Each prover checks the setup, which takes longer than all else, so few runs have KZG.
static origami_options *any_recursive_options(random_run *run, uint64_t seed, bool check) {
    variant v = variant_at(random_below(run, VARIANTS));
    v.kzg &= seed % 8 == 0;
    return recursive_options_for(v, check);
}

// The two proofs are cut into shards in different ways, and one shows only the digest.
static void expect_with_recursion(random_run *run, uint64_t seed, origami_status wanted) {
    const origami_statement *shown[2];
    expect(run, seed, "the recursive prover",
           prove_with_check(run, any_recursive_options(run, seed, true)), wanted);
    for (size_t i = 0; i < 2; i++) {
        origami_options *options = any_recursive_options(run, seed, false);
        origami_options_set_public(options, i == 0 ? ORIGAMI_PUBLIC_LIST : ORIGAMI_PUBLIC_DIGEST);
        expect(run, seed, "the recursive verifier", prove_and_verify(run, options, &shown[i]),
               wanted);
    }
    assert_true(wanted != ORIGAMI_OK || (shown[0]->is_listed && !shown[1]->is_listed));
    // A public value that reads a challenge is another in each proof.
    if (wanted == ORIGAMI_OK && !strstr((const char *)run->text.data, "challenge")) {
        assert_memory_equal(origami_statement_digest(shown[0]), origami_statement_digest(shown[1]),
                            sizeof(origami_value));
    }
}

static void try_runs(uint64_t usual_seeds,
                     void (*expect_of)(random_run *, uint64_t, origami_status)) {
    const char *asked = getenv("ORIGAMI_SEEDS");
    uint64_t seeds = asked ? strtoull(asked, NULL, 10) : usual_seeds;
    for (uint64_t seed = 1; seed <= seeds; seed++) {
        random_run run = random_run_of(seed);
        expect_of(&run, seed, ORIGAMI_OK);
        if (spoil_run(&run)) {
            expect_of(&run, seed, ORIGAMI_FALSE);
        }
        writer_free(&run.text);
        release_all();
    }
}

TEST(all_agree_on_true_and_false_runs) {
    try_runs(IS_SANITIZED ? 8 : 30, expect_everywhere);
}

TEST(recursion_changes_neither_the_verdict_nor_the_statement) {
    try_runs(IS_SANITIZED ? 1 : 12, expect_with_recursion);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_agree_on_true_and_false_runs),
        cmocka_unit_test(recursion_changes_neither_the_verdict_nor_the_statement),
    };
    return run_with_setup(tests);
}
