// The statements of the .ori language.
#include <string.h>

#include "circuit/circuit.h"
#include "support/test.h"

static origami_circuit *parse(const char *text) {
    origami_circuit *circuit;
    assert_ok(origami_circuit_parse(text, strlen(text), "c.ori", NULL, &circuit, &error));
    return circuit;
}

TEST(the_papers_table_parses) {
    origami_circuit *c = parse("# Table 1 of the paper: (1 + 1 + 5) * 3 = 21\n"
                               "rows 4\n"
                               "fixed add = [1, 1, 0, 0]\n"
                               "witness x, y\n"
                               "gate step on 0..2: x[1] = add * (x + y) + (1 - add) * x * y\n"
                               "public result = x@last\n");
    assert_int_equal(c->parts.items[0].columns.count, 3);
    assert_int_equal(c->parts.items[0].publics.items[0].cells[0].row, 3);
    origami_circuit_free(c);
}

TEST(a_running_total_parses) {
    origami_circuit *c = parse("rows 256\n"
                               "fixed byte = row\n"
                               "witness a, sorted, total\n"
                               "lookup small: a in byte\n"
                               "gate sum on 0..last-1: total[1] = total + a\n"
                               "gate pad on last: a = 0\n"
                               "chain balance: total@0 -> total@last\n"
                               "\n"
                               "challenge beta\n"
                               "witness z = 1 then z * (a + beta) / (sorted + beta)\n"
                               "gate start on 0: z = 1\n"
                               "gate product: z[1] * (sorted + beta) = z * (a + beta)\n");
    assert_int_equal(c->parts.items[0].gates.count, 4);
    assert_int_equal(c->parts.items[0].rounds, 2);
    origami_circuit_free(c);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_table_parses),
        cmocka_unit_test(a_running_total_parses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
