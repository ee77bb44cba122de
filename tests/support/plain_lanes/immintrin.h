// Stands in for the compiler's header of this name, with those AVX-512 intrinsics that the library
// uses, in plain C after Intel's Intrinsics Guide. With it the tests run the IFMA kernels on a CPU
// that lacks them.
#pragma once

#include <stdint.h>
#include <string.h>

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the names are Intel's.
typedef uint64_t __m512i __attribute__((vector_size(64)));
typedef uint32_t __m256i __attribute__((vector_size(32)));
typedef uint16_t __m128i __attribute__((vector_size(16)));
typedef uint8_t __mmask8;

// Calls, and not thousands of inlined loops, keep the build short.
#define PLAIN static __attribute__((noinline, unused))

// Defines a function by the value of lane i of its result, or by whether lane i is in its mask.
#define BY_LANE(type, signature, value)                                                            \
    PLAIN type signature {                                                                         \
        type out;                                                                                  \
        _Pragma("GCC unroll 8") for (int i = 0; i < 8; i++) {                                      \
            out[i] = (value);                                                                      \
        }                                                                                          \
        return out;                                                                                \
    }
#define BY_BIT(signature, condition)                                                               \
    PLAIN __mmask8 signature {                                                                     \
        unsigned out = 0;                                                                          \
        for (int i = 0; i < 8; i++) {                                                              \
            out |= (unsigned)(condition) << i;                                                     \
        }                                                                                          \
        return (__mmask8)out;                                                                      \
    }
#define IN_MASK (mask >> i & 1)

#define LOAD_AND_STORE(type, load, store)                                                          \
    PLAIN type load(const void *from) {                                                            \
        type out;                                                                                  \
        memcpy(&out, from, sizeof out);                                                            \
        return out;                                                                                \
    }                                                                                              \
    PLAIN void store(void *to, type a) {                                                           \
        memcpy(to, &a, sizeof a);                                                                  \
    }
LOAD_AND_STORE(__m512i, _mm512_loadu_si512, _mm512_storeu_si512)
LOAD_AND_STORE(__m256i, _mm256_loadu_epi64, _mm256_storeu_epi64)
LOAD_AND_STORE(__m256i, _mm256_loadu_epi32, _mm256_storeu_epi32)
LOAD_AND_STORE(__m128i, _mm_loadu_epi16, _mm_storeu_epi16)

PLAIN void _mm_storeu_si64(void *to, __m128i a) {
    memcpy(to, &a, 8);
}

BY_LANE(__m512i, _mm512_maskz_loadu_epi64(__mmask8 mask, const void *from),
        IN_MASK ? ((const uint64_t *)from)[i] : 0)
BY_LANE(__m128i, _mm_maskz_loadu_epi16(__mmask8 mask, const void *from),
        IN_MASK ? ((const uint16_t *)from)[i] : 0)

#define _mm512_set1_epi64(each) ((__m512i){0} + (uint64_t)(each))
#define _mm512_setzero_si512() ((__m512i){0})
#define _mm_set1_epi16(each) ((__m128i){0} + (uint16_t)(each))
#define _mm_setr_epi16(...) ((__m128i){__VA_ARGS__})
#define _mm_add_epi16(a, b) ((a) + (b))
#define _mm_mullo_epi16(a, b) ((a) * (b))
#define _mm512_add_epi64(a, b) ((a) + (b))
#define _mm512_xor_si512(a, b) ((a) ^ (b))
#define _mm512_srli_epi64(a, bits) ((a) >> (bits))
#define _mm512_sllv_epi64(a, bits) ((a) << (bits))

#define LOW_52(word) ((word) << 12 >> 12)
BY_LANE(__m512i, _mm512_madd52lo_epu64(__m512i sum, __m512i a, __m512i b),
        sum[i] + LOW_52(a[i] * b[i]))
BY_LANE(__m512i, _mm512_madd52hi_epu64(__m512i sum, __m512i a, __m512i b),
        sum[i] + (uint64_t)((unsigned __int128)LOW_52(a[i]) * LOW_52(b[i]) >> 52))

BY_LANE(__m512i, _mm512_srai_epi64(__m512i a, unsigned bits), (int64_t)a[i] >> bits)
BY_LANE(__m512i, _mm512_srav_epi64(__m512i a, __m512i bits), (int64_t)a[i] >> bits[i])
BY_LANE(__m512i, _mm512_shrdv_epi64(__m512i low, __m512i high, __m512i bits),
        ((unsigned __int128)high[i] << 64 | low[i]) >> bits[i] % 64)
#define _mm512_shrdi_epi64(low, high, bits) _mm512_shrdv_epi64(low, high, _mm512_set1_epi64(bits))
BY_LANE(__m512i, _mm512_abs_epi64(__m512i a), a[i] >> 63 ? -a[i] : a[i])
BY_LANE(__m512i, _mm512_lzcnt_epi64(__m512i a), a[i] ? __builtin_clzll(a[i]) : 64)

BY_BIT(_mm512_movepi64_mask(__m512i a), a[i] >> 63)
BY_BIT(_mm512_test_epi64_mask(__m512i a, __m512i b), (a[i] & b[i]) != 0)
BY_BIT(_mm512_testn_epi64_mask(__m512i a, __m512i b), (a[i] & b[i]) == 0)
BY_BIT(_mm512_cmpeq_epi64_mask(__m512i a, __m512i b), a[i] == b[i])
BY_BIT(_mm512_cmpgt_epi64_mask(__m512i a, __m512i b), (int64_t)a[i] > (int64_t)b[i])

BY_LANE(__m512i, _mm512_mask_mov_epi64(__m512i old, __mmask8 mask, __m512i a),
        IN_MASK ? a[i] : old[i])
#define _mm512_mask_sub_epi64(old, mask, a, b) _mm512_mask_mov_epi64(old, mask, (a) - (b))
BY_LANE(__m128i, _mm_mask_add_epi16(__m128i old, __mmask8 mask, __m128i a, __m128i b),
        IN_MASK ? a[i] + b[i] : old[i])

#define COMPRESS(type, name)                                                                       \
    PLAIN type name(__mmask8 mask, type a) {                                                       \
        type out = {0};                                                                            \
        for (int i = 0, kept = 0; i < 8; i++) {                                                    \
            if (IN_MASK) {                                                                         \
                out[kept++] = a[i];                                                                \
            }                                                                                      \
        }                                                                                          \
        return out;                                                                                \
    }
COMPRESS(__m512i, _mm512_maskz_compress_epi64)
COMPRESS(__m256i, _mm256_maskz_compress_epi32)
COMPRESS(__m128i, _mm_maskz_compress_epi16)

BY_LANE(__m512i, _mm512_cvtepu16_epi64(__m128i a), a[i])
BY_LANE(__m512i, _mm512_cvtepu32_epi64(__m256i a), a[i])
BY_LANE(__m512i, _mm512_cvtepi32_epi64(__m256i a), (int32_t)a[i])
BY_LANE(__m256i, _mm512_cvtepi64_epi32(__m512i a), a[i])
BY_LANE(__m128i, _mm512_cvtepi64_epi8(__m512i a), i < 4 ? (a[2 * i] & 255) | a[2 * i + 1] << 8 : 0)

BY_LANE(__m512i, _mm512_permutexvar_epi64(__m512i index, __m512i a), a[index[i] % 8])
BY_LANE(__m512i, _mm512_permutex2var_epi64(__m512i a, __m512i index, __m512i b),
        (index[i] & 8 ? b : a)[index[i] % 8])
BY_LANE(__m512i, _mm512_permutex_epi64(__m512i a, int order),
        a[i / 4 * 4 + (order >> i % 4 * 2 & 3)])
BY_LANE(__m512i, _mm512_shuffle_i64x2(__m512i a, __m512i b, int order),
        (i < 4 ? a : b)[2 * (order >> i / 2 * 2 & 3) + i % 2])

PLAIN __m512i _mm512_inserti64x4(__m512i a, __m256i b, int half) {
    memcpy((char *)&a + half * sizeof b, &b, sizeof b);
    return a;
}

PLAIN __m256i _mm512_extracti64x4_epi64(__m512i a, int half) {
    return _mm256_loadu_epi64((char *)&a + half * sizeof(__m256i));
}

#define _mm512_castsi512_si256(a) _mm512_extracti64x4_epi64(a, 0)
#define _mm512_zextsi256_si512(a) _mm512_inserti64x4(_mm512_setzero_si512(), a, 0)
// The upper half is undefined, so it is not 0 here.
#define _mm512_castsi256_si512(a) _mm512_inserti64x4(_mm512_set1_epi64(-1), a, 0)
#define _mm512_broadcast_i64x4(a) _mm512_inserti64x4(_mm512_zextsi256_si512(a), a, 1)
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
