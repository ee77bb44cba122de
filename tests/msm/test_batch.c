#include "support/points.h"

#include "base/parallel.h"
#include "curve/adder.h"

// Logarithms from -2 to 2 among random ones, so that every special case of addition comes up.
static fr *awkward_scalars(arena *owner, size_t count, rng *source) {
    fr *scalars = random_scalars(owner, count, source);
    for (size_t i = 0; i < count; i++) {
        uint64_t dice = scalars[i].limb[0] % 10;
        if (dice < 5 && i % 100 < 60) {
            scalars[i] = fr_sub(fr_from_u64(dice), fr_from_u64(2));
        }
    }
    return scalars;
}

TEST(multiples_of_one_point) {
    skip_on_plain_lanes();
    const size_t counts[] = {0, 1, 100, 4095, 4096, 8200};
    for (size_t c = 0; c < COUNT_OF(counts); c++) {
        SCRATCH(scratch);
        const fr *scalars = awkward_scalars(&scratch, counts[c], &(rng){.stream = c});
        const g1_affine *points = points_of(&scratch, scalars, counts[c]);
        for (size_t left = counts[c]; left > 0; left -= min_size(left, 1 + counts[c] / 200)) {
            assert_true(is_affine_form(&points[left - 1], times(&G1_GENERATOR, scalars[left - 1])));
        }
    }
    g1_affine product = G1_GENERATOR;
    assert_ok(g1_multiples(&product, &(g1_affine){0}, &FR_ONE, 1, &error));
    assert_true(is_affine_form(&product, (g1){0}));
}

static void check_sums(const g1_affine *a, const g1_affine *b, size_t count) {
    SCRATCH(scratch);
    g1_affine *sums = allocate(&scratch, count, sizeof *sums);
    assert_ok(g1_add_many(sums, a, b, count, &error));
    for (size_t i = 0; i < count; i++) {
        g1 wanted = g1_from_affine(&a[i]);
        g1_add_affine(&wanted, &wanted, &b[i]);
        assert_true(is_affine_form(&sums[i], wanted));
    }
    assert_ok(g1_sub_many(sums, sums, b, count, &error));
    assert_memory_equal(sums, a, count * sizeof *a);
}

TEST(sums_and_differences_in_every_case) {
    enum { MOST = 4 * ADDER_CAPACITY + 1 };
    SCRATCH(scratch);
    rng source = {0};
    const g1_affine *a = points_of(&scratch, awkward_scalars(&scratch, MOST, &source), MOST);
    const g1_affine *b = points_of(&scratch, awkward_scalars(&scratch, MOST, &source), MOST);
    for (size_t count = 0; count < 70; count++) {
        check_sums(a + count, b, count);
    }
    check_sums(a, a, ADDER_CAPACITY - 1);
    check_sums(a, b, MOST);
}

// Sums whose x, as it is stored, lies next to 0 or to q, where a reduction is easiest to get wrong.
TEST(sums_are_reduced_at_the_edges) {
    enum { COUNT = 200 };
    g1_affine a[COUNT], b[COUNT];
    g1_hash_many("edges", 0, a, COUNT);
    fq small = FQ_ZERO;
    for (size_t i = 0; i < COUNT; i++) {
        g1_affine sum;
        do {
            small.limb[0]++;
            sum.x = i % 2 ? small : fq_neg(small);
        } while (!fq_sqrt(g1_y_squared(sum.x), &sum.y));
        g1 difference = times(&a[i], fr_neg(FR_ONE));
        g1_add_affine(&difference, &difference, &sum);
        b[i] = g1_to_affine(&difference);
    }
    check_sums(a, b, COUNT);
}

TEST(products_in_place) {
    skip_on_plain_lanes();
    const size_t counts[] = {0, 1, 47, 48, 49, 2049};
    parallel_use(2);
    for (size_t c = 0; c < COUNT_OF(counts); c++) {
        SCRATCH(scratch);
        rng source = {.stream = c};
        size_t count = counts[c];
        fr *logarithms = awkward_scalars(&scratch, count, &source);
        const fr *scalars = awkward_scalars(&scratch, count, &source);
        g1_affine *points = points_of(&scratch, logarithms, count);
        assert_ok(g1_mul_many(points, points, scalars, count, &error));
        for (size_t i = 0; i < count; i++) {
            logarithms[i] = fr_mul(logarithms[i], scalars[i]);
        }
        assert_memory_equal(points, points_of(&scratch, logarithms, count), count * sizeof *points);
    }
}

TEST(combinations_in_place) {
    skip_on_plain_lanes();
    const struct {
        size_t count, ways;
    } shapes[] = {{0, 2}, {3, 0}, {60, 0}, {1, 1}, {5, 4}, {100, 1}, {301, 2}, {50, 16}, {2, 400}};
    parallel_use(2);
    for (size_t s = 0; s < COUNT_OF(shapes); s++) {
        SCRATCH(scratch);
        rng source = {.stream = s};
        size_t count = shapes[s].count, ways = shapes[s].ways, all = count * max_size(ways, 1);
        const fr *logarithms = awkward_scalars(&scratch, all, &source);
        fr *scalars = (ways > 2 ? awkward_scalars : random_scalars)(&scratch, ways, &source);
        fr *wanted = allocate(&scratch, count, sizeof *wanted);
        for (size_t i = 0; i < count * ways; i++) {
            wanted[i % count] =
                fr_add(wanted[i % count], fr_mul(scalars[i / count], logarithms[i]));
        }
        g1_affine *points = points_of(&scratch, logarithms, all);
        assert_ok(g1_combine_many(points, points, count, scalars, ways, &error));
        assert_memory_equal(points, points_of(&scratch, wanted, count), count * sizeof *points);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(multiples_of_one_point),
        cmocka_unit_test(sums_and_differences_in_every_case),
        cmocka_unit_test(sums_are_reduced_at_the_edges),
        cmocka_unit_test(products_in_place),
        cmocka_unit_test(combinations_in_place),
    };
    return run_on_backends(tests);
}
