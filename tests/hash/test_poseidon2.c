#include "hash/sponge.h"
#include "support/test.h"

#include <string.h>

// The test vector of the authors' reference implementation.
TEST(the_permutation_of_0_1_2_3_is_the_published_one) {
    static const char *const published[POSEIDON2_WIDTH] = {
        "0x01bd538c2ee014ed5141b29e9ae240bf8db3fe5b9a38629a9647cf8d76c01737",
        "0x239b62e7db98aa3a2a8f6a0d2fa1709e7a35959aa6c7034814d9daa90cbac662",
        "0x04cbb44c61d928ed06808456bf758cbf0c18d1e15a7b6dbc8245fa7515d5e3cb",
        "0x2e11c5cff2a22c64d01304b778d78f6998eff1ab73163a35603f54794c30847a",
    };
    fr x[POSEIDON2_WIDTH] = {FR_ZERO, FR_ONE, fr_from_u64(2), fr_from_u64(3)};
    poseidon2_permute(x);
    for (size_t i = 0; i < POSEIDON2_WIDTH; i++) {
        fr wanted;
        assert_ok(fr_parse(published[i], strlen(published[i]), &wanted, &error));
        assert_true(fr_equal(x[i], wanted));
    }
}

// A digit is absorbed, and at a bar a scalar is drawn. Gives the last.
static fr hash_of(const char *label, const char *script) {
    sponge s = sponge_start(label);
    for (; *script; script++) {
        if (*script == '|') {
            sponge_draw(&s);
        } else {
            sponge_absorb(&s, fr_from_u64((uint64_t)(*script - '0')));
        }
    }
    return sponge_draw(&s);
}

TEST(zeros_boundaries_and_labels_all_count) {
    static const char *const scripts[] = {"",      "0",      "00",   "000",  "0000", "1",    "10",
                                          "100",   "1000",   "123",  "1230", "1|23", "12|3", "123|",
                                          "123||", "123|||", "|123", "|",    "||",   "|||"};
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        assert_false(fr_equal(hash_of("a", scripts[i]), hash_of("b", scripts[i])));
        for (size_t k = 0; k < i; k++) {
            assert_false(fr_equal(hash_of("a", scripts[i]), hash_of("a", scripts[k])));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_permutation_of_0_1_2_3_is_the_published_one),
        cmocka_unit_test(zeros_boundaries_and_labels_all_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
