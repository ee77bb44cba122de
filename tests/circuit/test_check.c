// The checker: what it accepts, and what it says of the rest.
#include <string.h>

#include "circuit/check_balance.h"
#include "support/backends.h"
#include "support/random_run.h"

static origami_circuit *circuit;
static origami_checker *checker;

static void start_on(origami_circuit *next) {
    origami_checker_free(checker);
    circuit = next;
    assert_ok(origami_checker_new(circuit, NULL, &checker, &error));
}

static void start(const char *text) {
    start_on(circuit_of(text));
}

static origami_status check_part(uint32_t part, const char *columns) {
    return origami_checker_step(checker, step_of(circuit, part, columns), &error);
}

static origami_status check(const char *columns) {
    return check_part(0, columns);
}

static int stop(void **state) {
    (void)state;
    origami_checker_free(checker);
    checker = NULL;
    release_all();
    return 0;
}

#define assert_false_because(call, whole_message)                                                  \
    (assert_fails(call, ORIGAMI_FALSE, ""), assert_string_equal(error.message, whole_message))

TEST(rows_may_come_in_any_order_and_overlap) {
    start("rows 8\nwitness x\ngate g on 0, 5, 2: x = 0");
    assert_ok(check("x 0 9 0 9 9 0"));
    assert_fails(check("x 0 0 0 0 0 9"), ORIGAMI_FALSE, "on row 5");
    start("rows 8\nfixed t = row + 1\nwitness x\nlookup l on 0, 0, 2: x + 1 in t");
    assert_ok(check("x 0 99 0"));
    assert_fails(check("x 0 0 99"), ORIGAMI_FALSE, "on row 2");
}

TEST(a_gate_of_fixed_columns_is_checked_on_rows_in_any_order) {
    static const char text[] = "rows 8\nfixed f = row == 5\ngate k on 0, 5, 2: f = 0\n";
    origami_circuit *refused;
    assert_fails(origami_circuit_parse(text, sizeof text - 1, "c.ori", NULL, &refused, &error),
                 ORIGAMI_INVALID, "row 5");
}

TEST(a_false_gate_shows_its_step_row_and_values) {
    start("rows 4\n fixed add = [1, 1, 0, 0]\n witness x, y\n"
          "gate step on 0..2: x[1] = add * (x + y) + (1 - add) * x * y");
    assert_ok(check("x 1 2 7 21  y 1 5 3"));
    assert_false_because(check("x 1 2 7 21  y 1 5 -3"),
                         "step 1: gate 'step' fails on row 2: the left side is 21, and the right "
                         "side is -21\n  x@3 = 21\n  add@2 = 0\n  x@2 = 7\n  y@2 = -3");
    assert_fails(check("x 1 3 0 1  y 1"), ORIGAMI_FALSE, "step 1: gate 'step' fails on row 0");
    assert_int_equal(origami_checker_step(checker, step_of(circuit, 0, "x 1"), NULL),
                     ORIGAMI_FALSE);
}

TEST(only_the_way_from_the_last_row_to_the_first_is_false) {
    start("rows 4\n witness x\n gate count: x[1] = x + 1");
    assert_false_because(check("x 0 1 2 3"),
                         "step 0: gate 'count' fails on row 3: the left side is 0, and the right "
                         "side is 4\n  x@0 = 0\n  x@3 = 3");
    start("rows 4\n witness x\n gate count: x = x[-1] + 1");
    assert_fails(check("x 0 1 2 3"), ORIGAMI_FALSE, "fails on row 0");
    start("rows 4\n witness x\n gate count on 0..last-1: x[1] = x + 1");
    assert_ok(check("x 0 1 2 3"));
}

TEST(a_table_of_one_to_six_refuses_zero) {
    static const struct {
        const char *text, *good, *bad;
    } cases[] = {
        {"rows 16\n fixed t = row % 6 + 1\n witness a\n lookup die: a in t",
         "a 1 2 3 4 5 6 6 6 6 6 6 6 6 6 6 6", "a 1 2 0 4 5 6 6 6 6 6 6 6 6 6 6 6"},
        {"rows 16\n fixed t = [1, 2, 3, 4, 5, 6] else 1\n witness a\n lookup die on 0..2: a in t",
         "a 6 1 3 0 7", "a 6 1 0"},
        {"rows 16\n blind 9\n fixed t = [1, 2, 3, 4, 5, 6]\n witness a\n lookup die: a in t",
         "a 6 6 1 2 3 4", "a 6 6 0 2 3 4"},
        {"rows 16\n blind 9\n witness a, t\n lookup die on 0..4 by 2: a in t",
         "t 1 2 3 4 5 6  a 6 0 1 0 2", "t 1 2 3 4 5 6  a 6 0 0 0 2"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start(cases[i].text);
        assert_ok(check(cases[i].good));
        assert_false_because(check(cases[i].bad),
                             "step 1: lookup 'die' fails on row 2: 0 is not in the table\n"
                             "  a@2 = 0");
    }
}

TEST(tuples_match_whole_and_a_witness_table_is_each_steps_own) {
    start("rows 2\n witness a, b, s, t\n lookup one: (a, b + 1) in (s, t)\n"
          "lookup two on 1: (b, a) in (s, t)");
    assert_ok(check("s 1 0  t 1 1  a 0 1  b 0 0"));
    assert_fails(check("s 1 3  t 2 4  a 1 1  b 1 3"), ORIGAMI_FALSE,
                 "lookup 'one' fails on row 1: (1, 4) is not in the table\n  a@1 = 1\n  b@1 = 3");
    assert_fails(check("s 1 3  t 2 4  a 1 3  b 1 3"), ORIGAMI_FALSE,
                 "'two' fails on row 1: (3, 3)");
    assert_fails(check("s 5 5  t 5 5  a 0 1  b 0 0"), ORIGAMI_FALSE, "'one' fails on row 0");
}

TEST(a_shuffle_counts_each_tuple) {
    start("rows 4\n witness a, b\n shuffle same: a = b");
    assert_ok(check("a 1 2 2 3  b 2 3 2 1"));
    assert_false_because(check("a 1 1 1 2  b 2 2 1 2"),
                         "step 1: shuffle 'same' fails:\n"
                         "the left side has 1 on 2 more rows than the right, such as row 0\n"
                         "  a@0 = 1\n"
                         "the right side has 2 on 2 more rows than the left, such as row 1\n"
                         "  b@1 = 2");
    start("rows 8\n blind 5\n witness a, b, c, d\n shuffle pairs: (a, b) = (c, d)");
    assert_ok(check("a 1 2  b 3 4  c 2 1  d 4 3"));
    assert_fails(check("a 1 2  b 3 4  c 2 1  d 3 4"), ORIGAMI_FALSE, "(1, 3)");
}

TEST(copies_name_both_cells) {
    start("rows 2\n fixed c = [7, 8]\n witness a\n public p\n copy a@0 = c@1\n copy a@1 = p@0");
    assert_ok(check("a 8 5  p 5"));
    assert_false_because(check("a 7 5  p 4"), "step 1: a copy fails: a@0 = 7, but c@1 = 8");
    assert_false_because(check("a 8 5  p 4"), "step 1: a copy fails: a@1 = 5, but p@0 = 4");
}

TEST(a_chain_passes_over_false_steps_and_parts_that_lack_it) {
    start("circuit move\n rows 2\n witness x, y\n gate g on 0: x[1] = x + 1\n"
          "chain at: (x@0, y@0) -> (x@1, y@1)\n"
          "circuit rest\n rows 1\n witness z\n gate g: z = 0");
    assert_ok(check("x 4 5  y 1 2"));
    assert_fails(check("x 5 9  y 2 3"), ORIGAMI_FALSE, "step 1 (move): gate 'g'");
    assert_ok(check_part(1, ""));
    assert_false_because(check("x 5 6  y 3 3"),
                         "step 2 (move): chain 'at' breaks at entry 1: the step before left with "
                         "2, and this one enters with y@0 = 3");
    assert_ok(check("x 5 6  y 2 3"));
    assert_ok(origami_checker_finish(checker, &error));
}

static origami_value cell_of(const origami_step *step, origami_column column, size_t row) {
    origami_value value;
    assert_ok(origami_step_get(step, column, row, &value, 1, &error));
    return value;
}

TEST(a_recurrence_starts_where_the_chain_stands) {
    start("rows 2\n witness a\n witness total = 100 then total + a\n"
          "gate sum on 0: total[1] = total + a\n chain balance: total@0 -> total@1");
    origami_step *step = step_of(circuit, 0, "a 5");
    assert_ok(origami_checker_step(checker, step, &error));
    assert_ok(origami_checker_step(checker, step, &error));
    assert_int_equal(cell_of(step, 1, 1).bytes[0], 110);
}

TEST(computed_columns_follow_their_challenges) {
    start("rows 4\n witness a, b\n challenge beta\n"
          "witness z = 1 then z * (a + beta) / (b + beta)\n gate start on 0: z = 1\n"
          "gate product: z[1] * (b + beta) = z * (a + beta)");
    assert_ok(check("a 1 2 3 4  b 4 1 3 2"));
    assert_fails(check("a 1 2 3 4  b 4 1 3 3"), ORIGAMI_FALSE, "gate 'product' fails on row 3");
    assert_non_null(strstr(error.message, "\n  beta = "));
}

TEST(a_challenge_across_steps_is_one_for_the_run_and_all_its_parts) {
    start("circuit one\n rows 1\n challenge own\n challenge run across steps\n"
          "witness a = own\n witness b = run\n"
          "circuit two\n rows 1\n challenge run across steps\n witness b = run");
    origami_step *steps[] = {step_of(circuit, 0, ""), step_of(circuit, 0, ""),
                             step_of(circuit, 1, "")};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        assert_ok(origami_checker_step(checker, steps[i], &error));
    }
    origami_value run = cell_of(steps[0], 1, 0);
    assert_memory_equal(run.bytes, cell_of(steps[1], 1, 0).bytes, sizeof run);
    assert_memory_equal(run.bytes, cell_of(steps[2], 0, 0).bytes, sizeof run);
    assert_memory_not_equal(cell_of(steps[0], 0, 0).bytes, cell_of(steps[1], 0, 0).bytes,
                            sizeof run);
    start_on(circuit);
    assert_ok(origami_checker_step(checker, steps[0], &error));
    assert_memory_not_equal(run.bytes, cell_of(steps[0], 1, 0).bytes, sizeof run);
}

// Fills in the challenge that `user` names, or fails if that is not yet drawn.
static bool fill_with_challenge(void *user, origami_step *step, origami_column column) {
    origami_value value;
    return origami_step_challenge(step, *(origami_challenge *)user, &value, NULL) == ORIGAMI_OK &&
           origami_step_set(step, column, 0, &value, 1, NULL) == ORIGAMI_OK;
}

TEST(a_deferred_column_sees_only_the_challenges_above_it) {
    origami_builder *b;
    origami_circuit *built;
    assert_ok(origami_builder_new(&b, &error));
    origami_builder_part(b, "", 1, ORIGAMI_NONE);
    origami_challenge other = origami_builder_challenge(b, "other", false);
    origami_challenge x = origami_builder_challenge(b, "x", false);
    origami_expr echo = origami_expr_column(b, origami_builder_deferred(b, "echo"), 0);
    origami_challenge later = origami_builder_challenge(b, "later", false);
    origami_builder_gate(b, "same", NULL, 0, echo, origami_expr_challenge(b, x));
    assert_ok(origami_builder_finish(b, NULL, &built, &error));
    origami_builder_free(b);

    start_on(built);
    origami_step *step = step_of(circuit, 0, "");
    assert_fails(origami_checker_step(checker, step, &error), ORIGAMI_INVALID, "no callback");
    origami_step_set_fill(step, fill_with_challenge, &x);
    assert_ok(origami_checker_step(checker, step, &error));
    origami_step_set_fill(step, fill_with_challenge, &other);
    assert_fails(origami_checker_step(checker, step, &error), ORIGAMI_FALSE, "gate 'same'");
    origami_step_set_fill(step, fill_with_challenge, &later);
    assert_fails(origami_checker_step(checker, step, &error), ORIGAMI_SYSTEM, "'echo'");
    stop(state);
    origami_circuit_free(built);
}

TEST(a_shuffle_across_steps_is_judged_at_the_finish) {
    start("circuit one\n rows 2\n witness a, b, z\n shuffle bus across steps: a = b\n"
          "gate g: z = 0\n"
          "circuit two\n rows 1\n witness a, b\n shuffle bus across steps: a = b");
    assert_fails(origami_checker_finish(checker, &error), ORIGAMI_INVALID, "no step");
    assert_ok(check("a 1 2  b 2 3"));
    assert_fails(check("a 8 8  b 9 9  z 1"), ORIGAMI_FALSE, "gate 'g'");
    assert_ok(check_part(1, "a 3  b 4"));
    assert_false_because(
        origami_checker_finish(checker, &error),
        "shuffle 'bus' fails across the steps:\n"
        "the left side has 1 on 1 more row than the right, such as row 0 of step 0\n"
        "the right side has 4 on 1 more row than the left, such as row 0 of step 1");
    assert_ok(check_part(1, "a 4  b 1"));
    assert_ok(origami_checker_finish(checker, &error));
}

TEST(a_ledger_forgets_what_is_matched_and_keeps_the_rest) {
    SCRATCH(memory);
    shuffle_balance sides = {.width = 1};
    for (uint64_t step = 0; step < 2000; step++) {
        SCRATCH(scratch);
        fr left = fr_from_u64(step);
        fr right = fr_from_u64(step == 700 ? 5000 : step + 1);
        balance_update rows;
        assert_ok(balance_prepare(&sides, &memory, &(const fr *){&left}, &(const fr *){&right}, 1,
                                  &scratch, &rows, &error));
        balance_apply(&sides, rows, step);
        assert_int_equal(sides.open, step <= 700 ? 2 : 4);
        assert_in_range(sides.entries.count, 2, 32);
    }
    assert_true(fr_equal(*balance_tuple(&sides, balance_surplus(&sides, -1)), fr_from_u64(5000)));
    assert_int_equal(sides.entries.items[balance_surplus(&sides, -1)].step, 700);
}

TEST(the_first_false_row_is_found_among_many) {
    enum { ROWS = 1 << 14 };
    static const struct {
        const char *column, *words;
    } cases[] = {
        {"g", "gate 'zero' fails on row 4099"},
        {"l", "lookup 'zero' fails on row 4099"},
        {"c", "a copy fails: c@4099 = 1"},
        {"s", "such as row 4099"},
    };
    start("rows 16384\n fixed o = 0\n witness g, l, c, s\n gate zero: g = 0\n"
          "lookup zero on 1..last by 2: l in o\n copy c@0..last = o@0..last\n shuffle zero: s = o");
    assert_ok(check(""));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        origami_step *step = step_of(circuit, 0, "");
        origami_column column = origami_circuit_column(circuit, 0, cases[i].column);
        for (size_t row = 4099; row < ROWS; row += 1024) {
            assert_ok(origami_step_set_u64(step, column, row, &(uint64_t){1}, 1, &error));
        }
        assert_fails(origami_checker_step(checker, step, &error), ORIGAMI_FALSE, cases[i].words);
    }
}

TEST(a_long_list_of_values_ends_with_a_count) {
    SCRATCH_WRITER(text);
    write_text(&text, "rows 512\n witness x\n gate wide on 0: 1 = x");
    for (int i = 1; i < 500; i++) {
        write_text(&text, " + x[%d]", i);
    }
    start((const char *)text.data);
    assert_fails(check(""), ORIGAMI_FALSE, "\n  x@99 = 0\n");
    assert_string_equal(strrchr(error.message, ' '), " more");
}

TEST(a_step_of_another_circuit_is_refused) {
    origami_step *step = step_of(circuit_of("rows 1\n public x"), 0, "");
    start("rows 1\n public x");
    assert_fails(origami_checker_step(checker, step, &error), ORIGAMI_INVALID, "another circuit");
}

static origami_status check_run(const random_run *run) {
    start_on(run->circuit);
    for (size_t i = 0; i < run->step_count; i++) {
        TRY(origami_checker_step(checker, run->steps[i], &error));
    }
    return origami_checker_finish(checker, &error);
}

TEST(random_runs_hold_until_they_are_spoiled) {
    for (uint64_t seed = 1; seed <= 100; seed++) {
        random_run run = random_run_of(seed);
        assert_ok(check_run(&run));
        if (spoil_run(&run)) {
            assert_fails(check_run(&run), ORIGAMI_FALSE, "");
        }
        writer_free(&run.text);
        stop(state);
    }
}

#define CASE(name) cmocka_unit_test_teardown(name, stop)

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_may_come_in_any_order_and_overlap),
        cmocka_unit_test(a_gate_of_fixed_columns_is_checked_on_rows_in_any_order),
        cmocka_unit_test(a_false_gate_shows_its_step_row_and_values),
        cmocka_unit_test(only_the_way_from_the_last_row_to_the_first_is_false),
        cmocka_unit_test(a_table_of_one_to_six_refuses_zero),
        cmocka_unit_test(tuples_match_whole_and_a_witness_table_is_each_steps_own),
        cmocka_unit_test(a_shuffle_counts_each_tuple),
        cmocka_unit_test(copies_name_both_cells),
        cmocka_unit_test(a_chain_passes_over_false_steps_and_parts_that_lack_it),
        cmocka_unit_test(a_recurrence_starts_where_the_chain_stands),
        cmocka_unit_test(computed_columns_follow_their_challenges),
        cmocka_unit_test(a_challenge_across_steps_is_one_for_the_run_and_all_its_parts),
        cmocka_unit_test(a_deferred_column_sees_only_the_challenges_above_it),
        cmocka_unit_test(a_shuffle_across_steps_is_judged_at_the_finish),
        cmocka_unit_test(a_ledger_forgets_what_is_matched_and_keeps_the_rest),
        cmocka_unit_test(the_first_false_row_is_found_among_many),
        cmocka_unit_test(a_long_list_of_values_ends_with_a_count),
        cmocka_unit_test(a_step_of_another_circuit_is_refused),
        cmocka_unit_test(random_runs_hold_until_they_are_spoiled),
    };
    return run_on_backends(tests);
}
