// Both fields against GMP.
#include "field/fq.h"
#include "field/samples.h"
#include "support/numbers.h"

#include <gmp.h>
#include <string.h>

enum { ROUNDS = 3000 };
static const modulus *const FIELDS[] = {&FR_MODULUS, &FQ_MODULUS};

#define INTEGER(name)                                                                              \
    __attribute__((cleanup(clear_integer))) mpz_t name;                                            \
    mpz_init(name)

static void clear_integer(mpz_t *x) {
    mpz_clear(*x);
}

static void set_limbs(mpz_t x, u256 a) {
    mpz_import(x, 4, -1, 8, 0, 0, a.limb);
}

// `got` is `wanted` * 2^exponent, fully reduced.
static void assert_residue(u256 got, mpz_t wanted, long exponent, const modulus *m) {
    INTEGER(p);
    INTEGER(x);
    INTEGER(y);
    set_limbs(p, m->p);
    mpz_set_ui(x, 2);
    mpz_set_si(y, exponent);
    mpz_powm(x, x, y, p);
    mpz_mul(x, x, wanted);
    mpz_mod(x, x, p);
    set_limbs(y, got);
    assert_int_equal(mpz_cmp(x, y), 0);
}

// With t the curve's parameter, r = 36t^4 + 36t^3 + 18t^2 + 6t + 1, and q has 24 for the 18.
TEST(constants_follow_from_their_formulas) {
    INTEGER(x);
    INTEGER(p);
    for (size_t f = 0; f < 2; f++) {
        const modulus *m = FIELDS[f];
        const unsigned long coefficients[] = {36, 36, 18 + 6 * f, 6, 1};
        mpz_set_ui(x, 0);
        for (size_t i = 0; i < COUNT_OF(coefficients); i++) {
            mpz_mul_ui(x, x, 4965661367192848881);
            mpz_add_ui(x, x, coefficients[i]);
        }
        set_limbs(p, m->p);
        assert_int_equal(mpz_cmp(x, p), 0);
        assert_int_equal(m->p.limb[0] * m->negated_inverse, UINT64_MAX);
        mpz_set_ui(x, 1);
        assert_residue(m->one, x, 256, m);
        assert_residue(m->one_squared, x, 512, m);
    }
    assert_memory_equal(&FR_ONE, &FR_MODULUS.one, sizeof(u256));
    assert_memory_equal(&FQ_ONE, &FQ_MODULUS.one, sizeof(u256));
}

TEST(carry_chains_match_their_plain_twins) {
    uint64_t seed = 0, borrow = 0, plain_borrow = 0;
    for (uint64_t i = 0; i < ROUNDS; i++) {
        u256 a = i % 4 ? sample_limbs(&seed, &FR_MODULUS) : ones(i / 4 % 257);
        u256 b = sample_limbs(&seed, &FR_MODULUS);
        assert_true(u256_equal(u256_add(a, b), u256_add_plain(a, b)));
        assert_true(u256_equal(u256_sub(a, b, &borrow), u256_sub_plain(a, b, &plain_borrow)));
        assert_int_equal(borrow, plain_borrow);
        assert_true(u256_equal(u256_reduce(a, b), u256_reduce_plain(a, b)));
    }
}

static void check_pair(u256 a, u256 b, const modulus *m) {
    INTEGER(x);
    INTEGER(y);
    INTEGER(z);
    INTEGER(p);
    set_limbs(x, a);
    set_limbs(y, b);
    set_limbs(p, m->p);
    mpz_add(z, x, y);
    assert_residue(mont_add(a, b, m), z, 0, m);
    mpz_sub(z, x, y);
    assert_residue(mont_sub(a, b, m), z, 0, m);
    mpz_mul(z, x, y);
    assert_residue(mont_mul(a, b, m), z, -256, m);
    mpz_mul_ui(z, z, 4);
    assert_residue(mont_dot_4((u256[]){a, a, b, b}, (u256[]){b, b, a, a}, m), z, -256, m);
    if (!mpz_invert(z, x, p)) {
        mpz_set_ui(z, 0);
    }
    assert_residue(mont_inverse(a, m), z, 512, m);
    assert_residue(mont_to_integer(a, m), x, -256, m);
    mpz_powm(z, x, y, p);
    assert_residue(mont_pow(mont_from_integer(a, m), b, m), z, 256, m);
}

TEST(arithmetic_matches_gmp) {
    uint64_t seed = 0;
    for (size_t i = 0; i < ROUNDS; i++) {
        const modulus *m = FIELDS[i % 2];
        u256 a = sample_limbs(&seed, m);
        check_pair(a, sample_limbs(&seed, m), m);
    }
}

TEST(wide_bytes_are_reduced) {
    INTEGER(x);
    rng source = {0};
    for (size_t i = 0; i <= 64; i++) {
        uint8_t bytes[64];
        rng_bytes(&source, bytes, sizeof bytes);
        memset(bytes + i, 0xff, sizeof bytes - i);
        mpz_import(x, sizeof bytes, -1, 1, 0, 0, bytes);
        assert_residue(fr_limbs(fr_from_wide(bytes)), x, 256, &FR_MODULUS);
        assert_residue(fq_limbs(fq_from_wide(bytes)), x, 256, &FQ_MODULUS);
    }
}

TEST(decoding_stops_at_the_modulus) {
    for (size_t f = 0; f < 2; f++) {
        const modulus *m = FIELDS[f];
        u256 number = m->p, value, back, all = ones(256);
        assert_false(mont_decode((uint8_t *)&number, value.limb, m));
        assert_false(mont_decode((uint8_t *)&all, value.limb, m));
        number.limb[0]--;
        assert_true(mont_decode((uint8_t *)&number, value.limb, m));
        assert_true(u256_is_zero(mont_add(value, m->one, m)));
        mont_encode(value, (uint8_t *)&back, m);
        assert_true(u256_equal(back, number));
    }
}

TEST(scalars_use_their_own_modulus) {
    fr three = fr_from_u64(3), decoded = FR_ZERO;
    assert_fr_equal(fr_sub(fr_square(three), fr_neg(three)), fr_from_u64(12));
    assert_fr_equal(fr_mul(fr_pow(three, 5), fr_inverse(three)), fr_from_u64(81));
    assert_fr_equal(fr_pow(FR_ZERO, 0), FR_ONE);
    assert_true(fr_is_zero(fr_neg(FR_ZERO)));
    u256 number;
    fr_encode(fr_neg(FR_ONE), (uint8_t *)&number);
    assert_true(fr_decode((uint8_t *)&number, &decoded));
    assert_true(fr_is_zero(fr_add(decoded, FR_ONE)));
    assert_true(u256_equal(u256_add(number, (u256){{1}}), FR_MODULUS.p));
}

// -1 is no square, so of a and -a just one is.
TEST(base_field_has_roots_and_parity) {
    uint64_t seed = 0;
    for (size_t i = 0; i < 200; i++) {
        u256 number = sample_limbs(&seed, &FQ_MODULUS), back;
        fq a = FQ_ZERO, root = FQ_ZERO;
        assert_true(fq_decode((uint8_t *)&number, &a));
        fq_encode(a, (uint8_t *)&back);
        assert_true(u256_equal(back, number));
        assert_int_equal(fq_is_odd(a), number.limb[0] & 1);
        assert_true(fq_sqrt(fq_square(a), &root));
        assert_true(fq_equal(root, a) || fq_is_zero(fq_add(root, a)));
        assert_int_equal(fq_sqrt(fq_neg(fq_square(a)), &root), fq_is_zero(a));
        assert_true(fq_equal(fq_mul(a, fq_inverse(a)), fq_from_u64(!fq_is_zero(a))));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(constants_follow_from_their_formulas),
        cmocka_unit_test(carry_chains_match_their_plain_twins),
        cmocka_unit_test(arithmetic_matches_gmp),
        cmocka_unit_test(wide_bytes_are_reduced),
        cmocka_unit_test(decoding_stops_at_the_modulus),
        cmocka_unit_test(scalars_use_their_own_modulus),
        cmocka_unit_test(base_field_has_roots_and_parity),
    };
    return run_on_backends(tests);
}
