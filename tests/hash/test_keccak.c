#include <sodium.h>
#include <string.h>

#include "hash/keccak.h"
#include "support/test.h"

// The message is `size` times the letter a, absorbed in two parts.
static void assert_hash(size_t size, const char *wanted) {
    uint8_t message[300], hash[KECCAK_BYTES];
    char text[2 * KECCAK_BYTES + 1];
    keccak k = {0};
    memset(message, 'a', sizeof message);
    keccak_absorb(&k, message, size / 3);
    keccak_absorb(&k, message, size - size / 3);
    keccak_finish(k, hash);
    assert_string_equal(sodium_bin2hex(text, sizeof text, hash, sizeof hash), wanted);
}

// The hashes are those of ethers. A block has 136 bytes.
TEST(it_is_ethereums_hash_around_each_end_of_a_block) {
    assert_hash(0, "c5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470");
    assert_hash(1, "3ac225168df54212a25c1c01fd35bebfea408fdac2e31ddd6f80a4bbf9a5f1cb");
    assert_hash(135, "34367dc248bbd832f4e3e69dfaac2f92638bd0bbd18f2912ba4ef454919cf446");
    assert_hash(136, "a6c4d403279fe3e0af03729caada8374b5ca54d8065329a3ebcaeb4b60aa386e");
    assert_hash(137, "d869f639c7046b4929fc92a4d988a8b22c55fbadb802c0c66ebcd484f1915f39");
    assert_hash(300, "5b7e0e47a96f32a88b4f14ca177982790807c40e1a105742ba0fc1babe1ef826");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_ethereums_hash_around_each_end_of_a_block),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
