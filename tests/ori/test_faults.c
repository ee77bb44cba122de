// What the .ori language refuses or warns of, and where it says that the cause is.
#include <stdio.h>

#include "support/circuits.h"

#define HEAD "rows 8\nwitness x, y\n"
#define BLIND "rows 8\nblind 2\nwitness x, y\n" // Rows 0 to 4 are usable.

TEST(a_fault_shows_its_line_and_a_caret) {
    assert_refused(HEAD "\tgate g: x * z = y # \u00e9\r\n", "");
    assert_string_equal(error.message,
                        "c.ori:3:14: 'z' is not declared: a name is declared before it is used\n"
                        " gate g: x * z = y # \u00e9\n"
                        "             ^");
}

TEST(a_long_line_is_cut_around_the_caret) {
    char text[4000];
    snprintf(text, sizeof text, HEAD "gate g: x = %1000s%1000s", "?", "y");
    assert_refused(text, "c.ori:3:1012: unexpected character '?'");
    snprintf(text, sizeof text, "\n...%101s%99s...\n%104s", "?", "", "^");
    assert_non_null(strstr(error.message, text));
}

TEST(a_fault_in_repeated_text_says_which_time) {
    assert_refused("rows 2\nwitness a{0..2}\nfor i in 0..3: gate g{i}: a{i} = 0", "^\nwith i = 3");
    assert_refused(HEAD "let f(a) = a * z\ngate g: f(x) = y", "^\nin the call on line 4");
    assert_refused("block b\nwitness x\nend\nrows 2\nuse b\nuse b", "^\nin the use on line 6");
}

TEST(what_is_pasted_from_elsewhere_gets_a_hint) {
    assert_refused(HEAD "gate g: x \u2212 y = 0",
                   ":3:11: unexpected '\u2212': this is a typographic");
    assert_refused(HEAD "gate g: x \x96 y = 0", "write the ASCII minus, '-'");
    assert_refused(HEAD "gate g: y + x^2 = y", ":3:14: '^' is no power: write '**'");
    assert_refused("rows 2^10", ":1:7: '^' is no power");
    assert_refused(HEAD "gate g: x\u00b2 = y", "write a power with '**'");
    assert_refused(HEAD "gate g: x \u00b7 x = y", "write a product with '*'");
    assert_refused(HEAD "gate g: x == y", ":3:11: write '=' between the two sides");
    assert_refused(HEAD "gate g: x = y;", "without ';'");
    assert_refused(HEAD "// a remark", "a comment starts with '#'");
    assert_refused(HEAD "fixed c = file 't.csv'", "plain double quotes");
    assert_refused(HEAD "gate g: x = 1.5", "numbers are whole");
    assert_refused(HEAD "witness a\u200b", "(U+200B)");
}

TEST(broken_syntax_is_refused) {
    assert_refused(HEAD "gates g: x = y", ":3:1: expected a statement");
    assert_refused(HEAD "gate: x = y", ":3:5: expected a name, but found ':'");
    assert_refused(HEAD "gate g: x +\ny = 0", ":3:12: expected an expression, but the line ends");
    assert_refused(HEAD "gate g: x = y y", ":3:15: expected the end of the line");
    assert_refused(HEAD "gate g: x = (y\ngate h: x = y", ":3:13: this '(' is not closed");
    assert_refused(HEAD "gate g: x = (y]", ":3:15: expected ')', but found ']'");
    assert_refused(HEAD "gate g: 2x = y", ":3:9: not a number");
    assert_refused(HEAD "fixed c = file \"t.csv", ":3:16: this '\"' is never closed");
    assert_refused(HEAD "witness a, b = x", "only one name");
    assert_refused(HEAD "copy x = y", ":3:8: expected '@'");
    assert_refused(HEAD "for i in 0..1:\nlet t = x", ":3:1: this loop lacks its 'end'");
    assert_refused(HEAD "end", ":3:1: this 'end' closes no loop");
    assert_refused("for i in 0..1: rows 2", ":1:16: 'rows' cannot stand in a loop");
    assert_refused("block b\ncircuit c\nend", ":2:1: 'circuit' cannot stand in a block");
    assert_refused("block b\nuse b\nend", ":2:5: no block of this name");
    assert_refused("block b\nend\nblock b\nend", ":3:7: there is already a block");
}

TEST(a_circuit_has_one_size) {
    assert_refused("", "c.ori:1:1: the circuit lacks its size");
    assert_refused("rows 6", ":1:6: the number of rows must be a power of two, not 6");
    assert_refused("rows 0", "power of two");
    assert_refused("rows -4", "cannot be negative");
    assert_refused("rows 4\nrows 4", ":2:1: this was already given, on line 1");
    assert_refused("rows 4\nblind 3", ":2:7: 3 blind rows and the closing row leave none");
    assert_refused("rows last", "cannot depend on itself");
}

TEST(a_name_is_declared_once_and_before_its_use) {
    assert_refused(HEAD "challenge x", ":3:11: 'x' is already declared, on line 2");
    assert_refused(HEAD "gate g: x = z\nwitness z", ":3:13: 'z' is not declared");
    assert_refused(HEAD "witness h = h + 1", ":3:13: 'h' is not declared");
    assert_refused(HEAD "let f(a) = f(a)\ngate g: f(x) = y", ":3:12: 'f' is not declared");
    assert_refused(HEAD "for i in 0..1: let t = x\ngate g: t = y", ":4:9: 't' is not declared");
    assert_refused(HEAD "for i in 0..1: gate g: x = y", "put the loop's variable in it");
    assert_refused("rows 2\npublic p\npublic p = p@0", "already a public value called 'p'");
    assert_refused("const last = 1", "'last' is built in");
}

TEST(each_kind_of_value_has_its_places) {
    assert_refused(HEAD "gate g: x = row", ":3:13: 'row' is known only in the formula");
    assert_refused(HEAD "fixed c = x + 1", ":3:11: 'x' is a column, and an integer is needed");
    assert_refused(HEAD "challenge b\ngate g: b[1] = x", ":4:9: 'b' is a challenge");
    assert_refused(HEAD "let t = x\ncopy t@0 = y@0", ":4:6: 't' is an expression, and a column");
    assert_refused(HEAD "gate g: (x, y) = (y, x)", ":3:9: one expression is needed");
    assert_refused(HEAD "gate g: x % 2 = 0", ":3:11: '%' is for integers");
    assert_refused(HEAD "let f(a) = a\ngate g: f(x, y) = 0", "'f' takes 1 argument, not 2");
    assert_refused(HEAD "gate g: x = " MODULUS, ":3:13: the number is too large");
}

TEST(a_constraint_is_a_polynomial) {
    assert_refused(HEAD "gate g: x / y = 1", ":3:11: a constraint can divide only by a constant");
    assert_refused(HEAD "let t = 1 / y\nlookup l: t in x",
                   ":4:8: lookup 'l': a constraint can divide");
    assert_refused(HEAD "gate g: x**-1 = y", "can divide only by a constant");
    assert_refused(HEAD "let t = x / 0", ":3:11: division by zero");
}

TEST(a_fixed_column_has_no_silent_values) {
    assert_refused(HEAD "fixed c = [1, 2, 3]", ":3:11: this gives 3 values for 8 usable rows");
    assert_refused("rows 2\nfixed c = [1, 2, 3]", "the list has 3 values, and there are only 2");
    assert_refused("rows 1\nfixed c = [-" MODULUS "]", "the value for row 0 is too large");
    assert_refused(HEAD "fixed c = row else 0", "'else' goes with a list or a file");
    assert_refused(HEAD "fixed c = 8 / (row - 5)", ":3:13: on row 5: division by zero");
    assert_refused(HEAD "fixed c = 1 << row - 1",
                   "on row 0: a shift of an integer cannot be negative");
    assert_refused(HEAD "const K = [1, 2]\nfixed c = K[row]", "on row 2: there is no entry 2");
}

TEST(rows_and_sides_must_fit) {
    assert_refused(HEAD "gate g on 5..2: x = y", ":3:11: the range 5..2 is reversed");
    assert_refused(HEAD "gate g on 0..8: x = y", ":3:14: row 8 is out of range");
    assert_refused(HEAD "gate g on -1: x = y", "row -1 is out of range");
    assert_refused(HEAD "gate g on last+1: x = y", "row 8 is out of range");
    assert_refused(HEAD "gate g on 0..7 by 0: x = y", "stride of a range must be at least 1");
    assert_refused(HEAD "gate g on i for i in 1..0: x = y", "this holds no rows");
    assert_refused(HEAD "gate g on: x = y", "expected an expression");
    assert_refused(HEAD "copy x@0..2 = y@0..1", ":3:15: the sides are of unequal length: 3 on");
    assert_refused(HEAD "lookup l: (x, y) in x", "unequal length");
    assert_refused(HEAD "shuffle s: x = (x, y)", "unequal length");
    assert_refused(HEAD "chain c: (x@0, y@0) -> x@7", "unequal length");
    assert_refused(HEAD "public p = ()", "this side is empty");
    assert_refused(HEAD "public p = x@8", "row 8 is out of range");
}

TEST(what_reads_only_constants_is_checked_at_once) {
    assert_ok(load("rows 4\nfixed c = row % 2\ngate g: c * c = c\ncopy c@0 = c@2"));
    assert_refused("rows 4\nfixed c = row\ngate g: c * c = c", ":3:6: gate 'g' can never hold");
    assert_refused("rows 4\nfixed c = row\ncopy c@0 = c@2", "the copy can never hold");
}

TEST(a_recurrence_cannot_read_ahead) {
    assert_refused(HEAD "witness z = 1 then z[1]",
                   ":3:9: the formula of 'z' reads a cell of its own");
}

TEST(no_constraint_reads_an_unusable_cell) {
    assert_refused(BLIND "gate g: x[1] = y", ":4:6: gate 'g' reads x@5 on row 4");
    assert_refused(BLIND "gate g: x[-1] = y", "reads x@7 on row 0");
    assert_refused(BLIND "gate g on 2: x[4] = y", "reads x@6 on row 2");
    assert_refused(BLIND "gate g on last+1: x = 0", "reads x@5 on row 5");
    assert_refused(BLIND "gate g on last+2: x = 0", "row 6 is out of range");
    assert_refused(BLIND "lookup l: x[1] in y", "lookup 'l' reads x@5");
    assert_refused(BLIND "lookup l on 0: x in y[1]", "the table of lookup 'l' reads y@5");
    assert_refused(BLIND "lookup l on last+1: x in y", "row 5 is out of range");
    assert_refused(BLIND "shuffle s: x = y[1]", "shuffle 's' reads y@5");
    assert_refused(BLIND "copy x@0 = y@5", "y@5 is unusable");
    assert_refused(BLIND "public p = x@7", "x@7 is unusable");
    assert_refused(BLIND "chain c: x@0 -> x@last+1", "x@5 is unusable");
    assert_refused(BLIND "witness h = x\ngate g: h[1] = y", "reads h@5");
    assert_refused(BLIND "witness z = 0 then z + x\ngate g: z[2] = y", "reads z@6");
}

TEST(only_a_fixed_factor_switches_a_read_off) {
    assert_ok(load(BLIND "gate g on 0..last-1: x[1] = y\ngate h on 3..last: x[5] = y"));
    assert_ok(
        load(BLIND "fixed q = row < last\ngate g: q * (x[1] - y) = 0\nlookup l: q * x[1] in q[2]"));
    assert_ok(load(BLIND "fixed q = row == 0\ngate g: y * ((1 - q[-4]) * x[1] + y) = 0"));
    assert_refused(BLIND "fixed q = row <= last\ngate g: q * x[1] = y", "reads x@5");
    assert_refused(BLIND "fixed q = row < last\ngate g: (q + y) * x[1] = 0", "reads x@5");
    assert_refused(BLIND "fixed q = row < last\ngate g: q * x[1] = x[1]", "reads x@5");
}

TEST(the_closing_row_gets_a_warning_unless_it_is_pinned) {
#define TOTAL BLIND "witness z = 0 then z + x\ngate g: z[1] = z + x * y\n"
    assert_ok(load(TOTAL));
    assert_non_null(strstr(heard.message, "c.ori:4:9: the closing row of 'z' is read"));
    assert_ok(load(TOTAL "gate end on last+1: z = 0"));
    assert_string_equal(heard.message, "");
}

TEST(a_column_that_nothing_reads_gets_a_warning) {
    assert_ok(load(HEAD "witness h = y\npublic p = y@0\ngate g: h = x"));
    assert_string_equal(heard.message, "c.ori:2:12: no gate, lookup, shuffle or copy reads the "
                                       "witness column 'y', so it can hold anything\n"
                                       "witness x, y\n"
                                       "           ^\n");
    assert_ok(load("rows 2\nwitness a, b, c, d, e\npublic p\nfixed f = 1\n"
                   "lookup l: a in b\nshuffle s: c = d\ncopy e@0 = e@1"));
    assert_string_equal(heard.message, "");
}

TEST(an_exclusive_or_that_looks_like_a_power_gets_a_warning) {
    assert_ok(load("rows 4\nfixed c = row % 2^8"));
    assert_non_null(strstr(heard.message, "c.ori:2:18: '^' is exclusive or"));
    assert_ok(load("rows 4\nconst a2 = 12^5\nfixed c = 2 ^ a2^row"));
    assert_string_equal(heard.message, "");
}

TEST(circuits_agree_on_what_they_share) {
#define FIRST "circuit a\n" HEAD "chain c: x@0 -> x@1\nshuffle s across steps: x = y\n"
    assert_refused(FIRST "circuit a\nrows 2", ":6:9: there is already a circuit called 'a'");
    assert_refused(FIRST "circuit b", ":6:9: the circuit lacks its size");
    assert_refused(FIRST "circuit b\nrows 2\ngate g: x = 0", "'x' is not declared");
    assert_refused(FIRST "circuit b\n" HEAD "chain c: x@0..1 -> y@0..1", "length 2 here, but 1");
    assert_refused(FIRST "circuit b\n" HEAD "shuffle s across steps: (x, y) = (y, x)",
                   "length 2 here, but 1");
    assert_refused("rows 2\n" FIRST, ":1:1: only constants, functions and blocks can stand above");
    assert_refused("witness z\n" FIRST, ":1:1: only constants, functions and blocks");
}

TEST(nothing_across_steps_follows_another_such_challenge) {
#define ACROSS HEAD "challenge a across steps\nwitness h = a * x\n"
    assert_ok(load(ACROSS "challenge b\nshuffle s across steps: a * x = y\nshuffle t: h = b"));
    assert_refused(ACROSS "challenge b across steps",
                   ":5:11: challenge 'b' would have to follow 'h'");
    assert_refused(ACROSS "shuffle s across steps: y = h", ":5:9: shuffle 's' is across steps");
}

TEST(the_first_pass_cannot_start_from_what_the_second_computes) {
#define IDLE "circuit idle\nrows 2\nwitness z = 1 then z\nchain k: z@0 -> z@1\n"
#define BUSY "circuit busy\nrows 2\nchallenge a across steps\nwitness h = 1 then h * a\n"
    assert_ok(load(IDLE BUSY "chain other: h@0 -> h@1\n"));
    assert_refused(IDLE BUSY "chain k: h@0 -> h@1\n", ":4:7: chain 'k' enters 'z'");
    assert_refused(BUSY "chain k: h@0 -> h@1\n" IDLE, "can bring a cell of 'h' in circuit 'busy'");
    assert_refused(BUSY "witness z = 1 then z\nchain k: z@0 -> h@1\n", ":6:7: chain 'k' enters");
    assert_ok(load(BUSY "witness z = 1 then z * a\nchain k: z@0 -> h@1\n"));
}

TEST(other_files_are_named_for_what_they_are) {
    origami_circuit *circuit;
    save_bytes("a.ori", "pragma circom 2.0.0;\n", 21);
    assert_fails(origami_circuit_load("a.ori", NULL, &circuit, &error), ORIGAMI_INVALID,
                 "this is circom source");
    save_bytes("a.ori", "rows 2\nwitness x\0\n", 18);
    assert_fails(origami_circuit_load("a.ori", NULL, &circuit, &error), ORIGAMI_INVALID,
                 "a.ori:2: this is not text");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fault_shows_its_line_and_a_caret),
        cmocka_unit_test(a_long_line_is_cut_around_the_caret),
        cmocka_unit_test(a_fault_in_repeated_text_says_which_time),
        cmocka_unit_test(what_is_pasted_from_elsewhere_gets_a_hint),
        cmocka_unit_test(broken_syntax_is_refused),
        cmocka_unit_test(a_circuit_has_one_size),
        cmocka_unit_test(a_name_is_declared_once_and_before_its_use),
        cmocka_unit_test(each_kind_of_value_has_its_places),
        cmocka_unit_test(a_constraint_is_a_polynomial),
        cmocka_unit_test(a_fixed_column_has_no_silent_values),
        cmocka_unit_test(rows_and_sides_must_fit),
        cmocka_unit_test(what_reads_only_constants_is_checked_at_once),
        cmocka_unit_test(a_recurrence_cannot_read_ahead),
        cmocka_unit_test(no_constraint_reads_an_unusable_cell),
        cmocka_unit_test(only_a_fixed_factor_switches_a_read_off),
        cmocka_unit_test(the_closing_row_gets_a_warning_unless_it_is_pinned),
        cmocka_unit_test(a_column_that_nothing_reads_gets_a_warning),
        cmocka_unit_test(an_exclusive_or_that_looks_like_a_power_gets_a_warning),
        cmocka_unit_test(circuits_agree_on_what_they_share),
        cmocka_unit_test(nothing_across_steps_follows_another_such_challenge),
        cmocka_unit_test(the_first_pass_cannot_start_from_what_the_second_computes),
        cmocka_unit_test(other_files_are_named_for_what_they_are),
    };
    return run_in_empty_folder(tests);
}
