#include <string.h>

#include "io/csv_columns.h"
#include "support/ceremony.h"
#include "support/reading.h"
#include "support/test.h"

static const char XY[] = "rows 2\nfixed f = row\nwitness x\npublic y\nwitness h = x * y\n"
                         "gate g: h = x * y + f - f\n";

static origami_status read_for(const char *source, const char *csv) {
    origami_circuit *circuit;
    assert_ok(origami_circuit_parse(source, strlen(source), "c.ori", NULL, &circuit, &error));
    save_bytes("t.csv", csv, strlen(csv));
    origami_status status = read_steps(circuit, "t.csv");
    origami_circuit_free(circuit);
    return status;
}

#define assert_reads(csv, wanted)                                                                  \
    (assert_ok(read_for(XY, csv)), assert_string_equal(steps_read.message, wanted))
#define assert_refused(csv, words) assert_fails(read_for(XY, csv), ORIGAMI_INVALID, words)

TEST(files_as_people_save_them_read_as_the_clean_one) {
    static const char *const files[] = {
        "x,y\n1,20\n-3,4\n",
        "y,x\n20,1\n4,-3",
        "\xef\xbb\xbfx,y\r\n1,20\r\n-3,4\r\n",
        "x,y\r1,20\r-3,4\r",
        "x,y\r\r\n1,20\r\r\n-3,4\r\r\n",
        "x;y\n1;20\n-3;4\n",
        "x\ty\n1\t20\n-3\t4\n",
        "x|y\n1|20\n-3|4\n",
        "  x   y\n  1  20 \n -3   4\n",
        "sep=;\nx;y\n1;20\n-3;4\n",
        "\"sep=:\"\nx:y\n1:20\n-3:4\n",
        "\"x\",\"y\"\n\"1\",\"20\"\n \"-3\" ,\" 4\"\n",
        "'x','y'\n'1,=\"20\"\n'-3',\"=\"\"4\"\"\"\n",
        " x , y \n1 ,\t20\xc2\xa0\n-3, 4\n",
        "X,Y\n1,20\n-3,4\n",
        "Values of x and y, caf\xe9\nx and y\nMade 2024-01-02,,\n\nx,y\n1,20\n-3,4\n",
        "\nx,y\n\n1,20\n,\n \n\"\",\"\"\n-3,4\n,,,\n\n",
        ",x,y\n0,1,20\n1,-3,4\n",
        "x,y,\n1,20,\n-3,4,,\n",
        "x,y\n1,20,\n-3,4,\n",
        "# by NumPy\n# x,y\n1,20\n# a remark\n-3,4\n",
        "x,y\n1.0,20.00\n\xe2\x88\x92\x33.0,+004.\n",
        "x,y\n1E+00,2.0E+01\n-3e+00,4.000000000000000000e+00\n",
        "x;y\n1,0;20,00\n-3,0;4\n",
        "x,y\n0x1,0X14\n-0x03,00000000000000000000000004\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_reads(files[i], "1 -3; 20 4");
        assert_string_equal(heard.message, "");
    }
}

TEST(values_of_every_size_are_exact) {
    assert_reads("x,y\n9999999999999999999,18446744073709551616\n0,"
                 "21888242871839275222246405745257275088548364400416034343698204186575808495616\n",
                 "9999999999999999999 0; 18446744073709551616 -1");
}

TEST(more_rows_are_more_steps_and_files_can_be_joined) {
    assert_reads("x,y\n1,2\n3,4\n5,6\n7,8\n", "1 3; 2 4 | 5 7; 6 8");
    assert_reads("x,y\n1,2\n3,4\n\xef\xbb\xbfY;X\n6;5\n8;7\n", "1 3; 2 4 | 5 7; 6 8");
    assert_refused("x,y\n1,2\nx,y\n3,4\n", "t.csv:3: the header comes again in the middle");
}

TEST(extra_columns_get_one_warning) {
    assert_reads("x,note,y\n1,\"a, \"\"b\"\"\nc\",2\n3,,4\n5,5\" disk,6\n7,8,9\n",
                 "1 3; 2 4 | 5 7; 6 9");
    assert_string_equal(heard.message, "t.csv: the extra column 'note' is ignored\n");
    assert_reads("f,x,y,h\n9,1,2,9\n9,3,4\n", "1 3; 2 4");
    assert_string_equal(heard.message, "t.csv: 2 extra columns are ignored: 'f', 'h'\n");
}

TEST(an_exact_name_goes_before_one_in_other_capitals) {
    assert_reads("X,x,y\n9,1,2\n9,3,4\n", "1 3; 2 4");
    assert_ok(read_for("rows 1\npublic a, A, step_in\n", "A,a,Step In\n1,2,3\n"));
    assert_string_equal(steps_read.message, "2; 1; 3");
    assert_fails(read_for("rows 1\npublic a\nfixed A = 1\n", "A\n1\n"), ORIGAMI_INVALID,
                 "lacks the column 'a'");
    assert_fails(read_for("rows 1\npublic ab\n", "Ab,AB\n1,2\n"), ORIGAMI_INVALID, "'ab' twice");
}

TEST(doubtful_values_are_refused_with_line_column_and_cause) {
    assert_refused("x,y\n1,2\n3,\n", "t.csv:3: column 2 (y): the cell is empty");
    assert_refused("x,y\n1,2\n3\n", "t.csv:3: column 2 (y): the line ends before");
    assert_refused("x,y\n\"1,234\",2\n", "t.csv:2: column 1 (x): '1,234' is ambiguous");
    assert_refused("x;y\n1.000;2\n", "'1.000' is ambiguous");
    assert_refused("x,y\n1,234,2\n", "t.csv:2: column 3 has no name in the header: does a number");
    assert_refused("x,y,note\n1,234,2,\n", "column 4 has no name");
    assert_refused("x,y\n1,2.18882E+76\n", "column 2 (y): '2.18882E+76' has an exponent");
    assert_refused("x,y\n1,1e+05\n", "has an exponent");
    assert_refused("x,y\n1,1.23E+03\n", "has an exponent");
    assert_refused("x,y\n1,1.2345E+03\n", "has an exponent");
    assert_refused("x,y\n1,1.0E-01\n", "has an exponent");
    assert_refused("x,y\n1,9.007199254740992000e+15\n", "has an exponent");
    assert_refused("x,y\n1,7.5\n", "'7.5' is not a whole number");
    assert_refused("x,y\n1,1 234\n", "'1 234' is not a number");
    assert_refused("x,y\n#N/A,1\n", "'#N/A' is not a number");
    assert_refused("x,y\n--1,1\n", "'--1' is not a number");
    assert_refused("x,y\n\"1\"2,1\n", "is not a number");
    assert_refused("x,y\n0xfg,1\n", "'g' is no hex digit");
    assert_refused("x,y\n1,\x1b[2J\n", "'?[2J' is not a number");
    assert_refused("x,y\n1," MODULUS "\n", "reaches the field's modulus");
    assert_refused("x,y\n1,-" MODULUS ".0\n", "reaches the field's modulus");
    assert_refused("x,y\n1,\"2\n3,4\n", "t.csv:2: a quote opens on this line");
}

TEST(a_wrong_shape_is_refused) {
    assert_refused("", "t.csv: the trace is empty");
    assert_refused("\n\n", "t.csv: the trace is empty");
    assert_refused("x,y\n", "it has a header, but no rows");
    assert_refused("x,y\n1,2\n3,4\n5,6\n", "after 3 rows, which is no multiple of the 2 rows");
    assert_refused("Title\nx,z\n1,2\n", "t.csv:2: the header lacks the column 'y'; it reads: x,z");
    assert_refused("1,2\n3,4\nx,y\n1,2\n3,4\n", "t.csv:1: the values need a header line");
    assert_refused("x,y,x\n1,2,3\n", "t.csv:1: the header names the column 'x' twice");
    assert_refused("PK\3\4....", "a workbook, which has to be saved as CSV");
    assert_refused("\x89ORIPROF", "not a trace, but an Origami proof");
}

TEST(without_columns_the_rows_count_the_steps) {
    assert_ok(read_for("rows 2\nwitness z = 1 then z + 1\npublic p = z@1\n", "row\n0\n1\n0\n1\n"));
    assert_string_equal(steps_read.message, "**");
    assert_string_equal(heard.message, "");
}

TEST(a_wide_long_trace_keeps_each_value_in_its_place) {
    enum { COLUMNS = 4096, ROWS = 16, STEPS = 3 };
    SCRATCH_WRITER(source);
    SCRATCH_WRITER(csv);
    write_text(&source, "rows %d\n", ROWS);
    for (int c = 0; c < COLUMNS; c++) {
        write_text(&source, "public c%d\n", c);
        write_text(&csv, "C%d%c", COLUMNS - 1 - c, c + 1 < COLUMNS ? ',' : '\n');
    }
    for (int cell = 0; cell < STEPS * ROWS * COLUMNS; cell++) {
        write_text(&csv, "%d%c", cell, (cell + 1) % COLUMNS ? ',' : '\n');
    }
    save_bytes("t.csv", csv.data, csv.size);
    origami_circuit *circuit;
    origami_step *step;
    origami_trace *trace;
    assert_ok(origami_circuit_parse((char *)source.data, source.size, "c", NULL, &circuit, &error));
    assert_ok(origami_step_new(circuit, 0, &step, &error));
    assert_ok(origami_trace_open("t.csv", NULL, &trace, &error));
    bool found;
    for (int cell = 0; cell < STEPS * ROWS * COLUMNS; cell++) {
        if (cell % (ROWS * COLUMNS) == 0) {
            assert_ok(origami_trace_next(trace, step, &found, &error));
        }
        origami_value got;
        origami_value wanted = origami_value_from_u64(cell);
        assert_ok(origami_step_get(step, COLUMNS - 1 - cell % COLUMNS, cell / COLUMNS % ROWS, &got,
                                   1, &error));
        assert_memory_equal(&got, &wanted, sizeof got);
    }
    assert_ok(origami_trace_next(trace, step, &found, &error));
    assert_false(found);
    origami_trace_free(trace);
    origami_step_free(step);
    origami_circuit_free(circuit);
}

static origami_status read_column(const char *csv) {
    fr values[3];
    csv_column only = {"c", values, 0};
    save_bytes("t.csv", csv, strlen(csv));
    TRY(csv_columns_read(&(csv_columns){.path = "t.csv", .columns = &only, .width = 1, .most = 3},
                         &error));
    error_set(&steps_read, "%zu:", only.count);
    for (size_t i = 0; i < only.count; i++) {
        error_append(&steps_read, " %s", fr_signed_decimal(values[i]).text);
    }
    return ORIGAMI_OK;
}

TEST(a_fixed_column_may_be_shorter_than_its_neighbours) {
    assert_ok(read_column("Table\nb;C\n1;5\n2;-6\n3;\n4\n5;\n"));
    assert_string_equal(steps_read.message, "2: 5 -6");
    assert_ok(read_column("c\n"));
    assert_string_equal(steps_read.message, "0:");
    assert_fails(read_column("b,c\n1,5\n2,\n3,7\n"), ORIGAMI_INVALID,
                 "t.csv:3: column 2 (c): the cell is empty, and values follow");
    assert_fails(read_column("c\n5\n\"\"\n7\n"), ORIGAMI_INVALID, "the cell is empty");
    assert_fails(read_column("c\n1,234\n"), ORIGAMI_INVALID, "a comma in it");
    assert_fails(read_column("c\n1\n2\n3\n4\n"), ORIGAMI_INVALID, "more values than the 3 rows");
    assert_fails(read_column("a,b\n1,2\n"), ORIGAMI_INVALID, "lacks the column 'c'");
    assert_fails(read_column(""), ORIGAMI_INVALID, "t.csv: the file is empty");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_as_people_save_them_read_as_the_clean_one),
        cmocka_unit_test(values_of_every_size_are_exact),
        cmocka_unit_test(more_rows_are_more_steps_and_files_can_be_joined),
        cmocka_unit_test(extra_columns_get_one_warning),
        cmocka_unit_test(an_exact_name_goes_before_one_in_other_capitals),
        cmocka_unit_test(doubtful_values_are_refused_with_line_column_and_cause),
        cmocka_unit_test(a_wrong_shape_is_refused),
        cmocka_unit_test(without_columns_the_rows_count_the_steps),
        cmocka_unit_test(a_wide_long_trace_keeps_each_value_in_its_place),
        cmocka_unit_test(a_fixed_column_may_be_shorter_than_its_neighbours),
    };
    return cmocka_run_group_tests(tests, enter_empty_folder, leave_empty_folder);
}
