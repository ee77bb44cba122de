// Vector kernels that take an element in each lane.
#include "field/vector_kernels.h"

#include "field/lanes.h"

#define R (&FR_MODULUS)

// A fixed factor f, as f * 2^(52i + 104) for each limb i of what it will multiply. A product is
// then a sum of five short ones, and needs two rounds of reduction instead of five.
typedef struct {
    lanes for_limb[LANE_LIMBS];
} fixed_factor;

static void fix_factor(fixed_factor *out, fr f) {
    // A product with the integer 2^k gives the integer f * 2^k.
    for (int i = 0; i < LANE_LIMBS; i++) {
        int bit = LANE_LIMB_BITS * (i + 2);
        u256 power = {{0}};
        power.limb[bit % 256 / 64] = UINT64_C(1) << bit % 64;
        u256 from = bit < 256 ? fr_limbs(f) : mont_from_integer(fr_limbs(f), R);
        out->for_limb[i] = lanes_broadcast(mont_mul(from, power, R));
    }
}

// Loose, and below (1 + 2^-49)p.
INLINE lanes mul_fixed(lanes a, const fixed_factor *f) {
    wide_lanes sum = lanes_wide_zero();
    EACH_LIMB (j) {
        EACH_LIMB (i) {
            lanes_wide_add_term(&sum, j, a.limb[i], f->for_limb[i].limb[j]);
        }
    }
    return lanes_wide_divide(sum, 2, R);
}

// Each product is stored while the next is under way, which hides the wait for its carries.
static void mul(const vec_span *operands) {
    LANES_BEGIN;
    const vec_span s = *operands;
    lanes product = lanes_multiple(0, R);
    for (size_t i = 0; i < s.count + LANES; i += LANES) {
        const lanes last = product;
        if (i < s.count) {
            product = lanes_mul_loose(lanes_load(s.a + i, s.count - i),
                                      lanes_load_16(s.b + i, s.count - i), R);
        }
        if (i > 0) {
            lanes_store(s.out + i - LANES, lanes_reduce(last, R), s.count + LANES - i);
        }
    }
}

static void scale(const vec_span *operands) {
    LANES_BEGIN;
    const vec_span s = *operands;
    fixed_factor factor;
    fix_factor(&factor, s.scalar);
    for (size_t i = 0; i < s.count; i += LANES) {
        size_t left = s.count - i;
        lanes_store(s.out + i, lanes_reduce(mul_fixed(lanes_load(s.a + i, left), &factor), R),
                    left);
    }
}

static void add_scaled(const vec_span *operands) {
    LANES_BEGIN;
    const vec_span s = *operands;
    const lanes p = lanes_multiple(1, R);
    fixed_factor factor;
    fix_factor(&factor, s.scalar);
    for (size_t i = 0; i < s.count; i += LANES) {
        size_t left = s.count - i;
        lanes sum = lanes_add_loose(mul_fixed(lanes_load(s.b + i, left), &factor),
                                    lanes_load(s.a + i, left));
        // The sum may be a little over 2p, and then its last limb is well above that of p.
        lane_mask large = word_greater(sum.limb[4], p.limb[4]);
        lanes_store(s.out + i, lanes_reduce(lanes_select(large, lanes_sub_loose(sum, p), sum), R),
                    left);
    }
}

// In the form for chains, with 1 in place of each 0.
INLINE lanes load_nonzero(const fr *a, size_t count, lanes one, lane_mask *zeros) {
    lanes value = lanes_load_16(a, count);
    *zeros = lanes_equal(value, lanes_multiple(0, R));
    return lanes_select(*zeros, one, value);
}

// Montgomery's trick in each lane, and once more across the lanes.
static void inverse(const vec_span *operands) {
    LANES_BEGIN;
    const vec_span s = *operands;
    const lanes one = lanes_broadcast_16(R->one, R), zero = lanes_multiple(0, R);
    lanes before[INVERSE_BATCH / LANES], product = one;
    size_t groups = 0;
    lane_mask zeros;
    for (size_t i = 0; i < s.count; i += LANES) {
        before[groups++] = product;
        product = lanes_mul(product, load_nonzero(s.a + i, s.count - i, one, &zeros), R);
    }
    fr totals[LANES];
    lanes_store(totals, lanes_divide_16(product, R), LANES);
    VECTOR_SCALAR.inverse(&(vec_span){.out = totals, .a = totals, .count = LANES});
    lanes over = lanes_load(totals, LANES);
    while (groups-- > 0) {
        size_t i = groups * LANES;
        lanes next = lanes_mul(over, load_nonzero(s.a + i, s.count - i, one, &zeros), R);
        lanes result = lanes_reduce(lanes_mul_loose(over, before[groups], R), R);
        lanes_store(s.out + i, lanes_select(zeros, zero, result), s.count - i);
        over = next;
    }
}

static fr dot(const vec_span *s) {
    LANES_BEGIN;
    enum { RUN = 256 * LANES }; // 256 products of p by 16p reduce to less than 50p
    lanes total = lanes_multiple(0, R);
    for (size_t begin = 0; begin < s->count; begin += RUN) {
        wide_lanes sum = lanes_wide_zero();
        for (size_t i = begin, end = min_size(begin + RUN, s->count); i < end; i += LANES) {
            lanes_wide_add_product(&sum, lanes_load(s->a + i, end - i),
                                   lanes_load_16(s->b + i, end - i));
        }
        total = lanes_shrink(lanes_add(total, lanes_wide_reduce(sum, R)), R);
    }
    fr parts[LANES];
    lanes_store(parts, lanes_reduce(total, R), LANES);
    return vec_span_sum(&(vec_span){.a = parts, .count = LANES});
}

// Witnesses are often bits, which need no product and no change of layout.
INLINE bool are_bits(packed_lanes numbers) {
    lane_word all = numbers.part[0] | numbers.part[1] | numbers.part[2] | numbers.part[3];
    return !mask_any(~word_is_zero(all & ~packed_part_of(&(u256){{1}})));
}

INLINE packed_lanes from_bits(packed_lanes bits) {
    const lane_word ones = packed_part_of(&R->one);
    UNROLLED for (size_t i = 0; i < 4; i++) {
        bits.part[i] = ones & -packed_spread_lowest(bits.part[i]);
    }
    return bits;
}

static void from_u64(fr *out, const uint64_t *numbers, size_t count) {
    LANES_BEGIN;
    fixed_factor entry;
    fix_factor(&entry, fr_of_limbs(R->one_squared));
    for (size_t i = 0; i < count; i += LANES) {
        lane_word words = word_read(numbers + i, count - i);
        wide_lanes sum = lanes_wide_zero();
        EACH_LIMB (j) {
            lanes_wide_add_term(&sum, j, word_factor(words), entry.for_limb[0].limb[j]);
            lanes_wide_add_term(&sum, j, words >> LANE_LIMB_BITS, entry.for_limb[1].limb[j]);
        }
        lanes_store(out + i, lanes_reduce(lanes_wide_divide(sum, 2, R), R), count - i);
    }
}

static size_t decode(fr *out, const uint8_t *bytes, size_t count) {
    LANES_BEGIN;
    fixed_factor entry;
    fix_factor(&entry, fr_of_limbs(R->one_squared));
    for (size_t i = 0; i < count; i += LANES) {
        packed_lanes packed = packed_read(bytes + i * FR_BYTES, count - i);
        if (are_bits(packed)) {
            packed_write(out + i, from_bits(packed), count - i);
            continue;
        }
        lanes numbers = lanes_unpack(packed);
        if (!lanes_all_below(numbers, 1, R)) {
            return i + VECTOR_SCALAR.decode(out + i, bytes + i * FR_BYTES, count - i);
        }
        lanes_store(out + i, lanes_reduce(mul_fixed(numbers, &entry), R), count - i);
    }
    return count;
}

static void encode(uint8_t *bytes, const fr *a, size_t count) {
    LANES_BEGIN;
    for (size_t i = 0; i < count; i += LANES) {
        lanes number = lanes_wide_reduce(lanes_widen(lanes_load_16(a + i, count - i)), R);
        lanes_store(bytes + i * FR_BYTES, lanes_reduce(number, R), count - i);
    }
}

const vector_kernels LANES_NAME(VECTOR_FMA, VECTOR_IFMA) = {mul, scale,    add_scaled, inverse,
                                                            dot, from_u64, decode,     encode};
