// Several elements at once, for either field. Only *_lanes.c and *_ifma.c files include this. The
// former are compiled twice: on the words of AVX-512 IFMA, and with LANES_FMA on those of AVX2.
//
// A lane holds an integer in five limbs of 52 bits, so a product divides by 2^260, which is about
// 84.6p for both primes. The room is used to put off reductions, and each function states its
// bounds. An integer is *normal* if all five limbs are from 0 to 2^52 - 1, and *loose* if they are
// any signed numbers below 2^62 in size. Arguments and results are normal unless they say loose.
//
// Scalars stand for x as x * 2^256. There are two ways to make up for the four extra bits:
//  - For one product, take one factor times 16 (lanes_load_16) and the other as it is (lanes_load).
//  - For a chain, work on x * 2^260: take all inputs times 16, and finish with lanes_divide_16.
#pragma once

#include "field/montgomery.h"

#ifdef LANES_FMA
#include "field/word_fma.h"
#else
#include "field/word_ifma.h"
#endif

#include <assert.h>

enum { LANE_LIMBS = 5, LANE_LIMB_BITS = 52, LANE_ROOM = 84 };
#define LANE_LIMB_MASK ((UINT64_C(1) << LANE_LIMB_BITS) - 1)
// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name that it declares.
#define EACH_LIMB(i) UNROLLED for (int i = 0; (i) < LANE_LIMBS; (i)++)

typedef struct {
    lane_word limb[LANE_LIMBS];
} lanes;

INLINE uint64_t lanes_limb_of(u256 a, int i) {
    uint64_t low = i == 0 ? a.limb[0] : a.limb[i - 1] >> (64 - 12 * i);
    return (i == 0 || i == 4 ? low : low | a.limb[i] << 12 * i) & LANE_LIMB_MASK;
}

// The integer `a` in every lane.
INLINE lanes lanes_broadcast(u256 a) {
    lanes out;
    EACH_LIMB (i) {
        out.limb[i] = word_of(lanes_limb_of(a, i));
    }
    return out;
}

// 16a mod p in every lane, below p: a scalar as a factor, or in the form for chains.
INLINE lanes lanes_broadcast_16(u256 a, const modulus *m) {
    for (int i = 0; i < 4; i++) {
        a = mont_add(a, a, m);
    }
    return lanes_broadcast(a);
}

// k * p, loose, for k below 2^10.
INLINE lanes lanes_multiple(uint64_t k, const modulus *m) {
    lanes out;
    EACH_LIMB (i) {
        out.limb[i] = word_of(k * lanes_limb_of(m->p, i));
    }
    return out;
}

// Loose from loose, limb by limb.
INLINE lanes lanes_add_loose(lanes a, lanes b) {
    EACH_LIMB (i) {
        a.limb[i] += b.limb[i];
    }
    return a;
}

// Loose from loose, and may be negative.
INLINE lanes lanes_sub_loose(lanes a, lanes b) {
    EACH_LIMB (i) {
        a.limb[i] -= b.limb[i];
    }
    return a;
}

// Carries a loose integer. The result is normal if it is from 0 to 2^260 - 1, and otherwise the
// last limb bears the sign or the excess.
INLINE lanes lanes_normalize(lanes a) {
    UNROLLED for (int i = 0; i + 1 < LANE_LIMBS; i++) {
        a.limb[i] += WORD_CARRY_BIAS << LANE_LIMB_BITS;
        a.limb[i + 1] -= WORD_CARRY_BIAS;
    }
    UNROLLED for (int i = 0; i + 1 < LANE_LIMBS; i++) {
        a.limb[i + 1] += word_carry(a.limb[i]);
        a.limb[i] &= LANE_LIMB_MASK;
    }
    return a;
}

// a + b, which must be below 84p. The arguments may be loose.
INLINE lanes lanes_add(lanes a, lanes b) {
    return lanes_normalize(lanes_add_loose(a, b));
}

// a - b + kp, which must be from 0 to 84p: take a k with b <= kp. The arguments may be loose.
INLINE lanes lanes_sub(lanes a, lanes b, uint64_t k, const modulus *m) {
    return lanes_add(lanes_sub_loose(a, b), lanes_multiple(k, m));
}

// `yes` in the lanes of `where`, and `no` in the others.
INLINE lanes lanes_select(lane_mask where, lanes yes, lanes no) {
    EACH_LIMB (i) {
        no.limb[i] = word_select(where, yes.limb[i], no.limb[i]);
    }
    return no;
}

INLINE bool lanes_is_normal(lanes a) {
    lane_word all = word_of(0);
    EACH_LIMB (i) {
        all |= a.limb[i];
    }
    return !mask_any(~word_is_zero(all >> LANE_LIMB_BITS));
}

// The lanes that hold the same integer.
INLINE lane_mask lanes_equal(lanes a, lanes b) {
    lane_word differs = word_of(0);
    EACH_LIMB (i) {
        differs |= a.limb[i] ^ b.limb[i];
    }
    return word_is_zero(differs);
}

// The lanes where a < kp.
INLINE lane_mask lanes_below(lanes a, uint64_t k, const modulus *m) {
    return word_is_negative(lanes_normalize(lanes_sub_loose(a, lanes_multiple(k, m))).limb[4]);
}

INLINE bool lanes_all_below(lanes a, uint64_t k, const modulus *m) {
    return !mask_any(~lanes_below(a, k, m));
}

// The lanes that are 0 modulo p, for a below 2p.
INLINE lane_mask lanes_is_zero(lanes a, const modulus *m) {
    assert(lanes_all_below(a, 2, m));
    return lanes_equal(a, lanes_multiple(0, m)) | lanes_equal(a, lanes_multiple(1, m));
}

// From below 2p to below p. The argument may be loose.
INLINE lanes lanes_reduce(lanes a, const modulus *m) {
    assert(lanes_is_normal(lanes_normalize(a)) && lanes_all_below(a, 2, m));
    lanes less = lanes_normalize(lanes_sub_loose(a, lanes_multiple(1, m)));
    return lanes_select(word_is_negative(less.limb[4]), lanes_normalize(a), less);
}

// a + k * b modulo 2^260, loose, but for a last limb that may have gained multiples of 2^52.
INLINE lanes lanes_add_row(lanes a, lane_word k, lanes b) {
    UNROLLED for (int i = 0; i + 1 < LANE_LIMBS; i++) {
        word_add_product(&a.limb[i], &a.limb[i + 1], k, b.limb[i]);
        a.limb[i] -= WORD_LOW_BIAS;
        a.limb[i + 1] -= WORD_HIGH_BIAS;
    }
    a.limb[4] = word_add_low(a.limb[4], k, b.limb[4]);
    return a;
}

// a - kp for k below 2^52, which must be from 0 to 84p. Only a modulo 2^260 matters, and it may be
// loose.
INLINE lanes lanes_take_off(lanes a, lane_word k, const modulus *m) {
    lanes minus_p; // 2^260 - p
    EACH_LIMB (i) {
        minus_p.limb[i] = word_of(LANE_LIMB_MASK - lanes_limb_of(m->p, i) + (i == 0));
    }
    a = lanes_normalize(lanes_add_row(a, k, minus_p));
    a.limb[4] &= LANE_LIMB_MASK;
    return a;
}

// From any normal integer to below 2p, at a fifth of the cost of a product. The quotient by p is
// guessed from the last limb, as 84a / 2^260, which falls short by less than 1.7.
INLINE lanes lanes_shrink(lanes a, const modulus *m) {
    assert(lanes_is_normal(a));
    return lanes_take_off(a, word_add_high(word_of(0), a.limb[4], word_of(LANE_ROOM)), m);
}

// a / 16 modulo p, below p, for a below 17p: from the form for chains back to that of scalars.
INLINE lanes lanes_divide_16(lanes a, const modulus *m) {
    lane_word k = word_add_low(word_of(0), a.limb[0], word_of(m->negated_inverse & 15)) & 15;
    a = lanes_normalize(lanes_add_row(a, k, lanes_multiple(1, m)));
    EACH_LIMB (i) {
        lane_word next = i + 1 < LANE_LIMBS ? a.limb[i + 1] : word_of(0);
        a.limb[i] = a.limb[i] >> 4 | (next << 48 & LANE_LIMB_MASK);
    }
    return lanes_reduce(a, m);
}

// A sum of products before its reduction. Its limbs take 400 products.
typedef struct {
    lane_word biased[2 * LANE_LIMBS];
    uint64_t bias[2 * LANE_LIMBS];
} wide_lanes;

INLINE wide_lanes lanes_widen(lanes a) {
    wide_lanes wide;
    EACH_LIMB (i) {
        wide.biased[i] = a.limb[i];
        wide.biased[LANE_LIMBS + i] = word_of(0);
        wide.bias[i] = wide.bias[LANE_LIMBS + i] = 0;
    }
    return wide;
}

INLINE wide_lanes lanes_wide_zero(void) {
    return lanes_widen(lanes_broadcast((u256){{0}}));
}

INLINE lane_word lanes_wide_limb(const wide_lanes *sum, int place) {
    return sum->biased[place] - sum->bias[place];
}

// Five limbs from `first` on, loose.
INLINE lanes lanes_wide_part(const wide_lanes *sum, int first) {
    lanes part;
    EACH_LIMB (i) {
        part.limb[i] = lanes_wide_limb(sum, first + i);
    }
    return part;
}

INLINE void lanes_wide_add_term(wide_lanes *sum, int place, lane_word a, lane_word b) {
    word_add_product(&sum->biased[place], &sum->biased[place + 1], a, b);
    sum->bias[place] += WORD_LOW_BIAS;
    sum->bias[place + 1] += WORD_HIGH_BIAS;
}

// Limb by limb of the result, so that a reduction can start on the low ones.
INLINE void lanes_wide_add_product(wide_lanes *sum, lanes a, lanes b) {
    assert(lanes_is_normal(a) && lanes_is_normal(b));
    UNROLLED for (int place = 0; place < 2 * LANE_LIMBS - 1; place++) {
        EACH_LIMB (i) {
            if (place - i >= 0 && place - i < LANE_LIMBS) {
                lanes_wide_add_term(sum, place, a.limb[i], b.limb[place - i]);
            }
        }
    }
}

// Montgomery's multiple of p that clears limb i. A bias does not reach the low 52 bits.
INLINE lane_word lanes_wide_clearer(const wide_lanes *sum, int i, const modulus *m) {
    return word_add_low(word_of(0), word_factor(sum->biased[i]),
                        word_of(m->negated_inverse & LANE_LIMB_MASK));
}

// Adds k times limbs `from` up to `to` of p, at limb i, where k is that limb's clearer.
INLINE void lanes_wide_clear(wide_lanes *sum, int i, lane_word k, int from, int to,
                             const modulus *m) {
    lanes p = lanes_multiple(1, m);
    UNROLLED for (int j = from > 0 ? from : 1; j < to; j++) {
        lanes_wide_add_term(sum, i + j, k, p.limb[j]);
    }
    if (from == 0) {
        // Adding kp rounds limb i up to a multiple of 2^52, so its carry need not wait for k.
        lane_word carry = (lanes_wide_limb(sum, i) + LANE_LIMB_MASK) >> LANE_LIMB_BITS;
        sum->biased[i + 1] += word_add_high(carry, k, p.limb[0]);
    }
}

// sum / 2^(52 limbs) modulo p, loose, and less than p above that quotient. The sum must lie in its
// first `limbs` + 5 limbs.
INLINE lanes lanes_wide_divide(wide_lanes sum, int limbs, const modulus *m) {
    UNROLLED for (int i = 0; i < limbs; i++) {
        lanes_wide_clear(&sum, i, lanes_wide_clearer(&sum, i, m), 0, LANE_LIMBS, m);
    }
    return lanes_wide_part(&sum, limbs);
}

enum { LANE_LIFTED_LIMBS = 3 };

// 2^(52 (i - 3)) modulo p: what limb i is worth in the place of limb 3. From tools/constants.py.
INLINE u256 lanes_lifted_worth(int i, const modulus *m) {
    static const u256 FR_LIFTED[LANE_LIFTED_LIMBS] = {
        {{0xe610e8c656567d77, 0x167128430d05713a, 0xe55c5a296ea3ba6b, 0x1b4afd513572a7da}},
        {{0x8a474eccce9a797a, 0x39499e16ddcc30bd, 0x6fcc592b849ecd35, 0x0e3bd49f6ee5b23a}},
        {{0x1de82e644ee4c3d2, 0xd0a4c7f93893c98b, 0xad55e2a1fd46fe04, 0x05ed0447de838f0a}},
    };
    static const u256 FQ_LIFTED[LANE_LIFTED_LIMBS] = {
        {{0xcf5e331848a197b9, 0xb47594de3536be7d, 0x794cfadd09351997, 0x18cefbcf2e96e341}},
        {{0xd8bad9de1582c255, 0x489ff88ad2bc2a5f, 0xe6c3bdfd709ad1fe, 0x131d64f7d9d68774}},
        {{0x777c93a3dee22c55, 0xe7cd63e15f4ea250, 0xe650a089537f0b49, 0x06234192d7a12079}},
    };
    return m->p.limb[0] % 16 == 1 ? FR_LIFTED[i] : FQ_LIFTED[i]; // r is 1 modulo 2^28, and q is not
}

// Adds the low limbs, times limbs `from` up to `to` of their worth.
INLINE void lanes_wide_lift(wide_lanes *sum, int from, int to, const modulus *m) {
    UNROLLED for (int j = from; j < to; j++) {
        UNROLLED for (int i = 0; i < LANE_LIFTED_LIMBS; i++) {
            lanes_wide_add_term(sum, LANE_LIFTED_LIMBS + j, word_factor(sum->biased[i]),
                                word_of(lanes_limb_of(lanes_lifted_worth(i, m), j)));
        }
    }
}

// sum / 2^260 modulo p, loose, and below sum / 2^260 + (1 + 2^-50)p.
//
// Each of Montgomery's five rounds waits for the one before. With IFMA the wait is short, and the
// sum keeps below sum / 2^260 + p. With FMA the three low limbs are instead lifted side by side,
// and parts of that work fill the waits of the two rounds that are left.
INLINE lanes lanes_wide_reduce(wide_lanes sum, const modulus *m) {
#ifdef LANES_FMA
    UNROLLED for (int i = 0; i < LANE_LIFTED_LIMBS; i++) {
        sum.biased[i + 1] += lanes_wide_limb(&sum, i) >> LANE_LIMB_BITS;
    }
    lanes_wide_lift(&sum, 0, 1, m);
    lane_word first = lanes_wide_clearer(&sum, 3, m);
    lanes_wide_lift(&sum, 1, 3, m);
    lanes_wide_clear(&sum, 3, first, 0, 2, m);
    lane_word second = lanes_wide_clearer(&sum, 4, m);
    lanes_wide_lift(&sum, 3, LANE_LIMBS, m);
    lanes_wide_clear(&sum, 3, first, 2, LANE_LIMBS, m);
    lanes_wide_clear(&sum, 4, second, 0, LANE_LIMBS, m);
    return lanes_wide_part(&sum, LANE_LIMBS);
#else
    return lanes_wide_divide(sum, LANE_LIMBS, m);
#endif
}

// ak / 2^52 modulo p, for k below 2^52. It is less than p above that quotient.
INLINE lanes lanes_mul_word(lanes a, lane_word k, const modulus *m) {
    wide_lanes product = lanes_wide_zero();
    EACH_LIMB (i) {
        lanes_wide_add_term(&product, i, a.limb[i], k);
    }
    return lanes_normalize(lanes_wide_divide(product, 1, m));
}

// ab / 2^260 modulo p, loose. For a < Ap and b < Bp it is below (1 + AB / 84)p: so below 2p
// wherever AB <= 84.
INLINE lanes lanes_mul_loose(lanes a, lanes b, const modulus *m) {
    wide_lanes product = lanes_wide_zero();
    lanes_wide_add_product(&product, a, b);
    return lanes_wide_reduce(product, m);
}

INLINE lanes lanes_square_loose(lanes a, const modulus *m) {
    assert(lanes_is_normal(a));
    wide_lanes product = lanes_wide_zero();
    EACH_LIMB (i) {
        UNROLLED for (int j = 0; j < i; j++) {
            lanes_wide_add_term(&product, i + j, a.limb[i], a.limb[j]);
        }
    }
    UNROLLED for (int i = 0; i < 2 * LANE_LIMBS; i++) {
        product.biased[i] += product.biased[i];
        product.bias[i] *= 2;
    }
    EACH_LIMB (i) {
        lanes_wide_add_term(&product, 2 * i, a.limb[i], a.limb[i]);
    }
    return lanes_wide_reduce(product, m);
}

// The same, normal. The bound must come to less than 84p.
INLINE lanes lanes_mul(lanes a, lanes b, const modulus *m) {
    return lanes_normalize(lanes_mul_loose(a, b, m));
}

INLINE lanes lanes_square(lanes a, const modulus *m) {
    return lanes_normalize(lanes_square_loose(a, m));
}

INLINE lanes lanes_masked(lanes a) {
    EACH_LIMB (i) {
        a.limb[i] &= LANE_LIMB_MASK;
    }
    return a;
}

INLINE lanes lanes_unpack(packed_lanes a) {
    lane_word w[4];
    packed_to_words(a, w);
    return lanes_masked(
        (lanes){{w[0], WORD_BITS_FROM(w[0], w[1], 52), WORD_BITS_FROM(w[1], w[2], 40),
                 WORD_BITS_FROM(w[2], w[3], 28), w[3] >> 16}});
}

// 16 times the integers, unreduced: below 16p for scalars.
INLINE lanes lanes_unpack_16(packed_lanes a) {
    lane_word w[4];
    packed_to_words(a, w);
    return lanes_masked(
        (lanes){{w[0] << 4, WORD_BITS_FROM(w[0], w[1], 48), WORD_BITS_FROM(w[1], w[2], 36),
                 WORD_BITS_FROM(w[2], w[3], 24), w[3] >> 12}});
}

// For integers below 2^256, which is above 5p.
INLINE packed_lanes lanes_pack(lanes a) {
    assert(lanes_is_normal(a) && !mask_any(~word_is_zero(a.limb[4] >> 48)));
    lane_word w[4];
    UNROLLED for (unsigned i = 0; i < 4; i++) {
        w[i] = a.limb[i] >> 12 * i | a.limb[i + 1] << (LANE_LIMB_BITS - 12 * i);
    }
    return packed_from_words(w);
}

// From and to min(count, LANES) elements in a row.
INLINE lanes lanes_load(const void *from, size_t count) {
    return lanes_unpack(packed_read(from, count));
}

INLINE lanes lanes_load_16(const void *from, size_t count) {
    return lanes_unpack_16(packed_read(from, count));
}

INLINE void lanes_store(void *to, lanes a, size_t count) {
    packed_write(to, lanes_pack(a), count);
}
