// The adder, with an addition in each lane.
//
// Coordinates stay as they are stored, x * 2^256, though a product here divides by 2^260. With
// slopes held as slope * 2^258, their square comes out right, and so does their product with four
// times a coordinate.
#include "curve/adder.h"

#include "field/lanes.h"

#define Q (&FQ_MODULUS)

enum { PREFETCH_AHEAD = 4 * LANES };

typedef struct {
    lanes x, y; // y is loose, and less than q in size
} point_lanes;

// The line from `p` to the other point has the slope rise / run.
typedef struct __attribute__((may_alias)) {
    point_lanes p;
    lanes rise, run;
    lane_mask tangent; // where the other point is p. Elsewhere its x is p.x + run.
    lane_mask done;    // where no line is needed, and p is the sum
} pending_lanes;

_Static_assert(sizeof(pending_lanes) <= (size_t)LANES * ADDER_NOTE_BYTES, "the notes fit");

INLINE lanes shifted(lanes a, unsigned bits) {
    EACH_LIMB (i) {
        a.limb[i] <<= bits;
    }
    return a;
}

INLINE point_lanes load_points(const g1_ref *refs) {
    const void *x[LANES], *y[LANES];
    UNROLLED for (int i = 0; i < LANES; i++) {
        x[i] = &g1_ref_target(refs[i])->x;
        y[i] = &g1_ref_target(refs[i])->y;
    }
    point_lanes p = {lanes_unpack(packed_gather(x)), lanes_unpack(packed_gather(y))};
    lane_mask negative = word_is_negative(word_read((const void *)refs, LANES) << 63);
    p.y = lanes_select(negative, lanes_sub_loose(lanes_multiple(0, Q), p.y), p.y);
    return p;
}

INLINE void store_coordinate(g1_affine *const *out, size_t offset, lanes value) {
    void *places[LANES];
    UNROLLED for (int i = 0; i < LANES; i++) {
        places[i] = (char *)out[i] + offset;
    }
    packed_scatter(places, lanes_pack(value));
}

// From between -3q and 3q, with limbs between -2^55 and 2^58, to below q. The last limb gives the
// quotient, or one less if the remainder is tiny.
INLINE lanes reduced(lanes a) {
    const uint64_t top = lanes_limb_of(Q->p, 4),
                   reciprocal = (uint64_t)(((u128)1 << 97) / (top + 1));
    lane_word lifted = a.limb[4] + (4 * top - 9);
    lane_word quotient = word_add_high(word_of(0), lifted, word_of(reciprocal)) >> (97 - 52);
    EACH_LIMB (i) {
        const uint64_t q = lanes_limb_of(Q->p, i);
        const uint64_t multiples[8] = {4 * q, 3 * q, 2 * q, q, 0, -q, -(2 * q), -(3 * q)};
        a.limb[i] += word_pick(quotient, multiples);
    }
    a = lanes_normalize(a);
    bool doubtful = mask_any(word_greater(a.limb[4], word_of(top - 1)));
    return __builtin_expect(doubtful, 0) ? lanes_reduce(a, Q) : a;
}

// Mends the lanes where the points have the same x, or where one is infinity.
INLINE void note_special_cases(pending_lanes *line, point_lanes q) {
    const lanes zero = lanes_multiple(0, Q);
    const point_lanes p = line->p;
    lane_mask no_p = lanes_equal(p.y, zero), no_q = lanes_equal(q.y, zero);
    lane_mask same_x = lanes_equal(p.x, q.x) & ~(no_p | no_q);
    // Where the two y are equal modulo q, the rise is q, 2q or 3q.
    lanes rise = line->rise;
    line->tangent = same_x & (lanes_equal(rise, lanes_normalize(lanes_multiple(2, Q))) |
                              lanes_equal(rise, lanes_normalize(lanes_multiple(3, Q))) |
                              lanes_equal(rise, lanes_multiple(1, Q)));
    if (mask_any(line->tangent)) {
        lanes xx = lanes_square(p.x, Q); // a sixteenth of x^2, below 1.02q
        line->rise = lanes_select(line->tangent, lanes_add(shifted(xx, 5), shifted(xx, 4)), rise);
        line->run = lanes_select(line->tangent, lanes_add(shifted(p.y, 1), lanes_multiple(2, Q)),
                                 line->run);
    }
    lane_mask opposite = same_x & ~line->tangent;
    line->done = no_p | no_q | opposite;
    if (mask_any(line->done)) {
        line->p.x = lanes_select(opposite, zero, lanes_select(no_p, q.x, p.x));
        line->p.y = lanes_select(opposite, zero, lanes_select(no_p, q.y, p.y));
        line->run = lanes_select(line->done, lanes_broadcast(Q->one), line->run);
    }
}

// Leaves a run below 4q, and a rise below 49q.
INLINE void note_line(pending_lanes *line, const g1_ref *a, const g1_ref *b) {
    point_lanes p = load_points(a), q = load_points(b);
    line->p = p;
    line->rise = lanes_sub(q.y, p.y, 2, Q);
    line->run = lanes_sub(q.x, p.x, 1, Q);
    line->tangent = line->done = mask_first(0);
    if (mask_any(word_equal(p.x.limb[0], q.x.limb[0]) | word_is_zero(p.y.limb[0]) |
                 word_is_zero(q.y.limb[0]))) {
        note_special_cases(line, q);
    }
}

// Multiplies each rise by the runs before it in its lane, and returns the product of all runs.
static lanes note_lines(const adder *batch, pending_lanes *notes, size_t groups) {
    lanes product = lanes_broadcast(Q->one);
    note_line(&notes[0], batch->a, batch->b);
    for (size_t g = 0; g < groups; g++) {
        size_t next = (g + 1) * LANES,
               ahead = min_size(next + PREFETCH_AHEAD, (groups - 1) * LANES);
        UNROLLED for (size_t i = 0; i < LANES; i++) {
            __builtin_prefetch(batch->a[ahead + i]);
            __builtin_prefetch(batch->b[ahead + i]);
        }
        if (g + 1 < groups) {
            note_line(&notes[g + 1], batch->a + next, batch->b + next);
        }
        lanes before = product;
        product = lanes_mul(before, notes[g].run, Q);
        notes[g].rise = lanes_mul(before, notes[g].rise, Q);
    }
    return product;
}

// 2^518 / a in each lane. Exchanges give every lane the product of the others, and of all.
static lanes invert_lanes(lanes a) {
    lanes others = a;
    for (uint64_t distance = 1; distance < LANES; distance *= 2) {
        lanes partner;
        EACH_LIMB (i) {
            partner.limb[i] = word_exchange(a.limb[i], distance);
        }
        a = lanes_mul(a, partner, Q);
        others = distance == 1 ? partner : lanes_mul(others, partner, Q);
    }
    fq all;
    lanes_store(&all, lanes_reduce(a, Q), 1);
    lanes inverse = lanes_broadcast(fq_limbs(fq_inverse(all))); // 2^512 / all
    return lanes_mul(others, lanes_normalize(shifted(inverse, 6)), Q);
}

// Puts the slope in place of the rise, and takes the run out of the inverse.
INLINE lanes find_slope(pending_lanes *line, lanes inverse) {
    lanes rest = lanes_mul(inverse, line->run, Q);
    line->rise = lanes_mul(inverse, line->rise, Q);
    return rest;
}

// Puts 4 (p.x - x) in place of the run.
INLINE void find_x(pending_lanes *line, g1_affine *const *out) {
    lanes x = lanes_sub_loose(lanes_square_loose(line->rise, Q), shifted(line->p.x, 1));
    x = lanes_select(line->tangent, x, lanes_sub_loose(x, line->run));
    x = reduced(lanes_select(line->done, line->p.x, x));
    line->run = lanes_add(shifted(lanes_sub_loose(line->p.x, x), 2), lanes_multiple(4, Q));
    store_coordinate(out, offsetof(g1_affine, x), x);
}

INLINE void find_y(const pending_lanes *line, g1_affine *const *out) {
    lanes y = lanes_sub_loose(lanes_mul_loose(line->rise, line->run, Q), line->p.y);
    store_coordinate(out, offsetof(g1_affine, y), reduced(lanes_select(line->done, line->p.y, y)));
}

void LANES_NAME(adder_run_fma, adder_run_ifma)(adder *batch) {
    LANES_BEGIN;
    size_t groups = (batch->count + LANES - 1) / LANES;
    for (size_t i = batch->count; i < groups * LANES; i++) { // repeat the last, to fill its group
        batch->a[i] = batch->a[i - 1];
        batch->b[i] = batch->b[i - 1];
        batch->out[i] = batch->out[i - 1];
    }
    pending_lanes *notes = (pending_lanes *)batch->notes;
    lanes inverse = invert_lanes(note_lines(batch, notes, groups));
    // Each of the three steps waits for the one before, so they work on different groups. Indices
    // below 0 wrap around.
    for (size_t g = groups - 1; g + 3 > 0; g--) {
        if (g < groups) {
            inverse = find_slope(&notes[g], inverse);
        }
        if (g + 1 < groups) {
            find_x(&notes[g + 1], batch->out + (g + 1) * LANES);
        }
        if (g + 2 < groups) {
            find_y(&notes[g + 2], batch->out + (g + 2) * LANES);
        }
    }
}
