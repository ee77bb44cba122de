// Vector kernels that take eight elements at a time.
#include "field/vector_kernels.h"

#ifdef __x86_64__
#include "field/ifma.h"

#define R (&FR_MODULUS)

static void mul(const span *operands) {
    const span s = *operands;
    for (size_t i = 0; i < s.count; i += LANES) {
        size_t left = s.count - i;
        lanes product = ifma_mul(ifma_load(s.a + i, left), ifma_load_16(s.b + i, left), R);
        ifma_store(s.out + i, ifma_reduce(product, R), left);
    }
}

static void scale(const span *operands) {
    const span s = *operands;
    lanes factor = ifma_broadcast_16(fr_limbs(s.scalar), R);
    for (size_t i = 0; i < s.count; i += LANES) {
        size_t left = s.count - i;
        ifma_store(s.out + i, ifma_reduce(ifma_mul(ifma_load(s.a + i, left), factor, R), R), left);
    }
}

static void add_scaled(const span *operands) {
    const span s = *operands;
    lanes factor = ifma_broadcast_16(fr_limbs(s.scalar), R);
    for (size_t i = 0; i < s.count; i += LANES) {
        size_t left = s.count - i;
        lanes product = ifma_mul_loose(ifma_load(s.b + i, left), factor, R);
        lanes sum = ifma_add(product, ifma_load(s.a + i, left)); // below 3p
        ifma_store(s.out + i, ifma_reduce(ifma_shrink(sum, R), R), left);
    }
}

// In the form for chains, with 1 in place of each 0.
INLINE lanes load_nonzero(const fr *a, size_t count, lanes one, __mmask8 *zeros) {
    lanes value = ifma_load_16(a, count);
    *zeros = ifma_equal(value, ifma_multiple(0, R));
    return ifma_select(*zeros, one, value);
}

// Montgomery's trick in each lane, and once more across the lanes.
static void inverse(const span *operands) {
    const span s = *operands;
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
    VECTOR_SCALAR.inverse(&(span){.out = totals, .a = totals, .count = LANES});
    lanes over = ifma_load(totals, LANES);
    while (groups-- > 0) {
        size_t i = groups * LANES;
        lanes next = ifma_mul(over, load_nonzero(s.a + i, s.count - i, one, &zeros), R);
        lanes result = ifma_reduce(ifma_mul(over, before[groups], R), R);
        ifma_store(s.out + i, ifma_select(zeros, zero, result), s.count - i);
        over = next;
    }
}

static fr dot(const span *s) {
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
    return span_sum(&(span){.a = parts, .count = LANES});
}

// The factors that take an integer to Montgomery form: 2^516 for any, and 2^308 for one limb.
typedef struct {
    lanes any, one_limb;
} entry_factors;

INLINE entry_factors entry_factors_new(void) {
    u256 one_limb = mont_from_integer((u256){{UINT64_C(1) << IFMA_BITS}}, R);
    return (entry_factors){ifma_broadcast_16(R->one_squared, R), ifma_broadcast(one_limb)};
}

INLINE bool is_one_limb(lanes number) {
    lanes first = ifma_multiple(0, R);
    first.limb[0] = number.limb[0];
    return ifma_equal(number, first) == 0xff;
}

INLINE lanes from_integers(lanes number, const entry_factors *factors) {
    if (is_one_limb(number)) {
        return ifma_reduce(ifma_mul_word(factors->one_limb, number.limb[0], R), R);
    }
    return ifma_reduce(ifma_mul(number, factors->any, R), R);
}

static void from_u64(fr *out, const uint64_t *numbers, size_t count) {
    const entry_factors factors = entry_factors_new();
    for (size_t i = 0; i < count; i += LANES) {
        __m512i words = _mm512_maskz_loadu_epi64(ifma_first(count - i), numbers + i);
        lanes number = ifma_multiple(0, R);
        number.limb[0] = _mm512_and_si512(words, ifma_word(IFMA_MASK));
        number.limb[1] = _mm512_srli_epi64(words, IFMA_BITS);
        ifma_store(out + i, from_integers(number, &factors), count - i);
    }
}

static size_t decode(fr *out, const uint8_t *bytes, size_t count) {
    const entry_factors factors = entry_factors_new();
    for (size_t i = 0; i < count; i += LANES) {
        lanes number = ifma_load(bytes + i * FR_BYTES, count - i);
        if (!is_one_limb(number) && ifma_below(number, 1, R) != 0xff) {
            return i + VECTOR_SCALAR.decode(out + i, bytes + i * FR_BYTES, count - i);
        }
        ifma_store(out + i, from_integers(number, &factors), count - i);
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
