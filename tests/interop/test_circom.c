// Circuits and witnesses that circom and other tools made, from $ORIGAMI_TEST_DATA.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "circuit/step.h"
#include "support/reading.h"
#include "support/test.h"

static origami_status load_aloud(const char *path, bool chained, origami_circuit **circuit) {
    origami_options *options = options_that_listen();
    origami_options_set_chain(options, chained);
    origami_status status = origami_circuit_load(path, options, circuit, &error);
    origami_options_free(options);
    return status;
}

static origami_status load(const char *path, bool chained, origami_circuit **circuit) {
    origami_status status = load_aloud(path, chained, circuit);
    assert_string_equal(heard.message, "");
    return status;
}

static void read_witness(const char *path, origami_step *step) {
    origami_trace *trace;
    bool found;
    assert_ok(origami_trace_open(path, NULL, &trace, &error));
    assert_ok(origami_trace_next(trace, step, &found, &error));
    assert_true(found);
    assert_ok(origami_trace_next(trace, step, &found, &error));
    assert_false(found);
    origami_trace_free(trace);
}

// Each witness holds, but not with `signal` changed: wire 1, which the message then names.
static void check_run(const char *path, bool chained, const char *pattern, int steps,
                      const char *signal) {
    origami_circuit *circuit;
    origami_checker *checker;
    origami_step *step;
    assert_ok(load(path, chained, &circuit));
    assert_ok(origami_checker_new(circuit, NULL, &checker, &error));
    assert_ok(origami_step_new(circuit, 0, &step, &error));
    for (int i = 0; i < steps; i++) {
        origami_error witness;
        error_set(&witness, steps > 1 ? "%s%d.wtns" : "%s", pattern, i);
        read_witness(witness.message, step);
        fr *wire = step->columns[0];
        *wire = fr_add(*wire, FR_ONE);
        assert_fails(origami_checker_step(checker, step, &error), ORIGAMI_FALSE, signal);
        *wire = fr_sub(*wire, FR_ONE);
        assert_ok(origami_checker_step(checker, step, &error));
    }
    assert_ok(origami_checker_finish(checker, &error));
    origami_step_free(step);
    origami_checker_free(checker);
    origami_circuit_free(circuit);
}

TEST(step_circuits_hold_apart_and_chained) {
    for (int chained = 0; chained < 2; chained++) {
        check_run("circom/poseidon/circuit.r1cs", chained, "circom/poseidon/", 4, "main.step_out");
        check_run("circom/sha256/circuit.r1cs", chained, "circom/sha256/", 4, "");
    }
    check_run("circom/nopublic/circuit.r1cs", false, "circom/nopublic/", 4, "main.");
}

TEST(circuits_of_other_projects_hold) {
    check_run("public-r1cs/circom-compat-circuit2.r1cs", false,
              "public-r1cs/circom-compat-circuit2.wtns", 1, "");
    check_run("public-r1cs/snarkjs-circom1.r1cs", false, "public-r1cs/snarkjs-circom1.wtns", 1,
              "main.c");
    check_run("public-r1cs/snarkjs-groth16.r1cs", false, "public-r1cs/snarkjs-groth16.wtns", 1,
              "main.c");
}

TEST(circuits_without_a_witness_load) {
    origami_circuit *circuit;
    assert_ok(load_aloud("public-r1cs/nova-scotia-toy.r1cs", true, &circuit));
    // The optimiser removed the private input that is added to it, and the constraint with that.
    assert_non_null(strstr(heard.message, "no constraint reads the output main.step_out[0]"));
    assert_int_equal(origami_circuit_trace_rows(circuit, 0), 4);
    origami_circuit_free(circuit);
    assert_ok(load("public-r1cs/r1csfile-example.r1cs", false, &circuit));
    assert_int_equal(origami_circuit_trace_rows(circuit, 0), 6);
    origami_circuit_free(circuit);
}

TEST(custom_gates_and_other_primes_are_refused) {
    origami_circuit *circuit;
    assert_fails(load("circom/customgate/circuit.r1cs", false, &circuit), ORIGAMI_INVALID,
                 "custom gates");
    assert_fails(load("public-r1cs/r1csfile-customgates.r1cs", false, &circuit), ORIGAMI_INVALID,
                 "custom gates");
    assert_fails(load("circom/wrongprime/circuit.r1cs", false, &circuit), ORIGAMI_INVALID,
                 "bls12381");
    assert_fails(load("circom/nopublic/circuit.r1cs", true, &circuit), ORIGAMI_INVALID, "chain");
    assert_ok(load("circom/poseidon/circuit.r1cs", false, &circuit));
    assert_fails(read_steps(circuit, "circom/wrongprime/0.wtns"), ORIGAMI_INVALID, "bls12381");
    assert_fails(read_steps(circuit, "circom/sha256/0.wtns"), ORIGAMI_INVALID, "another circuit");
    origami_circuit_free(circuit);
}

static int enter_data_folder(__attribute__((unused)) void **state) {
    const char *folder = getenv("ORIGAMI_TEST_DATA");
    return folder ? chdir(folder) : -1;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(step_circuits_hold_apart_and_chained),
        cmocka_unit_test(circuits_of_other_projects_hold),
        cmocka_unit_test(circuits_without_a_witness_load),
        cmocka_unit_test(custom_gates_and_other_primes_are_refused),
    };
    return cmocka_run_group_tests(tests, enter_data_folder, NULL);
}
