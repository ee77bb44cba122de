// Short sums are compared with msm_plain. The logarithms of the bases are known, so long ones are
// compared with one multiplication.
#include "support/points.h"

#include "base/parallel.h"
#include "msm/classes.h"
#include "msm/pippenger.h"
#include "msm/sample.h"

enum { MOST = 12000, MOST_PLAIN = 70 };

typedef enum {
    RANDOM,
    ZEROS,
    ONES,
    UNITS, // 0, 1 and -1
    BYTES,
    LIMBS,
    SMALL_NEGATIVES,
    FEW_WIDE,
    ALL_EQUAL,
    FEW_VALUES,
    MOSTLY_EQUAL,
    ANY_LENGTH,
    NEAR_POWERS,
    NEAR_HALF,
    FIRST_ROWS,
    KINDS
} kind;

static fr below_bit(fr scalar, uint64_t bits) {
    uint8_t bytes[FR_BYTES];
    fr_encode(scalar, bytes);
    for (uint64_t bit = bits; bit < 8 * sizeof bytes; bit++) {
        bytes[bit / 8] &= (uint8_t) ~(1U << bit % 8);
    }
    assert_true(fr_decode(bytes, &scalar));
    return scalar;
}

static fr scalar_of(kind which, size_t row, fr random) {
    uint64_t dice = random.limb[1];
    fr small = fr_sub(fr_from_u64(dice % 3), FR_ONE), wide = fr_of_limbs((u256){{1, 2, 3, 4}});
    switch (which) {
    case ZEROS:
        return FR_ZERO;
    case ONES:
        return FR_ONE;
    case UNITS:
        return small;
    case BYTES:
        return fr_from_u64(dice % 256);
    case LIMBS:
        return below_bit(random, 88);
    case SMALL_NEGATIVES:
        return fr_neg(fr_from_u64(dice % 5000));
    case FEW_WIDE:
        return row % 700 == 2 ? random : fr_from_u64(dice % 2);
    case ALL_EQUAL:
        return wide;
    case FEW_VALUES:
        return fr_mul(wide, fr_from_u64(dice % 7));
    case MOSTLY_EQUAL:
        return dice % 5 ? fr_add(wide, small) : random;
    case ANY_LENGTH:
        return below_bit(random, dice % 256);
    case NEAR_POWERS:
        return fr_add(fr_pow(fr_from_u64(2), dice % 254), small);
    case NEAR_HALF:
        return fr_sub(small, fr_inverse(fr_from_u64(2)));
    case FIRST_ROWS:
        return row < 300 ? random : FR_ZERO;
    default:
        return random;
    }
}

static fr *scalars_of(arena *owner, kind which, size_t count) {
    fr *scalars = random_scalars(owner, count, &(rng){.stream = 1 + which});
    for (size_t i = 0; i < count; i++) {
        scalars[i] = scalar_of(which, i, scalars[i]);
    }
    return scalars;
}

typedef struct {
    fr *logarithms;
    g1_affine *points;
    msm_bases *bases;
} known_bases;

static known_bases bases_of(arena *owner, kind which, size_t count) {
    known_bases made = {.logarithms = scalars_of(owner, which, count + 1) + 1};
    made.points = points_of(owner, made.logarithms, count);
    assert_ok(msm_bases_new(made.points, count, owner, &made.bases, &error));
    return made;
}

static g1 wanted_sum(const known_bases *known, const msm_scalars *scalars) {
    if (!scalars->classes && scalars->count <= MOST_PLAIN) {
        return msm_plain(known->points, scalars->values, scalars->count);
    }
    fr sum = FR_ZERO;
    for (size_t i = 0; i < scalars->count; i++) {
        size_t place = scalars->classes ? scalars->classes[i] : i;
        if (place != ORIGAMI_NONE) {
            sum = fr_add(sum, fr_mul(scalars->values[place], known->logarithms[i]));
        }
    }
    return times(&G1_GENERATOR, sum);
}

static void check(const known_bases *known, msm_scalars scalars) {
    g1 sum;
    assert_ok(msm_many(known->bases, &scalars, 1, &sum, &error));
    assert_true(same_point(sum, wanted_sum(known, &scalars)));
}

static void check_kinds(const known_bases *known, size_t count) {
    for (kind which = 0; which < KINDS; which++) {
        SCRATCH(scratch);
        check(known, (msm_scalars){scalars_of(&scratch, which, count), .count = count});
    }
}

TEST(every_kind_of_scalar_around_each_threshold) {
    skip_on_plain_lanes();
    SCRATCH(scratch);
    const size_t counts[] = {0, 1, 2, 3, 4, 7, 8, 9, 33, MOST_PLAIN, 1023, 1024, 1025};
    known_bases known = bases_of(&scratch, RANDOM, 4097);
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        check_kinds(&known, counts[i]);
    }
    check_kinds(&known, 4097);
}

TEST(every_length_of_scalar) {
    SCRATCH(scratch);
    known_bases known = bases_of(&scratch, RANDOM, 20);
    fr *scalars = scalars_of(&scratch, RANDOM, 20);
    for (uint64_t bits = 255; bits-- > 0;) {
        for (size_t i = 0; i < 20; i++) {
            scalars[i] = below_bit(scalars[i], bits);
        }
        check(&known, (msm_scalars){scalars, .count = 20});
    }
}

// Thousands of equal bases, P beside -P, infinity, and bases that are sums of other bases.
TEST(bases_that_meet_in_every_special_case) {
    const kind kinds[] = {ALL_EQUAL, UNITS, ZEROS, FEW_VALUES};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        SCRATCH(scratch);
        known_bases known = bases_of(&scratch, kinds[i], 2000);
        check_kinds(&known, 10);
        check_kinds(&known, 2000);
    }
}

TEST(thousands_of_terms_agree_with_the_plain_sum) {
    skip_on_plain_lanes();
    SCRATCH(scratch);
    const g1_affine *points = bases_of(&scratch, FEW_VALUES, 2000).points;
    const fr *scalars = scalars_of(&scratch, MOSTLY_EQUAL, 2000);
    g1 sum;
    assert_ok(msm(points, scalars, 2000, &sum, &error));
    assert_true(same_point(sum, msm_plain(points, scalars, 2000)));
}

TEST(any_number_of_threads) {
    skip_on_plain_lanes();
    SCRATCH(scratch);
    const unsigned threads[] = {1, 3, 40};
    known_bases known = bases_of(&scratch, RANDOM, MOST);
    const kind kinds[] = {RANDOM, BYTES, FEW_WIDE, MOSTLY_EQUAL};
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        const fr *scalars = scalars_of(&scratch, kinds[k], MOST);
        for (size_t i = 0; i < COUNT_OF(threads); i++) {
            parallel_use(threads[i]);
            check(&known, (msm_scalars){scalars, .count = MOST});
        }
    }
    parallel_use(0);
}

TEST(the_widest_window) {
    enum { COUNT = 1 << 17 };
    SCRATCH(scratch);
    known_bases known = bases_of(&scratch, BYTES, COUNT);
    fr *scalars = random_scalars(&scratch, COUNT, &(rng){0});
    for (size_t i = 0; i < COUNT; i++) {
        scalars[i] = fr_from_u64(scalars[i].limb[0] >> 33);
    }
    check(&known, (msm_scalars){scalars, .count = COUNT});
}

TEST(multiples_stay_within_their_budget) {
    skip_on_plain_lanes();
    enum { COVERED = 1100, SIZE = COVERED * sizeof(g1_affine) };
    const size_t budgets[] = {0, SIZE - 1, SIZE, (size_t)5 * SIZE, SIZE_MAX};
    for (size_t i = 0; i < COUNT_OF(budgets); i++) {
        SCRATCH(scratch);
        known_bases known = bases_of(&scratch, i == 3 ? UNITS : RANDOM, COVERED + 1);
        assert_ok(msm_bases_precompute(known.bases, COVERED, budgets[i], &scratch, &error));
        assert_int_equal(known.bases->covered, budgets[i] < SIZE ? 0 : COVERED);
        if (known.bases->covered > 0) {
            assert_true((size_t)(253 / known.bases->stride) * SIZE <= budgets[i]);
            check_kinds(&known, 5);
            check_kinds(&known, COVERED);
        }
        check(&known,
              (msm_scalars){scalars_of(&scratch, RANDOM, COVERED + 1), .count = COVERED + 1});
    }
}

static msm_scalars in_classes(arena *owner, size_t count, size_t class_count) {
    uint32_t *classes = allocate(owner, count, sizeof *classes);
    rng_bytes(&(rng){.stream = class_count}, classes, count * sizeof *classes);
    for (size_t i = 0; i < count; i++) {
        classes[i] = i % 9 == 4 || class_count == 0 ? ORIGAMI_NONE : classes[i] % class_count;
    }
    return (msm_scalars){scalars_of(owner, RANDOM, class_count), count, classes,
                         .class_count = class_count};
}

TEST(scalars_in_classes) {
    skip_on_plain_lanes();
    SCRATCH(scratch);
    const size_t shapes[][2] = {{0, 0},       {0, 5},    {9, 0},     {1, 1},      {100, 5000},
                                {5000, 5000}, {MOST, 1}, {MOST, 10}, {MOST, 1500}};
    const known_bases known[] = {bases_of(&scratch, RANDOM, MOST), bases_of(&scratch, UNITS, MOST)};
    parallel_use(3);
    for (size_t i = 0; i < 2 * COUNT_OF(shapes); i++) {
        check(&known[i % 2], in_classes(&scratch, shapes[i / 2][0], shapes[i / 2][1]));
    }
    parallel_use(0);
}

TEST(sums_of_classes_are_kept_and_rows_without_a_class_count) {
    enum { COUNT = 300, CLASSES = 40 };
    SCRATCH(scratch);
    known_bases known = bases_of(&scratch, RANDOM, COUNT);
    g1_affine by_class[CLASSES];
    msm_scalars scalars = in_classes(&scratch, COUNT, CLASSES);
    scalars.kept = &(msm_class_sums){.by_class = by_class};
    scalars.unclassed = scalars_of(&scratch, FEW_WIDE, COUNT);
    fr *plain = allocate(&scratch, COUNT, sizeof *plain);
    for (size_t i = 0; i < COUNT; i++) {
        uint32_t own = scalars.classes[i];
        plain[i] = own == ORIGAMI_NONE ? scalars.unclassed[i] : scalars.values[own];
    }
    g1 sum;
    assert_ok(msm_many(known.bases, &scalars, 1, &sum, &error));
    assert_true(same_point(sum, wanted_sum(&known, &(msm_scalars){plain, .count = COUNT})));
    assert_true(scalars.kept->are_known);
    scalars.unclassed = NULL;
    scalars.values = scalars_of(&scratch, BYTES, CLASSES);
    check(&known, scalars);
}

TEST(wide_scalars_that_repeat_become_classes) {
    SCRATCH(scratch);
    known_bases known = bases_of(&scratch, RANDOM, REPEATS_FROM);
    for (kind which = 0; which < KINDS; which++) {
        msm_scalars scalars = {scalars_of(&scratch, which, REPEATS_FROM), .count = REPEATS_FROM};
        if (which == ALL_EQUAL || which == FEW_VALUES || which == MOSTLY_EQUAL) {
            assert_true(msm_sample(&scalars).repeats);
            check(&known, scalars);
            check(&known, (msm_scalars){scalars.values, .count = REPEATS_FROM - 1});
        } else if (which != NEAR_POWERS && which != NEAR_HALF) {
            assert_false(msm_sample(&scalars).repeats);
        }
    }
    msm_scalars few = {scalars_of(&scratch, FEW_VALUES, 100), .count = 100};
    assert_ok(msm_find_classes(&few, &scratch, &error));
    assert_int_equal(few.class_count, 6);
}

TEST(scalars_that_collide_get_classes_of_their_own) {
    SCRATCH(scratch);
    known_bases known = bases_of(&scratch, RANDOM, REPEATS_FROM);
    fr *values = scalars_of(&scratch, ALL_EQUAL, REPEATS_FROM);
    for (size_t i = 0; i < REPEATS_FROM; i++) {
        values[i].limb[1] = i % 3;
    }
    msm_scalars scalars = {values, .count = REPEATS_FROM};
    check(&known, scalars);
    assert_ok(msm_find_classes(&scalars, &scratch, &error));
    for (size_t i = 0; i < REPEATS_FROM; i++) {
        assert_true(fr_equal(scalars.values[scalars.classes[i]], values[i]));
    }
}

TEST(many_sums_of_all_sizes) {
    skip_on_plain_lanes();
    enum { SUMS = 2 * KINDS + 2 };
    SCRATCH(scratch);
    known_bases known = bases_of(&scratch, RANDOM, MOST);
    msm_scalars scalars[SUMS] = {in_classes(&scratch, 3000, 40),
                                 {scalars_of(&scratch, LIMBS, MOST), .count = MOST}};
    for (size_t i = 2; i < SUMS; i++) {
        scalars[i].count = (i - 2) * 31;
        scalars[i].values = scalars_of(&scratch, (kind)(i % KINDS), scalars[i].count);
    }
    g1 sums[SUMS];
    assert_ok(msm_many(known.bases, scalars, 0, sums, &error));
    assert_ok(msm_many(known.bases, scalars, SUMS, sums, &error));
    for (size_t i = 0; i < SUMS; i++) {
        assert_true(same_point(sums[i], wanted_sum(&known, &scalars[i])));
    }
    scalars[1].count++;
    assert_fails(msm_many(known.bases, scalars, SUMS, sums, &error), ORIGAMI_INVALID, "sum 1 has");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_scalar_around_each_threshold),
        cmocka_unit_test(every_length_of_scalar),
        cmocka_unit_test(bases_that_meet_in_every_special_case),
        cmocka_unit_test(thousands_of_terms_agree_with_the_plain_sum),
        cmocka_unit_test(any_number_of_threads),
        cmocka_unit_test(the_widest_window),
        cmocka_unit_test(multiples_stay_within_their_budget),
        cmocka_unit_test(scalars_in_classes),
        cmocka_unit_test(sums_of_classes_are_kept_and_rows_without_a_class_count),
        cmocka_unit_test(wide_scalars_that_repeat_become_classes),
        cmocka_unit_test(scalars_that_collide_get_classes_of_their_own),
        cmocka_unit_test(many_sums_of_all_sizes),
    };
    return run_on_backends(tests);
}
