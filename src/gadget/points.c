#include "gadget/points.h"

#include <string.h>

#include "curve/glv.h"
#include "field/bits.h"
#include "msm/msm.h"

// A number of three words. Two of them add up without wrapping around the field.
enum { HIGH_WORDS = 3, LOW_WORDS = COORDINATE_WORDS - HIGH_WORDS };
enum { SHORT_BITS = 2 * SHORT_WINDOWS * WINDOW_BITS, LARGEST_DIGIT = (1 << WINDOW_BITS) - 1 };

_Static_assert(G1_LOW_BITS == LOW_WORDS * WORD_BITS, "a point's pieces are made of whole words");

static fr word_of(u256 number, size_t place) {
    return fr_from_u64(u256_bits(number, (unsigned)place * WORD_BITS, WORD_BITS));
}

static var join_words(machine *m, const var *words, size_t count) {
    fr base = fr_from_u64(UINT64_C(1) << WORD_BITS);
    var number = VAR_ZERO;
    for (size_t i = count; i-- > 0;) {
        number = machine_scale_add(m, base, number, words[i]);
    }
    return number;
}

// A hint that is known to be below 2^156.
static var three_words(machine *m, fr value) {
    var words[HIGH_WORDS];
    for (size_t i = 0; i < HIGH_WORDS; i++) {
        words[i] = machine_word(m, word_of(fr_integer(value), i));
    }
    return join_words(m, words, HIGH_WORDS);
}

// Shows that high 2^low_bits + low is below the modulus, whatever low is, for a `high` of three
// words. This also refuses the last numbers below the modulus, one in 2^125 or fewer.
static void require_reduced(machine *m, var high, unsigned low_bits, const modulus *of) {
    fr highest = fr_sub(fr_from_bits(of->p, low_bits, 256 - low_bits), FR_ONE);
    var room = machine_affine(m, fr_neg(FR_ONE), high, highest);
    REQUIRE_EQUAL(m, room, three_words(m, machine_value(m, room)), "a number is not reduced");
}

static point_var add_point(machine *m, g1_affine value, var (*make)(machine *, fr), bool is_input) {
    machine_point made = {.value = value, .is_input = is_input};
    for (size_t i = 0; i < COORDINATE_WORDS; i++) {
        made.words[0][i] = make(m, word_of(fq_integer(value.x), i));
        made.words[1][i] = make(m, word_of(fq_integer(value.y), i));
    }
    MACHINE_PUSH(m, m->points, made);
    return m->exhausted ? 0 : (point_var)m->points.count - 1;
}

static origami_status read_finite_point(reader *in, g1_affine *point, origami_error *err) {
    g1_bytes bytes;
    TRY(read_bytes(in, &bytes, sizeof bytes, err));
    READ_REQUIRE(in, g1_decode_many(&bytes, point, 1) == 1, "a point is not on the curve");
    READ_REQUIRE(in, !g1_affine_is_infinity(point), "a point is infinity");
    return ORIGAMI_OK;
}

point_var point_read(machine *m) {
    g1_affine value = G1_GENERATOR;
    origami_error why;
    origami_status status = m->in ? read_finite_point(m->in, &value, &why) : ORIGAMI_OK;
    if (status != ORIGAMI_OK) {
        machine_fail(m, status, "%s", why.message);
        value = G1_GENERATOR;
    }
    return add_point(m, value, machine_hint, true);
}

point_var point_constant(machine *m, const g1_affine *value) {
    return add_point(m, *value, machine_constant, false);
}

void point_pieces(machine *m, point_var point, var pieces[G1_PIECES]) {
    machine_point *p = &m->points.items[point];
    if (p->pieces[0] == VAR_ZERO) {
        var low[2 * LOW_WORDS];
        for (size_t i = 0; i < 2; i++) {
            p->pieces[i] = join_words(m, p->words[i] + LOW_WORDS, HIGH_WORDS);
            require_reduced(m, p->pieces[i], G1_LOW_BITS, &FQ_MODULUS);
            memcpy(low + i * LOW_WORDS, p->words[i], LOW_WORDS * sizeof *low);
        }
        p->pieces[2] = join_words(m, low, COUNT_OF(low));
    }
    memcpy(pieces, p->pieces, sizeof p->pieces);
}

// Each window of 4 bits n gives the digit 2n - 15. `halves` gets the sums of the a_k and of the
// b_k.
static multiplier add_digits(machine *m, const u128 bits[2], uint32_t windows, var halves[2]) {
    multiplier made = {.digits = (var)m->values.count, .windows = windows};
    for (size_t i = 0; i < 2 * (size_t)windows; i++) {
        int64_t window = (int64_t)(bits[i % 2] >> (i / 2 * WINDOW_BITS) & LARGEST_DIGIT);
        machine_hint(m, fr_from_i64(2 * window - LARGEST_DIGIT));
    }
    fr base = fr_from_u64(1 << WINDOW_BITS);
    halves[0] = halves[1] = VAR_ZERO;
    for (var i = 2 * windows; i-- > 0 && !m->exhausted;) {
        halves[i % 2] = machine_scale_add(m, base, halves[i % 2], made.digits + i);
    }
    made.value = machine_scale_add(m, GLV_LAMBDA, halves[1], halves[0]);
    return made;
}

multiplier multiplier_short(machine *m, var challenge) {
    u256 number = fr_integer(machine_value(m, challenge));
    var halves[2];
    multiplier made =
        add_digits(m, (u128[]){number.limb[0], number.limb[1]}, SHORT_WINDOWS, halves);

    // The halves are 2a + 1 - 2^64 and 2b + 1 - 2^64, so together 2 (a + 2^64 b) + 1 - 2^128.
    fr shift = fr_power_of_two(SHORT_BITS);
    fr half = fr_inverse(fr_from_u64(2));
    var both = machine_scale_add(m, fr_power_of_two(SHORT_BITS / 2), halves[1], halves[0]);
    var low = machine_affine(m, half, both, fr_mul(half, fr_sub(shift, FR_ONE)));
    var high = three_words(m, fr_from_bits(number, SHORT_BITS, 256 - SHORT_BITS));
    require_reduced(m, high, SHORT_BITS, &FR_MODULUS);
    REQUIRE_EQUAL(m, machine_scale_add(m, shift, high, low), challenge,
                  "the digits are not those of the challenge");
    return made;
}

// The digits give odd halves, so it is (scalar - 1 - lambda) / 2 that is split.
multiplier multiplier_full(machine *m, var scalar) {
    fr even = fr_sub(machine_value(m, scalar), fr_add(FR_ONE, GLV_LAMBDA));
    u128 bits[2];
    glv_split(fr_mul(even, fr_inverse(fr_from_u64(2))), bits);
    for (size_t i = 0; i < 2; i++) {
        bits[i] += (u128)1 << (FULL_WINDOWS * WINDOW_BITS - 1);
    }
    var halves[2];
    multiplier made = add_digits(m, bits, FULL_WINDOWS, halves);
    REQUIRE_EQUAL(m, made.value, scalar, "the digits are not those of the scalar");
    return made;
}

static origami_status sum_natively(const machine *m, const machine_sum *sum, g1_affine *value,
                                   origami_error *err) {
    SCRATCH(scratch);
    g1_affine *points;
    fr *factors;
    g1 total;
    NEW_RAW(&scratch, points, sum->count);
    NEW_RAW(&scratch, factors, sum->count);
    for (size_t i = 0; i < sum->count; i++) {
        points[i] = point_value(m, sum->terms[i].point);
        factors[i] = machine_value(m, sum->terms[i].factor.value);
    }
    TRY(msm(points, factors, sum->count, &total, err));
    g1_add_affine(&total, &total, &m->points.items[sum->base].value);
    *value = g1_to_affine(&total);
    return ORIGAMI_OK;
}

// Nobody knows the logarithm of the start, so honest sums do not meet their addends.
static void add_constants(machine *m, machine_sum *sum) {
    g1_affine start;
    g1_hash_many("origami sum", 0, &start, 1);
    g1 end = g1_from_affine(&start);
    for (size_t i = 0; i < (sum->terms->factor.windows - 1) * WINDOW_BITS; i++) {
        g1_double(&end, &end);
    }
    g1_neg(&end, &end);
    sum->start = point_constant(m, &start);
    sum->end = point_constant(m, (g1_affine[]){g1_to_affine(&end)});
    for (size_t i = 0; i < COORDINATE_WORDS; i++) {
        m->twists[0][i] = machine_constant(m, word_of(fq_integer(GLV_BETA), i));
        m->twists[1][i] = machine_constant(m, word_of(fq_integer(fq_square(GLV_BETA)), i));
    }
}

point_var point_sum(machine *m, point_var base, const machine_term *terms, size_t count) {
    machine_term *kept = arena_alloc(m->owner, count, sizeof *kept, false);
    m->exhausted |= !kept;
    if (m->exhausted) {
        return 0;
    }
    machine_sum sum = {memcpy(kept, terms, count * sizeof *kept), count, .base = base};
    add_constants(m, &sum);
    g1_affine value = G1_GENERATOR;
    m->exhausted |= m->in && sum_natively(m, &sum, &value, NULL) != ORIGAMI_OK;
    if (g1_affine_is_infinity(&value)) {
        machine_fail(m, ORIGAMI_FALSE, "a sum of points is infinity");
    }
    sum.out = add_point(m, value, machine_hint, false);
    MACHINE_PUSH(m, m->sums, sum);
    return sum.out;
}
