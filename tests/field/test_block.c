// Blocks against one element at a time, through chains that let the lazy bounds grow.
#include "field/block.h"
#include "field/samples.h"

// A block, and what it should hold.
typedef struct {
    block fast;
    fr plain[BLOCK_ROWS];
} twin;

typedef enum { ADD, SUB, SHIFT, SUB_FROM, MUL, SCALE, INVERSE, FILL, LOAD, OPERATIONS } operation;

static void assert_agrees(const twin *t, size_t count) {
    fr values[BLOCK_ROWS + 1];
    values[count] = FR_ONE;
    block_store(values, &t->fast, count);
    assert_memory_equal(values, t->plain, count * sizeof(fr));
    assert_fr_equal(values[count], FR_ONE);
    bool zero = true;
    for (size_t i = 0; i < count; i++) {
        zero &= fr_is_zero(values[i]);
    }
    assert_int_equal(block_is_zero(&t->fast, count), zero);
}

static fr plain_result(operation op, fr a, fr b, fr value, uint64_t *seed) {
    switch (op) {
    case ADD:
        return fr_add(a, b);
    case SUB:
        return fr_sub(a, b);
    case SHIFT:
        return fr_add(a, value);
    case SUB_FROM:
        return fr_sub(value, a);
    case MUL:
        return fr_mul(a, b);
    case SCALE:
        return fr_mul(a, value);
    case INVERSE:
        return fr_inverse(a);
    case FILL:
        return value;
    default:
        return sample(seed);
    }
}

static void apply(operation op, twin *out, const twin *a, const twin *b, size_t count,
                  uint64_t *seed) {
    fr value = sample(seed);
    for (size_t i = 0; i < count; i++) {
        out->plain[i] = plain_result(op, a->plain[i], b->plain[i], value, seed);
    }
    switch (op) {
    case ADD:
        block_add(&out->fast, &a->fast, &b->fast, count);
        break;
    case SUB:
        block_sub(&out->fast, &a->fast, &b->fast, count);
        break;
    case SHIFT:
        block_shift(&out->fast, &a->fast, value, count);
        break;
    case SUB_FROM:
        block_sub_from(&out->fast, value, &a->fast, count);
        break;
    case MUL:
        block_mul(&out->fast, &a->fast, &b->fast, count);
        break;
    case SCALE:
        block_scale(&out->fast, &a->fast, value, count);
        break;
    case INVERSE:
        block_inverse(&out->fast, &a->fast, count);
        break;
    case FILL:
        block_fill(&out->fast, value, count);
        break;
    default:
        block_load(&out->fast, out->plain, count);
    }
    assert_agrees(out, count);
}

// Most steps are sums, since a product would bring the bound down again.
TEST(random_programs) {
    uint64_t seed = 0;
    twin t[4] = {0};
    for (size_t count = 1; count <= BLOCK_ROWS; count++) {
        block_sum sum = {0};
        fr wanted = FR_ZERO;
        for (size_t i = 0; i < COUNT_OF(t); i++) {
            apply(LOAD, &t[i], t, t, count, &seed);
        }
        for (size_t i = 0; i < 200; i++) {
            uint64_t bits = next_word(&seed);
            twin *out = &t[bits & 3], *a = &t[bits >> 2 & 3], *b = &t[bits >> 4 & 3];
            apply((bits >> 8) % (bits >> 6 & 1 ? OPERATIONS : MUL), out, a, b, count, &seed);
            block_sum_add(&sum, &a->fast, &b->fast, count);
            for (size_t row = 0; row < count; row++) {
                wanted = fr_add(wanted, fr_mul(a->plain[row], b->plain[row]));
            }
        }
        assert_fr_equal(block_sum_value(&sum), wanted);
    }
}

TEST(one_operation_over_and_over) {
    uint64_t seed = 0;
    twin a = {0}, b = {0};
    for (operation op = ADD; op <= SCALE; op++) {
        apply(LOAD, &a, &a, &a, BLOCK_ROWS, &seed);
        apply(LOAD, &b, &b, &b, BLOCK_ROWS, &seed);
        for (size_t i = 0; i < 600; i++) {
            apply(op, &a, &a, i < 300 ? &b : &a, BLOCK_ROWS, &seed);
        }
    }
}

TEST(rows_past_the_count_are_ignored) {
    for (size_t count = 1; count < BLOCK_ROWS; count++) {
        fr values[BLOCK_ROWS] = {0};
        values[count] = FR_ONE;
        block a;
        block_sum sum = {0};
        block_load(&a, values, BLOCK_ROWS);
        block_sum_add(&sum, &a, &a, count);
        assert_true(fr_is_zero(block_sum_value(&sum)));
        assert_true(block_is_zero(&a, count));
        assert_false(block_is_zero(&a, count + 1));
    }
}

TEST(gathering_wraps_around) {
    SCRATCH(memory);
    uint64_t seed = 0;
    const fr *values = samples(&memory, &seed, 256);
    for (size_t count = 1; count <= BLOCK_ROWS; count++) {
        uint32_t *rows = test_array(&memory, count, sizeof *rows);
        uint32_t offset = (uint32_t)next_word(&seed);
        twin t;
        for (size_t i = 0; i < count; i++) {
            rows[i] = next_word(&seed) % 256;
            t.plain[i] = values[(rows[i] + offset) % 256];
        }
        block_gather(&t.fast, values, rows, offset, 255, count);
        assert_agrees(&t, count);
    }
}

TEST(the_longest_sum_of_the_largest_rows) {
    fr values[BLOCK_ROWS];
    for (size_t i = 0; i < BLOCK_ROWS; i++) {
        values[i] = largest();
    }
    block a;
    block_load(&a, values, BLOCK_ROWS);
    block_add(&a, &a, &a, BLOCK_ROWS);
    block_sum sum = {0};
    // Only the lazy sum has a limit to reach.
    uint64_t rows = backend_is_fast() ? 1 << 24 : 1 << 12;
    for (size_t i = 0; i < rows / BLOCK_ROWS; i++) {
        block_sum_add(&sum, &a, &a, BLOCK_ROWS);
    }
    assert_fr_equal(block_sum_value(&sum), fr_mul(fr_square(largest()), fr_from_u64(4 * rows)));
}

TEST(scaling_by_small_integers_is_exact) {
    uint64_t seed = 9;
    for (uint64_t trial = 0; trial < 2000; trial++) {
        fr values[BLOCK_ROWS], products[BLOCK_ROWS];
        block a;
        for (size_t i = 0; i < BLOCK_ROWS; i++) {
            values[i] = sample(&seed);
        }
        uint64_t power = UINT64_C(1) << trial % 43;
        fr factor = fr_from_u64(trial % 3 ? power - trial % 2 : next_word(&seed) % power);
        factor = next_word(&seed) % 2 ? fr_neg(factor) : factor;
        block_load(&a, values, BLOCK_ROWS);
        block_add(&a, &a, &a, BLOCK_ROWS);
        block_scale(&a, &a, factor, BLOCK_ROWS);
        block_store(products, &a, BLOCK_ROWS);
        for (size_t i = 0; i < BLOCK_ROWS; i++) {
            assert_fr_equal(products[i], fr_mul(fr_add(values[i], values[i]), factor));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_programs),
        cmocka_unit_test(one_operation_over_and_over),
        cmocka_unit_test(rows_past_the_count_are_ignored),
        cmocka_unit_test(gathering_wraps_around),
        cmocka_unit_test(the_longest_sum_of_the_largest_rows),
        cmocka_unit_test(scaling_by_small_integers_is_exact),
    };
    return run_on_backends(tests);
}
