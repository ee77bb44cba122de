// The fast searches of a table, against the plain one.
#include "circuit/tuples.h"
#include "field/bits.h"
#include "support/test.h"

enum { ROWS = 16, ASKED = 300 };

static void assert_searches_agree(const uint64_t numbers[ROWS], bool is_range) {
    SCRATCH(scratch);
    fr table[ROWS], asked[ASKED];
    for (size_t row = 0; row < ROWS; row++) {
        table[row] = fr_from_u64(numbers[row]);
    }
    // Small numbers from -1 on, and then those with one high bit more.
    for (size_t i = 0; i < ASKED; i++) {
        asked[i] = i < 2 * (size_t)ROWS ? fr_from_i64((int64_t)i - 1)
                                        : fr_add(fr_power_of_two(i % 253), fr_from_u64(i % 3));
    }
    tuple_index index;
    uint32_t found[ASKED];
    const fr *columns[] = {table}, *input[] = {asked};
    assert_ok(tuple_index_build((tuple_columns){.columns = columns, .width = 1}, ROWS, &scratch,
                                &index, &error));
    assert_int_equal(index.is_range, is_range);
    for (size_t first = 0; first < 2; first++) {
        tuple_index_find_many(&index, input, first, ASKED - first, found);
        for (size_t i = first; i < ASKED; i++) {
            assert_int_equal(found[i - first], tuple_index_find(&index, input, i));
        }
    }
}

TEST(a_range_is_searched_like_any_table) {
    assert_searches_agree((uint64_t[ROWS]){0}, true);
    assert_searches_agree((uint64_t[ROWS]){0, 1, 2, 3, 4, 0, 1, 2}, true);
    assert_searches_agree((uint64_t[ROWS]){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
                          true);
    assert_searches_agree((uint64_t[ROWS]){0, 1, 2, 0, 3}, false);
    assert_searches_agree((uint64_t[ROWS]){0, 1, 2, 4}, false);
    assert_searches_agree((uint64_t[ROWS]){1, 2, 3}, false);
}

TEST(a_rotated_place_wraps_around) {
    SCRATCH(scratch);
    fr values[ROWS], next[ROWS];
    for (size_t row = 0; row < ROWS; row++) {
        values[row] = fr_from_u64(row);
        next[row] = fr_from_u64((row + 3) % ROWS);
    }
    tuple_index index;
    const fr *twice[] = {values, values}, *input[] = {values, next};
    tuple_columns table = {twice, 2, (uint32_t[]){0, 3}, ROWS};
    assert_ok(tuple_index_build(table, ROWS, &scratch, &index, &error));
    for (size_t row = 0; row < ROWS; row++) {
        assert_int_equal(tuple_index_find(&index, input, row), row);
        assert_int_equal(tuple_index_find(&index, twice, row), ORIGAMI_NONE);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_range_is_searched_like_any_table),
        cmocka_unit_test(a_rotated_place_wraps_around),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
