// Blocks as groups of lanes, in the form for chains (x * 2^260). Limbs are kept normal, but
// rows are reduced only when they outgrow the room: each block carries a bound, in multiples of p.
#include "field/block_kernels.h"

#include "field/lanes.h"

#define R (&FR_MODULUS)
#define EACH_GROUP(at, count) for (size_t at = 0; (at) < (count); (at) += LANES)

// The sum of two blocks of the largest bound still fits.
enum { LOADED_BOUND = 16, SHRUNK_BOUND = 2, LARGEST_BOUND = LANE_ROOM / 2 };
enum { SMALL_BITS = 40 };

// The group of rows from `at`.
INLINE lanes get(const block *a, size_t at) {
    lanes value;
    EACH_LIMB (i) {
        value.limb[i] = ((const lane_word *)(a->words + at * LANE_LIMBS))[i];
    }
    return value;
}

INLINE void put(block *out, size_t at, lanes value) {
    EACH_LIMB (i) {
        ((lane_word *)(out->words + at * LANE_LIMBS))[i] = value.limb[i];
    }
}

// Records the bound of a result, after shrinking it if that is too large.
static void settle(block *out, uint64_t bound, size_t count) {
    assert(bound <= LANE_ROOM);
    EACH_GROUP (at, count) {
        assert(lanes_is_normal(get(out, at)) && lanes_all_below(get(out, at), bound + 1, R));
    }
    if (bound > LARGEST_BOUND) {
        LANES_BEGIN;
        EACH_GROUP (at, count) {
            put(out, at, lanes_shrink(get(out, at), R));
        }
        bound = SHRUNK_BOUND;
    }
    out->bound = bound;
}

static uint64_t product_bound(uint64_t a, uint64_t b) {
    return 1 + (a * b + LANE_ROOM - 1) / LANE_ROOM;
}

static void load(block *out, const fr *values, size_t count) {
    EACH_GROUP (at, count) {
        put(out, at, lanes_load_16(values + at, count - at));
    }
    settle(out, LOADED_BOUND, count);
}

static void gather(block *out, const fr *values, const uint32_t *rows, uint32_t offset,
                   uint32_t mask, size_t count) {
    EACH_GROUP (at, count) {
        const void *places[LANES];
        UNROLLED for (size_t i = 0; i < LANES; i++) {
            places[i] = values + ((rows[min_size(at + i, count - 1)] + offset) & mask);
        }
        put(out, at, lanes_unpack_16(packed_gather(places)));
    }
    settle(out, LOADED_BOUND, count);
}

static void store(fr *values, const block *a, size_t count) {
    LANES_BEGIN;
    EACH_GROUP (at, count) {
        lanes value = a->bound > LOADED_BOUND ? lanes_shrink(get(a, at), R) : get(a, at);
        lanes_store(values + at, lanes_divide_16(value, R), count - at);
    }
}

static void fill(block *out, fr value, size_t count) {
    const lanes each = lanes_broadcast_16(fr_limbs(value), R);
    EACH_GROUP (at, count) {
        put(out, at, each);
    }
    settle(out, 1, count);
}

static void add(block *out, const block *a, const block *b, size_t count) {
    EACH_GROUP (at, count) {
        put(out, at, lanes_add(get(a, at), get(b, at)));
    }
    settle(out, a->bound + b->bound, count);
}

static void sub(block *out, const block *a, const block *b, size_t count) {
    const lanes lift = lanes_multiple(b->bound, R);
    EACH_GROUP (at, count) {
        put(out, at, lanes_add(lanes_sub_loose(get(a, at), get(b, at)), lift));
    }
    settle(out, a->bound + b->bound, count);
}

static void mul(block *out, const block *a, const block *b, size_t count) {
    LANES_BEGIN;
    if (a == b) {
        EACH_GROUP (at, count) {
            put(out, at, lanes_square(get(a, at), R));
        }
    } else {
        EACH_GROUP (at, count) {
            put(out, at, lanes_mul(get(a, at), get(b, at), R));
        }
    }
    settle(out, product_bound(a->bound, b->bound), count);
}

// For k below 2^SMALL_BITS, at a quarter of the cost of a product. The quotient of ak by p is
// guessed from the last limb of a, and falls short by less than 3.
static void scale_small(block *out, const block *a, uint64_t k, bool negative, size_t count) {
    const lane_word per_last_limb = word_of((uint64_t)((u128)k * QUOTIENT_FACTOR >> 42));
    const lanes zero = lanes_multiple(0, R);
    EACH_GROUP (at, count) {
        lanes value = negative ? lanes_sub(zero, get(a, at), a->bound, R) : get(a, at);
        lane_word quotient = word_add_high(zero.limb[0], value.limb[4], per_last_limb);
        put(out, at, lanes_take_off(lanes_add_row(zero, word_of(k), value), quotient, R));
    }
    settle(out, 3, count);
}

static void scale(block *out, const block *a, fr factor, size_t count) {
    LANES_BEGIN;
    bool negative;
    u256 k = fr_magnitude(factor, &negative);
    if ((k.limb[0] >> SMALL_BITS | k.limb[1] | k.limb[2] | k.limb[3]) == 0) {
        scale_small(out, a, k.limb[0], negative, count);
        return;
    }
    const lanes each = lanes_broadcast_16(fr_limbs(factor), R);
    EACH_GROUP (at, count) {
        put(out, at, lanes_mul(get(a, at), each, R));
    }
    settle(out, product_bound(a->bound, 1), count);
}

static void shift(block *out, const block *a, fr value, size_t count) {
    const lanes each = lanes_broadcast_16(fr_limbs(value), R);
    EACH_GROUP (at, count) {
        put(out, at, lanes_add(get(a, at), each));
    }
    settle(out, a->bound + 1, count);
}

static void sub_from(block *out, const block *a, fr value, size_t count) {
    const lanes lifted =
        lanes_add_loose(lanes_broadcast_16(fr_limbs(value), R), lanes_multiple(a->bound, R));
    EACH_GROUP (at, count) {
        put(out, at, lanes_normalize(lanes_sub_loose(lifted, get(a, at))));
    }
    settle(out, a->bound + 1, count);
}

static bool is_zero(const block *a, size_t count) {
    LANES_BEGIN;
    EACH_GROUP (at, count) {
        if (mask_any(mask_first(count - at) & ~lanes_is_zero(lanes_shrink(get(a, at), R), R))) {
            return false;
        }
    }
    return true;
}

// A sum is an integer of eleven limbs in each lane, to which products are added as they are.
enum { SUM_LIMBS = 2 * LANE_LIMBS + 1 };

static void sum_add(block_sum *sum, const block *a, const block *b, size_t count) {
    LANES_BEGIN;
    wide_lanes more = lanes_wide_zero();
    EACH_GROUP (at, count) {
        lanes wanted = lanes_select(mask_first(count - at), get(a, at), lanes_multiple(0, R));
        lanes_wide_add_product(&more, wanted, get(b, at));
    }
    lane_word carry = word_of(0);
    lane_word *limbs = (lane_word *)sum->words;
    UNROLLED for (int i = 0; i < SUM_LIMBS; i++) {
        lane_word limb =
            limbs[i] + carry + (i + 1 < SUM_LIMBS ? lanes_wide_limb(&more, i) : word_of(0));
        carry = limb >> LANE_LIMB_BITS;
        limbs[i] = limb & LANE_LIMB_MASK;
    }
}

// The integer is the sum times 2^520, and a scalar's limbs are the sum times 2^256. With the
// integer in three parts of 208 bits, those are the parts times 2^-264, 2^-56 and 2^152.
static fr sum_value(const block_sum *sum) {
    uint64_t limbs[12] = {0}, carry = 0;
    for (size_t i = 0; i < SUM_LIMBS; i++) {
        for (size_t lane = 0; lane < LANES; lane++) {
            carry += sum->words[i * LANES + lane];
        }
        limbs[i] = carry & LANE_LIMB_MASK;
        carry >>= LANE_LIMB_BITS;
    }
    limbs[SUM_LIMBS] = carry;
    u256 parts[3];
    for (size_t i = 0; i < 3; i++) {
        const uint64_t *from = limbs + 4 * i;
        parts[i] = (u256){{from[0] | from[1] << 52, from[1] >> 12 | from[2] << 40,
                           from[2] >> 24 | from[3] << 28, from[3] >> 36}};
    }
    // A product with the integer 2^k multiplies by 2^(k - 256).
    const u256 two_to_48 = {{UINT64_C(1) << 48}}, two_to_200 = {{0, 0, 0, 1 << 8}};
    u256 low = mont_mul(parts[0], two_to_48, R);
    u256 high = mont_mul(mont_from_integer(parts[2], R), (u256){{0, 0, 0, 1 << 16}}, R);
    return fr_of_limbs(mont_mul(mont_add(mont_add(low, parts[1], R), high, R), two_to_200, R));
}

const block_kernels LANES_NAME(BLOCK_FMA, BLOCK_IFMA) = {
    load, gather, store, fill, add, sub, mul, scale, shift, sub_from, is_zero, sum_add, sum_value};
