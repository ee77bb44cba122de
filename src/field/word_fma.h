// The words of field/lanes.h with AVX2: four lanes, and products of 52 bits from double-precision
// FMA. Each function does what its namesake in field/word_ifma.h does.
//
// For a and b below 2^52, and with rounding toward 0,
//
//     h = fma(a, b, 2^104)                is 2^104 + 2^52 high(ab),
//     l = fma(a, b, 2^104 + 2^52 - h)     is 2^52 + low(ab), exactly.
//
// Read as integers, the bits of h and l are the two halves plus their exponents. So they are added
// as they are, and the exponents are taken off the sums. See Emmart, Zheng and Weems, "Faster
// modular exponentiation using double precision floating point arithmetic on the GPU", ARITH 2018.
#pragma once

#include "field/u256.h"

#include <immintrin.h>

enum { LANES = 4 };

#define LANES_NAME(fma, ifma) fma

INLINE void word_set_control(const unsigned *control) {
    __asm__ volatile("vldmxcsr %0" : : "m"(*control) : "memory");
}

INLINE unsigned word_round_toward_zero(void) {
    static const unsigned own = _MM_ROUND_TOWARD_ZERO | _MM_MASK_MASK;
    unsigned callers = _mm_getcsr();
    word_set_control(&own);
    return callers;
}

// When the kernel returns, the caller has its rounding mode, traps and flags again.
#define LANES_BEGIN                                                                                \
    __attribute__((cleanup(word_set_control), unused)) const unsigned callers_control =            \
        word_round_toward_zero()

typedef uint64_t lane_word __attribute__((vector_size(32), may_alias));
// All ones in the lanes of the set.
typedef int64_t lane_mask __attribute__((vector_size(32)));

INLINE lane_word word_of(uint64_t each) {
    return (lane_word){each, each, each, each};
}

INLINE bool mask_any(lane_mask set) {
    return _mm256_movemask_pd((__m256d)set) != 0;
}

INLINE lane_mask mask_first(size_t count) {
    return (lane_mask){0, 1, 2, 3} < (int64_t)min_size(count, LANES);
}

INLINE lane_mask word_is_negative(lane_word a) {
    return (lane_mask)a < 0;
}

INLINE lane_mask word_is_zero(lane_word a) {
    return a == 0;
}

INLINE lane_mask word_equal(lane_word a, lane_word b) {
    return a == b;
}

INLINE lane_mask word_greater(lane_word a, lane_word b) {
    return (lane_mask)a > (lane_mask)b;
}

INLINE lane_word word_select(lane_mask where, lane_word yes, lane_word no) {
    return (lane_word)_mm256_blendv_pd((__m256d)no, (__m256d)yes, (__m256d)where);
}

INLINE lane_word word_pick(lane_word index, const uint64_t choices[8]) {
    __m256i halves = (__m256i)(index << 1 | index << 33 | UINT64_C(1) << 32);
    __m256i front = _mm256_permutevar8x32_epi32(_mm256_loadu_si256((const void *)choices), halves);
    __m256i back =
        _mm256_permutevar8x32_epi32(_mm256_loadu_si256((const void *)(choices + 4)), halves);
    return word_select(word_greater(index, word_of(3)), (lane_word)back, (lane_word)front);
}

INLINE lane_word word_exchange(lane_word a, uint64_t distance) {
    return distance == 1 ? (lane_word){a[1], a[0], a[3], a[2]}
                         : (lane_word){a[2], a[3], a[0], a[1]};
}

INLINE lane_word word_read(const void *from, size_t count) {
    return (lane_word)(count >= LANES ? _mm256_loadu_si256(from)
                                      : _mm256_maskload_epi64(from, (__m256i)mask_first(count)));
}

INLINE lane_word word_read_u32(const uint32_t *from) {
    return (lane_word)_mm256_cvtepu32_epi64(_mm_loadu_si128((const void *)from));
}

INLINE lane_word word_read_i32(const int32_t *from) {
    return (lane_word)_mm256_cvtepi32_epi64(_mm_loadu_si128((const void *)from));
}

#define WORD_BITS_FROM(low, high, start) ((low) >> (start) | (high) << (64 - (start)))

// AVX2 cannot shift signed words, so the bias makes them positive.
#define WORD_CARRY_BIAS (UINT64_C(1) << 11)
INLINE lane_word word_carry(lane_word a) {
    return a >> 52;
}

INLINE lane_word word_factor(lane_word a) {
    return a & ((UINT64_C(1) << 52) - 1);
}

// The bits of 2^52 and of 2^104.
#define WORD_LOW_BIAS ((UINT64_C(1023) + 52) << 52)
#define WORD_HIGH_BIAS ((UINT64_C(1023) + 104) << 52)

INLINE __m256d word_to_double(lane_word factor) {
    return (__m256d)(factor | WORD_LOW_BIAS) - 0x1p52;
}

// The one operation that rounds. As assembly, it cannot be folded or moved out of its mode.
INLINE __m256d word_biased_high(lane_word a, lane_word b) {
    __m256d h = _mm256_set1_pd(0x1p104);
    __asm__ volatile("vfmadd231pd %2, %1, %0"
                     : "+x"(h)
                     : "x"(word_to_double(a)), "xm"(word_to_double(b)));
    return h;
}

INLINE lane_word word_biased_low(lane_word a, lane_word b, __m256d h) {
    return (lane_word)_mm256_fmadd_pd(word_to_double(a), word_to_double(b), 0x1p104 + 0x1p52 - h);
}

INLINE void word_add_product(lane_word *low, lane_word *high, lane_word a, lane_word b) {
    __m256d h = word_biased_high(a, b);
    *low += word_biased_low(a, b, h);
    *high += (lane_word)h;
    // Or the compiler puts the sums off, and runs out of registers.
    __asm__ volatile("" : "+x"(*low), "+x"(*high));
}

INLINE lane_word word_add_low(lane_word sum, lane_word a, lane_word b) {
    return sum + (word_biased_low(a, b, word_biased_high(a, b)) ^ WORD_LOW_BIAS);
}

INLINE lane_word word_add_high(lane_word sum, lane_word a, lane_word b) {
    return sum + (lane_word)word_biased_high(a, b) - WORD_HIGH_BIAS;
}

// Here one integer to a word.
typedef struct {
    lane_word part[4];
} packed_lanes;

INLINE lane_word packed_part_of(const u256 *a) {
    return (lane_word)_mm256_loadu_si256((const void *)a);
}

INLINE lane_word packed_spread_lowest(lane_word part) {
    return (lane_word)_mm256_permute4x64_epi64((__m256i)part, 0);
}

INLINE packed_lanes packed_read(const void *from, size_t count) {
    packed_lanes out;
    UNROLLED for (size_t i = 0; i < LANES; i++) {
        out.part[i] = __builtin_expect(i < count, 1) ? word_read((const char *)from + 32 * i, LANES)
                                                     : word_of(0);
    }
    return out;
}

INLINE void packed_write(void *to, packed_lanes a, size_t count) {
    UNROLLED for (size_t i = 0; i < LANES; i++) {
        if (__builtin_expect(i < count, 1)) {
            _mm256_storeu_si256((void *)((char *)to + 32 * i), (__m256i)a.part[i]);
        }
    }
}

INLINE packed_lanes packed_gather(const void *const places[LANES]) {
    packed_lanes out;
    UNROLLED for (size_t i = 0; i < LANES; i++) {
        out.part[i] = word_read(places[i], LANES);
    }
    return out;
}

INLINE void packed_scatter(void *const places[LANES], packed_lanes a) {
    UNROLLED for (size_t i = 0; i < LANES; i++) {
        _mm256_storeu_si256(places[i], (__m256i)a.part[i]);
    }
}

INLINE void word_transpose(const lane_word in[4], lane_word out[4]) {
    __m256i even01 = _mm256_unpacklo_epi64((__m256i)in[0], (__m256i)in[1]);
    __m256i even23 = _mm256_unpacklo_epi64((__m256i)in[2], (__m256i)in[3]);
    __m256i odd01 = _mm256_unpackhi_epi64((__m256i)in[0], (__m256i)in[1]);
    __m256i odd23 = _mm256_unpackhi_epi64((__m256i)in[2], (__m256i)in[3]);
    out[0] = (lane_word)_mm256_permute2x128_si256(even01, even23, 0x20);
    out[1] = (lane_word)_mm256_permute2x128_si256(odd01, odd23, 0x20);
    out[2] = (lane_word)_mm256_permute2x128_si256(even01, even23, 0x31);
    out[3] = (lane_word)_mm256_permute2x128_si256(odd01, odd23, 0x31);
}

INLINE void packed_to_words(packed_lanes a, lane_word words[4]) {
    word_transpose(a.part, words);
}

INLINE packed_lanes packed_from_words(const lane_word words[4]) {
    packed_lanes out;
    word_transpose(words, out.part);
    return out;
}
