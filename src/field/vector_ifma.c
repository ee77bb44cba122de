// Vector kernels that take eight elements at a time.
#include "field/vector_kernels.h"

#ifdef __x86_64__
#include "field/ifma.h"

#define R (&FR_MODULUS)

// A fixed factor f, as f * 2^(52i + 104) for each limb i of what it will multiply. A product is
// then a sum of five short ones, and needs two rounds of reduction instead of five.
typedef struct {
    lanes for_limb[IFMA_LIMBS];
} fixed_factor;

static void fix_factor(fixed_factor *out, fr f) {
    // A product with the integer 2^k gives the integer f * 2^k.
    for (int i = 0; i < IFMA_LIMBS; i++) {
        int bit = IFMA_BITS * (i + 2);
        u256 power = {{0}};
        power.limb[bit % 256 / 64] = UINT64_C(1) << bit % 64;
        u256 from = bit < 256 ? fr_limbs(f) : mont_from_integer(fr_limbs(f), R);
        out->for_limb[i] = ifma_broadcast(mont_mul(from, power, R));
    }
}

// Loose, and below (1 + 2^-49)p.
INLINE lanes mul_fixed(lanes a, const fixed_factor *f) {
    wide_lanes sum = ifma_wide_zero();
    EACH_LIMB (i) {
        EACH_LIMB (j) {
            ifma_wide_add_term(&sum, j, a.limb[i], f->for_limb[i].limb[j]);
        }
    }
    return ifma_wide_divide(sum, 2, R);
}

// Each product is stored while the next is under way, which hides the wait for its carries.
static void mul(const vec_span *operands) {
    const vec_span s = *operands;
    lanes product = ifma_multiple(0, R);
    for (size_t i = 0; i < s.count + LANES; i += LANES) {
        const lanes last = product;
        if (i < s.count) {
            product = ifma_mul_loose(ifma_load(s.a + i, s.count - i),
                                     ifma_load_16(s.b + i, s.count - i), R);
        }
        if (i > 0) {
            ifma_store(s.out + i - LANES, ifma_reduce(last, R), s.count + LANES - i);
        }
    }
}

static void scale(const vec_span *operands) {
    const vec_span s = *operands;
    fixed_factor factor;
    fix_factor(&factor, s.scalar);
    for (size_t i = 0; i < s.count; i += LANES) {
        size_t left = s.count - i;
        ifma_store(s.out + i, ifma_reduce(mul_fixed(ifma_load(s.a + i, left), &factor), R), left);
    }
}

static void add_scaled(const vec_span *operands) {
    const vec_span s = *operands;
    const lanes p = ifma_multiple(1, R);
    fixed_factor factor;
    fix_factor(&factor, s.scalar);
    for (size_t i = 0; i < s.count; i += LANES) {
        size_t left = s.count - i;
        lanes sum =
            ifma_add_loose(mul_fixed(ifma_load(s.b + i, left), &factor), ifma_load(s.a + i, left));
        // The sum may be a little over 2p, and then its last limb is well above that of p.
        __mmask8 large = _mm512_cmpgt_epi64_mask(sum.limb[4], p.limb[4]);
        ifma_store(s.out + i, ifma_reduce(ifma_select(large, ifma_sub_loose(sum, p), sum), R),
                   left);
    }
}

// In the form for chains, with 1 in place of each 0.
INLINE lanes load_nonzero(const fr *a, size_t count, lanes one, __mmask8 *zeros) {
    lanes value = ifma_load_16(a, count);
    *zeros = ifma_equal(value, ifma_multiple(0, R));
    return ifma_select(*zeros, one, value);
}

// Montgomery's trick in each lane, and once more across the lanes.
static void inverse(const vec_span *operands) {
    const vec_span s = *operands;
    const lanes one = ifma_broadcast_16(R->one, R), zero = ifma_multiple(0, R);
    lanes before[INVERSE_BATCH / LANES], product = one;
    size_t groups = 0;
    __mmask8 zeros = 0;
    for (size_t i = 0; i < s.count; i += LANES) {
        before[groups++] = product;
        product = ifma_mul(product, load_nonzero(s.a + i, s.count - i, one, &zeros), R);
    }
    fr totals[LANES];
    ifma_store(totals, ifma_divide_16(product, R), LANES);
    VECTOR_SCALAR.inverse(&(vec_span){.out = totals, .a = totals, .count = LANES});
    lanes over = ifma_load(totals, LANES);
    while (groups-- > 0) {
        size_t i = groups * LANES;
        lanes next = ifma_mul(over, load_nonzero(s.a + i, s.count - i, one, &zeros), R);
        lanes result = ifma_reduce(ifma_mul_loose(over, before[groups], R), R);
        ifma_store(s.out + i, ifma_select(zeros, zero, result), s.count - i);
        over = next;
    }
}

static fr dot(const vec_span *s) {
    enum { RUN = 256 * LANES }; // 256 products of p by 16p reduce to less than 50p
    lanes total = ifma_multiple(0, R);
    for (size_t begin = 0; begin < s->count; begin += RUN) {
        wide_lanes sum = ifma_wide_zero();
        for (size_t i = begin, end = min_size(begin + RUN, s->count); i < end; i += LANES) {
            ifma_wide_add_product(&sum, ifma_load(s->a + i, end - i),
                                  ifma_load_16(s->b + i, end - i));
        }
        total = ifma_shrink(ifma_add(total, ifma_wide_reduce(sum, R)), R);
    }
    fr parts[LANES];
    ifma_store(parts, ifma_reduce(total, R), LANES);
    return vec_span_sum(&(vec_span){.a = parts, .count = LANES});
}

// Witnesses are often bits, which need no product and no change of layout.
INLINE bool are_bits(packed_lanes numbers) {
    __m512i all = numbers.pair[0] | numbers.pair[1] | numbers.pair[2] | numbers.pair[3];
    return _mm512_test_epi64_mask(all, _mm512_set4_epi64(~0, ~0, ~0, ~1)) == 0;
}

INLINE packed_lanes from_bits(packed_lanes bits) {
    const __m512i ones = _mm512_broadcast_i64x4(_mm256_loadu_epi64(&R->one));
    UNROLLED for (size_t i = 0; i < 4; i++) {
        bits.pair[i] = ones & -_mm512_permutex_epi64(bits.pair[i], 0);
    }
    return bits;
}

static void from_u64(fr *out, const uint64_t *numbers, size_t count) {
    fixed_factor entry;
    fix_factor(&entry, fr_of_limbs(R->one_squared));
    for (size_t i = 0; i < count; i += LANES) {
        __m512i words = _mm512_maskz_loadu_epi64(ifma_first(count - i), numbers + i);
        wide_lanes sum = ifma_wide_zero();
        EACH_LIMB (j) {
            ifma_wide_add_term(&sum, j, words, entry.for_limb[0].limb[j]);
            ifma_wide_add_term(&sum, j, _mm512_srli_epi64(words, IFMA_BITS),
                               entry.for_limb[1].limb[j]);
        }
        ifma_store(out + i, ifma_reduce(ifma_wide_divide(sum, 2, R), R), count - i);
    }
}

static size_t decode(fr *out, const uint8_t *bytes, size_t count) {
    fixed_factor entry;
    fix_factor(&entry, fr_of_limbs(R->one_squared));
    for (size_t i = 0; i < count; i += LANES) {
        packed_lanes packed = ifma_read(bytes + i * FR_BYTES, count - i);
        if (are_bits(packed)) {
            ifma_write(out + i, from_bits(packed), count - i);
            continue;
        }
        lanes numbers = ifma_unpack(packed);
        if (ifma_below(numbers, 1, R) != 0xff) {
            return i + VECTOR_SCALAR.decode(out + i, bytes + i * FR_BYTES, count - i);
        }
        ifma_store(out + i, ifma_reduce(mul_fixed(numbers, &entry), R), count - i);
    }
    return count;
}

// The quotient is below p + 1, and p itself could come only from 0, which gives 0.
static void encode(uint8_t *bytes, const fr *a, size_t count) {
    for (size_t i = 0; i < count; i += LANES) {
        lanes value = ifma_load_16(a + i, count - i);
        wide_lanes wide = ifma_wide_zero();
        EACH_LIMB (k) {
            wide.limb[k] = value.limb[k];
        }
        ifma_store(bytes + i * FR_BYTES, ifma_normalize(ifma_wide_reduce(wide, R)), count - i);
    }
}

const vector_kernels VECTOR_IFMA = {mul, scale, add_scaled, inverse, dot, from_u64, decode, encode};
#endif
