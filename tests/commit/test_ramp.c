// Commitments to values that end in a ramp, against the general ones.
#include "commit/ramp.h"
#include "field/vector.h"
#include "support/test.h"

enum { ROWS = 2048 };

TEST(a_ramp_of_any_length_with_any_breaks_gives_the_same_commitment) {
    static const size_t starts[] = {0, 700, 1024, ROWS - 3}, gaps[] = {ROWS, 100, 17, 3};
    static g1_affine points[ROWS];
    static fr values[ROWS];
    SCRATCH(scratch);
    rng source = {0};
    commit_key key;
    g1_hash_many("ramp", 0, points, ROWS);
    assert_ok(commit_key_of(&(commit_scheme){.kind = COMMIT_PEDERSEN}, points, ROWS, &scratch, &key,
                            &error));
    for (size_t i = 0; i < COUNT_OF(starts) * COUNT_OF(gaps); i++) {
        fr slope = i % 5 == 0 ? FR_ZERO : fr_random(&source);
        vec_random(values, &source, ROWS);
        for (size_t row = starts[i / COUNT_OF(gaps)] + 1; row < ROWS; row++) {
            if (row % gaps[i % COUNT_OF(gaps)] != 0) {
                values[row] = fr_add(values[row - 1], slope);
            }
        }
        g1 got, wanted;
        assert_ok(ramp_commit(&key, values, &got, &error));
        assert_ok(commit_values(&key, values, &wanted, &error));
        assert_true(g1_equal(&got, &wanted));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ramp_of_any_length_with_any_breaks_gives_the_same_commitment),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
