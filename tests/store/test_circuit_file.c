// Saved circuits: they come back the same, and no file gets past what the builder requires.
#include <string.h>

#include "base/envelope.h"
#include "circuit/builder.h"
#include "store/circuit_file.h"
#include "support/ceremony.h"
#include "support/random_run.h"

static const char EVERY_STATEMENT[] =
    "circuit one\n rows 8\n blind 3\n fixed t = [1, 2, -3, 0]\n witness a, b\n public p\n"
    "challenge beta\n witness h = 1 / (a + beta)\n challenge run across steps\n"
    "witness z = 5 then z + a * run\n"
    "gate inverse on 0, 1..3 by 2: h * (a + beta) = 1\n gate sum: z[1] = z + a * run\n"
    "lookup small on 0..2: (a, 7) in (t, 7)\n shuffle same: a = b\n"
    "shuffle bus across steps: a = b\n copy p@0 = a@1\n public first = a@0..1\n"
    "chain total: z@0 -> z@last+1\n"
    "circuit two\n rows 1\n witness x\n gate bit: x * x = x\n shuffle bus across steps: x = 0";

// The file that `save` wrote last, and the circuit that `load` read last.
static writer file;
static origami_circuit *loaded;

static int stop(void **state) {
    (void)state;
    release_all();
    origami_circuit_free(loaded);
    loaded = NULL;
    writer_free(&file);
    return 0;
}

static void save(const origami_circuit *circuit) {
    origami_buffer bytes;
    assert_ok(origami_circuit_save(circuit, &bytes, &error));
    writer_rewind(&file, 0);
    write_bytes(&file, bytes.data, bytes.size);
    origami_buffer_free(&bytes);
}

static origami_status load(const writer *bytes) {
    release_all();
    origami_circuit_free(loaded);
    return circuit_file_read(reader_of(bytes->data, bytes->size, "c"), &(warnings){0}, &loaded,
                             &error);
}

// The file with `length` bytes from `offset` on replaced, under a checksum that matches.
static origami_status load_edited(size_t offset, size_t length, const void *bytes, size_t size) {
    SCRATCH_WRITER(edited);
    write_bytes(&edited, file.data, offset);
    write_bytes(&edited, bytes, size);
    write_bytes(&edited, file.data + offset + length, file.size - DIGEST_BYTES - offset - length);
    envelope_seal(&edited);
    return load(&edited);
}

// Through the public functions. Saved again, it gives the same bytes.
static const origami_circuit *reloaded(const origami_circuit *circuit) {
    origami_buffer again;
    save(circuit);
    save_bytes("saved", file.data, file.size);
    assert_ok(origami_circuit_load("saved", NULL, &loaded, &error));
    assert_ok(origami_circuit_save(loaded, &again, &error));
    assert_int_equal(again.size, file.size);
    assert_memory_equal(again.data, file.data, file.size);
    origami_buffer_free(&again);
    return loaded;
}

static origami_buffer prove(const origami_circuit *circuit, const origami_options *options,
                            origami_step *const *steps, size_t count) {
    origami_prover *prover = prover_for(circuit, options);
    if (origami_circuit_is_across_steps(circuit)) {
        for (size_t i = 0; i < count; i++) {
            assert_ok(origami_prover_preview(prover, steps[i], NULL, &error));
        }
        assert_ok(origami_prover_seal(prover, NULL, 0, &error));
    }
    for (size_t i = 0; i < count; i++) {
        assert_ok(origami_prover_fold(prover, steps[i], &error));
    }
    return proof_of(prover);
}

TEST(a_proof_from_either_circuit_verifies_with_the_other) {
    const origami_circuit *both[2] = {circuit_of(EVERY_STATEMENT)};
    both[1] = reloaded(both[0]);
    assert_true(origami_circuit_carries(both[1]));
    for (unsigned i = 0; i < 4; i++) {
        const origami_circuit *own = both[i % 2];
        origami_options *options = options_for(variant_at(5 * i), true);
        origami_step *step = step_of(own, 0, "a 1 -3 2 9  b 9 1 2 -3  p -3");
        origami_step *steps[] = {step, step_of(own, 1, ""), step};
        assert_accepted(verifier_for(both[1 - i % 2], options), prove(own, options, steps, 3));
    }
}

TEST(random_circuits_come_back_the_same) {
    for (uint64_t seed = 1; seed <= 12; seed++) {
        random_run run = random_run_of(seed);
        origami_options *options = options_for(variant_at(8 * (seed % 2)), true);
        assert_accepted(verifier_for(reloaded(run.circuit), options),
                        prove(run.circuit, options, run.steps, run.step_count));
        writer_free(&run.text);
        stop(state);
    }
}

// (x + 2) * y = out, over the wires 1, out, x, y. The signal y has no name.
static origami_status build_r1cs(origami_circuit **circuit, origami_error *err) {
    static const char *const names[] = {"one", "main.out", "main.x", NULL};
    static const uint32_t starts[][2] = {{0, 2}, {0, 1}, {0, 1}};
    static const uint32_t wires[][2] = {{2, 0}, {3}, {1}};
    static fr coefficients[2];
    coefficients[0] = FR_ONE;
    coefficients[1] = fr_from_u64(2);
    SCRATCH_BUILDER(b);
    expr maps[3];
    TRY(builder_part(&b, "", 4, ORIGAMI_NONE, err));
    TRY(builder_trace_rows(&b, 3, err));
    TRY(builder_column(&b, "wires", COLUMN_WITNESS, NULL, err));
    for (origami_column i = 0; i < 3; i++) {
        matrix map = {1, 4, starts[i], wires[i], coefficients, NULL};
        TRY(builder_map(&b, (char[]){(char)('A' + i), '\0'}, map, 0, NULL, err));
        maps[i] = builder_read(&b, i + 1, 0);
    }
    expr product = expr_mul(builder_graph(&b), maps[0], maps[1]);
    TRY(builder_gate(&b, (gate){"r1cs", {&(origami_rows){0, 0, 1}, 1}, product, maps[2]}, err));
    TRY(builder_chain(&b, (chain){"state", &(origami_cell){0, 1}, &(origami_cell){0, 0}, 1, 0},
                      err));
    builder_signal_names(&b, names);
    return builder_finish(&b, circuit, err);
}

TEST(an_r1cs_keeps_its_matrices_and_the_names_of_its_signals) {
    origami_circuit *circuit;
    origami_options *options = options_for(variant_at(2), true);
    assert_ok(build_r1cs(&circuit, &error));
    origami_prover *prover = prover_for(reloaded(circuit), options);
    fold_step(prover, loaded, "wires 20 3 4");
    assert_fails(origami_prover_fold(prover, step_of(loaded, 0, "wires 45 20 2"), &error),
                 ORIGAMI_FALSE,
                 "step 1: constraint 0 fails: A * B is 44, and C is 45\n"
                 "  A = 22, from main.x = 20\n  B = 2, from wire 3 = 2\n"
                 "  C = 45, from main.out = 45");
    assert_fails(origami_prover_fold(prover, step_of(loaded, 0, "wires 20 3 4"), &error),
                 ORIGAMI_FALSE, "left with 20, and this one enters with main.x = 3");
    assert_accepted(verifier_for(circuit, options), proof_of(prover));
    release_all();
    origami_circuit_free(circuit);
}

// The example in docs/formats/circuit.md, without its checksum.
static const char BIT_TEXT[] = "rows 2\n witness x\n gate bit: x * x = x";
static const char BIT_BYTES[] = "\x89ORICIRC\1\0\0\0\1\0\0\0"
                                "\0\0\0\0\2\0\0\0\xff\xff\xff\xff\2\0\0\0"
                                "\2\0\0\0\2\0\0\0\0\0\0\0\0\7\0\0\0\0\0\0\0\0"
                                "\1\0\0\0\1\0\0\0\1\0\0\0x"
                                "\1\0\0\0\3\0\0\0bit\1\0\0\0\0\0\0\0\1\0\0\0\1\0\0\0"
                                "\1\0\0\0\0\0\0\0"
                                "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";

TEST(the_layout_stays_as_documented) {
    save(circuit_of(BIT_TEXT));
    assert_int_equal(file.size, sizeof BIT_BYTES - 1 + DIGEST_BYTES);
    assert_memory_equal(file.data, BIT_BYTES, sizeof BIT_BYTES - 1);
}

TEST(faults_name_the_place_and_the_cause) {
    static const struct {
        size_t offset;
        uint32_t number;
        const char *words;
    } cases[] = {
        {8, 2, "format version 2"},
        {12, UINT32_MAX, "c: offset 16: a count of 4294967295 does not fit"},
        {20, 3, "c: offset 32: the number of rows must be a power of two"},
        {20, 1U << 31, "past the limit"},
        {24, 1, "leave none of the 2 rows usable"},
        {28, 3, "a trace of 3 rows does not fit"},
        {32, UINT32_MAX, "a count of 4294967295 does not fit"},
        {36, OP_U, "no operation 4"},
        {36, OP_FIXED, "reads something undeclared"},
        {37, 1, "reads something undeclared"},
        {41, 2, "the number 2 should be below 2"},
        {45, OP_INVERSE, "gate 'bit': a constraint can divide only by a constant"},
        {46, 1, "the number 1 should be below 1"},
        {58, 9, "the number 9 should be below 9"},
        {86, 2, "gate 'bit': row 2 is out of range"},
        {90, 0, "holds no rows"},
        {110, UINT32_MAX, "a count of 4294967295 does not fit"},
    };
    save(circuit_of(BIT_TEXT));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_fails(load_edited(cases[i].offset, 4, &cases[i].number, 4), ORIGAMI_INVALID,
                     cases[i].words);
        assert_null(loaded);
    }
    assert_fails(load_edited(file.size - DIGEST_BYTES, 0, "", 1), ORIGAMI_INVALID,
                 "follow its end");
    file.data[40] ^= 1;
    assert_fails(load(&file), ORIGAMI_INVALID, "checksum");
}

TEST(every_truncation_is_refused) {
    save(circuit_of(EVERY_STATEMENT));
    size_t body = file.size - DIGEST_BYTES;
    for (size_t size = 0; size < body; size++) {
        assert_fails(load_edited(size, body - size, "", 0), ORIGAMI_INVALID, "c: ");
        assert_fails(load(&(writer){.data = file.data, .size = size}), ORIGAMI_INVALID, "c: ");
    }
}

// The checker and the prover share no code for the constraints, and agree on a step of zeros.
static void use_loaded(const origami_options *options) {
    origami_checker *checker;
    origami_step *step = step_of(loaded, 0, "");
    origami_prover *prover = prover_for(loaded, options);
    assert_ok(origami_checker_new(loaded, options, &checker, &error));
    origami_status checked = origami_checker_step(checker, step, &error);
    origami_checker_free(checker);
    if (origami_circuit_is_across_steps(loaded)) {
        assert_int_equal(origami_prover_preview(prover, step, NULL, &error) == ORIGAMI_OK &&
                             origami_prover_seal(prover, NULL, 0, &error) == ORIGAMI_OK &&
                             origami_prover_fold(prover, step, &error) == ORIGAMI_OK,
                         checked == ORIGAMI_OK);
    } else {
        assert_int_equal(origami_prover_fold(prover, step, &error), checked);
    }
}

static void change_every_byte(void) {
    size_t accepted = 0;
    for (size_t offset = ENVELOPE_BYTES; offset < file.size - DIGEST_BYTES; offset++) {
        const uint8_t others[] = {file.data[offset] + 1, file.data[offset] - 1, 0x80};
        for (size_t i = 0; i < COUNT_OF(others); i++) {
            origami_status status = load_edited(offset, 1, &others[i], 1);
            if (status != ORIGAMI_OK) {
                assert_fails(status, ORIGAMI_INVALID, "c: offset ");
            } else if (accepted++ % 4 == 0) {
                // A changed byte can lead the step's challenge into the chain.
                origami_options *options = options_for(variant_at(9 * (offset % 2)), true);
                origami_options_set_allow_unbound_chains(options, true);
                use_loaded(options);
            }
        }
    }
    assert_in_range(accepted, 1, 2 * file.size);
}

TEST(a_changed_byte_gives_a_fault_or_a_circuit_that_works) {
    save(circuit_of(EVERY_STATEMENT));
    change_every_byte();
    origami_circuit *circuit;
    assert_ok(build_r1cs(&circuit, &error));
    save(circuit);
    origami_circuit_free(circuit);
    change_every_byte();
}

#define CASE(name) cmocka_unit_test_teardown(name, stop)

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_proof_from_either_circuit_verifies_with_the_other),
        CASE(random_circuits_come_back_the_same),
        CASE(an_r1cs_keeps_its_matrices_and_the_names_of_its_signals),
        CASE(the_layout_stays_as_documented),
        CASE(faults_name_the_place_and_the_cause),
        CASE(every_truncation_is_refused),
        CASE(a_changed_byte_gives_a_fault_or_a_circuit_that_works),
    };
    return run_with_setup(tests);
}
