// Threads share what the header lets them, and each starts a team of its own. `make races` runs
// this under ThreadSanitizer.
#include <pthread.h>
#include <stdio.h>

#include "support/ceremony.h"
#include "support/scoped.h"
#include "support/specimen.h"

// With LARGE rows, every loop that can be shared out among a team is.
enum { CALLERS = 3, TEAM = 3, SHARED_ROWS = 1 << 10, LARGE = 1 << 14, STEPS = 3 };

typedef struct {
    const origami_circuit *circuit;
    const origami_options *options;
    uint32_t steps;
    const origami_statement *shared; // of another such run, or NULL
    origami_statement *statement;
    origami_status status;
    origami_error fault;
} job;

static origami_status check_run(const job *j, origami_error *err) {
    SCOPED(checker, checker);
    TRY(origami_checker_new(j->circuit, j->options, &checker, err));
    for (uint32_t number = 0; number < j->steps; number++) {
        SCOPED(step, step);
        step = specimen_step(j->circuit, number);
        TRY(origami_checker_step(checker, step, err));
    }
    return origami_checker_finish(checker, err);
}

static origami_status prove_run(job *j, origami_error *err) {
    SCOPED(prover, prover);
    SCOPED(verifier, verifier);
    SCOPED_BUFFER(proof);
    TRY(check_run(j, err));
    TRY(origami_prover_new(j->circuit, j->options, &prover, err));
    TRY(fold_specimen(prover, j->circuit, j->steps, err));
    TRY(origami_prover_finish(prover, &proof, err));
    TRY(origami_verifier_new(j->circuit, j->options, &verifier, err));
    return origami_verify(verifier, proof.data, proof.size, &j->statement, err);
}

static origami_status use_all_that_is_shared(job *j, origami_error *err) {
    SCOPED_BUFFER(saved);
    SCOPED_BUFFER(explained);
    SCOPED_BUFFER(json);
    TRY(origami_circuit_save(j->circuit, &saved, err));
    TRY(origami_circuit_explain(j->circuit, j->options, false, &explained, err));
    TRY(origami_statement_describe(j->shared, true, &json, err));
    TRY(origami_statement_expect(j->shared, (char *)json.data, json.size, "shared", err));
    TRY(prove_run(j, err));
    return origami_statement_expect(j->statement, (char *)json.data, json.size, "own", err);
}

static void *work(void *context) {
    job *j = context;
    j->status = use_all_that_is_shared(j, &j->fault);
    release_statement(&j->statement);
    return NULL;
}

static origami_options *team_options(unsigned number) {
    origami_options *options = options_for(variant_at(number), true);
    origami_options_set_threads(options, TEAM);
    return options;
}

TEST(callers_share_a_circuit_options_a_statement_and_the_cache) {
    for (specimen which = 0; which < SPECIMENS; which++) {
        SCOPED(circuit, circuit);
        SCOPED(statement, shared);
        pthread_t threads[CALLERS];
        job jobs[CALLERS];
        circuit = specimen_circuit(which, SHARED_ROWS);
        job first = {.circuit = circuit, .options = team_options(3 - which), .steps = STEPS};
        assert_ok(prove_run(&first, &error));
        first.shared = shared = first.statement;
        first.statement = NULL;
        if (which == 0) { // They race to fill the cache, and later ones to read it.
            assert_int_equal(rename("origami", "old cache"), 0);
        }
        for (size_t i = 0; i < CALLERS; i++) {
            jobs[i] = first;
            assert_int_equal(pthread_create(&threads[i], NULL, work, &jobs[i]), 0);
        }
        for (size_t i = 0; i < CALLERS; i++) {
            assert_int_equal(pthread_join(threads[i], NULL), 0);
        }
        for (size_t i = 0; i < CALLERS; i++) {
            error = jobs[i].fault;
            assert_ok(jobs[i].status);
        }
    }
}

static void prove_large(specimen which, const origami_options *options, uint32_t steps) {
    SCOPED(circuit, circuit);
    circuit = specimen_circuit(which, LARGE);
    job j = {.circuit = circuit, .options = options, .steps = steps};
    assert_ok(prove_run(&j, &error));
    assert_int_equal(origami_statement_steps(j.statement), steps);
    release_statement(&j.statement);
}

TEST(a_team_proves_large_steps) {
    enum { ENOUGH_FOR_TABLES = 9 };
    SCOPED_BUFFER(setup);
    origami_options *kzg = team_options(6);
    assert_ok(origami_setup(LARGE, kzg, &setup, &error));
    save_bytes("large setup", setup.data, setup.size);
    assert_ok(origami_options_set_srs(kzg, "large setup", &error));
    prove_large(SPECIMEN_PLAIN, kzg, 2);
    prove_large(SPECIMEN_ACROSS, team_options(9), STEPS);
    prove_large(SPECIMEN_CIRCOM, team_options(3), ENOUGH_FOR_TABLES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(callers_share_a_circuit_options_a_statement_and_the_cache),
        cmocka_unit_test(a_team_proves_large_steps),
    };
    return run_with_setup(tests);
}
