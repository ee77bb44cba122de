// Eight elements at once with AVX-512 IFMA, for either field. Only *_ifma.c files include this.
//
// A lane holds an integer in five limbs of 52 bits, so a product divides by 2^260, which is about
// 84.6p for both primes. The room is used to put off reductions, and each function states its
// bounds. An integer is *normal* if all five limbs are from 0 to 2^52 - 1, and *loose* if they are
// any signed numbers below 2^62 in size. Arguments and results are normal unless they say loose.
//
// Scalars stand for x as x * 2^256. There are two ways to make up for the four extra bits:
//  - For one product, take one factor times 16 (ifma_load_16) and the other as it is (ifma_load).
//  - For a chain, work on x * 2^260: take all inputs times 16, and finish with ifma_divide_16.
#pragma once

#include "field/montgomery.h"

#include <assert.h>
#include <immintrin.h>

enum { LANES = 8, IFMA_LIMBS = 5, IFMA_BITS = 52, IFMA_ROOM = 84 };
#define IFMA_MASK ((UINT64_C(1) << IFMA_BITS) - 1)
// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name that it declares.
#define EACH_LIMB(i) UNROLLED for (int i = 0; (i) < IFMA_LIMBS; (i)++)

typedef struct {
    __m512i limb[IFMA_LIMBS];
} lanes;

INLINE __m512i ifma_word(uint64_t word) {
    return _mm512_set1_epi64((long long)word);
}

INLINE uint64_t ifma_limb_of(u256 a, int i) {
    uint64_t low = i == 0 ? a.limb[0] : a.limb[i - 1] >> (64 - 12 * i);
    return (i == 0 || i == 4 ? low : low | a.limb[i] << 12 * i) & IFMA_MASK;
}

// The integer `a` in every lane.
INLINE lanes ifma_broadcast(u256 a) {
    lanes out;
    EACH_LIMB (i) {
        out.limb[i] = ifma_word(ifma_limb_of(a, i));
    }
    return out;
}

// 16a mod p in every lane, below p: a scalar as a factor, or in the form for chains.
INLINE lanes ifma_broadcast_16(u256 a, const modulus *m) {
    for (int i = 0; i < 4; i++) {
        a = mont_add(a, a, m);
    }
    return ifma_broadcast(a);
}

// k * p, loose, for k below 2^10.
INLINE lanes ifma_multiple(uint64_t k, const modulus *m) {
    lanes out;
    EACH_LIMB (i) {
        out.limb[i] = ifma_word(k * ifma_limb_of(m->p, i));
    }
    return out;
}

// Loose from loose, limb by limb.
INLINE lanes ifma_add_loose(lanes a, lanes b) {
    EACH_LIMB (i) {
        a.limb[i] = _mm512_add_epi64(a.limb[i], b.limb[i]);
    }
    return a;
}

// Loose from loose, and may be negative.
INLINE lanes ifma_sub_loose(lanes a, lanes b) {
    EACH_LIMB (i) {
        a.limb[i] = _mm512_sub_epi64(a.limb[i], b.limb[i]);
    }
    return a;
}

// Carries a loose integer. The result is normal if it is from 0 to 2^260 - 1, and otherwise the
// last limb bears the sign or the excess.
INLINE lanes ifma_normalize(lanes a) {
    UNROLLED for (int i = 0; i + 1 < IFMA_LIMBS; i++) {
        a.limb[i + 1] = _mm512_add_epi64(a.limb[i + 1], _mm512_srai_epi64(a.limb[i], IFMA_BITS));
        a.limb[i] = _mm512_and_si512(a.limb[i], ifma_word(IFMA_MASK));
    }
    return a;
}

// a + b, which must be below 84p. The arguments may be loose.
INLINE lanes ifma_add(lanes a, lanes b) {
    return ifma_normalize(ifma_add_loose(a, b));
}

// a - b + kp, which must be from 0 to 84p: take a k with b <= kp. The arguments may be loose.
INLINE lanes ifma_sub(lanes a, lanes b, uint64_t k, const modulus *m) {
    return ifma_add(ifma_sub_loose(a, b), ifma_multiple(k, m));
}

// `yes` in the lanes of `where`, and `no` in the others.
INLINE lanes ifma_select(__mmask8 where, lanes yes, lanes no) {
    EACH_LIMB (i) {
        no.limb[i] = _mm512_mask_mov_epi64(no.limb[i], where, yes.limb[i]);
    }
    return no;
}

INLINE bool ifma_is_normal(lanes a) {
    __m512i all = _mm512_setzero_si512();
    EACH_LIMB (i) {
        all = _mm512_or_si512(all, a.limb[i]);
    }
    return _mm512_test_epi64_mask(all, ifma_word(~IFMA_MASK)) == 0;
}

// The lanes that hold the same integer.
INLINE __mmask8 ifma_equal(lanes a, lanes b) {
    __m512i differs = _mm512_setzero_si512();
    EACH_LIMB (i) {
        differs = _mm512_or_si512(differs, _mm512_xor_si512(a.limb[i], b.limb[i]));
    }
    return _mm512_testn_epi64_mask(differs, differs);
}

// The lanes where a < kp.
INLINE __mmask8 ifma_below(lanes a, uint64_t k, const modulus *m) {
    return _mm512_movepi64_mask(ifma_normalize(ifma_sub_loose(a, ifma_multiple(k, m))).limb[4]);
}

// The lanes that are 0 modulo p, for a below 2p.
INLINE __mmask8 ifma_is_zero(lanes a, const modulus *m) {
    assert(ifma_below(a, 2, m) == 0xff);
    return ifma_equal(a, ifma_multiple(0, m)) | ifma_equal(a, ifma_multiple(1, m));
}

// From below 2p to below p. The argument may be loose.
INLINE lanes ifma_reduce(lanes a, const modulus *m) {
    assert(ifma_is_normal(ifma_normalize(a)) && ifma_below(a, 2, m) == 0xff);
    lanes less = ifma_normalize(ifma_sub_loose(a, ifma_multiple(1, m)));
    return ifma_select(_mm512_movepi64_mask(less.limb[4]), ifma_normalize(a), less);
}

// a + k * b modulo 2^260, loose, but for a last limb that may have gained multiples of 2^52.
INLINE lanes ifma_add_row(lanes a, __m512i k, lanes b) {
    EACH_LIMB (i) {
        a.limb[i] = _mm512_madd52lo_epu64(a.limb[i], k, b.limb[i]);
        if (i > 0) {
            a.limb[i] = _mm512_madd52hi_epu64(a.limb[i], k, b.limb[i - 1]);
        }
    }
    return a;
}

// a - kp for k below 2^52, which must be from 0 to 84p. Only a modulo 2^260 matters, and it may be
// loose.
INLINE lanes ifma_take_off(lanes a, __m512i k, const modulus *m) {
    lanes minus_p; // 2^260 - p
    EACH_LIMB (i) {
        minus_p.limb[i] = ifma_word(IFMA_MASK - ifma_limb_of(m->p, i) + (i == 0));
    }
    a = ifma_normalize(ifma_add_row(a, k, minus_p));
    a.limb[4] = _mm512_and_si512(a.limb[4], ifma_word(IFMA_MASK));
    return a;
}

// From any normal integer to below 2p, at a fifth of the cost of a product. The quotient by p is
// guessed from the last limb, as 84a / 2^260, which falls short by less than 1.7.
INLINE lanes ifma_shrink(lanes a, const modulus *m) {
    assert(ifma_is_normal(a));
    __m512i zero = _mm512_setzero_si512();
    return ifma_take_off(a, _mm512_madd52hi_epu64(zero, a.limb[4], ifma_word(IFMA_ROOM)), m);
}

// a / 16 modulo p, below p, for a below 17p: from the form for chains back to that of scalars.
INLINE lanes ifma_divide_16(lanes a, const modulus *m) {
    __m512i k = _mm512_madd52lo_epu64(_mm512_setzero_si512(), a.limb[0],
                                      ifma_word(m->negated_inverse & 15));
    a = ifma_normalize(ifma_add_row(a, _mm512_and_si512(k, ifma_word(15)), ifma_multiple(1, m)));
    EACH_LIMB (i) {
        a.limb[i] = _mm512_srli_epi64(a.limb[i], 4);
        if (i + 1 < IFMA_LIMBS) {
            a.limb[i] = _mm512_madd52lo_epu64(a.limb[i], a.limb[i + 1], ifma_word(1ULL << 48));
        }
    }
    return ifma_reduce(a, m);
}

// A sum of products before its reduction. Starts as {0}, and its limbs take 400 products.
typedef struct {
    __m512i limb[2 * IFMA_LIMBS];
} wide_lanes;

INLINE void ifma_wide_add_term(wide_lanes *sum, int place, __m512i a, __m512i b) {
    sum->limb[place] = _mm512_madd52lo_epu64(sum->limb[place], a, b);
    sum->limb[place + 1] = _mm512_madd52hi_epu64(sum->limb[place + 1], a, b);
}

INLINE wide_lanes ifma_wide_zero(void) {
    wide_lanes zero;
    EACH_LIMB (i) {
        zero.limb[i] = zero.limb[IFMA_LIMBS + i] = _mm512_setzero_si512();
    }
    return zero;
}

INLINE void ifma_wide_add_product(wide_lanes *sum, lanes a, lanes b) {
    assert(ifma_is_normal(a) && ifma_is_normal(b));
    EACH_LIMB (i) {
        EACH_LIMB (j) {
            ifma_wide_add_term(sum, i + j, a.limb[i], b.limb[j]);
        }
    }
}

// sum / 2^(52 limbs) modulo p, loose, and less than p above that quotient. The sum must lie in its
// first `limbs` + 5 limbs.
INLINE lanes ifma_wide_divide(wide_lanes sum, int limbs, const modulus *m) {
    lanes p = ifma_multiple(1, m), out;
    UNROLLED for (int i = 0; i < limbs; i++) {
        __m512i k = _mm512_madd52lo_epu64(_mm512_setzero_si512(), sum.limb[i],
                                          ifma_word(m->negated_inverse & IFMA_MASK));
        // Adding kp rounds limb i up to a multiple of 2^52, so its carry need not wait for k.
        __m512i carry =
            _mm512_srli_epi64(_mm512_add_epi64(sum.limb[i], ifma_word(IFMA_MASK)), IFMA_BITS);
        carry = _mm512_madd52hi_epu64(carry, k, p.limb[0]);
        UNROLLED for (int j = 1; j < IFMA_LIMBS; j++) {
            ifma_wide_add_term(&sum, i + j, k, p.limb[j]);
        }
        sum.limb[i + 1] = _mm512_add_epi64(sum.limb[i + 1], carry);
    }
    EACH_LIMB (i) {
        out.limb[i] = sum.limb[limbs + i];
    }
    return out;
}

// sum / 2^260 modulo p, loose, and below sum / 2^260 + p.
INLINE lanes ifma_wide_reduce(wide_lanes sum, const modulus *m) {
    return ifma_wide_divide(sum, IFMA_LIMBS, m);
}

// ak / 2^52 modulo p, for k below 2^52. It is less than p above that quotient.
INLINE lanes ifma_mul_word(lanes a, __m512i k, const modulus *m) {
    wide_lanes product = ifma_wide_zero();
    EACH_LIMB (i) {
        ifma_wide_add_term(&product, i, a.limb[i], k);
    }
    return ifma_normalize(ifma_wide_divide(product, 1, m));
}

// ab / 2^260 modulo p, loose. For a < Ap and b < Bp it is below (1 + AB / 84)p: so below 2p
// wherever AB <= 84.
INLINE lanes ifma_mul_loose(lanes a, lanes b, const modulus *m) {
    wide_lanes product = ifma_wide_zero();
    ifma_wide_add_product(&product, a, b);
    return ifma_wide_reduce(product, m);
}

INLINE lanes ifma_square_loose(lanes a, const modulus *m) {
    assert(ifma_is_normal(a));
    wide_lanes product = ifma_wide_zero();
    EACH_LIMB (i) {
        UNROLLED for (int j = 0; j < i; j++) {
            ifma_wide_add_term(&product, i + j, a.limb[i], a.limb[j]);
        }
    }
    UNROLLED for (int i = 0; i < 2 * IFMA_LIMBS; i++) {
        product.limb[i] = _mm512_add_epi64(product.limb[i], product.limb[i]);
    }
    EACH_LIMB (i) {
        ifma_wide_add_term(&product, 2 * i, a.limb[i], a.limb[i]);
    }
    return ifma_wide_reduce(product, m);
}

// The same, normal. The bound must come to less than 84p.
INLINE lanes ifma_mul(lanes a, lanes b, const modulus *m) {
    return ifma_normalize(ifma_mul_loose(a, b, m));
}

INLINE lanes ifma_square(lanes a, const modulus *m) {
    return ifma_normalize(ifma_square_loose(a, m));
}

// Eight integers of 256 bits as they lie in memory, two to a register.
typedef struct {
    __m512i pair[4];
} packed_lanes;

// The first `count` lanes, or all if there are more.
INLINE __mmask8 ifma_first(size_t count) {
    return count >= LANES ? 0xff : (__mmask8)((1U << count) - 1);
}

// Reads min(count, 8) integers, which need not be aligned. The other lanes are 0.
INLINE packed_lanes ifma_read(const void *from, size_t count) {
    packed_lanes out;
    const char *bytes = from;
    UNROLLED for (size_t i = 0; i < 4; i++) {
        if (__builtin_expect(count >= 2 * i + 2, 1)) {
            out.pair[i] = _mm512_loadu_si512(bytes + 64 * i);
        } else if (count > 2 * i) {
            out.pair[i] = _mm512_zextsi256_si512(_mm256_loadu_epi64(bytes + 64 * i));
        } else {
            out.pair[i] = _mm512_setzero_si512();
        }
    }
    return out;
}

// Writes min(count, 8) integers.
INLINE void ifma_write(void *to, packed_lanes a, size_t count) {
    char *bytes = to;
    UNROLLED for (size_t i = 0; i < 4; i++) {
        if (__builtin_expect(count >= 2 * i + 2, 1)) {
            _mm512_storeu_si512(bytes + 64 * i, a.pair[i]);
        } else if (count > 2 * i) {
            _mm256_storeu_epi64(bytes + 64 * i, _mm512_castsi512_si256(a.pair[i]));
        }
    }
}

// Lane i from and to the 32 bytes at places[i].
INLINE packed_lanes ifma_gather(const void *const places[LANES]) {
    packed_lanes out;
    UNROLLED for (size_t i = 0; i < 4; i++) {
        out.pair[i] = _mm512_inserti64x4(_mm512_castsi256_si512(_mm256_loadu_epi64(places[2 * i])),
                                         _mm256_loadu_epi64(places[2 * i + 1]), 1);
    }
    return out;
}

INLINE void ifma_scatter(void *const places[LANES], packed_lanes a) {
    UNROLLED for (size_t i = 0; i < 4; i++) {
        _mm256_storeu_epi64(places[2 * i], _mm512_castsi512_si256(a.pair[i]));
        _mm256_storeu_epi64(places[2 * i + 1], _mm512_extracti64x4_epi64(a.pair[i], 1));
    }
}

// Transposes: words[j] gets word j of each integer.
INLINE void ifma_words_of(packed_lanes a, __m512i words[4]) {
    const __m512i front = _mm512_setr_epi64(0, 4, 8, 12, 1, 5, 9, 13);
    const __m512i back = _mm512_setr_epi64(2, 6, 10, 14, 3, 7, 11, 15);
    UNROLLED for (size_t i = 0; i < 2; i++) {
        __m512i low = _mm512_permutex2var_epi64(a.pair[0], i ? back : front, a.pair[1]);
        __m512i high = _mm512_permutex2var_epi64(a.pair[2], i ? back : front, a.pair[3]);
        words[2 * i] = _mm512_shuffle_i64x2(low, high, 0x44);
        words[2 * i + 1] = _mm512_shuffle_i64x2(low, high, 0xee);
    }
}

INLINE lanes ifma_masked(lanes a) {
    EACH_LIMB (i) {
        a.limb[i] = _mm512_and_si512(a.limb[i], ifma_word(IFMA_MASK));
    }
    return a;
}

INLINE lanes ifma_unpack(packed_lanes a) {
    __m512i w[4];
    ifma_words_of(a, w);
    return ifma_masked(
        (lanes){{w[0], _mm512_shrdi_epi64(w[0], w[1], 52), _mm512_shrdi_epi64(w[1], w[2], 40),
                 _mm512_shrdi_epi64(w[2], w[3], 28), _mm512_srli_epi64(w[3], 16)}});
}

// 16 times the integers, unreduced: below 16p for scalars.
INLINE lanes ifma_unpack_16(packed_lanes a) {
    __m512i w[4];
    ifma_words_of(a, w);
    return ifma_masked((lanes){{_mm512_slli_epi64(w[0], 4), _mm512_shrdi_epi64(w[0], w[1], 48),
                                _mm512_shrdi_epi64(w[1], w[2], 36),
                                _mm512_shrdi_epi64(w[2], w[3], 24), _mm512_srli_epi64(w[3], 12)}});
}

// For integers below 2^256, which is above 5p.
INLINE packed_lanes ifma_pack(lanes a) {
    assert(ifma_is_normal(a) && _mm512_test_epi64_mask(a.limb[4], ifma_word(15ULL << 48)) == 0);
    __m512i w[4];
    UNROLLED for (unsigned i = 0; i < 4; i++) {
        w[i] = _mm512_or_si512(_mm512_srli_epi64(a.limb[i], 12 * i),
                               _mm512_slli_epi64(a.limb[i + 1], IFMA_BITS - 12 * i));
    }
    const __m512i front = _mm512_setr_epi64(0, 4, 8, 12, 1, 5, 9, 13);
    const __m512i back = _mm512_setr_epi64(2, 6, 10, 14, 3, 7, 11, 15);
    __m512i low01 = _mm512_shuffle_i64x2(w[0], w[1], 0x44);
    __m512i low23 = _mm512_shuffle_i64x2(w[2], w[3], 0x44);
    __m512i high01 = _mm512_shuffle_i64x2(w[0], w[1], 0xee);
    __m512i high23 = _mm512_shuffle_i64x2(w[2], w[3], 0xee);
    return (packed_lanes){{_mm512_permutex2var_epi64(low01, front, low23),
                           _mm512_permutex2var_epi64(low01, back, low23),
                           _mm512_permutex2var_epi64(high01, front, high23),
                           _mm512_permutex2var_epi64(high01, back, high23)}};
}

// From and to min(count, 8) elements in a row.
INLINE lanes ifma_load(const void *from, size_t count) {
    return ifma_unpack(ifma_read(from, count));
}

INLINE lanes ifma_load_16(const void *from, size_t count) {
    return ifma_unpack_16(ifma_read(from, count));
}

INLINE void ifma_store(void *to, lanes a, size_t count) {
    ifma_write(to, ifma_pack(a), count);
}
