// Inputs that are hard on carries and bounds, the same in every run.
#pragma once

#include "base/index.h"
#include "field/fr.h"
#include "support/backends.h"

#define assert_fr_equal(a, b) assert_true(fr_equal(a, b))

static inline uint64_t next_word(uint64_t *seed) {
    return hash_word(1, ++*seed);
}

// 2^bits - 1.
static inline u256 ones(uint64_t bits) {
    u256 a = {{0}};
    for (uint64_t i = 0; i < 4 && 64 * i < bits; i++) {
        a.limb[i] = bits >= 64 * (i + 1) ? UINT64_MAX : (UINT64_C(1) << bits % 64) - 1;
    }
    return a;
}

// Limbs below p: next to 0 or p, runs of ones and zeros, or random.
static inline u256 sample_limbs(uint64_t *seed, const modulus *m) {
    uint64_t choice = next_word(seed), borrow = 0, amount = choice >> 8;
    u256 a = {{next_word(seed), next_word(seed), next_word(seed), next_word(seed) >> 2}};
    switch (choice % 8) {
    case 0:
        return (u256){{amount % 3}};
    case 1:
        return u256_sub(m->p, (u256){{1 + amount % 3}}, &borrow);
    case 2:
        return ones(amount % 254);
    case 3:
        return u256_sub(ones(253), ones(amount % 254), &borrow);
    case 4:
        return (u256){{UINT64_MAX, UINT64_MAX, UINT64_MAX, m->p.limb[3] - 1}};
    default:
        return u256_reduce(a, m->p);
    }
}

// Such limbs, or the scalar whose value they are.
static inline fr sample(uint64_t *seed) {
    u256 limbs = sample_limbs(seed, &FR_MODULUS);
    return fr_of_limbs(next_word(seed) % 4 ? limbs : mont_from_integer(limbs, &FR_MODULUS));
}

// The scalar with the largest limbs.
static inline fr largest(void) {
    return fr_neg((fr){{1}});
}

static inline void *test_array(arena *owner, size_t count, size_t size) {
    void *array = arena_alloc(owner, count, size, true);
    assert_non_null(array);
    return array;
}

static inline fr *samples(arena *owner, uint64_t *seed, size_t count) {
    fr *values = test_array(owner, count, sizeof(fr));
    for (size_t i = 0; i < count; i++) {
        values[i] = sample(seed);
    }
    return values;
}
