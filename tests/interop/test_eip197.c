// The pairing, on the vectors for Ethereum's precompile.
#include <jansson.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "pairing/pairing.h"
#include "support/test.h"

enum { WORD_DIGITS = 2 * FQ_BYTES, PAIR_DIGITS = 6 * WORD_DIGITS, MOST_PAIRS = 10 };

// Takes one big-endian number off the text.
static fq next_word(const char **hex) {
    uint8_t big[FQ_BYTES];
    uint8_t little[FQ_BYTES];
    assert_int_equal(sodium_hex2bin(big, sizeof big, *hex, WORD_DIGITS, NULL, NULL, NULL), 0);
    for (size_t i = 0; i < FQ_BYTES; i++) {
        little[i] = big[FQ_BYTES - 1 - i];
    }
    *hex += WORD_DIGITS;
    fq word;
    assert_true(fq_decode(little, &word));
    return word;
}

static bool run_precompile(const char *hex) {
    g1_affine p[MOST_PAIRS];
    g2_affine q[MOST_PAIRS];
    size_t count = strlen(hex) / PAIR_DIGITS;
    assert_in_range(count, 0, MOST_PAIRS);
    for (size_t i = 0; i < count; i++) {
        fq *words[] = {&p[i].x, &p[i].y, &q[i].x.c1, &q[i].x.c0, &q[i].y.c1, &q[i].y.c0};
        for (size_t k = 0; k < COUNT_OF(words); k++) {
            *words[k] = next_word(&hex);
        }
        assert_true(g1_affine_is_valid(&p[i]) && g2_is_on_twist(&q[i]) && g2_is_in_subgroup(&q[i]));
    }
    return pairing_check(p, q, count);
}

TEST(every_vector_gets_its_verdict) {
    const char *folder = getenv("ORIGAMI_TEST_DATA");
    if (!folder) {
        skip();
        return;
    }
    assert_int_equal(chdir(folder), 0);
    json_t *vectors = json_load_file("eip196/bn256Pairing.json", 0, NULL);
    size_t verdicts[2] = {0};
    for (size_t i = 0; i < json_array_size(vectors); i++) {
        const json_t *vector = json_array_get(vectors, i);
        const char *expected = json_string_value(json_object_get(vector, "Expected"));
        bool holds = run_precompile(json_string_value(json_object_get(vector, "Input")));
        assert_int_equal(holds, fq_equal(next_word(&expected), FQ_ONE));
        verdicts[holds]++;
    }
    json_decref(vectors);
    assert_true(verdicts[false] > 0 && verdicts[true] > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_vector_gets_its_verdict),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
