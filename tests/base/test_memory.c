// Arenas, lists and the hash index.
#include <stdlib.h>
#include <string.h>

#include "base/index.h"
#include "support/test.h"

static size_t frees, secrets_freed;
static const uint8_t *watched;

void __real_free(void *block), __wrap_free(void *block);

void __wrap_free(void *block) {
    frees++;
    secrets_freed += watched && *watched != 0;
    watched = NULL;
    __real_free(block);
}

TEST(each_allocation_is_aligned_and_is_released_once) {
    arena memory = {0};
    uint8_t *blocks[5];
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        blocks[i] = arena_alloc(&memory, i, 7, true);
        assert_non_null(blocks[i]);
        assert_int_equal((uintptr_t)blocks[i] % 64, 0);
        assert_memory_equal(blocks[i], (uint8_t[7 * COUNT_OF(blocks)]){0}, 7 * i);
    }
    frees = 0;
    for (size_t i = 0; i < COUNT_OF(blocks); i += 2) {
        arena_release(&memory, blocks[i]);
    }
    assert_int_equal(frees, 3);
    arena_free(&memory);
    arena_free(&memory);
    assert_int_equal(frees, COUNT_OF(blocks));
}

TEST(a_secret_arena_wipes_what_it_releases) {
    for (int secret = 0; secret < 2; secret++) {
        arena memory = {.secret = secret};
        uint8_t *block = memset(arena_alloc(&memory, 100, 1, false), 1, 100);
        watched = &block[99];
        secrets_freed = 0;
        arena_free(&memory);
        assert_int_equal(secrets_freed, !secret);
    }
}

static origami_status fill_and_overflow(origami_error *err) {
    SCRATCH(scratch);
    LIST(size_t) list = {0};
    for (size_t i = 0; i < 1000; i++) {
        PUSH(&scratch, list, i == 0 ? 0 : list.items[i - 1] + 3);
    }
    assert_int_equal(list.items[list.count - 1], 2997);
    RESERVE(&scratch, list, SIZE_MAX - 10);
    return ORIGAMI_OK;
}

TEST(sizes_that_cannot_be_had_are_refused) {
    SCRATCH(scratch);
    assert_null(arena_alloc(&scratch, SIZE_MAX / 2 + 2, 2, false));
    assert_null(arena_alloc(&scratch, SIZE_MAX - 8, 1, false));
    assert_fails(fill_and_overflow(&error), ORIGAMI_NO_MEMORY, "out of memory");
    assert_ok(memory_require(32e6, "this", &error));
    assert_fails(memory_require(1e18, "this", &error), ORIGAMI_NO_MEMORY, "this needs about");
}

static bool is_item(const void *key, uint32_t item) {
    return *(const uint32_t *)key == item;
}

TEST(an_index_tells_apart_items_of_one_hash) {
    enum { ITEMS = 500 };
    SCRATCH(scratch);
    hash_index index = {0};
    for (uint32_t item = 0; item < ITEMS; item++) {
        uint64_t hash = UINT64_MAX - item % 7; // These wrap around the table's end.
        assert_int_equal(index_find(&index, hash, is_item, &item), ORIGAMI_NONE);
        assert_ok(index_add(&index, &scratch, hash, item, &error));
    }
    for (uint32_t item = 0; item < ITEMS; item++) {
        assert_int_equal(index_find(&index, UINT64_MAX - item % 7, is_item, &item), item);
    }
    assert_int_not_equal(hash_bytes(0, "a\0", 1), hash_bytes(0, "a\0", 2));
    assert_int_equal(hash_bytes(0, "123456789a", 9), hash_bytes(0, "123456789b", 9));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_allocation_is_aligned_and_is_released_once),
        cmocka_unit_test(a_secret_arena_wipes_what_it_releases),
        cmocka_unit_test(sizes_that_cannot_be_had_are_refused),
        cmocka_unit_test(an_index_tells_apart_items_of_one_hash),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
