#include "support/points.h"

#include <sodium.h>

enum { COUNT = 700, FIRST = 5 };

static g1_affine hash_plain(uint64_t index) {
    for (uint32_t counter = 0;; counter++) {
        uint8_t message[5 + 8 + 4] = "label", digest[64];
        memcpy(message + 5, &index, sizeof index);
        memcpy(message + 5 + 8, &counter, sizeof counter);
        crypto_generichash_blake2b(digest, sizeof digest, message, sizeof message, NULL, 0);
        g1_affine p = {.x = fq_from_wide(digest)};
        if (fq_sqrt(g1_y_squared(p.x), &p.y)) {
            return fq_is_odd(p.y) ? g1_affine_neg(&p) : p;
        }
    }
}

TEST(hashing_takes_the_first_x_on_the_curve) {
    g1_affine points[COUNT];
    g1_hash_many("label", FIRST, points, COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        g1_affine wanted = hash_plain(FIRST + i);
        assert_memory_equal(&points[i], &wanted, sizeof wanted);
    }
}

TEST(the_flags_are_the_top_two_bits) {
    const g1_affine points[] = {G1_GENERATOR, g1_affine_neg(&G1_GENERATOR), {FQ_ZERO, FQ_ZERO}};
    const g1_bytes wanted[] = {{{1}}, {{1, [31] = 0x80}}, {{[31] = 0x40}}};
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        g1_bytes bytes = g1_encode(&points[i]);
        g1_affine back;
        assert_memory_equal(&bytes, &wanted[i], sizeof bytes);
        assert_int_equal(g1_decode_many(&bytes, &back, 1), 1);
        assert_memory_equal(&back, &points[i], sizeof back);
    }
}

static void make_points(g1_affine points[COUNT], g1_bytes bytes[COUNT]) {
    g1_hash_many("label", 0, points, COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        points[i] = i % 11 == 0 ? (g1_affine){0} : points[i];
        points[i] = i % 3 == 0 ? g1_affine_neg(&points[i]) : points[i];
        bytes[i] = g1_encode(&points[i]);
    }
}

TEST(many_points_come_back) {
    g1_affine points[COUNT], back[COUNT];
    g1_bytes bytes[COUNT];
    make_points(points, bytes);
    const size_t counts[] = {0, 1, 2, 7, 8, 9, 17, 127, 128, 129, COUNT};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        memset(back, 0xff, sizeof back);
        assert_int_equal(g1_decode_many(bytes, back, counts[i]), counts[i]);
        assert_memory_equal(back, points, counts[i] * sizeof *back);
    }
}

static g1_bytes q_plus(uint64_t small) {
    u256 number = u256_add(FQ_MODULUS.p, (u256){{small}});
    g1_bytes bytes;
    memcpy(&bytes, &number, sizeof bytes);
    return bytes;
}

TEST(other_encodings_are_refused) {
    const g1_bytes bad[] = {
        q_plus(1),          // the generator's x, unreduced
        q_plus(0),          // 0, unreduced
        {{4}},              // off the curve
        {{0}},              // so is x = 0
        {{[31] = 0x80}},    // with either sign
        {{1, [31] = 0x40}}, // infinity with an x
        {{[31] = 0x41}},    // beside the flag
        {{[31] = 0xc0}},    // infinity with a sign
    };
    g1_affine points[COUNT];
    g1_bytes bytes[COUNT];
    make_points(points, bytes);
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_int_equal(g1_decode_many(&bad[i], points, 1), 0);
        size_t place = (COUNT_OF(bad) - 1 - i) * 97; // before the bad ones so far
        bytes[place] = bad[i];
        assert_int_equal(g1_decode_many(bytes, points, COUNT), place);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hashing_takes_the_first_x_on_the_curve),
        cmocka_unit_test(the_flags_are_the_top_two_bits),
        cmocka_unit_test(many_points_come_back),
        cmocka_unit_test(other_encodings_are_refused),
    };
    return run_on_backends(tests);
}
