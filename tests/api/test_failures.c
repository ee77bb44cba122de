// Fails each allocation of a call in turn, and each draw from the random source. The call must say
// so and hand out nothing, and when it is made again it must work. Nothing may leak.
#include <gmp.h>
#include <stdlib.h>
#include <string.h>

#include "api/refusal.h"
#include "commit/cache.h"
#include "support/ceremony.h"
#include "support/scoped.h"
#include "support/specimen.h"

// ---- Reading ----

static const origami_options *plain_options(void) {
    return options_for(variant_at(0), true);
}

static void describe(const char *path) {
    const origami_options *options = plain_options();
    SCOPED_BUFFER(text);
    SCOPED_BUFFER(clean);
    WRITES(text, origami_describe(path, options, true, &text, &error));
    assert_ok(origami_describe(path, options, true, &clean, &error));
    assert_string_equal(text.data, clean.data);
}

static void describe_bytes(origami_buffer file) {
    save_bytes("file", file.data, file.size);
    describe("file");
}

static void load(const char *path, origami_buffer *saved) {
    const origami_options *options = plain_options();
    SCOPED(circuit, circuit);
    MAKES(circuit, origami_circuit_load(path, options, &circuit, &error));
    WRITES(*saved, origami_circuit_save(circuit, saved, &error));
}

TEST(circuits_are_loaded_saved_described_and_explained) {
    save_bytes("specimen.sym", SPECIMEN_SYM, strlen(SPECIMEN_SYM));
    for (specimen which = 0; which < SPECIMENS; which++) {
        SCOPED(circuit, circuit);
        SCOPED_BUFFER(clean);
        circuit = specimen_circuit(which, SPECIMEN_LEAST_ROWS);
        assert_ok(origami_circuit_save(circuit, &clean, &error));
        save_bytes("saved", clean.data, clean.size);
        for (unsigned i = 0; i < 2; i++) {
            const origami_options *options = options_for(variant_at(9 * i), true);
            SCOPED_BUFFER(saved);
            SCOPED_BUFFER(text);
            load(i ? "saved" : "specimen", &saved);
            assert_int_equal(saved.size, clean.size);
            assert_memory_equal(saved.data, clean.data, clean.size);
            WRITES(text, origami_circuit_explain(circuit, options, i, &text, &error));
        }
        describe("specimen");
    }
}

TEST(the_rest_of_the_language_is_loaded) {
    static const char TEXT[] = "# caf\xe9\n"
                               "const K = hex [428a2f98 71374491]\n"
                               "const f(x) = (x << 300) / 3**150 % 1000\n"
                               "let word(a{}, const n) = sum(2**i * a{i} for i in 0..n)\n"
                               "rows 4\n"
                               "fixed k = f(K[row % 2])\n"
                               "fixed c = file \"c.csv\" else 1\n"
                               "witness a{0..2}, idle\n"
                               "for i in [0, 1]:\n"
                               "    let t = word(a, i + 1)[1]\n"
                               "    gate g{i} on 0..2 by 2, last: t * k = c / 2\n"
                               "end\n";
    SCOPED_BUFFER(saved);
    save_bytes("c.csv", "c\n5\n6\n", 6);
    save_bytes("c.ori", TEXT, strlen(TEXT));
    load("c.ori", &saved);
}

static size_t gmp_allocations;

static void *allocate_for_gmp(size_t size) {
    gmp_allocations++;
    return malloc(size);
}

// GMP ends the process when it gets no memory, so it must ask for none.
TEST(the_largest_integers_take_no_memory_from_gmp) {
    static const char *const PAIRS[] = {"A, B", "A, A", "-A, B", "B, B", "A, C", "-A, -C", "C, B"};
    static const char *const RESULTS[] = {"a * b", "a / b", "a % b",  "a & b",  "a | b",
                                          "a ^ b", "a - b", "a ** 2", "b ** 3", "b << 60000"};
    mp_set_memory_functions(allocate_for_gmp, NULL, NULL);
    for (size_t i = 0; i < COUNT_OF(PAIRS) * COUNT_OF(RESULTS); i++) {
        SCRATCH_WRITER(text);
        SCOPED(circuit, circuit);
        write_text(&text,
                   "const A = 3**41000\nconst B = 7**11000\nconst C = 1%016000d\n"
                   "const f(a, b) = %s\nrows 1\nfixed c = f(%s)\n",
                   1, RESULTS[i % COUNT_OF(RESULTS)], PAIRS[i / COUNT_OF(RESULTS)]);
        origami_status status =
            origami_circuit_parse((char *)text.data, text.size, "c", NULL, &circuit, &error);
        assert_fails(status, status == ORIGAMI_OK ? ORIGAMI_OK : ORIGAMI_INVALID, "too large");
        assert_int_equal(gmp_allocations, 0);
    }
    mp_set_memory_functions(NULL, NULL, NULL);
}

// A builder keeps its first fault, so the whole job is what is tried again.
static origami_status build(origami_circuit **circuit) {
    SCOPED(builder, b);
    *circuit = NULL;
    TRY(origami_builder_new(&b, &error));
    origami_builder_part(b, "part", 2, ORIGAMI_NONE);
    origami_column table = origami_builder_fixed(b, "t", (origami_value[2]){0}, 2);
    origami_cell cells[] = {{origami_builder_witness(b, "x"), 0},
                            {origami_builder_public(b, "p"), 1}};
    origami_expr t = origami_expr_column(b, table, 0);
    origami_expr x = origami_expr_column(b, cells[0].column, 1);
    origami_expr beta = origami_expr_challenge(b, origami_builder_challenge(b, "beta", false));
    origami_expr late = origami_expr_column(b, origami_builder_deferred(b, "late"), 0);
    origami_builder_computed(b, "h", origami_expr_div(b, x, beta));
    origami_builder_then(b, origami_builder_recurrence(b, "z"), t, origami_expr_add(b, x, t));
    origami_builder_gate(b, "g", &(origami_rows){0, 0, 1}, 1, origami_expr_pow(b, x, 5), late);
    origami_builder_lookup(b, "l", NULL, 0, &x, &t, 1);
    origami_builder_shuffle(b, "s", false, &x, &late, 1);
    origami_builder_copy(b, cells[0], cells[1]);
    origami_builder_public_cells(b, "both", cells, 2);
    origami_builder_chain(b, "c", &cells[0], &cells[1], 1);
    return origami_builder_finish(b, NULL, circuit, &error);
}

TEST(a_circuit_is_built) {
    SCOPED(circuit, circuit);
    SCOPED(circuit, clean);
    SCOPED_BUFFER(saved);
    SCOPED_BUFFER(wanted);
    MAKES(circuit, build(&circuit));
    assert_ok(build(&clean));
    assert_ok(origami_circuit_save(circuit, &saved, &error));
    assert_ok(origami_circuit_save(clean, &wanted, &error));
    assert_memory_equal(saved.data, wanted.data, wanted.size);
}

// So does a trace.
static origami_status read_only_step(origami_step *step) {
    SCOPED(trace, trace);
    bool found;
    TRY(origami_trace_open("file", NULL, &trace, &error));
    TRY(origami_trace_next(trace, step, &found, &error));
    assert_true(found);
    TRY(origami_trace_next(trace, step, &found, &error));
    assert_false(found);
    return ORIGAMI_OK;
}

static void read_back(const origami_circuit *circuit, origami_buffer file, origami_buffer record) {
    SCOPED(step, step);
    SCOPED_BUFFER(saved);
    describe_bytes(file);
    MAKES(step, origami_step_new(circuit, 0, &step, &error));
    DOES(read_only_step(step));
    WRITES(saved, origami_step_save(step, &saved, &error));
    assert_memory_equal(saved.data, record.data, record.size);
}

TEST(traces_are_read) {
    static __CHAR16_TYPE__ csv[] = u"\ufeffA title\n;X;more\n0;\"7\";\n1;8;\n";
    SCOPED(circuit, circom);
    SCOPED(step, step);
    SCOPED_BUFFER(record);
    SCRATCH_WRITER(wtns);
    const origami_circuit *small = circuit_of("rows 2\npublic x\n");
    assert_ok(origami_step_save(step_of(small, 0, "x 7 8"), &record, &error));
    read_back(small, record, record);
    read_back(small, (origami_buffer){(uint8_t *)csv, sizeof csv - sizeof *csv}, record);

    origami_buffer_free(&record);
    circom = specimen_circuit(SPECIMEN_CIRCOM, SPECIMEN_LEAST_ROWS);
    step = specimen_step(circom, 0);
    write_wtns(&wtns, step);
    assert_ok(origami_step_save(step, &record, &error));
    read_back(circom, (origami_buffer){wtns.data, wtns.size}, record);
}

// ---- Checking, proving and verifying ----

TEST(runs_are_checked) {
    const origami_options *options = plain_options();
    for (specimen which = 0; which < SPECIMENS; which++) {
        SCOPED(circuit, circuit);
        SCOPED(checker, checker);
        circuit = specimen_circuit(which, SPECIMEN_LEAST_ROWS);
        MAKES(checker, origami_checker_new(circuit, options, &checker, &error));
        for (uint32_t number = 0; number < 3; number++) {
            SCOPED(step, step);
            step = specimen_step(circuit, number);
            DOES(origami_checker_step(checker, step, &error));
        }
        DOES(origami_checker_finish(checker, &error));
        SCOPED(step, step);
        step = specimen_step(circuit, 3);
        origami_column spoiled = which == SPECIMEN_CIRCOM ? 0 : 1;
        assert_ok(origami_step_set_u64(step, spoiled, 1, (uint64_t[]){99}, 1, &error));
        UNTIL(ORIGAMI_FALSE, origami_checker_step(checker, step, &error), was_refused());
    }
}

enum { STEPS = 4, LATER_FROM = 3 };

// Takes the steps from `first` up to `end` through one pass, after skipping those before.
static void make_pass(origami_prover *prover, const origami_circuit *circuit, uint32_t first,
                      uint32_t end, origami_digest *digests) {
    for (uint32_t number = 0; number < end; number++) {
        SCOPED(step, step);
        step = specimen_step(circuit, number);
        if (number < first) {
            DOES(origami_prover_skip(prover, step, &error));
        } else if (digests) {
            DOES(origami_prover_preview(prover, step, &digests[number], &error));
        } else {
            UNTIL(ORIGAMI_OK, origami_prover_fold(prover, step, &error),
                  origami_prover_steps(prover) == number - first);
        }
    }
}

static void make_and_resume(const origami_circuit *circuit, const origami_options *options,
                            origami_buffer state) {
    SCOPED(prover, prover);
    MAKES(prover, origami_prover_new(circuit, options, &prover, &error));
    release_prover(&prover);
    MAKES(prover, origami_prover_resume(circuit, options, state.data, state.size, &prover, &error));
    assert_memory_equal(state_of(prover).data, state.data, state.size);
}

// Two provers share the run. One is saved and resumed, and takes in the other.
static void prove(const origami_circuit *circuit, variant v, origami_buffer *proof) {
    const origami_options *options = options_for(v, true);
    origami_prover *early = prover_for(circuit, options);
    origami_prover *later = prover_for(circuit, options);
    SCOPED_BUFFER(state);
    if (origami_circuit_is_across_steps(circuit)) {
        origami_digest digests[STEPS];
        make_pass(early, circuit, 0, LATER_FROM, digests);
        make_pass(later, circuit, LATER_FROM, STEPS, digests);
        DOES(origami_prover_seal(early, digests, STEPS, &error));
        DOES(origami_prover_seal(later, digests, STEPS, &error));
    }
    make_pass(early, circuit, 0, LATER_FROM, NULL);
    make_pass(later, circuit, LATER_FROM, STEPS, NULL);
    WRITES(state, origami_prover_save(early, &state, &error));
    describe_bytes(state);
    if (!v.kzg) { // Each attempt would check the setup anew, which has a test of its own.
        make_and_resume(circuit, options, state);
    }
    origami_prover *whole = resumed(circuit, options, state);
    origami_buffer rest = state_of(later);
    UNTIL(ORIGAMI_OK, origami_prover_merge(whole, rest.data, rest.size, &error),
          origami_prover_steps(whole) == LATER_FROM);
    WRITES(*proof, origami_prover_finish(whole, proof, &error));
}

static void compare_with_itself(const origami_statement *statement) {
    SCOPED_BUFFER(text);
    SCOPED_BUFFER(json);
    WRITES(text, origami_statement_describe(statement, false, &text, &error));
    WRITES(json, origami_statement_describe(statement, true, &json, &error));
    DOES(origami_statement_expect(statement, (char *)json.data, json.size, "json", &error));
}

static void verify(const origami_circuit *circuit, const origami_options *options,
                   origami_buffer proof) {
    SCOPED(verifier, verifier);
    SCOPED(verifier, keyed);
    SCOPED(statement, statement);
    SCOPED_BUFFER(key);
    MAKES(verifier, origami_verifier_new(circuit, options, &verifier, &error));
    MAKES(statement, origami_verify(verifier, proof.data, proof.size, &statement, &error));
    assert_int_equal(origami_statement_steps(statement), STEPS);
    compare_with_itself(statement);
    WRITES(key, origami_verifier_save(verifier, &key, &error));
    MAKES(keyed, origami_verifier_load(key.data, key.size, options, &keyed, &error));
    assert_accepted(keyed, proof);
    describe_bytes(key);
    describe_bytes(proof);
}

// Each scheme, lookup, commitment and final proof, with each kind of circuit.
TEST(runs_are_proved_and_verified) {
    static const unsigned CHOSEN[SPECIMENS][2] = {{2, 13}, {11, 0}, {1, 14}};
    for (size_t i = 0; i < (size_t)2 * SPECIMENS; i++) {
        SCOPED(circuit, circuit);
        SCOPED_BUFFER(proof);
        variant v = variant_at(CHOSEN[i / 2][i % 2]);
        circuit = specimen_circuit(i / 2, SPECIMEN_LEAST_ROWS);
        prove(circuit, v, &proof);
        verify(circuit, options_for(v, true), proof);
        release_all();
    }
}

// The cache of bases and the tables for long runs are done without, where there is no memory.
TEST(a_long_run_of_large_steps_is_folded) {
    enum { LONG = 10 };
    SCOPED(circuit, circuit);
    SCOPED(prover, prover);
    const origami_options *options = plain_options();
    circuit = specimen_circuit(SPECIMEN_CIRCOM, CACHE_LEAST_POINTS);
    for (bool first = true; first || was_refused(); first = false) {
        release_prover(&prover);
        begin_attempt(first);
        has_failed(origami_prover_new(circuit, options, &prover, &error), ORIGAMI_OK, __FILE__,
                   __LINE__);
    }
    make_pass(prover, circuit, 0, LONG, NULL);
    SCOPED(verifier, verifier);
    assert_ok(origami_verifier_new(circuit, options, &verifier, &error));
    assert_accepted(verifier, proof_of(prover));
}

TEST(setups_are_made_and_read) {
    SCOPED_BUFFER(own);
    const origami_circuit *circuit = circuit_of("rows 4\nwitness x\ngate g: x * x = x\n");
    SCOPED(options, options);
    MAKES(options, origami_options_new(&options, &error));
    DOES(origami_options_set_srs(options, "file", &error));
    origami_options_set_threads(options, 1);
    WRITES(own, origami_setup(4, options, &own, &error));
    ceremony raw = ceremony_of(known_secret(1), 2, false);
    origami_buffer files[] = {own, {raw.file.data, raw.file.size}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        SCOPED(prover, prover);
        describe_bytes(files[i]);
        MAKES(prover, origami_prover_new(circuit, options, &prover, &error));
        fold_step(prover, circuit, "x 1 0 1");
        assert_accepted(verifier_for(circuit, options), proof_of(prover));
    }
    writer_free(&raw.file);
}

// Each attempt has a new generator, so that it makes the tape again.
static origami_status make_witnesses(const origami_circuit *circuit, const char *path,
                                     const origami_options *options, origami_step *step) {
    SCOPED(generator, generator);
    SCOPED(trace, trace);
    TRY(origami_generator_new(circuit, path, NULL, options, &generator, &error));
    TRY(origami_trace_open_inputs(generator, "inputs", options, &trace, &error));
    for (bool found = true; found;) {
        TRY(origami_trace_next(trace, step, &found, &error));
    }
    return ORIGAMI_OK;
}

TEST(witnesses_are_made) {
    static const char PATH[] = SOURCE_DIR "/tests/witness/samples/hints.r1cs";
    static const char INPUTS[] = "{\"a\": 2, \"b\": 1, \"same\": [2, 1]}\n"
                                 "{\"a\": 3, \"b\": 5, \"same\": [3, 5]}";
    const origami_options *options = plain_options();
    SCOPED(circuit, circuit);
    SCOPED(step, step);
    SCOPED_BUFFER(file);
    SCOPED_BUFFER(names);
    save_bytes("inputs", INPUTS, strlen(INPUTS));
    assert_ok(origami_circuit_load(PATH, options, &circuit, &error));
    assert_ok(origami_step_new(circuit, 0, &step, &error));
    // Without memory for the tape, the call succeeds all the same, so a success is not the end.
    for (bool first = true; first || was_refused(); first = false) {
        begin_attempt(first);
        origami_status status = make_witnesses(circuit, PATH, options, step);
        if (!has_failed(status, ORIGAMI_OK, __FILE__, __LINE__)) {
            origami_value sum;
            assert_ok(origami_step_get(step, 0, 0, &sum, 1, &error));
            assert_int_equal(sum.bytes[0], 8);
        }
    }
    WRITES(file, origami_step_save_wtns(step, &file, &error));
    WRITES(names, origami_circuit_name_signals(circuit, &names, &error));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WITHOUT_LEAKS(circuits_are_loaded_saved_described_and_explained),
        WITHOUT_LEAKS(the_rest_of_the_language_is_loaded),
        WITHOUT_LEAKS(the_largest_integers_take_no_memory_from_gmp),
        WITHOUT_LEAKS(a_circuit_is_built),
        WITHOUT_LEAKS(traces_are_read),
        WITHOUT_LEAKS(witnesses_are_made),
        WITHOUT_LEAKS(runs_are_checked),
        WITHOUT_LEAKS(runs_are_proved_and_verified),
        WITHOUT_LEAKS(a_long_run_of_large_steps_is_folded),
        WITHOUT_LEAKS(setups_are_made_and_read),
    };
    return run_with_setup(tests);
}
