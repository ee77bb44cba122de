// Transforms and Lagrange bases against Horner's rule.
#include "base/parallel.h"
#include "field/samples.h"
#include "field/vector.h"
#include "poly/domain.h"
#include "poly/ntt.h"

static const ntt *plan_of(arena *owner, size_t size) {
    const ntt *plan = NULL;
    assert_ok(ntt_new(size, owner, &plan, &error));
    return plan;
}

// Where the coefficient of X^power lies.
static size_t place_of(size_t power, size_t size) {
    size_t place = 0;
    for (size_t bit = 1; bit < size; bit *= 2) {
        place = 2 * place + ((power & bit) != 0);
    }
    return place;
}

static fr value_at(const fr *coefficients, size_t size, fr x) {
    fr value = FR_ZERO;
    for (size_t power = size; power-- > 0;) {
        value = fr_add(fr_mul(value, x), coefficients[place_of(power, size)]);
    }
    return value;
}

TEST(roots_follow_from_their_formula) {
    const u256 r = FR_MODULUS.p;
    u256 odd_part;
    for (int i = 0; i < 4; i++) {
        odd_part.limb[i] = r.limb[i] >> 28 | (i < 3 ? r.limb[i + 1] << 36 : 0);
    }
    fr root = fr_of_limbs(mont_pow(fr_limbs(fr_from_u64(5)), odd_part, &FR_MODULUS));
    for (size_t size = 1 << 28; size > 0; size /= 2, root = fr_square(root)) {
        assert_fr_equal(domain_root(size), root);
    }
    assert_fr_equal(domain_root(2), fr_neg(FR_ONE));
}

// Compares every row of a short transform, and some of a long one.
static void check_transform(size_t size, fr shift, uint64_t *seed) {
    SCRATCH(memory);
    const ntt *plan = plan_of(&memory, size);
    fr *coefficients = samples(&memory, seed, size), *values = samples(&memory, seed, size);
    ntt_evaluate(plan, shift, coefficients, values);
    for (size_t i = 0; i < min_size(size, 2 + (1 << 16) / size); i++) {
        size_t row = size <= 256 ? i : next_word(seed) % size;
        fr x = fr_mul(shift, fr_pow(domain_root(size), row));
        assert_fr_equal(values[row], value_at(coefficients, size, x));
    }
    ntt_interpolate(plan, shift, values, values);
    assert_memory_equal(values, coefficients, size * sizeof(fr));
}

TEST(transforms_evaluate) {
    uint64_t seed = 0;
    for (unsigned bits = 0; bits <= 16; bits++) {
        parallel_use(1 + bits % 3);
        check_transform((size_t)1 << bits, FR_ONE, &seed);
        check_transform((size_t)1 << bits, fr_from_u64(next_word(&seed)), &seed);
    }
}

// Equal values make every sum of the backward transform as large as it can be.
TEST(constants_of_the_largest_limbs) {
    for (size_t size = 1; size <= 1 << 15; size *= 2) {
        SCRATCH(memory);
        const ntt *plan = plan_of(&memory, size);
        fr *values = test_array(&memory, size, sizeof(fr)),
           *other = test_array(&memory, size, sizeof(fr));
        vec_fill(values, largest(), size);
        ntt_interpolate(plan, largest(), values, other);
        for (size_t i = 0; i < size; i++) {
            assert_fr_equal(other[i], i == 0 ? largest() : FR_ZERO);
        }
        ntt_evaluate(plan, FR_ZERO, other, other);
        assert_memory_equal(other, values, size * sizeof(fr));
    }
}

// X^k has the values (shift w^j)^k. From this size on there are four passes.
TEST(a_monomial_on_a_long_domain) {
    SCRATCH(memory);
    const size_t size = backend_is_fast() ? 1 << 22 : 1 << 17, power = size / 3;
    const ntt *plan = plan_of(&memory, size);
    fr *values = test_array(&memory, size, sizeof(fr)), shift = fr_from_u64(5);
    values[place_of(power, size)] = FR_ONE;
    parallel_use(2);
    ntt_evaluate(plan, shift, values, values);
    fr wanted = fr_pow(shift, power), ratio = fr_pow(domain_root(size), power);
    for (size_t j = 0; j < size; j++, wanted = fr_mul(wanted, ratio)) {
        assert_fr_equal(values[j], wanted);
    }
}

TEST(other_sizes_are_refused) {
    SCRATCH(memory);
    const size_t sizes[] = {0, 3, 96, 1 << 29};
    const ntt *plan = NULL;
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        assert_fails(ntt_new(sizes[i], &memory, &plan, &error), ORIGAMI_INVALID, "power of two");
    }
}

static void check_basis(size_t size, fr x, uint64_t *seed) {
    SCRATCH(memory);
    const ntt *plan = plan_of(&memory, size);
    fr *values = samples(&memory, seed, size), *basis = samples(&memory, seed, size);
    domain_lagrange(size, x, basis);
    fr value = vec_dot(basis, values, size), some[5];
    ntt_interpolate(plan, FR_ONE, values, values);
    assert_fr_equal(value, value_at(values, size, x));
    const uint32_t rows[5] = {size - 1, 0, 0, 1 % size, size / 2};
    domain_lagrange_at(size, x, rows, COUNT_OF(rows), some);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_fr_equal(some[i], basis[rows[i]]);
    }
}

TEST(lagrange_bases_evaluate) {
    uint64_t seed = 0;
    for (size_t size = 1; size <= 1 << 13; size *= 2) {
        check_basis(size, fr_from_u64(next_word(&seed)), &seed);
        check_basis(size, FR_ZERO, &seed);
        check_basis(size, FR_ONE, &seed);
        check_basis(size, fr_pow(domain_root(size), size - 1), &seed);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(roots_follow_from_their_formula),
        cmocka_unit_test(transforms_evaluate),
        cmocka_unit_test(constants_of_the_largest_limbs),
        cmocka_unit_test(a_monomial_on_a_long_domain),
        cmocka_unit_test(other_sizes_are_refused),
        cmocka_unit_test(lagrange_bases_evaluate),
    };
    return run_on_backends(tests);
}
