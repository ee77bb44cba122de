// Planned products against the term-by-term one.
#include "base/parallel.h"
#include "field/matrix_plan.h"
#include "field/samples.h"
#include "field/vector.h"

#include <gmp.h>

typedef fr coefficient_fn(uint64_t *seed);

static fr power_of_two(uint64_t *seed) {
    uint64_t bits = next_word(seed);
    fr size = fr_from_u64((UINT64_C(1) << (bits >> 2) % 34) - (bits & 1));
    return bits & 2 ? size : fr_neg(size);
}

static fr mixed(uint64_t *seed) {
    return next_word(seed) % 3 ? power_of_two(seed) : sample(seed);
}

// Its rows have up to `longest` terms.
static matrix random_matrix(arena *owner, uint64_t *seed, size_t rows, size_t variables,
                            size_t longest, coefficient_fn *coefficient) {
    uint32_t *starts = test_array(owner, rows + 1, sizeof *starts);
    for (size_t row = 0; row < rows; row++) {
        starts[row + 1] = starts[row] + next_word(seed) % (longest + 1);
    }
    uint32_t *places = test_array(owner, starts[rows], sizeof *places);
    fr *coefficients = test_array(owner, starts[rows], sizeof(fr));
    for (size_t at = 0; at < starts[rows]; at++) {
        places[at] = next_word(seed) % variables;
        coefficients[at] = coefficient(seed);
    }
    return (matrix){rows, variables, starts, places, coefficients, NULL};
}

static void assert_product(const matrix *m, fr u, const fr *x) {
    SCRATCH(memory);
    uint64_t seed = 0;
    fr *got = samples(&memory, &seed, m->rows + 1);
    fr *wanted = test_array(&memory, m->rows + 1, sizeof(fr));
    wanted[m->rows] = got[m->rows];
    const matrix_plan *plan = NULL;
    assert_ok(matrix_plan_new(m, &memory, &plan, &error));
    matrix_apply(plan, u, x, got);
    matrix_apply_plain(m, u, x, wanted);
    assert_memory_equal(got, wanted, (m->rows + 1) * sizeof(fr));
}

TEST(a_product_by_hand) {
    const fr coefficients[] = {fr_from_u64(2), fr_from_u64(3), FR_ONE, fr_neg(FR_ONE)};
    const matrix m = {3, 3, (uint32_t[]){0, 3, 3, 4}, (uint32_t[]){2, 0, 2, 1}, coefficients, NULL};
    const fr u = fr_from_u64(5), x[] = {fr_from_u64(7), fr_from_u64(100)};
    const fr wanted[] = {fr_from_u64(315), FR_ZERO, fr_neg(x[0])};
    fr got[3];
    matrix_apply_plain(&m, u, x, got);
    assert_memory_equal(got, wanted, sizeof wanted);
    assert_product(&m, u, x);
}

TEST(many_shapes) {
    const struct {
        size_t rows, variables, longest;
    } shapes[] = {{0, 1, 0},
                  {1, 1, 3},
                  {7, 2, 0},
                  {8, 9, 1},
                  {9, 5, 4},
                  {WINDOW_ROWS - 1, 50, 3},
                  {WINDOW_ROWS, 50, 8},
                  {WINDOW_ROWS + 1, 999, 2 * LONG_ROW},
                  {5000, 3000, 6},
                  {12, 100, 10000}};
    coefficient_fn *const kinds[] = {power_of_two, sample, mixed};
    uint64_t seed = 0;
    for (size_t i = 0; i < 3 * COUNT_OF(shapes); i++) {
        SCRATCH(memory);
        size_t variables = shapes[i / 3].variables;
        matrix m = random_matrix(&memory, &seed, shapes[i / 3].rows, variables,
                                 shapes[i / 3].longest, kinds[i % 3]);
        const fr *x = variables > 1 ? samples(&memory, &seed, variables - 1) : NULL;
        parallel_use(1 + i % 2);
        assert_product(&m, sample(&seed), x);
    }
}

TEST(full_slices_of_the_largest_terms) {
    enum { FULL = 2 * SLICE_LANES * SLICE_STEPS };
    SCRATCH(memory);
    const uint32_t *all_u = test_array(&memory, FULL + 1, sizeof *all_u);
    fr *coefficients = test_array(&memory, FULL + 1, sizeof(fr)), small = fr_from_u64(INT32_MAX);
    for (int sign = 0; sign < 2; sign++, small = fr_neg(small)) {
        for (size_t at = 0; at <= FULL; at++) {
            coefficients[at] = at % 2 ? small : largest();
        }
        for (uint32_t length = FULL - 1; length <= FULL + 1; length++) {
            const matrix m = {1, 1, (uint32_t[]){0, length}, all_u, coefficients, NULL};
            assert_product(&m, largest(), NULL);
            assert_product(&m, FR_ZERO, NULL);
        }
    }
}

// weights . (M z) = (weights M) . z
TEST(the_transpose_is_the_adjoint) {
    SCRATCH(memory);
    uint64_t seed = 0;
    enum { ROWS = 300, WIRES = 40 };
    matrix m = random_matrix(&memory, &seed, ROWS, WIRES + 1, 9, mixed);
    const fr *weights = samples(&memory, &seed, ROWS), *x = samples(&memory, &seed, WIRES);
    fr u = fr_from_u64(11), product[ROWS], on_u = FR_ZERO, on_x[WIRES] = {0};
    matrix_apply_plain(&m, u, x, product);
    matrix_add_transposed(&m, weights, &on_u, on_x);
    assert_fr_equal(vec_dot(weights, product, ROWS),
                    fr_add(fr_mul(on_u, u), vec_dot(on_x, x, WIRES)));
}

TEST(the_quotient_factor_follows_from_its_formula) {
    mpz_t x, p;
    mpz_inits(x, p, NULL);
    mpz_import(p, 4, -1, 8, 0, 0, FR_MODULUS.p.limb);
    mpz_setbit(x, 302);
    mpz_fdiv_q(x, x, p);
    assert_int_equal(mpz_cmp_ui(x, QUOTIENT_FACTOR), 0);
    mpz_clears(x, p, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_product_by_hand),
        cmocka_unit_test(many_shapes),
        cmocka_unit_test(full_slices_of_the_largest_terms),
        cmocka_unit_test(the_transpose_is_the_adjoint),
        cmocka_unit_test(the_quotient_factor_follows_from_its_formula),
    };
    return run_on_backends(tests);
}
