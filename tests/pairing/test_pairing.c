// The tower, G2 and the pairing, against the laws that define them.
#include "pairing/pairing.h"
#include "support/ceremony.h"
#include "support/numbers.h"
#include "support/test.h"

static fq2 random_fq2(rng *source) {
    uint8_t bytes[2][64];
    rng_bytes(source, bytes, sizeof bytes);
    return (fq2){fq_from_wide(bytes[0]), fq_from_wide(bytes[1])};
}

static fq12 random_fq12(rng *source) {
    return (fq12){{random_fq2(source), random_fq2(source), random_fq2(source)},
                  {random_fq2(source), random_fq2(source), random_fq2(source)}};
}

static fq12 wide_power(fq12 a, u256 exponent) {
    fq12 power = fq12_one();
    for (size_t bit = 256; bit-- > 0;) {
        power = fq12_mul(power, power);
        power = exponent.limb[bit / 64] >> bit % 64 & 1 ? fq12_mul(power, a) : power;
    }
    return power;
}

static g1_affine in_g1(fr scalar) {
    g1 point = msm_plain(&G1_GENERATOR, &scalar, 1);
    return g1_to_affine(&point);
}

static g2_affine in_g2(fr scalar) {
    g2_affine generator = g2_generator();
    return g2_mul(&generator, scalar);
}

static fq12 pairing_of(fr a, fr b) {
    g1_affine p = in_g1(a);
    g2_affine q = in_g2(b);
    return pairing_product(&p, &q, 1);
}

static void assert_is_multiple(const g2 *p, fr scalar) {
    g2_affine wanted = in_g2(scalar);
    assert_false(fq2_is_zero(p->z));
    assert_true(fq2_equal(p->x, fq2_mul(wanted.x, p->z)));
    assert_true(fq2_equal(p->y, fq2_mul(wanted.y, p->z)));
}

TEST(the_tower_is_a_field) {
    rng source = {0};
    for (int i = 0; i < 20; i++) {
        fq12 a = random_fq12(&source);
        fq12 b = random_fq12(&source);
        fq12 c = random_fq12(&source);
        assert_true(fq12_equal(fq12_mul(a, b), fq12_mul(b, a)));
        assert_true(fq12_equal(fq12_mul(fq12_mul(a, b), c), fq12_mul(a, fq12_mul(b, c))));
        assert_true(fq12_equal(fq12_square(a), fq12_mul(a, a)));
        assert_true(fq12_equal(fq12_mul(a, fq12_inverse(a)), fq12_one()));
        assert_true(fq12_equal(fq12_pow(a, i), wide_power(a, (u256){{i}})));
    }
    fq12 w = {.c1.c0 = fq2_one()};
    assert_true(fq12_equal(fq12_pow(w, 6), (fq12){.c0.c0 = {fq_from_u64(9), FQ_ONE}}));
}

TEST(frobenius_is_the_power_q) {
    rng source = {0};
    fq12 a = random_fq12(&source);
    assert_true(fq12_equal(fq12_frobenius(a), wide_power(a, FQ_MODULUS.p)));
    fq12 image = a;
    for (int i = 0; i < 6; i++) {
        image = fq12_frobenius(image);
    }
    assert_true(fq12_equal(image, fq12_conjugate(a)));
}

TEST(addition_handles_every_case) {
    fr a = known_secret(1);
    fr b = known_secret(2);
    g2_affine p = in_g2(a);
    g2_affine q = in_g2(b);
    g2 sum = {.y = fq2_one()};
    g2_add(&sum, &p);
    g2_add(&sum, &(g2_affine){0});
    assert_is_multiple(&sum, a);
    g2_add(&sum, &p);
    assert_is_multiple(&sum, fr_add(a, a));
    g2_add(&sum, &q);
    fr total = fr_add(fr_add(a, a), b);
    assert_is_multiple(&sum, total);
    g2_affine negative = in_g2(fr_neg(total));
    g2_add(&sum, &negative);
    assert_true(fq2_is_zero(sum.z));
}

TEST(only_points_of_g2_decode) {
    g2_affine decoded;
    g2_affine good[] = {g2_generator(), in_g2(known_secret(1)), in_g2(FR_ZERO)};
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        g2_bytes bytes = g2_encode(&good[i]);
        assert_true(g2_decode(&bytes, &decoded) && g2_equal(&decoded, &good[i]));
        bytes.bytes[2][0] ^= 1;
        assert_false(g2_decode(&bytes, &decoded));
    }
    g2_affine outside = point_outside_g2();
    g2_bytes bytes = g2_encode(&outside);
    assert_true(g2_is_on_twist(&outside));
    assert_false(g2_decode(&bytes, &decoded));

    g2_affine unreduced = g2_generator();
    unreduced.x.c1 = fq_of_limbs(u256_add(fq_limbs(unreduced.x.c1), FQ_MODULUS.p));
    assert_false(g2_is_on_twist(&unreduced));
}

TEST(the_pairing_is_bilinear_and_not_trivial) {
    fr a = known_secret(1);
    fr b = known_secret(2);
    u256 product;
    fr_encode(fr_mul(a, b), (uint8_t *)&product);
    fq12 unit = pairing_of(FR_ONE, FR_ONE);
    assert_false(fq12_equal(unit, fq12_one()));
    assert_true(fq12_equal(pairing_of(a, b), wide_power(unit, product)));
    assert_true(fq12_equal(pairing_of(a, FR_ZERO), fq12_one()));
    assert_true(fq12_equal(pairing_of(FR_ZERO, b), fq12_one()));
}

TEST(a_product_is_one_just_when_the_exponents_cancel) {
    fr a = known_secret(1);
    fr b = known_secret(2);
    g1_affine p[] = {in_g1(a), in_g1(b), in_g1(fr_neg(a))};
    g2_affine q[] = {in_g2(b), in_g2(a), in_g2(fr_add(b, b))};
    assert_true(pairing_check(p, q, 0));
    assert_false(pairing_check(p, q, 1));
    assert_false(pairing_check(p, q, 2));
    assert_true(pairing_check(p, q, 3));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tower_is_a_field),
        cmocka_unit_test(frobenius_is_the_power_q),
        cmocka_unit_test(addition_handles_every_case),
        cmocka_unit_test(only_points_of_g2_decode),
        cmocka_unit_test(the_pairing_is_bilinear_and_not_trivial),
        cmocka_unit_test(a_product_is_one_just_when_the_exponents_cancel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
