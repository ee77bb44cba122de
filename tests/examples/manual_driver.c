// Calls each function of docs/api.md. test_manual.py puts the page's code in front of this file.
#include <origami.h>
#include <stdio.h>
#include <stdlib.h>

origami_status parse_counter(origami_circuit **circuit, origami_error *error);
origami_status build_counter(origami_circuit **circuit, origami_error *error);
origami_status add_amounts(origami_prover *prover, const origami_circuit *circuit, uint64_t total,
                           const uint64_t *amounts, size_t count, origami_error *error);
origami_status prove_sum(const origami_circuit *circuit, const uint64_t *amounts, size_t count,
                         origami_buffer *proof, origami_error *error);
origami_status verify_sum(origami_verifier *verifier, origami_buffer proof, uint64_t sum,
                          bool *proved, origami_error *error);
bool fill_with_challenge(void *user, origami_step *step, origami_column column);
origami_status append(origami_prover *first, const origami_prover *second, origami_error *error);
origami_status fold_across(origami_prover *prover, origami_step **steps, size_t count,
                           origami_error *error);
origami_status fold_inputs(origami_prover *prover, const origami_circuit *circuit, const char *r1cs,
                           const char *inputs, origami_error *error);

static origami_error last_error;
static const uint64_t AMOUNTS[] = {3, 4, 5};

static void expect(bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "failed: %s\nlast error: %s\n", what, last_error.message);
        exit(1);
    }
}

#define EXPECT(condition) expect(condition, #condition)
#define OK(call) EXPECT((call) == ORIGAMI_OK)

static bool proves_sum(const origami_circuit *circuit, origami_buffer proof, uint64_t sum) {
    origami_verifier *verifier = NULL;
    bool proved = false;
    OK(origami_verifier_new(circuit, NULL, &verifier, &last_error));
    OK(verify_sum(verifier, proof, sum, &proved, &last_error));
    origami_verifier_free(verifier);
    return proved;
}

static void prove_and_verify(const origami_circuit *built, const origami_circuit *parsed) {
    origami_buffer proof = {0};
    OK(prove_sum(built, AMOUNTS, 3, &proof, &last_error));
    EXPECT(proves_sum(parsed, proof, 12));
    EXPECT(!proves_sum(parsed, proof, 13));
    origami_buffer_free(&proof);
}

static void merge(const origami_circuit *circuit) {
    origami_prover *first = NULL, *second = NULL;
    origami_buffer proof = {0};
    OK(origami_prover_new(circuit, NULL, &first, &last_error));
    OK(origami_prover_new(circuit, NULL, &second, &last_error));
    OK(add_amounts(first, circuit, 0, AMOUNTS, 1, &last_error));
    EXPECT(add_amounts(first, circuit, 99, AMOUNTS, 1, &last_error) == ORIGAMI_FALSE);
    OK(add_amounts(second, circuit, 3, AMOUNTS + 1, 2, &last_error));

    OK(origami_prover_finish(second, &proof, &last_error));
    EXPECT(!proves_sum(circuit, proof, 12)); // It starts at 3.
    origami_buffer_free(&proof);

    OK(append(first, second, &last_error));
    OK(origami_prover_finish(first, &proof, &last_error));
    EXPECT(proves_sum(circuit, proof, 12));
    origami_buffer_free(&proof);
    origami_prover_free(second);
    origami_prover_free(first);
}

static void echo_a_challenge_across_steps(void) {
    origami_builder *b = NULL;
    origami_circuit *circuit = NULL;
    OK(origami_builder_new(&b, &last_error));
    origami_builder_part(b, "", 2, ORIGAMI_NONE);
    origami_expr beta = origami_expr_challenge(b, origami_builder_challenge(b, "beta", true));
    origami_expr echo = origami_expr_column(b, origami_builder_deferred(b, "echo"), 0);
    origami_builder_gate(b, "echo", &(origami_rows){0, 0, 1}, 1, echo, beta);
    OK(origami_builder_finish(b, NULL, &circuit, &last_error));
    origami_builder_free(b);

    origami_step *step = NULL;
    origami_prover *prover = NULL;
    OK(origami_step_new(circuit, 0, &step, &last_error));
    origami_step_set_fill(step, fill_with_challenge, &last_error);
    OK(origami_prover_new(circuit, NULL, &prover, &last_error));
    OK(fold_across(prover, (origami_step *[]){step, step}, 2, &last_error));
    EXPECT(origami_prover_steps(prover) == 2);
    origami_prover_free(prover);
    origami_step_free(step);
    origami_circuit_free(circuit);
}

static void continue_a_chain_from_inputs(void) {
    origami_options *options = NULL;
    origami_circuit *circuit = NULL;
    origami_prover *prover = NULL;
    OK(origami_options_new(&options, &last_error));
    OK(origami_options_add_chain_signal(options, "step_out=step_in", &last_error));
    OK(origami_circuit_load("step.r1cs", options, &circuit, &last_error));
    OK(origami_prover_new(circuit, NULL, &prover, &last_error));
    EXPECT(fold_inputs(prover, circuit, "step.r1cs", "later.json", &last_error) == ORIGAMI_INVALID);
    OK(fold_inputs(prover, circuit, "step.r1cs", "first.json", &last_error));
    OK(fold_inputs(prover, circuit, "step.r1cs", "later.json", &last_error));
    EXPECT(origami_prover_steps(prover) == 3);
    origami_prover_free(prover);
    origami_circuit_free(circuit);
    origami_options_free(options);
}

int main(void) {
    origami_circuit *built = NULL, *parsed = NULL;
    OK(build_counter(&built, &last_error));
    OK(parse_counter(&parsed, &last_error));
    prove_and_verify(built, parsed);
    merge(parsed);
    echo_a_challenge_across_steps();
    continue_a_chain_from_inputs();
    origami_circuit_free(parsed);
    origami_circuit_free(built);
    return 0;
}
