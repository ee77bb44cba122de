// The builder takes any bytes as a name, and an explanation shows them as text.
#include <string.h>

#include "support/test.h"

static void assert_explained(const char *name, bool latex, const char *words) {
    origami_builder *b;
    origami_circuit *circuit;
    origami_buffer text;
    assert_ok(origami_builder_new(&b, &error));
    origami_builder_part(b, name, 1, ORIGAMI_NONE);
    origami_expr x = origami_expr_column(b, origami_builder_witness(b, name), 0);
    origami_expr y = origami_expr_challenge(b, origami_builder_challenge(b, name, false));
    origami_builder_gate(b, name, NULL, 0, x, y);
    assert_ok(origami_builder_finish(b, NULL, &circuit, &error));
    assert_ok(origami_circuit_explain(circuit, NULL, latex, &text, &error));
    assert_non_null(strstr((const char *)text.data, words));
    assert_null(strstr((const char *)text.data, name));
    origami_buffer_free(&text);
    origami_circuit_free(circuit);
    origami_builder_free(b);
}

TEST(a_terminal_gets_no_control_characters) {
    assert_explained("a\x1b[2J\n\xff", false, "f = \"a?[2J??\" - \"a?[2J??\"\n");
}

TEST(latex_gets_no_commands) {
    assert_explained("}\\x$%^\n\xc3\xa9", true,
                     "\\texttt{\\symbol{125}\\symbol{92}x\\symbol{36}\\symbol{37}\\symbol{94}"
                     "(U+000A)(U+00E9)}");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_terminal_gets_no_control_characters),
        cmocka_unit_test(latex_gets_no_commands),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
