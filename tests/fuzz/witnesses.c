// The targets that read circom's witness programs, and their inputs.
#include "base/file.h"
#include "fuzz/targets.h"
#include "support/ways.h"
#include "witness/diagnose.h"

#define SAMPLES SOURCE_DIR "/tests/witness/samples/"

enum { FUEL = 200000, MACHINE_BYTES = 1 << 22 };

// A changed program may have arithmetic of its own, so the ways need not agree.
static origami_status run_wasm(origami_buffer input) {
    SCRATCH_WAYS(all);
    most_allocated = 2 * MACHINE_BYTES;
    TRY(ways_load(&all, reader_of(input.data, input.size, "input"), FUEL, &error));
    for (uint32_t i = 0; i < all.calculator.inputs; i++) {
        all.inputs.values[i] = fr_from_u64(3 + i % 2);
    }
    for (way each = 0; each < WAYS; each++) {
        if (!ways_run(&all, each) && each == WAY_NATIVE) {
            assert_int_not_equal(outcome(diagnose_failure(&all.interpreters[each], "",
                                                          all.inputs.values, all.wires, &error)),
                                 ORIGAMI_OK);
        }
    }
    return ORIGAMI_OK;
}

static void wasm_seeds(seed_fn *take) {
    static const char *const PATHS[] = {SAMPLES "hints.wasm", SAMPLES "shapes.wasm",
                                        SAMPLES "endless.wasm"};
    for (size_t i = 0; i < COUNT_OF(PATHS); i++) {
        SCRATCH(scratch);
        reader file;
        assert_ok(file_read(PATHS[i], &scratch, &file, &error));
        take(file.data, file.size);
    }
}

const target fuzz_wasm = {"wasm", run_wasm, wasm_seeds};

static origami_circuit *shapes;
static origami_generator *generator;

static origami_status run_inputs(origami_buffer input) {
    SCOPED(trace, trace);
    SCOPED(step, step);
    SCOPED(checker, checker);
    most_allocated = 2 * MACHINE_BYTES;
    if (!generator) {
        assert_ok(origami_circuit_load(SAMPLES "shapes.r1cs", variant_options[0], &shapes, &error));
        assert_ok(origami_generator_new(shapes, SAMPLES "shapes.r1cs", NULL, variant_options[0],
                                        &generator, &error));
    }
    save_bytes("input", input.data, input.size);
    assert_ok(origami_step_new(shapes, 0, &step, &error));
    assert_ok(origami_checker_new(shapes, variant_options[0], &checker, &error));
    TRY(origami_trace_open_inputs(generator, "input", variant_options[0], &trace, &error));
    for (bool found = true; found;) {
        TRY(origami_trace_next(trace, step, &found, &error));
        assert_ok(origami_checker_step(checker, step, &error));
    }
    return ORIGAMI_OK;
}

static void inputs_seeds(seed_fn *take) {
    static const char *const TEXTS[] = {
        "[{\"place\": {\"x\": -1, \"y\": \"0x2\"}, \"fare\": 9, \"nothing\": [],\n"
        "\"moves\": [{\"x\": 3, \"y\": 4}, {\"x\": true, \"y\": \"0b1\"}], \"grid\": [[1, 0], [0, "
        "2]]}]",
        "{\"place.x\": 1, \"place.y\": 2, \"fare\": 255, \"moves\": [1, 2, 3, 4], \"grid\": [1, 2, "
        "3, 4]}\n"
        "{\"place\": [1, 2], \"fare\": 0, \"moves\": [1, 2, 3, 4], \"grid\": [1, 2, 3, 7.0]}\n",
    };
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        take(TEXTS[i], strlen(TEXTS[i]));
    }
}

const target fuzz_inputs = {"inputs", run_inputs, inputs_seeds};
