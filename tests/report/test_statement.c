#include <stdio.h>
#include <string.h>

#include "recursion/listing.h"
#include "report/statement_lookup.h"
#include "support/reading.h"
#include "support/test.h"

#define LARGEST "21888242871839275222246405745257275088548364400416034343698204186575808495616"
#define LIST_OF(array)                                                                             \
    { array, COUNT_OF(array), 0 }

static const statement_public add_publics[] = {{"pair", 2}, {"none", 0}, {"result", 1}};
static const statement_public halt_publics[] = {{"code", 1}};
static statement_part parts[] = {{"add", add_publics, 3}, {"halt", halt_publics, 1}};
static statement_step steps[] = {{0, 0}, {1, 3}};
static origami_value values[] = {{{7}}, {{0}}, {{21}}, {{0}}};
static const origami_value ends[] = {{{0}}, {{0xd1, 3}}};
static statement_chain chains[] = {{"balance", &ends[0], &ends[1], 1}};
static origami_statement two_steps = {.parts = LIST_OF(parts),
                                      .step_count = COUNT_OF(steps),
                                      .is_listed = true,
                                      .steps = LIST_OF(steps),
                                      .values = LIST_OF(values),
                                      .chains = LIST_OF(chains)};

static int set_up(__attribute__((unused)) void **state) {
    return origami_value_parse("-1", &values[3], &error) || statement_index(&two_steps, &error);
}

static int tear_down(__attribute__((unused)) void **state) {
    arena_free(&two_steps.memory);
    return 0;
}

static origami_status expect(const char *json) {
    return origami_statement_expect(&two_steps, json, strlen(json), "e.json", &error);
}

static void assert_described(const origami_statement *statement, bool json, const char *wanted) {
    origami_buffer text;
    assert_ok(origami_statement_describe(statement, json, &text, &error));
    assert_string_equal(text.data, wanted);
    origami_buffer_free(&text);
}

static void assert_expects_itself(const origami_statement *statement) {
    origami_buffer text;
    assert_ok(origami_statement_describe(statement, true, &text, &error));
    origami_statement indexed = *statement;
    indexed.memory = (arena){0};
    memset(&indexed.keys, 0, sizeof indexed.keys);
    assert_ok(statement_index(&indexed, &error));
    assert_ok(origami_statement_expect(&indexed, (char *)text.data, text.size, "e", &error));
    arena_free(&indexed.memory);
    origami_buffer_free(&text);
}

TEST(values_are_found_by_step_and_name) {
    size_t count;
    assert_int_equal(origami_statement_steps(&two_steps), 2);
    assert_string_equal(origami_statement_part(&two_steps, 1), "halt");
    assert_null(origami_statement_part(&two_steps, 2));
    assert_ptr_equal(origami_statement_public(&two_steps, 0, "result", &count), &values[2]);
    assert_ptr_equal(origami_statement_public(&two_steps, 1, "code", &count), &values[3]);
    assert_int_equal(count, 1);
    assert_null(origami_statement_public(&two_steps, 1, "result", &count));
    assert_int_equal(count, 0);
    assert_null(origami_statement_public(&two_steps, 2, "code", &count));
    assert_ptr_equal(origami_statement_start(&two_steps, "balance", &count), &ends[0]);
    assert_ptr_equal(origami_statement_end(&two_steps, "balance", &count), &ends[1]);
    assert_null(origami_statement_end(&two_steps, "state", &count));
    assert_int_equal(count, 0);
}

TEST(it_is_described_as_text_and_as_json) {
    assert_described(&two_steps, false,
                     "valid: 2 steps\nchain balance\n  start = 0\n  end   = 977\n"
                     "step 0 (add)\n  pair = [7, 0]\n  none = []\n  result = 21\n"
                     "step 1 (halt): code = " LARGEST "\n");
    assert_described(
        &two_steps, true,
        "{\"valid\": true, \"steps\": 2,\n"
        " \"chain\": {\"balance\": {\"start\": [\"0\"], \"end\": [\"977\"]}},\n"
        " \"circuits\": [\"add\", \"halt\"],\n"
        " \"public\": [{\"pair\": [\"7\", \"0\"], \"none\": [], \"result\": [\"21\"]},\n"
        "  {\"code\": [\"" LARGEST "\"]}]}\n");
    assert_expects_itself(&two_steps);

    statement_part bare[] = {{"", NULL, 0}};
    origami_statement least = {
        .parts = LIST_OF(bare), .step_count = 1, .is_listed = true, .steps = {steps, 1, 0}};
    assert_described(&least, false, "valid: 1 step\n");
    assert_described(&least, true,
                     "{\"valid\": true, \"steps\": 1,\n \"chain\": {},\n \"public\": [{}]}\n");
}

TEST(names_stay_text) {
    statement_part odd[] = {
        {"", (statement_public[]){{"a\"\\\n\x1b[2Jβ𝔽\xe2\x80\xae\xe2\x80\xac", 1}}, 1}};
    origami_statement named = {.parts = LIST_OF(odd),
                               .step_count = 1,
                               .is_listed = true,
                               .steps = {steps, 1, 0},
                               .values = LIST_OF(values)};
    assert_described(&named, false, "valid: 1 step\nstep 0: a\"\\??[2Jβ𝔽?????? = 7\n");
    assert_described(&named, true,
                     "{\"valid\": true, \"steps\": 1,\n \"chain\": {},\n \"public\": [{\"a\\\"\\\\"
                     "\\u000a\\u001b[2J\\u03b2\\ud835\\udd3d\\u202e\\u202c\": [\"7\"]}]}\n");
    assert_expects_itself(&named);
}

TEST(long_runs_and_vectors_are_cut_in_text_but_not_in_json) {
    enum { STEPS = 50000, LONG = 1000, BITS = 64 };
    statement_part counting[] = {{"", (statement_public[]){{"n", 1}}, 1}};
    SCRATCH(scratch);
    statement_step *many = arena_alloc(&scratch, STEPS, sizeof *many, true);
    origami_value *numbers = arena_alloc(&scratch, STEPS, sizeof *numbers, true);
    for (size_t i = 0; i < STEPS; i++) {
        many[i].first_value = i;
        numbers[i] = origami_value_from_u64(i);
    }
    origami_value bits[BITS + 1] = {{{1}}, [BITS - 1] = {{1}}};
    statement_chain long_chains[] = {{"long", numbers, numbers + 1, LONG},
                                     {"digest", bits, bits + 1, BITS}};
    origami_statement run = {.parts = LIST_OF(counting),
                             .step_count = STEPS,
                             .is_listed = true,
                             .steps = {many, STEPS, 0},
                             .values = {numbers, STEPS, 0},
                             .chains = LIST_OF(long_chains)};
    origami_buffer text;
    assert_ok(origami_statement_describe(&run, false, &text, &error));
    const char *shown = (char *)text.data;
    assert_in_range(text.size, 1, 1200);
    assert_non_null(strstr(shown, "81, ... 918 more]\n"));
    assert_non_null(strstr(shown, "start = 0x8000000000000001 (64 bits, the first highest)\n"));
    assert_non_null(strstr(shown, "step 5: n = 5\n... steps 6 to 49997\nstep 49998: n = 49998\n"));
    assert_non_null(strstr(shown, "--json has all"));
    origami_buffer_free(&text);
    assert_expects_itself(&run);
}

TEST(an_expectation_gives_any_part_in_any_spelling) {
    assert_ok(expect("{}"));
    assert_ok(expect("\xef\xbb\xbf{\r\n\t\"steps\": 2.0, \"valid\": true}\r\n"));
    assert_ok(expect("{\"chain\": {\"balance\": {\"end\": [\"0x3d1\"]}}, \"steps\": \"2\"}"));
    assert_ok(expect("{\"public\": [{}, {\"code\": [" LARGEST "]}]}"));
    assert_ok(expect("{\"public\": [{\"pair\": [7, \"0\"]}, {\"code\": [-1]}]}"));
    assert_ok(origami_statement_expect(&two_steps, "\xff\xfe{\0}\0", 6, "e", &error));
}

TEST(a_difference_is_false_and_names_its_place_and_both_values) {
    static const char *const cases[][2] = {
        {"{\"steps\": 3}", "e.json: steps: expected 3, but the proof shows 2"},
        {"{\"valid\": false}", "valid: expected false"},
        {"{\"chain\": {\"balance\": {\"start\": [977]}}}",
         "e.json: chain.balance.start[0]: expected 977, but the proof shows 0"},
        {"{\"public\": [{\"pair\": [7]}, {}]}",
         "public[0].pair: expected 1 value, but the proof shows 2"},
        {"{\"public\": [{\"pair\": [7, 0, 0]}, {}]}", "expected 3 values"},
        {"{\"public\": [{\"pair\": [7, 18446744073709551616]}, {}]}", "public[0].pair[1]"},
        {"{\"public\": [{}]}", "public: expected 1 step, but the proof shows 2"},
        {"{\"public\": [{}, {}, {\"code\": [1]}]}", "expected 3 steps"},
        {"{\"public\": [{\"code\": []}, {}]}", "a step of \"add\", which has none"},
        {"{\"circuits\": [\"add\", \"add\"]}",
         "circuits[1]: expected \"add\", but the proof shows \"halt\""},
        {"{\"circuits\": [\"add\", \"halt\", \"add\"]}", "expected 3 steps"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_fails(expect(cases[i][0]), ORIGAMI_FALSE, cases[i][1]);
    }
}

TEST(a_faulty_expectation_is_invalid_even_after_a_difference) {
    static const char *const cases[][2] = {
        {"", "e.json: the file is empty"},
        {"{\n\"steps\": 2,}", "e.json:2: this is not valid JSON"},
        {"{} {}", "not valid JSON"},
        {"{\"steps\": \"2\\", "not valid JSON"},
        {"[]", "e.json: this must be an object"},
        {"{\"steps\": 3, \"steps\": 2}", "duplicate object key"},
        {"{\"steps\": 3, \"chains\": {}}", "e.json: chains: unknown key"},
        {"{\"chain\": {\"state\": {}}}", "no chain of this name, only \"balance\""},
        {"{\"chain\": {\"balance\": {\"stop\": [1]}}}", "chain.balance.stop: unknown key"},
        {"{\"public\": [{\"Result\": [21]}]}", "no public of this name, only \"pair\""},
        {"{\"public\": [{\"result\": 21}, {}]}", "public[0].result: this must be a list"},
        {"{\"public\": [{\"result\": [null]}, {}]}", "must be a number"},
        {"{\"public\": [{\"result\": [21.0000000000000000001]}, {}]}", "not a whole number"},
        {"{\"public\": [{}, {\"code\": [2.1888242871839275e+76]}]}", "has an exponent"},
        {"{\"chain\": {\"balance\": {\"start\": [\"" MODULUS "\"]}}}", "the field's modulus"},
        {"{\"valid\": \"true\"}", "must be true or false"},
        {"{\"circuits\": [null, null]}", "a circuit's name"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_fails(expect(cases[i][0]), ORIGAMI_INVALID, cases[i][1]);
    }
    static char deep[100000];
    memset(deep, '[', sizeof deep - 1);
    assert_fails(expect(deep), ORIGAMI_INVALID, "depth");
}

static origami_statement digest_only(void) {
    origami_statement hidden = two_steps;
    assert_ok(listing_digest_of(&two_steps, &hidden.digest, &error));
    hidden.has_digest = true;
    hidden.is_listed = false;
    hidden.steps.count = hidden.values.count = 0;
    return hidden;
}

static origami_status expect_of(const origami_statement *statement, const char *json) {
    return origami_statement_expect(statement, json, strlen(json), "e.json", &error);
}

TEST(a_digest_stands_in_place_of_the_list) {
    origami_statement hidden = digest_only();
    char digits[ORIGAMI_VALUE_DIGITS], wanted[256];
    size_t count;
    origami_value_format(origami_statement_digest(&hidden), digits);
    snprintf(wanted, sizeof wanted,
             "valid: 2 steps\nchain balance\n  start = 0\n  end   = 977\ndigest = %s\n", digits);
    assert_described(&hidden, false, wanted);
    snprintf(wanted, sizeof wanted,
             "{\"valid\": true, \"steps\": 2,\n"
             " \"chain\": {\"balance\": {\"start\": [\"0\"], \"end\": [\"977\"]}},\n \"digest\": "
             "\"%s\"}\n",
             digits);
    assert_described(&hidden, true, wanted);
    assert_null(origami_statement_part(&hidden, 0));
    assert_null(origami_statement_public(&hidden, 0, "result", &count));

    assert_ok(expect_of(&hidden, wanted));
    assert_ok(expect(wanted));
    assert_fails(expect_of(&hidden, "{\"digest\": 5}"), ORIGAMI_FALSE, "digest: expected 5");
    assert_fails(expect("{\"digest\": 5}"), ORIGAMI_FALSE, "digest: expected 5");
}

#define ADD "{\"result\": [21], \"pair\": [7, 0]}"
#define HALT "{\"code\": [-1]}"
#define ADD_HALT "\"circuits\": [\"add\", \"halt\"]"

TEST(only_a_whole_list_is_checked_against_a_digest) {
    static const char *const different[][2] = {
        {"{" ADD_HALT ", \"public\": [" ADD ", {\"code\": [1]}]}", "public: the digest of this"},
        {"{\"circuits\": [\"halt\", \"add\"], \"public\": [" HALT ", " ADD "]}", "the digest"},
        {"{\"circuits\": [\"add\"], \"public\": [" ADD "], \"steps\": 1}", "steps: expected 1"},
        {"{\"circuits\": [\"add\", \"halt\", \"halt\"], \"public\": [" ADD ", " HALT ", " HALT "]}",
         "expected 3 steps"},
    };
    static const char *const faulty[][2] = {
        {"{\"public\": [" ADD ", " HALT "]}", "circuits: this is missing; the proof shows only"},
        {"{" ADD_HALT "}", "public[0].pair: this must be a list of 2 values"},
        {"{" ADD_HALT ", \"public\": [" ADD ", {}]}", "public[1].code: this must be a list of 1"},
        {"{" ADD_HALT ", \"public\": [" ADD ", {\"code\": [-1, 0]}]}", "a list of 1 value"},
        {"{" ADD_HALT ", \"public\": [" ADD ", " ADD "]}", "no public of this name, only \"code\""},
        {"{" ADD_HALT ", \"public\": [" ADD ", 1]}", "must be an object"},
        {"{" ADD_HALT ", \"public\": [" ADD "], \"steps\": 1}", "public: this lists only 1"},
        {"{\"circuits\": [\"add\"], \"public\": [" ADD "]}", "lists only 1 of the steps"},
        {"{\"circuits\": [\"add\", \"sub\"], \"public\": [" ADD ", {}]}", "circuits[1]: this must"},
        {"{\"circuits\": 2}", "must be a list"},
    };
    origami_statement hidden = digest_only();
    assert_ok(expect_of(&hidden, "{" ADD_HALT ", \"public\": [" ADD ", " HALT "]}"));
    for (size_t i = 0; i < COUNT_OF(different); i++) {
        assert_fails(expect_of(&hidden, different[i][0]), ORIGAMI_FALSE, different[i][1]);
    }
    for (size_t i = 0; i < COUNT_OF(faulty); i++) {
        assert_fails(expect_of(&hidden, faulty[i][0]), ORIGAMI_INVALID, faulty[i][1]);
    }
}

TEST(steps_that_show_nothing_need_no_list) {
    statement_part bare[] = {{"", NULL, 0}};
    origami_statement run = {
        .parts = LIST_OF(bare), .step_count = 2, .is_listed = true, .has_digest = true};
    assert_described(&run, true,
                     "{\"valid\": true, \"steps\": 2,\n \"chain\": {},\n \"public\": [{}, {}]}\n");
    assert_expects_itself(&run);
    assert_fails(expect_of(&run, "{\"public\": [{}]}"), ORIGAMI_FALSE, "expected 1 step");
    run.step_count = UINT64_C(1) << 40;
    assert_described(&run, false, "valid: 1099511627776 steps\n");
    assert_described(
        &run, true,
        "{\"valid\": true, \"steps\": 1099511627776,\n \"chain\": {},\n \"digest\": \"0\"}\n");
    assert_expects_itself(&run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_found_by_step_and_name),
        cmocka_unit_test(it_is_described_as_text_and_as_json),
        cmocka_unit_test(names_stay_text),
        cmocka_unit_test(long_runs_and_vectors_are_cut_in_text_but_not_in_json),
        cmocka_unit_test(an_expectation_gives_any_part_in_any_spelling),
        cmocka_unit_test(a_difference_is_false_and_names_its_place_and_both_values),
        cmocka_unit_test(a_faulty_expectation_is_invalid_even_after_a_difference),
        cmocka_unit_test(a_digest_stands_in_place_of_the_list),
        cmocka_unit_test(only_a_whole_list_is_checked_against_a_digest),
        cmocka_unit_test(steps_that_show_nothing_need_no_list),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
