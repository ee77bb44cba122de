// The program as circom wrote it is the reference for native arithmetic, and for the tape.
#include <stdio.h>

#include "base/file.h"
#include "support/test.h"
#include "support/ways.h"

#define SAMPLES SOURCE_DIR "/tests/witness/samples/"

static void load(ways *all, const char *path, int64_t fuel) {
    reader file;
    assert_ok(file_read(path, &all->memory, &file, &error));
    assert_ok(ways_load(all, file, fuel, &error));
}

// Returns whether the step holds.
static bool assert_ways_agree(ways *all) {
    SCRATCH(scratch);
    size_t size = (all->calculator.wires - 1) * sizeof(fr);
    bool holds = ways_run(all, WAY_PLAIN);
    const char *wires, *log;
    assert_ok(arena_string(&scratch, (const char *)all->wires, size, &wires, &error));
    assert_ok(arena_string(&scratch, (const char *)all->log.data, all->log.size, &log, &error));
    for (way each = WAY_NATIVE; each < WAYS; each++) {
        assert_int_equal(ways_run(all, each), holds);
        if (holds) {
            assert_memory_equal(all->wires, wires, size);
            assert_string_equal(all->log.data ? (const char *)all->log.data : "", log);
        }
    }
    return holds;
}

static bool hints_hold(ways *all, fr a, fr b, fr same_b) {
    memcpy(all->inputs.values, (fr[]){a, b, a, same_b}, 4 * sizeof(fr));
    return assert_ways_agree(all);
}

// Around each change of an element's form, and of its sign.
static size_t edges(fr *values) {
    static const unsigned POWERS[] = {31, 32, 63, 64, 253};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(POWERS); i++) {
        values[count++] = fr_pow(fr_from_u64(2), POWERS[i]);
        values[count] = fr_sub(values[count - 1], FR_ONE);
        count++;
    }
    values[count++] = fr_inverse(fr_from_u64(2));
    for (const int *small = (const int[]){1, 2, 63, 253, 254, 0}; *small; small++) {
        values[count++] = fr_from_u64((uint64_t)*small);
    }
    for (size_t i = 0, positive = count; i < positive; i++) {
        values[count++] = fr_neg(values[i]);
    }
    values[count++] = FR_ZERO;
    return count;
}

TEST(the_ways_agree_on_every_operator_at_the_edges) {
    SCRATCH_WAYS(all);
    load(&all, SAMPLES "hints.wasm", 0);
    fr values[64];
    size_t count = edges(values);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count; j++) {
            assert_true(hints_hold(&all, values[i], values[j], values[j]));
        }
    }
}

TEST(the_ways_agree_on_every_path_and_failure) {
    SCRATCH_WAYS(all);
    load(&all, SAMPLES "hints.wasm", 0);
    for (uint64_t a = 0; a < 8; a++) {
        for (uint64_t b = 0; b < 12; b++) {
            bool holds = hints_hold(&all, fr_from_u64(a), fr_from_u64(b), fr_from_u64(b));
            assert_int_equal(holds, a % 2 == 0 || b != 6);
        }
        assert_false(hints_hold(&all, fr_from_u64(a), FR_ONE, FR_ZERO));
    }
}

static size_t calls_of(const ways *all, const char *prefix) {
    size_t count = 0;
    for (size_t i = 0; i < all->tape.operations.count; i++) {
        const tape_operation *o = &all->tape.operations.items[i];
        if (o->opcode == TAPE_CALL) {
            uint32_t function = all->tape.calls.items[o->b].function;
            const char *name = all->calculator.module.functions.items[function].name;
            count += strncmp(name, prefix, strlen(prefix)) == 0;
        }
    }
    return count;
}

TEST(only_what_depends_on_the_inputs_is_left_to_the_interpreter) {
    SCRATCH_WAYS(all);
    load(&all, SAMPLES "hints.wasm", 0);
    assert_true(all.has_tape);
    assert_int_equal(calls_of(&all, "Pick_"), 2);
    static const char *const FUNCTIONS[] = {"ones_", "order_", "triangle_", "announce_"};
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++) {
        assert_int_equal(calls_of(&all, FUNCTIONS[i]), 1);
    }
    assert_int_equal(calls_of(&all, ""), 2 + COUNT_OF(FUNCTIONS));
}

static void assert_runs_as_written_without(const char *name) {
    SCRATCH_WAYS(named);
    SCRATCH_WAYS(stripped);
    reader file;
    load(&named, SAMPLES "hints.wasm", 0);
    assert_ok(file_read(SAMPLES "hints.wasm", &stripped.memory, &file, &error));
    uint8_t *title = memmem(file.data, file.size, name, strlen(name));
    assert_non_null(title);
    title[strlen(name) - 1] = 'z';
    assert_ok(ways_load(&stripped, file, 0, &error));
    assert_false(stripped.has_tape);
    assert_true(hints_hold(&named, FR_ONE, fr_neg(FR_ONE), fr_neg(FR_ONE)));
    assert_true(hints_hold(&stripped, FR_ONE, fr_neg(FR_ONE), fr_neg(FR_ONE)));
    assert_memory_equal(stripped.wires, named.wires, (named.calculator.wires - 1) * sizeof(fr));
}

TEST(a_program_with_unknown_names_is_interpreted_as_it_is) {
    assert_runs_as_written_without("\4name");
    assert_runs_as_written_without("\6Fr_mod");
}

static origami_status run_endless(ways *all, uint64_t even, uint64_t depth) {
    all->inputs.values[0] = fr_from_u64(even);
    all->inputs.values[1] = fr_from_u64(depth);
    return ways_run(all, WAY_NATIVE) ? ORIGAMI_OK
                                     : interpreter_fault(&all->interpreters[WAY_NATIVE], &error);
}

TEST(steps_and_calls_are_bounded_and_the_memory_grows) {
    SCRATCH_WAYS(all);
    load(&all, SAMPLES "endless.wasm", 10000000);
    assert_false(all.has_tape);
    assert_fails(run_endless(&all, 7, 0), ORIGAMI_INVALID, "more steps than the limit");
    assert_ok(run_endless(&all, 1000, 400));
    assert_true(fr_equal(all.wires[0], fr_from_u64(500)));
    assert_true(fr_equal(all.wires[1], fr_from_u64(400)));
    wasm_machine *m = &all.interpreters[WAY_NATIVE].machine;
    size_t pages = all.calculator.module.pages;
    assert_true(m->size > pages * WASM_PAGE_BYTES);
    assert_false(wasm_machine_grow(m, (pages + WASM_MAX_GROWTH + 1) * WASM_PAGE_BYTES));
    assert_true(wasm_machine_grow(m, 1000 * (size_t)WASM_PAGE_BYTES));
    assert_fails(run_endless(&all, 0, 20000), ORIGAMI_INVALID, "nest too deeply");
}

TEST(a_program_that_is_cut_short_is_refused) {
    SCRATCH(scratch);
    reader file;
    assert_ok(file_read(SAMPLES "step.wasm", &scratch, &file, &error));
    for (size_t size = 5; size < file.size; size += 997) {
        calculator c;
        assert_fails(calculator_load(reader_of(file.data, size, "cut"), &scratch, &c, &error),
                     ORIGAMI_INVALID, "cut: offset ");
    }
}

TEST(a_program_for_another_field_is_refused) {
    SCRATCH(scratch);
    reader file;
    calculator c;
    assert_ok(file_read(SAMPLES "step.wasm", &scratch, &file, &error));
    for (uint8_t *at; (at = memmem(file.data, file.size, &FR_MODULUS.p, FR_BYTES));) {
        at[0] += 2;
    }
    assert_fails(calculator_load(file, &scratch, &c, &error), ORIGAMI_INVALID, "BN254");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ways_agree_on_every_operator_at_the_edges),
        cmocka_unit_test(the_ways_agree_on_every_path_and_failure),
        cmocka_unit_test(only_what_depends_on_the_inputs_is_left_to_the_interpreter),
        cmocka_unit_test(a_program_with_unknown_names_is_interpreted_as_it_is),
        cmocka_unit_test(steps_and_calls_are_bounded_and_the_memory_grows),
        cmocka_unit_test(a_program_that_is_cut_short_is_refused),
        cmocka_unit_test(a_program_for_another_field_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
