#include "support/points.h"

#include "curve/glv.h"
#include "support/numbers.h"

#include <stdlib.h>

// The curve's parameter.
static const uint64_t U = 4965661367192848881;

// 36u^3 + 18u^2 + 6u + 1.
static fr lambda(void) {
    fr sum = FR_ZERO;
    const uint64_t coefficients[] = {36, 18, 6, 1};
    for (size_t i = 0; i < COUNT_OF(coefficients); i++) {
        sum = fr_add(fr_mul(sum, fr_from_u64(U)), fr_from_u64(coefficients[i]));
    }
    return sum;
}

static g1 double_and_add(const g1_affine *point, fr scalar) {
    uint8_t bytes[FR_BYTES];
    fr_encode(scalar, bytes);
    g1 sum = {0};
    for (int bit = 8 * FR_BYTES - 1; bit >= 0; bit--) {
        g1_double(&sum, &sum);
        if (bytes[bit / 8] >> bit % 8 & 1) {
            g1_add_affine(&sum, &sum, point);
        }
    }
    return sum;
}

TEST(constants_follow_from_their_formulas) {
    assert_true(fq_equal(G1_GENERATOR.x, fq_from_u64(1)));
    assert_true(fq_equal(G1_GENERATOR.y, fq_from_u64(2)));
    assert_true(fq_equal(g1_y_squared(FQ_ZERO), fq_from_u64(3)));
    assert_true(is_affine_form(&(g1_affine){GLV_BETA, G1_GENERATOR.y},
                               double_and_add(&G1_GENERATOR, lambda())));
}

TEST(addition_handles_every_case) {
    for (uint64_t i = 0; i < 7; i++) {
        for (uint64_t j = 0; j < 7; j++) {
            fr a = fr_sub(fr_from_u64(i), fr_from_u64(3)),
               b = fr_sub(fr_from_u64(j), fr_from_u64(3));
            g1 p = double_and_add(&G1_GENERATOR, a), q = times(&G1_GENERATOR, b), sum = p;
            g1 wanted = double_and_add(&G1_GENERATOR, fr_add(a, b));
            assert_int_equal(g1_equal(&p, &q), i == j);
            g1_add(&sum, &sum, &q);
            assert_true(same_point(sum, wanted));
            assert_int_equal(g1_is_infinity(&sum), i + j == 6);
            g1_affine affine = g1_to_affine(&q);
            g1_add_affine(&sum, &p, &affine);
            assert_true(same_point(sum, wanted));
            g1_neg(&q, &q);
            g1_add(&sum, &q, &sum);
            assert_true(same_point(sum, p));
        }
    }
}

// Random ones, then those around each power of two, with both signs.
enum { RANDOM_SCALARS = 2000, HARD_SCALARS = RANDOM_SCALARS + 6 * 255 };

static fr hard_scalar(size_t i, rng *source) {
    if (i < RANDOM_SCALARS) {
        return fr_random(source);
    }
    i -= RANDOM_SCALARS;
    fr near = fr_sub(fr_add(fr_pow(fr_from_u64(2), i / 6), fr_from_u64(i % 3)), FR_ONE);
    return i % 2 ? fr_neg(near) : near;
}

static fr value_of(const glv_scalar *k) {
    fr halves[2] = {0};
    for (size_t at = k->length; at-- > 0;) {
        for (int half = 0; half < 2; half++) {
            int8_t digit = k->digit[at][half];
            assert_true(digit == 0 || (digit % 2 != 0 && abs(digit) / 2 < k->multiples));
            fr size = fr_from_u64((uint64_t)abs(digit)),
               doubled = fr_add(halves[half], halves[half]);
            halves[half] = digit < 0 ? fr_sub(doubled, size) : fr_add(doubled, size);
        }
    }
    return fr_add(halves[0], fr_mul(halves[1], lambda()));
}

TEST(recoding_keeps_the_scalar) {
    rng source = {0};
    for (size_t i = 0; i < HARD_SCALARS; i++) {
        fr scalar = hard_scalar(i, &source);
        glv_scalar k;
        glv_recode(&k, scalar);
        assert_true(k.length <= GLV_DIGITS && k.multiples <= GLV_MULTIPLES);
        assert_true(fr_equal(value_of(&k), scalar));
    }
}

TEST(multiplication_agrees_with_double_and_add) {
    SCRATCH(scratch);
    rng source = {0};
    g1_affine point;
    g1_hash_many("test", 0, &point, 1);
    const g1_table *table = NULL;
    assert_ok(g1_table_new(&point, &scratch, &table, &error));
    for (size_t i = RANDOM_SCALARS - 50; i < HARD_SCALARS; i++) {
        fr scalar = hard_scalar(i, &source);
        g1 wanted = double_and_add(&point, scalar), sum = g1_from_affine(&point);
        assert_true(same_point(times(&point, scalar), wanted));
        g1_table_add(table, fr_sub(scalar, FR_ONE), &sum);
        assert_true(same_point(sum, wanted));
    }
    assert_true(same_point(times(&(g1_affine){0}, fr_random(&source)), (g1){0}));
}

TEST(many_points_become_affine_around_infinity) {
    g1 points[9];
    g1_affine affine[COUNT_OF(points)];
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        points[i] = times(&G1_GENERATOR, fr_from_u64(i % 4 * i));
    }
    g1_to_affine_many(affine, points, COUNT_OF(points));
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        assert_true(g1_affine_is_valid(&affine[i]));
        assert_true(same_point(g1_from_affine(&affine[i]), points[i]));
    }
}

TEST(invalid_coordinates_are_noticed) {
    const fq x = G1_GENERATOR.x, y = G1_GENERATOR.y, q = fq_of_limbs(FQ_MODULUS.p);
    const g1_affine bad[] = {
        {x, x},
        {x, FQ_ZERO},
        {FQ_ZERO, y},
        {q, FQ_ZERO},
        {fq_of_limbs(u256_add(fq_limbs(x), FQ_MODULUS.p)), y},
        {x, fq_of_limbs(u256_add(fq_limbs(y), FQ_MODULUS.p))},
    };
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_false(g1_affine_is_valid(&bad[i]));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(constants_follow_from_their_formulas),
        cmocka_unit_test(addition_handles_every_case),
        cmocka_unit_test(recoding_keeps_the_scalar),
        cmocka_unit_test(multiplication_agrees_with_double_and_add),
        cmocka_unit_test(many_points_become_affine_around_infinity),
        cmocka_unit_test(invalid_coordinates_are_noticed),
    };
    return run_on_backends(tests);
}
