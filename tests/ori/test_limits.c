// Large circuits cost what their expressions cost, and those past a limit are refused.
#include "support/circuits.h"

#define HEAD "rows 1024\nwitness x, y\n"

// `start`, `count` times `open`, `middle`, and `count` times `close`. It is good until the next.
static const char *repeated(const char *start, const char *open, const char *middle,
                            const char *close, size_t count) {
    static writer text;
    text.size = 0;
    write_text(&text, "%s", start);
    for (size_t i = 0; i <= 2 * count; i++) {
        write_text(&text, "%s", i < count ? open : i == count ? middle : close);
    }
    assert_ok(writer_status(&text, &error));
    return (const char *)text.data;
}

static size_t nodes_of(const char *text) {
    return part_of(text)->exprs.nodes.count;
}

TEST(the_promised_sizes_load) {
    const part *p = part_of("rows 2**24\nblind 5\nwitness a{0..4095}\n"
                            "for i in 1..100000: gate g{i} on i: a{i % 4096}**32 = a0[1] + i");
    assert_int_equal(p->gates.count, 100000);
    assert_int_equal(expr_at(&p->exprs, p->gates.items[99999].left)->degree, 32);
}

TEST(nothing_is_multiplied_out) {
    // 0 and 1, five columns, four sums and five products.
    assert_int_equal(nodes_of("rows 8\nwitness a, b, c, d, e\ngate g: (a + b + c + d + e)**20 = 0"),
                     16);
    assert_true(nodes_of(HEAD "for i in 1..300: gate g{i}: (x + y)**9 = i") < 320);
}

TEST(towers_of_definitions_stay_small) {
    assert_true(nodes_of(HEAD "let t0 = x\nfor i in 1..100000: let t{i} = t{i-1} + t{i-1}\n"
                              "witness h = t100000\ngate g: t100000[1] = h") < 200010);
    assert_true(nodes_of(HEAD "let t0 = x\nfor i in 1..100: let t{i} = t{i-1} + t{i-1}[1]") < 6000);
    SCRATCH_WRITER(text);
    write_text(&text, HEAD "let f0(a) = a\n");
    for (int i = 0; i < 200; i++) {
        write_text(&text, "let f%d(a) = f%d(a) + f%d(a)\n", i + 1, i, i);
    }
    write_text(&text, "gate g: f200(x) = y");
    assert_true(nodes_of((const char *)text.data) < 210);
}

TEST(a_long_expression_does_not_nest) {
    assert_ok(load(repeated(HEAD "gate g: y = ", "x + ", "x", " - 2 * y", 100000)));
    assert_ok(load(repeated("rows 4\nfixed c = ", "row + ", "1", "", 100000)));
}

TEST(deep_nesting_is_refused_before_the_stack_runs_out) {
    assert_ok(load(repeated(HEAD "gate g: y = ", "(x + 2 * ", "x", ")", 1000)));
    const char *shapes[][2] = {{"(", ")"},    {"-", ""},   {"", "[1]"}, {"", "**1"},
                               {"sum(", ")"}, {"x[", "]"}, {"x{", "}"}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        assert_refused(repeated(HEAD "gate g: y = ", shapes[i][0], "x", shapes[i][1], 50000),
                       "nested past the limit");
    }
    assert_refused(repeated(HEAD, "for i in 0..0: ", "let t = x", "", 50000),
                   "nested past the limit");
    assert_refused(repeated(HEAD "let t = sum(x", " for i in 0..0", ")", "", 50000),
                   "nested past the limit");
}

TEST(each_size_has_a_limit) {
    assert_refused("rows 2**27", ":1:7: 134217728 rows are past the limit of 67108864");
    assert_refused("rows 2**64", "too large");
    assert_ok(load(HEAD "gate g: x**64 = y"));
    assert_refused(HEAD "gate g: x**65 = y", ":3:6: gate 'g': its degree is past the limit of 64");
    assert_refused(HEAD "gate g: x**2**200 = y", "its degree is past the limit of 64");
    assert_refused(HEAD "fixed c = row\ngate g: c**129 = y", "with fixed columns counted");
    assert_refused("rows 2\nwitness a{0..65536}", "past the limit of 65536 columns");
    assert_refused(repeated("rows 2\nwitness ", "a", "", "", 256), "limit of 255 characters");
    assert_refused(repeated("rows 2\nwitness ", "a", "{100}", "", 253), "limit of 255 characters");
    assert_refused(repeated("let f(", "a, ", "a) = a", "", 255), "limit of 255 parameters");
    assert_refused("const c = 9**9**9", "the limit is 65536 bits");
    assert_refused("const c = 1 << 2**70", "the limit is 65536 bits");
}

TEST(a_short_text_cannot_ask_for_endless_work) {
    assert_refused(HEAD "for i in 0..2**60: let t = x", "past the limit of 16777216 passes");
    assert_refused(HEAD "for i in 0..9999: for j in 0..9999: let t = x", "passes");
    assert_refused("const a = 3**40000\nfor i in 0..2**23: const b = a % a", "unrolling the loops");
    assert_refused("rows 2**16\nfixed c = sum(row * i for i in 1..2**16)",
                   "this formula on every row");
    assert_refused("rows 2**16\nconst a = 3**40000\nfixed c = sum(row == a for i in 1..9)",
                   "this formula on every row");
    assert_refused("rows 2**18\nfixed c = 0\ngate g: sum(i * c for i in 0..2**15) = 0",
                   "the gates that read only constants");
    assert_refused(
        "rows 2**20\nblind 2**19\nwitness x\ngate g on 0: x[last] = sum(i * x for i in 0..9999)",
        "that no constraint reads a blind row");
}

static void count_warning(void *count, const char *message) {
    *(size_t *)count += message[0] != '\0';
}

TEST(warnings_come_to_an_end) {
    const char *text =
        "rows 4\nblind 1\nfor i in 1..500:\nwitness z{i} = 0 then 0\ngate g{i}: z{i}[1] = 0\nend";
    origami_options *options = options_for(variant_at(0), true);
    origami_circuit *circuit;
    size_t count = 0;
    origami_options_set_warnings(options, count_warning, &count);
    assert_ok(origami_circuit_parse(text, strlen(text), "c.ori", options, &circuit, &error));
    assert_int_equal(count, 101);
    origami_circuit_free(circuit);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_promised_sizes_load),
        cmocka_unit_test(nothing_is_multiplied_out),
        cmocka_unit_test(towers_of_definitions_stay_small),
        cmocka_unit_test(a_long_expression_does_not_nest),
        cmocka_unit_test(deep_nesting_is_refused_before_the_stack_runs_out),
        cmocka_unit_test(each_size_has_a_limit),
        cmocka_unit_test(a_short_text_cannot_ask_for_endless_work),
        cmocka_unit_test(warnings_come_to_an_end),
    };
    return run_in_empty_folder(tests);
}
