#include "field/samples.h"

#include <gmp.h>
#include <string.h>

#define MODULUS_BUT_ONE_DIGIT                                                                      \
    "2188824287183927522224640574525727508854836440041603434369820418657580849561"

static origami_status parse(const char *text, fr *out) {
    return fr_parse(text, strlen(text), out, &error);
}

static void assert_parses(const char *text, fr wanted) {
    fr got = FR_ZERO;
    assert_ok(parse(text, &got));
    assert_fr_equal(got, wanted);
}

TEST(text_matches_gmp) {
    uint64_t seed = 0;
    for (size_t i = 0; i < 3000; i++) {
        u256 number = sample_limbs(&seed, &FR_MODULUS);
        fr value = fr_of_limbs(mont_from_integer(number, &FR_MODULUS));
        mpz_t x;
        mpz_init(x);
        mpz_import(x, 4, -1, 8, 0, 0, number.limb);
        char decimal[100], hex[100];
        gmp_snprintf(decimal, sizeof decimal, "%Zd", x);
        gmp_snprintf(hex, sizeof hex, i % 2 ? "-0x%Zx" : "-0X%080ZX", x);
        mpz_clear(x);
        assert_parses(decimal, value);
        assert_parses(hex, fr_neg(value));
        fr_text plain = fr_decimal(value), with_sign = fr_signed_decimal(value);
        assert_string_equal(plain.text, decimal);
        assert_parses(with_sign.text, value);
    }
}

TEST(signs_and_zeros) {
    assert_parses("+7", fr_from_u64(7));
    assert_parses("-0", FR_ZERO);
    assert_parses("010", fr_from_u64(10));
    assert_parses(MODULUS_BUT_ONE_DIGIT "6", fr_neg(FR_ONE));
    assert_parses("-000000" MODULUS_BUT_ONE_DIGIT "6", FR_ONE);
    fr_text minus_five = fr_signed_decimal(fr_neg(fr_from_u64(5))),
            zero = fr_signed_decimal(FR_ZERO);
    assert_string_equal(minus_five.text, "-5");
    assert_string_equal(zero.text, "0");
}

TEST(large_numbers_are_refused) {
    const char *const texts[] = {
        MODULUS_BUT_ONE_DIGIT "7", "-" MODULUS_BUT_ONE_DIGIT "7", MODULUS_BUT_ONE_DIGIT "000",
        "0x10000000000000000000000000000000000000000000000000000000000000001"};
    fr value;
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_fails(parse(texts[i], &value), ORIGAMI_INVALID, "modulus");
    }
}

TEST(other_text_is_refused) {
    const char *const texts[] = {"", "-", "0x", "-0x", "--1", " 1", "1.0", "1e3", "0xg", "0x-1"};
    fr value;
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_fails(parse(texts[i], &value), ORIGAMI_INVALID, "not a number");
    }
    for (size_t at = 2; at < 21; at++) {
        for (int byte = 0; byte < 256; byte++) {
            char text[] = "909090909090909090909";
            text[at] = (char)byte;
            assert_int_equal(fr_parse(text, 21, &value, NULL) == ORIGAMI_OK,
                             byte >= '0' && byte <= '9');
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_matches_gmp),
        cmocka_unit_test(signs_and_zeros),
        cmocka_unit_test(large_numbers_are_refused),
        cmocka_unit_test(other_text_is_refused),
    };
    return run_on_backends(tests);
}
