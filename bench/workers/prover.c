// Times a prover and a verifier, through the public API:
//
//     bench_prover THREADS SCHEME pedersen|SRS generated ROWS COLUMNS GATES DEGREE
//     bench_prover THREADS SCHEME pedersen|SRS CIRCUIT.r1cs STEP.wtns...
//     bench_prover THREADS SCHEME pedersen|SRS chain CIRCUIT.r1cs STEPS.jsonl
//     bench_prover THREADS SCHEME pedersen|SRS traces CIRCUIT TRACE...
//
// SCHEME may also be "recursive".
#include "worker.h"
#include "workload.h"

#include "api/prover.h"

#include <string.h>

typedef struct {
    origami_options *options;
    workload work;
    origami_step *step;
    origami_prover *prover;
    origami_verifier *verifier;
    origami_buffer proof, key, state;
} bench;

// ---- Jobs ----

static origami_status restart(void *context, origami_error *err) {
    bench *b = context;
    origami_prover_free(b->prover);
    return origami_prover_new(b->work.circuit, b->options, &b->prover, err);
}

static origami_status next_witness(void *context, origami_error *err) {
    bench *b = context;
    return workload_advance(&b->work, b->step, err);
}

static origami_status fold_witness(void *context, origami_error *err) {
    bench *b = context;
    TRY(workload_fill(&b->work, b->step, err));
    return origami_prover_fold(b->prover, b->step, err);
}

static origami_status finish(void *context, origami_error *err) {
    bench *b = context;
    origami_buffer_free(&b->proof);
    return origami_prover_finish(b->prover, &b->proof, err);
}

static origami_status make_key_once(void *context, origami_error *err) {
    bench *b = context;
    if (b->key.data) {
        return ORIGAMI_OK;
    }
    origami_verifier *verifier = NULL;
    TRY(origami_verifier_new(b->work.circuit, b->options, &verifier, err));
    origami_status status = origami_verifier_save(verifier, &b->key, err);
    origami_verifier_free(verifier);
    return status;
}

static origami_status load_key(void *context, origami_error *err) {
    bench *b = context;
    TRY(make_key_once(b, err));
    origami_verifier_free(b->verifier);
    return origami_verifier_load(b->key.data, b->key.size, b->options, &b->verifier, err);
}

static origami_status verify_loaded(void *context, origami_error *err) {
    bench *b = context;
    origami_statement *statement = NULL;
    origami_status status =
        origami_verify(b->verifier, b->proof.data, b->proof.size, &statement, err);
    if (statement && origami_statement_steps(statement) != origami_prover_steps(b->prover)) {
        status = FAIL(err, ORIGAMI_FALSE, "the proof is of another number of steps than the run");
    }
    origami_statement_free(statement);
    return status;
}

static origami_status verify_from_key(void *context, origami_error *err) {
    TRY(load_key(context, err));
    return verify_loaded(context, err);
}

static origami_status save_state(void *context, origami_error *err) {
    bench *b = context;
    origami_buffer_free(&b->state);
    return origami_prover_save(b->prover, &b->state, err);
}

static origami_status merge_state(void *context, origami_error *err) {
    bench *b = context;
    return origami_prover_merge(b->prover, b->state.data, b->state.size, err);
}

static void set_count(json_t *answer, const char *name, size_t count) {
    json_object_set_new(answer, name, json_integer((json_int_t)count));
}

static void report(void *context, json_t *answer) {
    const bench *b = context;
    static const char *const names[PHASES] = {[PHASE_WITNESS] = "derived_columns",
                                              [PHASE_COMMIT] = "commitments",
                                              [PHASE_CROSS_TERMS] = "cross_terms",
                                              [PHASE_FOLD] = "folding"};
    json_t *phases = json_object();
    for (prover_phase phase = 0; phase < PHASES; phase++) {
        json_object_set_new(phases, names[phase],
                            json_real(prover_phase_seconds(b->prover, phase)));
    }
    json_object_set_new(answer, "phases", phases);
    set_count(answer, "proof_bytes", b->proof.size);
    set_count(answer, "key_bytes", b->key.size);
    set_count(answer, "state_bytes", b->state.size);
    const recursive_prover *recursion = b->prover->recursion;
    if (recursion) {
        set_count(answer, "batch_steps", recursion->circuit.size.slots);
        set_count(answer, "recursion_rows", recursion->circuit.size.rows);
        set_count(answer, "commitments", recursion->setup.forms[0].points);
    }
}

// ---- Arguments ----

static origami_status set_scheme(origami_options *options, const char *name, origami_error *err) {
    static const char *const names[] = {
        [ORIGAMI_SCHEME_AUTO] = "auto",
        [ORIGAMI_SCHEME_ORIGAMI] = "origami",
        [ORIGAMI_SCHEME_PROTOSTAR] = "protostar",
    };
    if (strcmp(name, "recursive") == 0) {
        origami_options_set_recursive(options, true);
        return ORIGAMI_OK;
    }
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(name, names[i]) == 0) {
            origami_options_set_scheme(options, (origami_scheme)i);
            return ORIGAMI_OK;
        }
    }
    return FAIL(err, ORIGAMI_INVALID, "unknown scheme %s", name);
}

static origami_status read_options(bench *b, char **words, origami_error *err) {
    size_t threads = 0;
    TRY(worker_number(words[0], &threads, err));
    TRY(origami_options_new(&b->options, err));
    origami_options_set_threads(b->options, (unsigned)threads);
    TRY(set_scheme(b->options, words[1], err));
    return origami_options_set_srs(b->options, strcmp(words[2], "pedersen") == 0 ? NULL : words[2],
                                   err);
}

static origami_status read_workload(bench *b, char **words, size_t count, origami_error *err) {
    if (strcmp(words[0], "chain") == 0 && count == 3) {
        origami_options_set_chain(b->options, true);
        return workload_chain(&b->work, words[1], words[2], b->options, err);
    }
    if (strcmp(words[0], "traces") == 0 && count >= 3) {
        return workload_traces(&b->work, words[1], words + 2, count - 2, b->options, err);
    }
    if (strcmp(words[0], "generated") != 0) {
        return workload_load(&b->work, words[0], words + 1, count - 1, b->options, err);
    }
    if (count != 5) {
        return FAIL(err, ORIGAMI_INVALID, "expected generated ROWS COLUMNS GATES DEGREE");
    }
    workload_shape wanted;
    TRY(worker_number(words[1], &wanted.rows, err));
    TRY(worker_number(words[2], &wanted.columns, err));
    TRY(worker_number(words[3], &wanted.gates, err));
    TRY(worker_number(words[4], &wanted.degree, err));
    return workload_generate(&b->work, wanted, b->options, err);
}

static origami_status serve(bench *b, int argc, char **argv, origami_error *err) {
    static const job jobs[] = {
        {"restart", NULL, restart},
        {"fold", next_witness, fold_witness},
        {"finish", NULL, finish},
        {"verify", make_key_once, verify_from_key},
        {"save", NULL, save_state},
        {"merge", NULL, merge_state},
        {"verify-loaded", load_key, verify_loaded},
    };
    if (argc < 5) {
        return FAIL(err, ORIGAMI_INVALID,
                    "usage: bench_prover THREADS SCHEME pedersen|SRS CIRCUIT...");
    }
    TRY(read_options(b, argv + 1, err));
    TRY(read_workload(b, argv + 4, (size_t)argc - 4, err));
    TRY(origami_step_new(b->work.circuit, 0, &b->step, err));
    TRY(restart(b, err));
    return worker_serve(jobs, COUNT_OF(jobs), report, b, err);
}

int main(int argc, char **argv) {
    bench b = {0};
    origami_error err;
    origami_status status = serve(&b, argc, argv, &err);
    origami_buffer_free(&b.proof);
    origami_buffer_free(&b.key);
    origami_buffer_free(&b.state);
    origami_verifier_free(b.verifier);
    origami_prover_free(b.prover);
    origami_step_free(b.step);
    workload_free(&b.work);
    origami_options_free(b.options);
    return worker_exit(status, &err);
}
