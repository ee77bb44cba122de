// Building a circuit through the C API.
#include "support/circuits.h"

static origami_builder *b;
static origami_circuit *built;
static origami_expr x; // The first column, after `begin`.

static void begin_empty(void) {
    origami_circuit_free(built);
    built = NULL;
    assert_ok(origami_builder_new(&b, &error));
}

static origami_expr cell(origami_column number, int32_t rotation) {
    return origami_expr_column(b, number, rotation);
}

static origami_expr constant(uint64_t value) {
    return origami_expr_constant(b, origami_value_from_u64(value));
}

// A part of 8 rows, with the witness column x.
static void add_part(const char *name, uint32_t blind) {
    origami_builder_part(b, name, 8, blind);
    x = cell(origami_builder_witness(b, "x"), 0);
}

static void begin(void) {
    begin_empty();
    add_part("", ORIGAMI_NONE);
}

static origami_status finish(void) {
    origami_options *options = options_that_listen();
    origami_status status = origami_builder_finish(b, options, &built, &error);
    assert_true((built != NULL) == (status == ORIGAMI_OK));
    origami_builder_free(b);
    origami_options_free(options);
    return status;
}

// After `begin` and the call, the builder reports a fault.
#define assert_fault(call, words)                                                                  \
    (begin(), (void)(call), assert_fails(finish(), ORIGAMI_INVALID, words))

static origami_value too_large(void) {
    origami_value value;
    memcpy(value.bytes, FR_MODULUS.p.limb, sizeof value.bytes);
    return value;
}

TEST(the_functions_mirror_the_statements) {
    origami_value values[5] = {origami_value_from_u64(7), origami_value_from_u64(9)};
    begin_empty();
    add_part("one", 2);
    origami_expr c = cell(origami_builder_fixed(b, "c", values, 5), 0);
    origami_expr p = cell(origami_builder_public(b, "p"), -1);
    origami_expr beta = origami_expr_challenge(b, origami_builder_challenge(b, "beta", true));
    origami_column h = origami_builder_computed(b, "h", origami_expr_div(b, x, beta));
    origami_column z = origami_builder_recurrence(b, "z");
    origami_builder_then(b, z, constant(1), origami_expr_mul(b, cell(z, 0), x));
    origami_expr left = origami_expr_sub(b, origami_expr_pow(b, x, 5), p);
    origami_builder_gate(b, "g", (origami_rows[]){{1, 3, 2}, {4, 4, 1}}, 2, left,
                         origami_expr_add(b, cell(h, 0), cell(z, 0)));
    origami_builder_lookup(b, "l", NULL, 0, (origami_expr[]){x, c}, (origami_expr[]){c, x}, 2);
    origami_builder_shuffle(b, "s", true, &x, &c, 1);
    origami_builder_copy(b, (origami_cell){0, 1}, (origami_cell){1, 7});
    origami_builder_public_cells(b, "out", (origami_cell[]){{0, 0}, {h, 4}}, 2);
    origami_builder_chain(b, "k", &(origami_cell){z, 0}, &(origami_cell){z, 4}, 1);
    assert_ok(finish());
    assert_string_equal(heard.message, "");
    assert_true(same_circuits(
        built,
        circuit_of("circuit one\nrows 8\nblind 2\nwitness x\nfixed c = [7, 9] else 0\npublic p\n"
                   "challenge beta across steps\nwitness h = x / beta\nwitness z = 1 then z * x\n"
                   "gate g on 1..3 by 2, 4: x**5 - p[-1] = h + z\nlookup l: (x, c) in (c, x)\n"
                   "shuffle s across steps: x = c\ncopy x@1 = c@7\npublic out = (x@0, h@4)\nchain "
                   "k: z@0 -> z@4")));
    assert_true(origami_circuit_is_across_steps(built));
    assert_true(origami_circuit_carries(built));
}

TEST(arguments_are_copied) {
    char name[] = "g";
    origami_rows rows = {1, 2, 1};
    begin();
    origami_builder_gate(b, name, &rows, 1, x, constant(3));
    name[0] = 'h';
    rows.last = 5;
    assert_ok(finish());
    assert_true(same_circuits(built, circuit_of("rows 8\nwitness x\ngate g on 1..2: x = 3")));
}

TEST(equal_rotations_are_one_expression) {
    begin();
    assert_int_equal(cell(0, 8), x);
    assert_int_equal(cell(0, INT32_MIN), x);
    assert_int_equal(cell(0, -1), cell(0, 7));
    assert_int_not_equal(cell(0, 1), cell(0, 7));
    assert_ok(finish());
}

TEST(a_deferred_column_follows_the_challenges_above_it) {
    begin();
    origami_builder_challenge(b, "first", false);
    origami_column one = origami_builder_deferred(b, "one");
    origami_builder_challenge(b, "second", false);
    origami_column two = origami_builder_deferred(b, "two");
    assert_ok(finish());
    assert_int_equal(built->parts.items[0].columns.items[one].round, 1);
    assert_int_equal(built->parts.items[0].columns.items[two].round, 2);
}

TEST(the_first_fault_is_kept_and_later_calls_do_nothing) {
    begin();
    origami_expr bad = cell(5, 0);
    assert_int_equal(origami_expr_add(b, bad, x), ORIGAMI_NONE);
    assert_int_equal(origami_builder_witness(b, "y"), ORIGAMI_NONE);
    origami_builder_gate(b, "g", NULL, 0, bad, x);
    origami_builder_part(b, "", 3, ORIGAMI_NONE);
    assert_fails(finish(), ORIGAMI_INVALID, "there is no column 5");
}

TEST(a_builder_starts_with_a_part_and_finishes_once) {
    begin_empty();
    assert_int_equal(origami_builder_witness(b, "x"), ORIGAMI_NONE);
    assert_fails(finish(), ORIGAMI_INVALID, "origami_builder_part must be called first");
    begin();
    origami_circuit *first;
    assert_ok(origami_builder_finish(b, NULL, &first, NULL));
    assert_int_equal(origami_builder_witness(b, "y"), ORIGAMI_NONE);
    assert_fails(finish(), ORIGAMI_INVALID, "already handed its circuit over");
    origami_circuit_free(first);
}

TEST(sizes_names_and_values_are_checked) {
    origami_value values[9] = {[3] = too_large()};
    begin_empty();
    origami_builder_part(b, "", 12, ORIGAMI_NONE);
    assert_fails(finish(), ORIGAMI_INVALID, "power of two, not 12");
    assert_fault(add_part("second", ORIGAMI_NONE), "each of several circuits needs a name");
    assert_fault(origami_builder_public(b, "x"), "already a column called 'x'");
    assert_fault(origami_builder_witness(b, ""), "a column needs a name");
    assert_fault(origami_builder_fixed(b, "c", values, 7), "has 7 values, but needs from 8 to 8");
    assert_fault(origami_builder_fixed(b, "c", values, 9), "has 9 values");
    assert_fault(origami_builder_fixed(b, "c", values, 8), "c@3 reaches the field's modulus");
    assert_fault(origami_expr_constant(b, too_large()), "reaches the field's modulus");
    assert_fault(origami_expr_challenge(b, 0), "there is no challenge 0");
    assert_fault(origami_expr_mul(b, x, 99), "there is no expression 99");
    assert_fault(origami_expr_div(b, x, 99), "there is no expression 99");
}

TEST(constraints_are_checked) {
    origami_cell good = {0, 0};
    assert_fault(origami_builder_gate(b, "g", &(origami_rows){3, 2, 1}, 1, x, x), "holds no rows");
    assert_fault(origami_builder_gate(b, "g", &(origami_rows){0, 2, 0}, 1, x, x), "holds no rows");
    assert_fault(origami_builder_gate(b, "g", &(origami_rows){0, 8, 1}, 1, x, x),
                 "gate 'g': row 8");
    assert_fault(origami_builder_gate(b, "g", NULL, 0, x, 99), "there is no expression 99");
    assert_fault(origami_builder_gate(b, "g", NULL, 0, x, origami_expr_div(b, x, x)),
                 "divide only");
    assert_fault(origami_builder_gate(b, "g", NULL, 0, x, origami_expr_pow(b, x, UINT32_MAX)),
                 "its degree is past the limit");
    assert_fault(origami_builder_lookup(b, "l", NULL, 0, &x, &x, 0),
                 "lookup 'l': a tuple has from 1");
    assert_fault(origami_builder_shuffle(b, "s", false, &x, &(origami_expr){99}, 1), "shuffle 's'");
    assert_fault(origami_builder_copy(b, good, (origami_cell){1, 0}), "there is no column 1");
    assert_fault(origami_builder_copy(b, good, (origami_cell){0, 8}), "x@8 is out of range");
    assert_fault(origami_builder_public_cells(b, "p", &good, 0), "public 'p' has no cells");
    assert_fault(origami_builder_chain(b, "k", &good, &good, 0), "chain 'k': it has no cells");
}

static void start_from_below(void) {
    origami_column z = origami_builder_recurrence(b, "z");
    origami_builder_then(b, z, cell(origami_builder_witness(b, "y"), 0), x);
}

static void give_formulas_twice(void) {
    origami_column z = origami_builder_recurrence(b, "z");
    origami_builder_then(b, z, x, x);
    origami_builder_then(b, z, x, x);
}

TEST(a_recurrence_gets_its_formulas_once) {
    assert_fault(origami_builder_recurrence(b, "z"), "'z' was never given its formulas");
    assert_fault(origami_builder_then(b, 0, x, x), "column 0 is no recurrence");
    assert_fault(give_formulas_twice(), "column 1 is no recurrence that lacks its formulas");
    assert_fault(start_from_below(), "reads something that is declared below it");
}

TEST(a_read_of_a_blind_row_is_refused_with_its_part) {
    begin_empty();
    add_part("one", 2);
    origami_builder_gate(b, "g", NULL, 0, cell(0, 1), x);
    add_part("two", ORIGAMI_NONE);
    assert_fails(finish(), ORIGAMI_INVALID, "circuit 'one': gate 'g' reads x@5 on row 4");
}

TEST(the_warnings_of_all_parts_reach_the_options) {
    begin_empty();
    add_part("one", ORIGAMI_NONE);
    origami_builder_part(b, "two", 2, ORIGAMI_NONE);
    origami_builder_witness(b, "y");
    assert_ok(finish());
    assert_non_null(strstr(heard.message, "witness column 'x'"));
    assert_non_null(strstr(heard.message, "witness column 'y'"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_functions_mirror_the_statements),
        cmocka_unit_test(arguments_are_copied),
        cmocka_unit_test(equal_rotations_are_one_expression),
        cmocka_unit_test(a_deferred_column_follows_the_challenges_above_it),
        cmocka_unit_test(the_first_fault_is_kept_and_later_calls_do_nothing),
        cmocka_unit_test(a_builder_starts_with_a_part_and_finishes_once),
        cmocka_unit_test(sizes_names_and_values_are_checked),
        cmocka_unit_test(constraints_are_checked),
        cmocka_unit_test(a_recurrence_gets_its_formulas_once),
        cmocka_unit_test(a_read_of_a_blind_row_is_refused_with_its_part),
        cmocka_unit_test(the_warnings_of_all_parts_reach_the_options),
    };
    return run_in_empty_folder(tests);
}
