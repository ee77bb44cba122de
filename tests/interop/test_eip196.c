// Addition and multiplication in G1, on the vectors for Ethereum's precompiles.
#include <jansson.h>
#include <sodium.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/points.h"

enum { WORD = 32, POINT = 2 * WORD, COPIES = 64 };

// As the precompiles read it: cut to length, or filled up with zeros.
typedef struct {
    uint8_t bytes[2 * POINT];
} call_data;

static call_data field_of(const json_t *vector, const char *name) {
    const char *hex = json_string_value(json_object_get(vector, name));
    call_data data = {0};
    size_t digits = min_size(strlen(hex), 2 * sizeof data.bytes);
    assert_int_equal(sodium_hex2bin(data.bytes, sizeof data.bytes, hex, digits, NULL, NULL, NULL),
                     0);
    return data;
}

static void reverse_word(uint8_t *little, const uint8_t *big) {
    for (size_t i = 0; i < WORD; i++) {
        little[i] = big[WORD - 1 - i];
    }
}

static g1_affine point_at(const uint8_t *bytes) {
    uint8_t x[WORD], y[WORD];
    reverse_word(x, bytes);
    reverse_word(y, bytes + WORD);
    g1_affine p = {0};
    assert_true(fq_decode(x, &p.x) && fq_decode(y, &p.y) && g1_affine_is_valid(&p));
    return p;
}

static void check_addition(const uint8_t *input, const g1_affine *wanted) {
    g1_affine a[COPIES], b[COPIES];
    for (size_t i = 0; i < COPIES; i++) {
        a[i] = point_at(input);
        b[i] = point_at(input + POINT);
    }
    g1 sum = g1_from_affine(a);
    g1_add_affine(&sum, &sum, b);
    assert_true(is_affine_form(wanted, sum));
    assert_ok(g1_add_many(a, a, b, COPIES, &error));
    assert_memory_equal(a, wanted, sizeof *wanted);
}

static void check_multiplication(const uint8_t *input, const g1_affine *wanted) {
    uint8_t wide[2 * WORD] = {0};
    reverse_word(wide, input + POINT);
    g1_affine points[COPIES];
    fr scalars[COPIES];
    for (size_t i = 0; i < COPIES; i++) {
        points[i] = point_at(input);
        scalars[i] = fr_from_wide(wide);
    }
    assert_true(is_affine_form(wanted, times(points, scalars[0])));
    g1 sum;
    assert_ok(msm(points, scalars, COPIES, &sum, &error));
    assert_true(same_point(sum, times(wanted, fr_from_u64(COPIES))));
    assert_ok(g1_mul_many(points, points, scalars, COPIES, &error));
    assert_memory_equal(points, wanted, sizeof *wanted);
}

static void check_file(const char *path, void (*check)(const uint8_t *, const g1_affine *)) {
    const char *folder = getenv("ORIGAMI_TEST_DATA");
    if (!folder) {
        skip();
        return;
    }
    assert_int_equal(chdir(folder), 0);
    json_t *vectors = json_load_file(path, 0, NULL);
    assert_true(json_array_size(vectors) > 0);
    for (size_t i = 0; i < json_array_size(vectors); i++) {
        const json_t *vector = json_array_get(vectors, i);
        call_data input = field_of(vector, "Input"), output = field_of(vector, "Expected");
        g1_affine wanted = point_at(output.bytes);
        check(input.bytes, &wanted);
    }
    json_decref(vectors);
}

TEST(additions) {
    check_file("eip196/bn256Add.json", check_addition);
}

TEST(multiplications) {
    check_file("eip196/bn256ScalarMul.json", check_multiplication);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(additions),
        cmocka_unit_test(multiplications),
    };
    return run_on_backends(tests);
}
