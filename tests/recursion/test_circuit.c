// The recursion circuit itself, with no stand-in: its traces go through the checker. Each takes a
// good part of a second, so the sanitizers see only one. tests/cli makes the whole proofs.
#include "api/prover.h"
#include "circuit/check.h"
#include "recursion/batch.h"
#include "support/cells.h"
#include "support/random_run.h"

static origami_options *recursive_options(void) {
    origami_options *options = options_for(
        (variant){ORIGAMI_SCHEME_PROTOSTAR, ORIGAMI_LOOKUP_LOGUP, ORIGAMI_FINAL_SUCCINCT, false},
        true);
    origami_options_set_recursive(options, true);
    origami_options_set_threads(options, 2);
    return options;
}

// The program, run on the input of the last batch that was closed.
static machine *run_last_batch(const recursive_prover *p, arena *owner) {
    reader *in = arena_alloc(owner, 1, sizeof *in, true);
    machine *m;
    summary unused;
    assert_non_null(in);
    *in = reader_of(p->run.last.data, p->run.last.size, "the input");
    assert_ok(machine_new(in, owner, &m, &error));
    assert_ok(recursion_run(m, &p->setup, p->circuit.size.slots, &unused, &error));
    return m;
}

// The program rejects with these words and the trace breaks a copy, or with NULL both hold.
static void assert_last_batch(const recursive_prover *p, const char *words) {
    SCRATCH(scratch);
    origami_status wanted = words ? ORIGAMI_FALSE : ORIGAMI_OK;
    machine *m = run_last_batch(p, &scratch);
    assert_fails(machine_status(m, &error), wanted, words);
    assert_ok(machine_circuit_fill(&p->circuit.rows, m, p->step, &error));
    assert_fails(step_check(p->step, 0, NULL, &error), wanted, "a copy fails");
}

static void close_batch(origami_prover *p) {
    assert_ok(
        batch_close(p->recursion, (run_view){&p->core.run, &p->recursion->run}, NULL, &error));
}

// The first seed that gives several parts, a long chain, lookups and a shuffle across steps.
static random_run rich_run(void) {
    for (uint64_t seed = 1;; seed++) {
        random_run run = random_run_of(seed);
        bool has_all = run.part_count == 2 && run.chain_length > LONGEST_PLAIN_LINK;
        for (size_t i = 0; i < FEATURES; i++) {
            has_all &= run.parts[run.part_of[0]].has[i];
        }
        writer_free(&run.text);
        if (has_all) {
            return run;
        }
        release_all();
    }
}

TEST(a_random_run_with_every_feature_gives_a_true_trace) {
    if (IS_SANITIZED) {
        skip();
    }
    random_run run = rich_run();
    origami_prover *p = prover_for(run.circuit, recursive_options());
    for (size_t i = 0; i < run.step_count; i++) {
        assert_ok(origami_prover_preview(p, run.steps[i], NULL, &error));
    }
    assert_ok(origami_prover_seal(p, NULL, 0, &error));
    for (size_t i = 0; i < run.step_count; i++) {
        assert_ok(origami_prover_fold(p, run.steps[i], &error));
    }
    close_batch(p);
    assert_last_batch(p->recursion, NULL);
    release_all();
}

static const char COUNTER[] =
    "rows 2\nwitness a\ngate next on 0: a[1] = a + 1\nchain n: a@0 -> a@1\npublic p = a@1\n";

// Places in the input: after the context and the seed come a flag, and the summary.
enum { FLAG = 2 * FR_BYTES, STEPS = FLAG + FR_BYTES, CHAIN_END = STEPS + 3 * FR_BYTES };

static void assert_forgery(const recursive_prover *p, size_t place, const char *words) {
    p->run.last.data[place] ^= 1;
    assert_last_batch(p, words);
    p->run.last.data[place] ^= 1;
}

TEST(forged_traces_fail_and_no_cell_is_free) {
    SCRATCH(scratch);
    origami_circuit *circuit = circuit_of(COUNTER);
    origami_prover *p = prover_for(circuit, recursive_options());
    const recursive_prover *r = p->recursion;
    fold_step(p, circuit, "a 4 5");
    close_batch(p);
    assert_forgery(r, STEPS, "a summary that no step proves is not empty");
    if (IS_SANITIZED) {
        return;
    }

    fold_step(p, circuit, "a 5 6");
    close_batch(p);
    assert_forgery(r, FLAG, "a summary that no step proves is not empty");
    assert_forgery(r, CHAIN_END, "the chain 'n' breaks");
    assert_forgery(r, STEPS, "the summary is not the one that the recursion circuit left with");
    size_t changes = assert_cells_are_bound(&r->circuit.rows, run_last_batch(r, &scratch));
    assert_true(changes > r->circuit.size.rows);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_random_run_with_every_feature_gives_a_true_trace),
        cmocka_unit_test(forged_traces_fail_and_no_cell_is_free),
    };
    return run_with_setup(tests);
}
