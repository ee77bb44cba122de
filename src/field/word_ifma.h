// The words of field/lanes.h with AVX-512 IFMA: eight lanes, and products of 52 bits in hardware.
// field/word_fma.h has the same functions.
#pragma once

#include "field/u256.h"

#include <immintrin.h>

enum { LANES = 8 };

// Of the two names that a kernel has, the one for this back end.
#define LANES_NAME(fma, ifma) ifma
// The first statement of every kernel.
#define LANES_BEGIN (void)0

// An integer of 64 bits in each lane.
typedef uint64_t lane_word __attribute__((vector_size(64), may_alias));
// A set of lanes. It takes &, | and ~.
typedef __mmask8 lane_mask;

INLINE lane_word word_of(uint64_t each) {
    return (lane_word)_mm512_set1_epi64((long long)each);
}

INLINE bool mask_any(lane_mask set) {
    return set != 0;
}

// The first `count` lanes, or all if there are more.
INLINE lane_mask mask_first(size_t count) {
    return count >= LANES ? 0xff : (lane_mask)((1U << count) - 1);
}

INLINE lane_mask word_is_negative(lane_word a) {
    return _mm512_movepi64_mask((__m512i)a);
}

INLINE lane_mask word_is_zero(lane_word a) {
    return _mm512_testn_epi64_mask((__m512i)a, (__m512i)a);
}

INLINE lane_mask word_equal(lane_word a, lane_word b) {
    return _mm512_cmpeq_epi64_mask((__m512i)a, (__m512i)b);
}

// As signed numbers.
INLINE lane_mask word_greater(lane_word a, lane_word b) {
    return _mm512_cmpgt_epi64_mask((__m512i)a, (__m512i)b);
}

INLINE lane_word word_select(lane_mask where, lane_word yes, lane_word no) {
    return (lane_word)_mm512_mask_mov_epi64((__m512i)no, where, (__m512i)yes);
}

// In each lane, the one of eight choices that `index` names.
INLINE lane_word word_pick(lane_word index, const uint64_t choices[8]) {
    return (lane_word)_mm512_permutexvar_epi64((__m512i)index, _mm512_loadu_si512(choices));
}

// Lane i gets lane i ^ distance, for a power of two.
INLINE lane_word word_exchange(lane_word a, uint64_t distance) {
    lane_word partners = (lane_word){0, 1, 2, 3, 4, 5, 6, 7} ^ distance;
    return (lane_word)_mm512_permutexvar_epi64((__m512i)partners, (__m512i)a);
}

// From min(count, LANES) integers, which need not be aligned. The other lanes are 0.
INLINE lane_word word_read(const void *from, size_t count) {
    return (lane_word)_mm512_maskz_loadu_epi64(mask_first(count), from);
}

INLINE lane_word word_read_u32(const uint32_t *from) {
    return (lane_word)_mm512_cvtepu32_epi64(_mm256_loadu_epi32(from));
}

INLINE lane_word word_read_i32(const int32_t *from) {
    return (lane_word)_mm512_cvtepi32_epi64(_mm256_loadu_epi32(from));
}

// 64 bits from `start` on, of the number whose words are `low` and then `high`.
#define WORD_BITS_FROM(low, high, start)                                                           \
    ((lane_word)_mm512_shrdi_epi64((__m512i)(low), (__m512i)(high), start))

// a / 2^52, rounded down, for a signed number to which WORD_CARRY_BIAS * 2^52 was added.
#define WORD_CARRY_BIAS UINT64_C(0)
INLINE lane_word word_carry(lane_word a) {
    return (lane_word)_mm512_srai_epi64((__m512i)a, 52);
}

// Products are of factors below 2^52. This makes a factor of any word's low 52 bits.
INLINE lane_word word_factor(lane_word a) {
    return a;
}

// Adds the low and the high 52 bits of ab to two sums, each together with its bias.
#define WORD_LOW_BIAS UINT64_C(0)
#define WORD_HIGH_BIAS UINT64_C(0)
INLINE void word_add_product(lane_word *low, lane_word *high, lane_word a, lane_word b) {
    *low = (lane_word)_mm512_madd52lo_epu64((__m512i)*low, (__m512i)a, (__m512i)b);
    *high = (lane_word)_mm512_madd52hi_epu64((__m512i)*high, (__m512i)a, (__m512i)b);
}

// The sum plus one half of ab, with no bias.
INLINE lane_word word_add_low(lane_word sum, lane_word a, lane_word b) {
    return (lane_word)_mm512_madd52lo_epu64((__m512i)sum, (__m512i)a, (__m512i)b);
}

INLINE lane_word word_add_high(lane_word sum, lane_word a, lane_word b) {
    return (lane_word)_mm512_madd52hi_epu64((__m512i)sum, (__m512i)a, (__m512i)b);
}

// An integer of 256 bits for each lane, as they lie in memory: here two to a word.
typedef struct {
    lane_word part[4];
} packed_lanes;

// Reads min(count, LANES) integers, which need not be aligned. The other lanes are 0.
INLINE packed_lanes packed_read(const void *from, size_t count) {
    packed_lanes out;
    const char *bytes = from;
    UNROLLED for (size_t i = 0; i < 4; i++) {
        if (__builtin_expect(count >= 2 * i + 2, 1)) {
            out.part[i] = (lane_word)_mm512_loadu_si512(bytes + 64 * i);
        } else if (count > 2 * i) {
            out.part[i] = (lane_word)_mm512_zextsi256_si512(_mm256_loadu_epi64(bytes + 64 * i));
        } else {
            out.part[i] = word_of(0);
        }
    }
    return out;
}

// Writes min(count, LANES) integers.
INLINE void packed_write(void *to, packed_lanes a, size_t count) {
    char *bytes = to;
    UNROLLED for (size_t i = 0; i < 4; i++) {
        if (__builtin_expect(count >= 2 * i + 2, 1)) {
            _mm512_storeu_si512(bytes + 64 * i, (__m512i)a.part[i]);
        } else if (count > 2 * i) {
            _mm256_storeu_epi64(bytes + 64 * i, _mm512_castsi512_si256((__m512i)a.part[i]));
        }
    }
}

// Lane i from and to the 32 bytes at places[i].
INLINE packed_lanes packed_gather(const void *const places[LANES]) {
    packed_lanes out;
    UNROLLED for (size_t i = 0; i < 4; i++) {
        __m512i first = _mm512_castsi256_si512(_mm256_loadu_epi64(places[2 * i]));
        out.part[i] =
            (lane_word)_mm512_inserti64x4(first, _mm256_loadu_epi64(places[2 * i + 1]), 1);
    }
    return out;
}

INLINE void packed_scatter(void *const places[LANES], packed_lanes a) {
    UNROLLED for (size_t i = 0; i < 4; i++) {
        _mm256_storeu_epi64(places[2 * i], _mm512_castsi512_si256((__m512i)a.part[i]));
        _mm256_storeu_epi64(places[2 * i + 1], _mm512_extracti64x4_epi64((__m512i)a.part[i], 1));
    }
}

// One part of a packed_lanes that has `a` in every lane.
INLINE lane_word packed_part_of(const u256 *a) {
    return (lane_word)_mm512_broadcast_i64x4(_mm256_loadu_epi64(a));
}

// A part in which each integer's four words are all its lowest.
INLINE lane_word packed_spread_lowest(lane_word part) {
    return (lane_word)_mm512_permutex_epi64((__m512i)part, 0);
}

// Of two words, lanes 0, 4, 8, 12, 1, 5, 9, 13 or, for the `back`, those two further on.
INLINE __m512i packed_every_fourth(__m512i a, __m512i b, bool back) {
    lane_word lanes = (lane_word){0, 4, 8, 12, 1, 5, 9, 13} + (back ? 2 : 0);
    return _mm512_permutex2var_epi64(a, (__m512i)lanes, b);
}

// Transposes: words[j] gets word j of each integer.
INLINE void packed_to_words(packed_lanes a, lane_word words[4]) {
    UNROLLED for (size_t i = 0; i < 2; i++) {
        __m512i low = packed_every_fourth((__m512i)a.part[0], (__m512i)a.part[1], i);
        __m512i high = packed_every_fourth((__m512i)a.part[2], (__m512i)a.part[3], i);
        words[2 * i] = (lane_word)_mm512_shuffle_i64x2(low, high, 0x44);
        words[2 * i + 1] = (lane_word)_mm512_shuffle_i64x2(low, high, 0xee);
    }
}

INLINE packed_lanes packed_from_words(const lane_word words[4]) {
    __m512i low01 = _mm512_shuffle_i64x2((__m512i)words[0], (__m512i)words[1], 0x44);
    __m512i low23 = _mm512_shuffle_i64x2((__m512i)words[2], (__m512i)words[3], 0x44);
    __m512i high01 = _mm512_shuffle_i64x2((__m512i)words[0], (__m512i)words[1], 0xee);
    __m512i high23 = _mm512_shuffle_i64x2((__m512i)words[2], (__m512i)words[3], 0xee);
    return (packed_lanes){{(lane_word)packed_every_fourth(low01, low23, false),
                           (lane_word)packed_every_fourth(low01, low23, true),
                           (lane_word)packed_every_fourth(high01, high23, false),
                           (lane_word)packed_every_fourth(high01, high23, true)}};
}
