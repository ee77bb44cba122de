// The binary trace, and what all traces share.
#include <fcntl.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/ceremony.h"
#include "support/reading.h"
#include "support/test.h"
#include "trace/trace.h"

// The example of docs/formats/trace.md.
#define HEAD(columns) "\x89ORITRAC\1\0\0\0\2\0\0\0" columns "\0\0\0"
#define X "\1\0\0\0x\1\7\xff"
#define Y "\1\0\0\0y\2\1\0\0\1"
#define RECORD HEAD("\2") X Y
#define ONES "\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff"

static origami_circuit *parse(const char *source) {
    origami_circuit *circuit;
    assert_ok(origami_circuit_parse(source, strlen(source), "c.ori", NULL, &circuit, &error));
    return circuit;
}

static origami_circuit *two_columns(void) {
    return parse("rows 2\nfixed f = 1\nwitness x\npublic y\ngate g: f * x * y = x * y\n");
}

static origami_status read_file(const void *bytes, size_t size) {
    origami_circuit *circuit = two_columns();
    save_bytes("t", bytes, size);
    origami_status status = read_steps(circuit, "t");
    origami_circuit_free(circuit);
    return status;
}

#define READ(literal) read_file(literal, sizeof(literal) - 1)

TEST(records_are_joined_and_columns_come_in_any_order) {
    assert_ok(READ(RECORD HEAD("\3") Y "\1\0\0\0f\1\0\0" X HEAD("\3") X Y "\0\0\0\0\1\0\0"));
    assert_string_equal(steps_read.message, "7 255; 1 256 | 7 255; 1 256 | 7 255; 1 256");
    assert_string_equal(heard.message, "t: the extra column 'f' is ignored\n");
}

TEST(a_saved_step_takes_the_least_width_and_reads_back) {
    static const struct {
        const char *value;
        size_t width;
    } cases[] = {{"0", 1},
                 {"255", 1},
                 {"256", 2},
                 {"65535", 2},
                 {"65536", 4},
                 {"4294967295", 4},
                 {"4294967296", 8},
                 {"-1", FR_BYTES},
                 {"18446744073709551615", 8},
                 {"18446744073709551616", FR_BYTES}};
    origami_circuit *circuit = two_columns();
    origami_step *step;
    assert_ok(origami_step_new(circuit, 0, &step, &error));
    assert_ok(origami_step_set_u64(step, 1, 0, (uint64_t[]){7, 255}, 2, &error));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        origami_value values[2] = {{{1}}};
        origami_buffer saved;
        assert_ok(origami_value_parse(cases[i].value, &values[1], &error));
        assert_ok(origami_step_set(step, 2, 0, values, 2, &error));
        assert_ok(origami_step_save(step, &saved, &error));
        assert_int_equal(saved.size, sizeof RECORD - 5 + 2 * cases[i].width);
        if (strcmp(cases[i].value, "256") == 0) {
            assert_memory_equal(saved.data, RECORD, saved.size);
        }
        assert_ok(read_file(saved.data, saved.size));
        assert_string_equal(steps_read.message + strlen("7 255; 1 "), cases[i].value);
        origami_buffer_free(&saved);
    }
    origami_step_free(step);
    origami_circuit_free(circuit);
}

TEST(damaged_records_are_refused) {
    static const char two[] = RECORD RECORD;
    for (size_t size = 0; size < sizeof two - 1; size++) {
        assert_int_equal(read_file(two, size),
                         size == sizeof RECORD - 1 ? ORIGAMI_OK : ORIGAMI_INVALID);
    }
    assert_fails(READ(RECORD "\n"), ORIGAMI_INVALID, "t: offset 38: what follows step 0");
    assert_fails(READ(HEAD("\2") X), ORIGAMI_INVALID, "ends too early");
    assert_fails(READ(HEAD("\1") X), ORIGAMI_INVALID, "lacks the column 'y'");
    assert_fails(READ(HEAD("\3") X X Y), ORIGAMI_INVALID, "the column 'x' twice");
    assert_fails(READ(HEAD("\2") "\1\0\0\0x\3......"), ORIGAMI_INVALID, "32 bytes, not 3");
    assert_fails(READ(HEAD("\2") ONES), ORIGAMI_INVALID, "name cannot have 4294967295 bytes");
    assert_fails(READ(HEAD("\2") X "\1\0\0\0y " ONES ONES ONES ONES), ORIGAMI_INVALID,
                 "offset 34: row 0 is too large: it reaches the field's modulus (column 'y')");
    assert_fails(READ("\x89ORITRAC\1\0\0\0\4\0\0\0\0\0\0\0"), ORIGAMI_INVALID,
                 "has 4 rows, and the circuit takes 2");
    assert_fails(READ("\x89ORITRAC\2\0\0\0\2\0\0\0\0\0\0\0"), ORIGAMI_INVALID, "format version 2");
    assert_fails(READ("wtns\2\0\0\0\2\0\0\0"), ORIGAMI_INVALID, "only a .r1cs circuit takes");
}

TEST(a_failed_trace_stays_failed) {
    origami_circuit *circuit = two_columns();
    origami_circuit *other = parse("rows 2\npublic x, y, z\n");
    origami_step *steps[2];
    origami_trace *trace;
    bool found;
    assert_fails(origami_trace_open("none", NULL, &trace, &error), ORIGAMI_SYSTEM, "cannot open");
    assert_null(trace);
    assert_ok(origami_step_new(circuit, 0, &steps[0], &error));
    assert_ok(origami_step_new(other, 0, &steps[1], &error));
    save_bytes("t", RECORD RECORD, 2 * (sizeof RECORD - 1));
    assert_ok(origami_trace_open("t", NULL, &trace, &error));
    assert_ok(origami_trace_next(trace, steps[0], &found, &error));
    for (int i = 1; i >= 0; i--) {
        assert_fails(origami_trace_next(trace, steps[i], &found, &error), ORIGAMI_INVALID,
                     "steps of one circuit");
        assert_false(found);
        origami_step_free(steps[i]);
    }
    origami_trace_free(trace);
    origami_circuit_free(circuit);
    origami_circuit_free(other);
}

// Makes standard input a pipe that does not block, and is fed in uneven pieces.
static pid_t feed(const writer *bytes) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    pid_t child = fork();
    if (child == 0) {
        for (size_t at = 0; at < bytes->size;) {
            ssize_t sent =
                write(ends[1], bytes->data + at, min_size(1 + at % 997, bytes->size - at));
            at += sent > 0 ? (size_t)sent : bytes->size;
        }
        _exit(0);
    }
    assert_int_equal(fcntl(ends[0], F_SETFL, O_NONBLOCK), 0);
    assert_int_equal(dup2(ends[0], STDIN_FILENO), STDIN_FILENO);
    close(ends[0]);
    close(ends[1]);
    return child;
}

static void assert_streams(const char *header, const char *each, size_t size) {
    enum { STEPS = 100000 };
    SCRATCH_WRITER(bytes);
    write_text(&bytes, "%s", header);
    for (int i = 0; i < STEPS; i++) {
        write_bytes(&bytes, each, size);
    }
    pid_t child = feed(&bytes);
    origami_circuit *circuit = two_columns();
    origami_step *step;
    origami_trace *trace;
    assert_ok(origami_step_new(circuit, 0, &step, &error));
    assert_ok(origami_trace_open("-", NULL, &trace, &error));
    for (int i = 0; i <= STEPS; i++) {
        bool found;
        step->columns[2][1] = FR_ZERO;
        assert_ok(origami_trace_next(trace, step, &found, &error));
        assert_int_equal(found, i < STEPS);
        assert_true(fr_equal(step->columns[2][1], fr_from_u64(found ? 256 : 0)));
    }
    assert_in_range(trace->source.capacity, 1, 1 << 17);
    origami_trace_free(trace);
    origami_step_free(step);
    origami_circuit_free(circuit);
    assert_int_equal(waitpid(child, NULL, 0), child);
}

TEST(standard_input_streams_through_a_small_buffer) {
    assert_streams("", RECORD, sizeof RECORD - 1);
    assert_streams("x,y\r\n", "7,1\r\n255,256\r\n", 14);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(records_are_joined_and_columns_come_in_any_order),
        cmocka_unit_test(a_saved_step_takes_the_least_width_and_reads_back),
        cmocka_unit_test(damaged_records_are_refused),
        cmocka_unit_test(a_failed_trace_stays_failed),
        cmocka_unit_test(standard_input_streams_through_a_small_buffer),
    };
    return cmocka_run_group_tests(tests, enter_empty_folder, leave_empty_folder);
}
