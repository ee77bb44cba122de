// A user's program: proves three squares and verifies the proof. It is also valid C++.
#include <origami.h>
#include <stdio.h>
#include <stdlib.h>

static origami_error error;

// The library has a function of this name too, which must not clash with it.
int parallel_for(void);
int parallel_for(void) {
    return 3;
}

static void must(origami_status status) {
    if (status != ORIGAMI_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
}

int main(void) {
    static const char text[] = "rows 2\nwitness x\ngate square on 0: x[1] = x * x\n"
                               "chain value: x@0 -> x@1\n";
    origami_circuit *circuit = NULL;
    origami_prover *prover = NULL;
    origami_step *step = NULL;
    must(origami_circuit_parse(text, sizeof text - 1, "squares", NULL, &circuit, &error));
    must(origami_prover_new(circuit, NULL, &prover, &error));
    must(origami_step_new(circuit, 0, &step, &error));
    for (uint64_t x = 2; origami_prover_steps(prover) < (uint64_t)parallel_for(); x *= x) {
        const uint64_t column[] = {x, x * x};
        must(origami_step_set_u64(step, origami_circuit_column(circuit, 0, "x"), 0, column, 2,
                                  &error));
        must(origami_prover_fold(prover, step, &error));
    }

    origami_buffer proof;
    origami_verifier *verifier = NULL;
    origami_statement *statement = NULL;
    must(origami_prover_finish(prover, &proof, &error));
    must(origami_verifier_new(circuit, NULL, &verifier, &error));
    must(origami_verify(verifier, proof.data, proof.size, &statement, &error));
    size_t count = 0;
    char end[ORIGAMI_VALUE_DIGITS];
    origami_value_format(origami_statement_end(statement, "value", &count), end);
    puts(end);

    origami_statement_free(statement);
    origami_verifier_free(verifier);
    origami_buffer_free(&proof);
    origami_step_free(step);
    origami_prover_free(prover);
    origami_circuit_free(circuit);
    return 0;
}
