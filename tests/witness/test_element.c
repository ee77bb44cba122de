// Each operator gives the same value, whichever forms its operands have. That it is circom's value
// is for test_ways.c to show.
#include "support/test.h"
#include "witness/element.h"

enum { FORMS = 3, VALUES = 40 };

static void forms_of(fr value, element forms[FORMS]) {
    u256 integer = mont_to_integer(fr_limbs(value), &FR_MODULUS);
    forms[0] = (element){ELEMENT_MONTGOMERY, fr_limbs(value)};
    forms[1] = (element){ELEMENT_PLAIN, integer};
    element_set_integer(&forms[2], integer);
}

static fr value_number(size_t number) {
    static const unsigned POWERS[] = {0, 1, 6, 31, 32, 62, 63, 64, 200, 253};
    fr value = fr_pow(fr_from_u64(2), POWERS[number / 4]);
    value = number & 1 ? fr_sub(value, FR_ONE) : value;
    return number & 2 ? fr_neg(value) : value;
}

static void assert_forms_agree(element_operator op, fr x, fr y) {
    element a[FORMS], b[FORMS], expected;
    forms_of(x, a);
    forms_of(y, b);
    element_apply(op, &a[0], &b[0], &expected);
    for (size_t i = 0; i < FORMS * FORMS; i++) {
        element in_place = a[i / FORMS];
        element_apply(op, &in_place, &b[i % FORMS], &in_place);
        assert_true(fr_equal(element_to_fr(&in_place), element_to_fr(&expected)));
    }
}

TEST(the_form_of_an_operand_makes_no_difference) {
    for (element_operator op = 0; op < ELEMENT_OPERATORS; op++) {
        for (size_t i = 0; i < VALUES * VALUES; i++) {
            assert_forms_agree(op, value_number(i / VALUES), value_number(i % VALUES));
        }
    }
}

TEST(small_numbers_have_their_inverses) {
    for (int64_t n = -300; n < 300; n++) {
        for (const int64_t *scale = (const int64_t[]){1, INT64_MAX / 300, 0}; *scale; scale++) {
            element number = {.small = n * *scale}, inverse;
            element_apply(ELEMENT_DIVIDE, &(element){.small = 1}, &number, &inverse);
            assert_true(fr_equal(element_to_fr(&inverse), fr_inverse(element_to_fr(&number))));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_form_of_an_operand_makes_no_difference),
        cmocka_unit_test(small_numbers_have_their_inverses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
