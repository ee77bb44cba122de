// What the statements of the .ori language mean.
#include <sys/stat.h>

#include "base/file.h"
#include "support/circuits.h"

// The checker's verdict on a run of the first circuit. The steps are written as for step_of.
#define checked(text, ...) check_run(circuit_of(text), (const char *[]){__VA_ARGS__, NULL})
#define assert_false_run(call, words) assert_fails(call, ORIGAMI_FALSE, words)

static origami_status check_run(const origami_circuit *circuit, const char *const *steps) {
    origami_checker *checker;
    assert_ok(origami_checker_new(circuit, NULL, &checker, &error));
    origami_status status = ORIGAMI_OK;
    for (; *steps && status == ORIGAMI_OK; steps++) {
        status = origami_checker_step(checker, step_of(circuit, 0, *steps), &error);
    }
    status = status == ORIGAMI_OK ? origami_checker_finish(checker, &error) : status;
    origami_checker_free(checker);
    return status;
}

// All the rows of the first column.
static const char *fixed_of(const origami_circuit *circuit) {
    static origami_error text;
    const part *p = &circuit->parts.items[0];
    text.message[0] = '\0';
    for (size_t row = 0; row < p->rows; row++) {
        error_append(&text, "%s%s", row > 0 ? " " : "",
                     fr_signed_decimal(p->columns.items[0].values[row]).text);
    }
    return text.message;
}

#define assert_fixed(text, values) assert_string_equal(fixed_of(circuit_of(text)), values)
#define assert_same(short_text, long_text)                                                         \
    assert_true(same_circuits(circuit_of(short_text), circuit_of(long_text)))

TEST(the_papers_table_holds) {
    const char *text = "# Table 1 of the paper: (1 + 1 + 5) * 3 = 21\n"
                       "rows 4\n"
                       "fixed add = [1, 1, 0, 0]\n"
                       "witness x, y\n"
                       "gate step on 0..2: x[1] = add * (x + y) + (1 - add) * x * y\n"
                       "public result = x@last\n";
    assert_ok(checked(text, "x 1 2 7 21  y 1 5 3"));
    assert_false_run(checked(text, "x 1 2 7 22  y 1 5 3"), "gate 'step' fails on row 2");
    assert_int_equal(part_of(text)->publics.items[0].cells[0].row, 3);
}

TEST(a_running_total_holds) {
    const char *text = "rows 4\n"
                       "fixed small = row\n"
                       "witness a, sorted, total\n"
                       "lookup small: a in small\n"
                       "gate sum on 0..last-1: total[1] = total + a\n"
                       "gate pad on last: a = 0\n"
                       "chain balance: total@0 -> total@last\n"
                       "\n"
                       "challenge beta\n"
                       "witness z = 1 then z * (a + beta) / (sorted + beta)\n"
                       "gate start on 0: z = 1\n"
                       "gate product: z[1] * (sorted + beta) = z * (a + beta)\n";
    const char *first = "a 3 1 2  sorted 0 1 2 3  total 0 3 4 6";
    assert_ok(checked(text, first, "total 6 6 6 6"));
    assert_false_run(checked(text, first, "total 5 5 5 5"), "chain 'balance' breaks");
    assert_false_run(checked(text, "a 4  sorted 4  total 0 4 4 4"),
                     "lookup 'small' fails on row 0");
    assert_false_run(checked(text, "a 3  sorted 2  total 0 3 3 3"), "'product' fails on row 3");
}

TEST(fixed_columns_come_from_lists_and_formulas) {
    assert_fixed("rows 4\nfixed c = [1, -2,\n  0x1f, # a comment\n 0XA,]", "1 -2 31 10");
    assert_fixed("rows 4\nfixed c = [7] else -1", "7 -1 -1 -1");
    assert_fixed("rows 8\nblind 4\nfixed c = [1, 2, 3]", "1 2 3 0 0 0 0 0");
    assert_fixed("rows 8\nblind 4\nfixed c = (row == last) + 2 * (row == rows - 1)",
                 "0 0 1 0 0 0 0 2");
    assert_fixed("rows 4\nfixed c = (row - 2) / 2", "-1 -1 0 0");
    assert_fixed("rows 4\nfixed c = 1 <= row < 3", "0 1 1 0");
    assert_fixed("rows 4\nfixed c = " MODULUS " * 2**300 + row", "0 1 2 3");
    assert_fixed("rows 4\nconst K = hex [a ff, 10]\nfixed c = K[row % 3]", "10 255 16 10");
    assert_fixed("rows 4\nconst K = [i * j for i in 1..2 for j in [5, 7]]\nfixed c = K",
                 "5 7 10 14");
    assert_fixed("const ones(x) = sum(x >> i & 1 for i in 0..7)\nrows 4\nfixed c = ones(row)",
                 "0 1 1 2");
}

static void save_text(const char *path, const char *text) {
    save_bytes(path, text, strlen(text));
}

TEST(a_file_is_found_relative_to_the_circuit) {
    origami_circuit *circuit;
    assert_int_equal(mkdir("folder", 0700), 0);
    save_text("folder/c.ori", "rows 4\nfixed c = file \"t.csv\" else 9\n");
    save_text("folder/t.csv", "b,c\n1,2\n3,-4\n");
    save_text("t.csv", "c\n5\n6\n7\n8\n");
    assert_ok(origami_circuit_load("folder/c.ori", NULL, &circuit, &error));
    assert_string_equal(fixed_of(circuit), "2 -4 9 9");
    origami_circuit_free(circuit);

    assert_fixed("rows 4\nfixed c = file \"t.csv\"", "5 6 7 8");
    assert_refused("rows 8\nfixed c = file \"t.csv\"", "c.ori:2:17: this gives 4 values for 8");
    assert_refused("rows 2\nfixed c = file \"t.csv\"", "c.ori:2:17: t.csv");
    assert_refused("rows 4\nfixed d = file \"t.csv\"", "'d'");
    assert_fails(load("rows 4\nfixed c = file \"none.csv\""), ORIGAMI_SYSTEM,
                 "c.ori:2:17: none.csv");
}

TEST(columns_of_one_file_keep_their_own_lengths_and_faults) {
    const char *two = "rows 4\nfixed a = file \"t.csv\" else 9\nfixed u = file \"u.csv\" else 0\n"
                      "fixed b = file \"t.csv\" else 8\ncopy a@0 = u@0\n";
    save_text("u.csv", "u\n1\n");
    save_text("t.csv", "b,a\n2,1\n4,3\n");
    assert_same(two, "rows 4\nfixed a = [1, 3] else 9\nfixed u = [1] else 0\nfixed b = [2, 4] else "
                     "8\ncopy a@0 = u@0");
    save_text("t.csv", "b,a\n2,1\n4,\n");
    assert_same(two, "rows 4\nfixed a = [1] else 9\nfixed u = [1] else 0\nfixed b = [2, 4] else "
                     "8\ncopy a@0 = u@0");
    save_text("t.csv", "b,a\n2,1\n4.5,3\n");
    assert_refused(two, "c.ori:4:17: t.csv:3: column 1 (b)");
    save_text("t.csv", "b,a\n2,1\n2,1\n2,1\n2,1\n2,1\n");
    assert_refused(two, "more values than the 4 rows");
    save_text("t.csv", "b,a\n2,7\n");
    assert_refused(two, "the copy can never hold: a@0 = 7, but u@0 = 1");
    assert_same("circuit one\nrows 1\nfixed a = file \"t.csv\"\ncircuit two\nrows 2",
                "circuit one\nrows 1\nfixed a = [7]\ncircuit two\nrows 2");
}

TEST(rows_are_lists_of_ranges) {
    const char *text = "rows 16\npublic x\ngate g on 1, 4..11 by 3, last-1..last: x = 1";
    assert_ok(checked(text, "x 0 1 0 0 1 0 0 1 0 0 1 0 0 0 1 1"));
    assert_false_run(checked(text, "x 0 1 0 0 1 0 0 1 0 0 0 1 0 0 1 1"), "on row 10");
    assert_false_run(checked(text, "x 0 1 0 0 1 0 0 1 0 0 1 0 0 0 1 0"), "on row 15");
}

TEST(rotations_wrap_around_and_are_one_query) {
    const part *p = part_of("rows 8\nwitness x\ngate a: x[8] = x\ngate b: x[-1] = x[7]\n"
                            "let t = x * x[1]\ngate c: t[-2] = x[6] * x[-9]");
    for (size_t i = 0; i < 3; i++) {
        assert_int_equal(p->gates.items[i].left, p->gates.items[i].right);
    }
    assert_int_not_equal(p->gates.items[0].left, p->gates.items[1].left);
}

TEST(polynomials_have_the_usual_precedence) {
    assert_ok(checked("rows 1\nwitness x\ngate g: -x**2 + 2 * x**2**2 - x - 1 = 149", "x 3"));
    assert_ok(checked("rows 1\nwitness x\ngate g: x / 2 * 4 + {7 / 2} + 2**-1 * 2 = 10", "x 3"));
    assert_ok(
        checked("rows 1\nwitness x\nwitness h = x**(" MODULUS " - 2)\ngate g: h * x = 1", "x 3"));
}

TEST(a_formula_divides_in_the_field_and_constrains_nothing) {
    const char *text = "rows 2\nwitness x, y\nwitness h = 6 / x + y / 0\ngate g: h = y";
    assert_ok(checked(text, "x 0 -3  y 0 -2"));
    assert_false_run(checked(text, "x 0 4  y 0 1"), "on row 1");
}

TEST(a_chain_brings_the_start_of_a_recurrence) {
    const char *text = "rows 4\npublic f\nwitness z = 1 then z + z[-1]\ngate g: z = f\n"
                       "chain c: z@0 -> z@last";
    assert_ok(checked(text, "f 1 1 2 3", "f 3 3 6 9"));
    assert_false_run(checked(text, "f 1 1 2 3", "f 1 1 2 3"), "gate 'g' fails on row 0");
}

TEST(tuples_hold_as_wholes) {
    const char *table = "rows 2\nwitness a, b, x, y\nlookup l on 0: (a, b) in (x, y + 1)";
    assert_ok(checked(table, "a 2 9  b 5 9  x 1 2  y 3 4"));
    assert_false_run(checked(table, "a 1  b 5  x 1 2  y 3 4"), "(1, 5) is not in the table");
    const char *within = "rows 2\nwitness a, b, x, y\nshuffle s: (a, b) = (x, y)";
    assert_ok(checked(within, "a 1 2  b 3 4  x 2 1  y 4 3"));
    assert_false_run(checked(within, "a 1 2  b 3 4  x 2 1  y 3 4"), "shuffle 's' fails");
    const char *across = "rows 1\nwitness a, b\nshuffle s across steps: a = b";
    assert_ok(checked(across, "a 1  b 2", "a 2  b 1"));
    assert_false_run(checked(across, "a 1  b 2", "a 2  b 2"), "fails across the steps");
}

TEST(copies_go_cell_by_cell) {
    const char *text = "rows 4\nfixed f = 10 + row\nwitness x\npublic p\n"
                       "copy x@0..3 = (f@1..3 by 2, p@0, x@0)";
    assert_ok(checked(text, "x 11 13 5 11  p 5"));
    assert_false_run(checked(text, "x 11 13 5 11  p 6"), "x@2 = 5, but p@0 = 6");
}

TEST(a_column_is_committed_in_the_earliest_round) {
    const part *p = part_of("rows 2\nwitness a\nchallenge x, y\nwitness b = a * y\npublic c\n"
                            "challenge z\nwitness d = b * c\nwitness e = z\nwitness f = a * c");
    const uint32_t rounds[] = {0, 1, 0, 1, 2, 0};
    for (size_t i = 0; i < COUNT_OF(rounds); i++) {
        assert_int_equal(p->columns.items[i].round, rounds[i]);
    }
    assert_int_equal(p->challenges.items[1].round, 0);
    assert_int_equal(p->challenges.items[2].round, 1);
    assert_true(circuit_of("rows 2\nchallenge x across steps")->across);
}

TEST(no_word_is_reserved) {
    assert_ok(checked("rows 2\nwitness on, in, last, sum, then, end, row, file\n"
                      "witness rows = then then rows + row\n"
                      "gate on on last: last = sum(sum, end, rows)\nlookup in: in in on + file",
                      "last 0 10  sum 0 1  end 0 2  then 3  row 4"));
}

TEST(arrays_and_loops_are_the_circuit_written_out) {
    assert_same("rows 4\nwitness a{0..1}_{0..1}, b{i} for i in [3, 5]\n"
                "for i in 0..1:\n  let t = a{i}_0\n  for j in 1..i: gate g{i}{j}: t = b5\nend\n"
                "lookup l on 2 * i for i in 0..1: a0_{0..1}[1] in (b{i} for i in 3..5 by 2)\n"
                "chain c: a{0..1}_1@0 -> a{0..1}_1@last",
                "rows 4\nwitness a0_0, a0_1, a1_0, a1_1, b3, b5\n"
                "let t = a0_0\ngate g11: a1_0 = b5\n"
                "lookup l on 0, 2: (a0_0[1], a0_1[1]) in (b3, b5)\n"
                "chain c: (a0_1@0, a1_1@0) -> (a0_1@3, a1_1@3)");
}

TEST(functions_take_polynomials_integers_and_arrays) {
    const char *text = "let word(a{}, const n) = sum(10**i * a{i} for i in 0..n-1)\n"
                       "let twice(a{}, x) = word(a, 2) + word(a, 3) * x\n"
                       "rows 2\nwitness d{0..2}, e{0..2}, x\n"
                       "gate g on 0: x[1] = twice(d, x + 1) + word(e, 3)[1] + product()";
    assert_ok(checked(text, "d0 1  d1 2  d2 3  e2 0 4  x 1 1064"));
    assert_false_run(checked(text, "d0 1  d1 2  d2 3  e2 4 0  x 1 1064"), "is 664");
}

TEST(several_circuits_share_constants_blocks_and_chains) {
    const char *text = "const N = 2\nblock size\n rows N * M\nend\n"
                       "block both\n use size\n witness x\n chain c: x@0 -> x@last\nend\n"
                       "circuit a\nconst M = 1\nuse both\n"
                       "circuit b\nconst M = 4\nwitness y\nchain d: y@0 -> y@1\nuse both";
    assert_same(text, "circuit a\nrows 2\nwitness x\nchain c: x@0 -> x@1\n"
                      "circuit b\nrows 8\nwitness y, x\nchain d: y@0 -> y@1\nchain c: x@0 -> x@7");
    const origami_circuit *circuit = circuit_of(text);
    assert_int_equal(origami_circuit_parts(circuit), 2);
    assert_string_equal(origami_circuit_part_name(circuit, 1), "b");
    assert_null(origami_circuit_part_name(circuit, 2));
    assert_int_equal(origami_circuit_trace_rows(circuit, 1), 8);
    assert_int_equal(origami_circuit_column(circuit, 1, "x"), 1);
    assert_int_equal(origami_circuit_column(circuit, 0, "y"), ORIGAMI_NONE);
    assert_int_equal(circuit->parts.items[1].chains.items[1].shared, 0);
}

static void assert_bytes_read_as(const void *bytes, size_t size, const char *clean) {
    origami_circuit *circuit;
    save_bytes("saved.ori", bytes, size);
    assert_ok(origami_circuit_load("saved.ori", NULL, &circuit, &error));
    assert_true(same_circuits(circuit, circuit_of(clean)));
    origami_circuit_free(circuit);
}

TEST(a_file_may_be_saved_in_any_usual_way) {
    const char *clean = "rows 2\nwitness x\ngate g: x = 1\n";
    const char *texts[] = {
        "\xef\xbb\xbfrows 2\r\nwitness x\r\ngate g: x = (\r\n1)\r\n",
        "rows 2\rwitness x # one\rgate g: x = 1",
        "# caf\xe9 \x96 1252\n\n\trows\t2 \n  witness\u00a0x\n\f\ngate g:x=1\n\x1a",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_bytes_read_as(texts[i], strlen(texts[i]), clean);
    }
    for (size_t low = 0; low < 2; low++) { // UTF-16 in both byte orders, with its mark and without
        uint8_t wide[100] = {0};
        wide[low] = 0xff;
        wide[1 - low] = 0xfe;
        for (size_t i = 0; clean[i]; i++) {
            wide[2 + 2 * i + low] = (uint8_t)clean[i];
        }
        assert_bytes_read_as(wide, 2 + 2 * strlen(clean), clean);
        assert_bytes_read_as(wide + 2, 2 * strlen(clean), clean);
    }
}

TEST(the_manuals_examples_load_without_warnings) {
    SCRATCH(scratch);
    reader page;
    size_t count = 0;
    assert_ok(file_read(SOURCE_DIR "/docs/language.md", &scratch, &page, &error));
    for (const char *at = (const char *)page.data; (at = strstr(at, "```ori\n")); count++) {
        const char *example;
        at += strlen("```ori\n");
        assert_ok(arena_string(&scratch, at, strcspn(at, "`"), &example, &error));
        assert_ok(load(example));
        assert_string_equal(heard.message, "");
    }
    assert_true(count > 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_table_holds),
        cmocka_unit_test(a_running_total_holds),
        cmocka_unit_test(fixed_columns_come_from_lists_and_formulas),
        cmocka_unit_test(a_file_is_found_relative_to_the_circuit),
        cmocka_unit_test(columns_of_one_file_keep_their_own_lengths_and_faults),
        cmocka_unit_test(rows_are_lists_of_ranges),
        cmocka_unit_test(rotations_wrap_around_and_are_one_query),
        cmocka_unit_test(polynomials_have_the_usual_precedence),
        cmocka_unit_test(a_formula_divides_in_the_field_and_constrains_nothing),
        cmocka_unit_test(a_chain_brings_the_start_of_a_recurrence),
        cmocka_unit_test(tuples_hold_as_wholes),
        cmocka_unit_test(copies_go_cell_by_cell),
        cmocka_unit_test(a_column_is_committed_in_the_earliest_round),
        cmocka_unit_test(no_word_is_reserved),
        cmocka_unit_test(arrays_and_loops_are_the_circuit_written_out),
        cmocka_unit_test(functions_take_polynomials_integers_and_arrays),
        cmocka_unit_test(several_circuits_share_constants_blocks_and_chains),
        cmocka_unit_test(a_file_may_be_saved_in_any_usual_way),
        cmocka_unit_test(the_manuals_examples_load_without_warnings),
    };
    return run_in_empty_folder(tests);
}
