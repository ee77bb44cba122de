// Vectors against one element at a time.
#include "base/parallel.h"
#include "field/samples.h"
#include "field/vector.h"

#include <fenv.h>
#include <string.h>

// Around the lanes, the batches of inverses and products, and the threads' ranges.
static const size_t LENGTHS[] = {0,    1,    2,    3,    4,    5,    6,    7,    8,
                                 9,    10,   15,   16,   17,   127,  128,  129,  1023,
                                 1024, 1025, 2047, 2048, 2049, 8191, 8192, 8193, 12289};

typedef struct {
    size_t count;
    fr *a, *b, *out;
    fr scalar;
    arena *memory;
} operands;

// Also checks that nothing is written past the end of `out`.
static void for_each_length(void (*check)(operands v)) {
    uint64_t seed = 0;
    for (size_t i = 0; i < COUNT_OF(LENGTHS); i++) {
        SCRATCH(memory);
        operands v = {.count = LENGTHS[i], .scalar = sample(&seed), .memory = &memory};
        v.a = samples(&memory, &seed, v.count);
        v.b = samples(&memory, &seed, v.count);
        v.out = samples(&memory, &seed, v.count + 1);
        fr beyond = v.out[v.count];
        parallel_use(1 + i % 3);
        check(v);
        assert_fr_equal(v.out[v.count], beyond);
    }
}

#define assert_each(v, wanted)                                                                     \
    for (size_t i = 0; i < (v).count; i++) {                                                       \
        assert_fr_equal((v).out[i], wanted);                                                       \
    }

static void check_arithmetic(operands v) {
    vec_fill(v.out, v.scalar, v.count);
    assert_each(v, v.scalar);
    vec_add(v.out, v.a, v.b, v.count);
    assert_each(v, fr_add(v.a[i], v.b[i]));
    vec_sub(v.out, v.out, v.b, v.count);
    assert_each(v, v.a[i]);
    vec_mul(v.out, v.out, v.b, v.count);
    assert_each(v, fr_mul(v.a[i], v.b[i]));
    vec_shift(v.out, v.a, v.scalar, v.count);
    assert_each(v, fr_add(v.a[i], v.scalar));
    vec_scale(v.out, v.a, v.scalar, v.count);
    assert_each(v, fr_mul(v.a[i], v.scalar));
    vec_add_scaled(v.out, v.out, v.scalar, v.b, v.count);
    assert_each(v, fr_mul(fr_add(v.a[i], v.b[i]), v.scalar));
    vec_powers(v.out, largest(), v.scalar, v.count);
    assert_each(v, i == 0 ? largest() : fr_mul(v.out[i - 1], v.scalar));
}

TEST(arithmetic) {
    for_each_length(check_arithmetic);
}

static void check_inverses(operands v) {
    vec_inverse(v.out, v.a, v.count);
    assert_each(v, fr_inverse(v.a[i]));
    vec_inverse(v.out, v.out, v.count);
    assert_each(v, v.a[i]);
    vec_fill(v.out, FR_ZERO, v.count);
    vec_inverse(v.out, v.out, v.count);
    assert_each(v, FR_ZERO);
}

TEST(inverses) {
    for_each_length(check_inverses);
}

static void check_totals(operands v) {
    fr dot = FR_ZERO, sum = FR_ZERO;
    for (size_t i = 0; i < v.count; i++) {
        dot = fr_add(dot, fr_mul(v.a[i], v.b[i]));
        sum = fr_add(sum, v.a[i]);
    }
    assert_fr_equal(vec_dot(v.a, v.b, v.count), dot);
    assert_fr_equal(vec_sum(v.a, v.count), sum);
    vec_fill(v.out, largest(), v.count);
    assert_fr_equal(vec_dot(v.out, v.out, v.count),
                    fr_mul(fr_square(largest()), fr_from_u64(v.count)));
}

TEST(totals) {
    for_each_length(check_totals);
}

static void check_random(operands v) {
    rng source = {.key = {7}, .stream = 3, .block = 5}, twin = source;
    vec_random(v.out, &source, v.count);
    assert_each(v, fr_random(&twin));
    assert_int_equal(source.block, twin.block);
}

TEST(random_values_are_those_drawn_singly) {
    for_each_length(check_random);
}

static void check_numbers(operands v) {
    uint64_t *numbers = test_array(v.memory, v.count, sizeof *numbers);
    for (unsigned shift = 0; shift < 64; shift += shift < 13 ? 1 : 25) {
        for (size_t i = 0; i < v.count; i++) {
            numbers[i] = v.a[i].limb[0] >> shift;
        }
        vec_from_u64(v.out, numbers, v.count);
        assert_each(v, fr_from_u64(numbers[i]));
        vec_encode((uint8_t *)v.out, v.out, v.count);
        assert_each(v, (fr){{numbers[i]}});
        assert_int_equal(vec_decode(v.out, (uint8_t *)v.out, v.count), v.count);
        assert_each(v, fr_from_u64(numbers[i]));
    }
}

TEST(short_numbers) {
    for_each_length(check_numbers);
}

static void check_bytes(operands v) {
    uint8_t *bytes = (uint8_t *)test_array(v.memory, 1 + v.count * FR_BYTES, 1) + 1;
    vec_encode(bytes, v.a, v.count);
    for (size_t i = 0; i < v.count; i++) {
        uint8_t wanted[FR_BYTES];
        fr_encode(v.a[i], wanted);
        assert_memory_equal(bytes + i * FR_BYTES, wanted, FR_BYTES);
    }
    assert_int_equal(vec_decode(v.out, bytes, v.count), v.count);
    assert_each(v, v.a[i]);
    while (v.count > 0) {
        size_t whole = v.count;
        v.count = v.count * 2 / 3;
        u256 bad = v.count % 2 ? ones(256) : FR_MODULUS.p;
        memcpy(bytes + (whole - 1) * FR_BYTES, &bad, FR_BYTES);
        memcpy(bytes + v.count * FR_BYTES, &bad, FR_BYTES);
        assert_int_equal(vec_decode(v.out, bytes, whole), v.count);
        assert_each(v, v.a[i]);
    }
}

TEST(bytes_and_the_first_bad_value) {
    for_each_length(check_bytes);
}

TEST(reading_names_the_offset) {
    SCRATCH_WRITER(out);
    fr values[3] = {FR_ONE, largest()}, back[3];
    vec_write(&out, values, 2);
    write_bytes(&out, &FR_MODULUS.p, FR_BYTES);
    reader in = reader_of(out.data, out.size, "file"), again = in;
    assert_ok(vec_read(&in, back, 2, &error));
    assert_memory_equal(back, values, 2 * sizeof(fr));
    assert_fails(vec_read(&in, back, 2, &error), ORIGAMI_INVALID, "file: offset 64");
    assert_fails(vec_read(&again, back, 3, &error), ORIGAMI_INVALID, "offset 64: a value reaches");
}

TEST(the_callers_rounding_mode_and_flags_stay_as_they_were) {
    volatile double one = 1, tiny = 0x1p-60;
    assert_int_equal(fesetround(FE_UPWARD), 0);
    feclearexcept(FE_ALL_EXCEPT);
    for_each_length(check_arithmetic);
    int flags = fetestexcept(FE_ALL_EXCEPT);
    volatile double sum = one + tiny;
    fesetround(FE_TONEAREST);
    assert_int_equal(flags, 0);
    assert_true(sum > 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arithmetic),
        cmocka_unit_test(the_callers_rounding_mode_and_flags_stay_as_they_were),
        cmocka_unit_test(inverses),
        cmocka_unit_test(totals),
        cmocka_unit_test(random_values_are_those_drawn_singly),
        cmocka_unit_test(short_numbers),
        cmocka_unit_test(bytes_and_the_first_bad_value),
        cmocka_unit_test(reading_names_the_offset),
    };
    return run_on_backends(tests);
}
