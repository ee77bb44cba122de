#include "witness/element.h"

#include <gmp.h>

enum { FIELD_BITS = 254, LIMBS = 4 };

static const u256 ZERO = {{0}};
// (p - 1) / 2: the largest positive value.
static const u256 HALF = {
    {0xa1f0fac9f8000000, 0x9419f4243cdcb848, 0xdc2822db40c0ac2e, 0x183227397098d014}};

INLINE bool is_montgomery(const element *x) {
    return x->small == ELEMENT_MONTGOMERY;
}

INLINE bool is_small_natural(u256 number) {
    return (number.limb[0] >> 63 | number.limb[1] | number.limb[2] | number.limb[3]) == 0;
}

INLINE u256 negated(u256 number) {
    return mont_sub(ZERO, number, &FR_MODULUS);
}

INLINE void set_wide(element *out, int64_t form, u256 number) {
    out->small = form;
    out->wide = number;
}

INLINE void set_integer(element *out, u256 number) {
    if (is_small_natural(number)) {
        out->small = (int64_t)number.limb[0];
    } else if (number.limb[3] == FR_MODULUS.p.limb[3] && is_small_natural(negated(number)) &&
               negated(number).limb[0] < INT64_MAX) {
        out->small = -(int64_t)negated(number).limb[0];
    } else {
        set_wide(out, ELEMENT_PLAIN, number);
    }
}

INLINE u256 integer_of(const element *x) {
    if (element_is_small(x)) {
        return x->small < 0 ? negated((u256){{-(uint64_t)x->small}}) : (u256){{(uint64_t)x->small}};
    }
    return is_montgomery(x) ? mont_to_integer(x->wide, &FR_MODULUS) : x->wide;
}

INLINE u256 montgomery_of(const element *x) {
    return is_montgomery(x) ? x->wide : mont_from_integer(integer_of(x), &FR_MODULUS);
}

void element_set_integer(element *out, u256 number) {
    set_integer(out, number);
}

u256 element_integer(const element *x) {
    return integer_of(x);
}

fr element_to_fr(const element *x) {
    return fr_of_limbs(montgomery_of(x));
}

uint32_t element_index(const element *x) {
    u256 number = integer_of(x);
    return (uint32_t)(u256_less(HALF, number) ? -negated(number).limb[0] : number.limb[0]);
}

// Both operands in one form, which it returns.
INLINE int64_t common_form(const element *a, const element *b, u256 *x, u256 *y) {
    if (is_montgomery(a) || is_montgomery(b)) {
        *x = a->small == 0 ? ZERO : montgomery_of(a);
        *y = b->small == 0 ? ZERO : montgomery_of(b);
        return ELEMENT_MONTGOMERY;
    }
    *x = integer_of(a);
    *y = integer_of(b);
    return ELEMENT_PLAIN;
}

INLINE void set_in_form(element *out, int64_t form, u256 number) {
    if (form == ELEMENT_MONTGOMERY) {
        set_wide(out, form, number);
    } else {
        set_integer(out, number);
    }
}

static void add(const element *a, const element *b, element *out) {
    u256 x, y;
    int64_t form = common_form(a, b, &x, &y);
    set_in_form(out, form, mont_add(x, y, &FR_MODULUS));
}

static void subtract(const element *a, const element *b, element *out) {
    u256 x, y;
    int64_t form = common_form(a, b, &x, &y);
    set_in_form(out, form, mont_sub(x, y, &FR_MODULUS));
}

static void negate(const element *a, const element *b, element *out) {
    (void)b;
    subtract(&(element){0}, a, out);
}

// One factor in Montgomery form and one plain give a plain product.
static void multiply_mixed(const element *a, const element *b, element *out) {
    if ((uint64_t)a->small <= 1) {
        *out = a->small ? *b : (element){0};
    } else if ((uint64_t)b->small <= 1) {
        *out = b->small ? *a : (element){0};
    } else if (is_montgomery(b)) {
        set_integer(out, mont_mul(b->wide, integer_of(a), &FR_MODULUS));
    } else {
        set_integer(out, mont_mul(montgomery_of(a), integer_of(b), &FR_MODULUS));
    }
}

static void multiply(const element *a, const element *b, element *out) {
    if (is_montgomery(a) && is_montgomery(b)) {
        set_wide(out, ELEMENT_MONTGOMERY, mont_mul(a->wide, b->wide, &FR_MODULUS));
    } else {
        multiply_mixed(a, b, out);
    }
}

// 1 / n = (k p + 1) / n, for the k below n that makes this whole. Euclid finds 1 / p modulo n.
static u256 inverse_of_small(uint64_t n) {
    int64_t factor = 0, next_factor = 1;
    for (uint64_t x = n, y = mpn_mod_1(FR_MODULUS.p.limb, LIMBS, n); y > 1;) {
        uint64_t quotient = x / y, rest = x % y;
        int64_t older = factor;
        factor = next_factor;
        next_factor = older - (int64_t)quotient * factor;
        x = y, y = rest;
    }
    uint64_t k = next_factor < 0 ? (uint64_t)-next_factor : n - (uint64_t)next_factor;
    mp_limb_t sum[LIMBS + 1];
    sum[LIMBS] = mpn_mul_1(sum, FR_MODULUS.p.limb, LIMBS, k);
    mpn_add_1(sum, sum, LIMBS + 1, 1);
    mpn_divexact_1(sum, sum, LIMBS + 1, n);
    return (u256){{sum[0], sum[1], sum[2], sum[3]}};
}

// Each IsZero inverts its input, and that is mostly a small difference.
static void divide(const element *a, const element *b, element *out) {
    element inverse = {0};
    if (!element_is_small(b)) {
        set_wide(&inverse, ELEMENT_MONTGOMERY, mont_inverse(montgomery_of(b), &FR_MODULUS));
    } else if (b->small != 0) {
        u256 positive = inverse_of_small(b->small < 0 ? -(uint64_t)b->small : (uint64_t)b->small);
        set_integer(&inverse, b->small < 0 ? negated(positive) : positive);
    }
    element_apply(ELEMENT_MULTIPLY, a, &inverse, out);
}

// Most powers are of 2, and serve as integers.
static void power(const element *a, const element *b, element *out) {
    u256 result = mont_pow(montgomery_of(a), integer_of(b), &FR_MODULUS);
    set_integer(out, mont_to_integer(result, &FR_MODULUS));
}

static void divide_whole(const element *a, const element *b, u256 *quotient, u256 *remainder) {
    u256 dividend = integer_of(a), divisor = integer_of(b);
    mp_size_t length = LIMBS;
    while (length > 0 && divisor.limb[length - 1] == 0) {
        length--;
    }
    *quotient = *remainder = ZERO;
    if (length > 0) {
        mpn_tdiv_qr(quotient->limb, remainder->limb, 0, dividend.limb, LIMBS, divisor.limb, length);
    }
}

static void whole_quotient(const element *a, const element *b, element *out) {
    u256 quotient, remainder;
    divide_whole(a, b, &quotient, &remainder);
    set_integer(out, quotient);
}

static void whole_remainder(const element *a, const element *b, element *out) {
    u256 quotient, remainder;
    divide_whole(a, b, &quotient, &remainder);
    set_integer(out, remainder);
}

// Operations on bits keep 254 of them, and then reduce.
INLINE void set_bits(element *out, u256 bits) {
    bits.limb[LIMBS - 1] &= UINT64_MAX >> (64 * LIMBS - FIELD_BITS);
    set_integer(out, u256_reduce(bits, FR_MODULUS.p));
}

// A negative distance goes the other way.
static void shift(const element *a, const element *b, bool is_left, element *out) {
    element distance = *b;
    if (!element_is_small(b)) {
        set_integer(&distance, integer_of(b));
    }
    if (distance.small <= -FIELD_BITS || distance.small >= FIELD_BITS) {
        out->small = 0;
        return;
    }
    // The number lies in the middle of three times its width, and the result is a window on that.
    u256 number = integer_of(a), window;
    uint64_t padded[3 * LIMBS] = {
        [LIMBS] = number.limb[0], number.limb[1], number.limb[2], number.limb[3]};
    size_t start = (size_t)(64 * LIMBS + (is_left ? -distance.small : distance.small));
    for (size_t i = 0; i < LIMBS; i++) {
        const uint64_t *pair = padded + start / 64 + i;
        window.limb[i] = (uint64_t)(((u128)pair[1] << 64 | pair[0]) >> start % 64);
    }
    set_bits(out, window);
}

static void shift_left(const element *a, const element *b, element *out) {
    shift(a, b, true, out);
}

static void shift_right(const element *a, const element *b, element *out) {
    shift(a, b, false, out);
}

#define BITWISE(name, formula)                                                                     \
    static void name(const element *a, const element *b, element *out) {                           \
        u256 left = integer_of(a), right = integer_of(b), bits;                                    \
        for (size_t i = 0; i < LIMBS; i++) {                                                       \
            uint64_t x = left.limb[i], y = right.limb[i];                                          \
            bits.limb[i] = ((void)y, formula);                                                     \
        }                                                                                          \
        set_bits(out, bits);                                                                       \
    }

BITWISE(bit_and, (x & y))
BITWISE(bit_or, x | y)
BITWISE(bit_xor, x ^ y)
BITWISE(complement, ~x)

static bool is_equal(const element *a, const element *b) {
    u256 x, y;
    common_form(a, b, &x, &y);
    return u256_equal(x, y);
}

// Adding HALF takes the most negative value to 0, and the most positive to p - 1.
static bool is_less(const element *a, const element *b) {
    return u256_less(mont_add(integer_of(a), HALF, &FR_MODULUS),
                     mont_add(integer_of(b), HALF, &FR_MODULUS));
}

#define TEST(name, holds)                                                                          \
    static void name(const element *a, const element *b, element *out) {                           \
        out->small = ((void)b, holds);                                                             \
    }

TEST(logical_not, element_is_zero(a))
TEST(logical_and, !element_is_zero(a) && !element_is_zero(b))
TEST(logical_or, !element_is_zero(a) || !element_is_zero(b))
TEST(equal, is_equal(a, b))
TEST(unequal, !is_equal(a, b))
TEST(less, is_less(a, b))
TEST(greater, is_less(b, a))
TEST(at_most, !is_less(b, a))
TEST(at_least, !is_less(a, b))

element_fn *const element_wide_operators[ELEMENT_OPERATORS] = {
    [ELEMENT_ADD] = add,
    [ELEMENT_SUBTRACT] = subtract,
    [ELEMENT_MULTIPLY] = multiply,
    [ELEMENT_DIVIDE] = divide,
    [ELEMENT_POWER] = power,
    [ELEMENT_QUOTIENT] = whole_quotient,
    [ELEMENT_REMAINDER] = whole_remainder,
    [ELEMENT_SHIFT_LEFT] = shift_left,
    [ELEMENT_SHIFT_RIGHT] = shift_right,
    [ELEMENT_BIT_AND] = bit_and,
    [ELEMENT_BIT_OR] = bit_or,
    [ELEMENT_BIT_XOR] = bit_xor,
    [ELEMENT_NEGATE] = negate,
    [ELEMENT_COMPLEMENT] = complement,
    [ELEMENT_NOT] = logical_not,
    [ELEMENT_AND] = logical_and,
    [ELEMENT_OR] = logical_or,
    [ELEMENT_EQUAL] = equal,
    [ELEMENT_UNEQUAL] = unequal,
    [ELEMENT_LESS] = less,
    [ELEMENT_GREATER] = greater,
    [ELEMENT_AT_MOST] = at_most,
    [ELEMENT_AT_LEAST] = at_least,
};
