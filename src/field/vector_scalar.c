// Vector kernels that take one element at a time, for the portable and ADX back ends.
#include "field/vector_kernels.h"

#include <string.h>

void vec_span_add(const vec_span *s) {
    for (size_t i = 0, count = s->count; i < count; i++) {
        s->out[i] = fr_add(s->a[i], s->b[i]);
    }
}

void vec_span_sub(const vec_span *s) {
    for (size_t i = 0, count = s->count; i < count; i++) {
        s->out[i] = fr_sub(s->a[i], s->b[i]);
    }
}

void vec_span_shift(const vec_span *s) {
    for (size_t i = 0, count = s->count; i < count; i++) {
        s->out[i] = fr_add(s->a[i], s->scalar);
    }
}

void vec_span_fill(const vec_span *s) {
    const fr value = s->scalar;
    for (size_t i = 0, count = s->count; i < count; i++) {
        s->out[i] = value;
    }
}

fr vec_span_sum(const vec_span *s) {
    fr sum = FR_ZERO;
    for (size_t i = 0; i < s->count; i++) {
        sum = fr_add(sum, s->a[i]);
    }
    return sum;
}

static void mul(const vec_span *s) {
    for (size_t i = 0, count = s->count; i < count; i++) {
        s->out[i] = fr_mul(s->a[i], s->b[i]);
    }
}

static void scale(const vec_span *s) {
    for (size_t i = 0, count = s->count; i < count; i++) {
        s->out[i] = fr_mul(s->scalar, s->a[i]);
    }
}

static void add_scaled(const vec_span *s) {
    for (size_t i = 0, count = s->count; i < count; i++) {
        s->out[i] = fr_add(s->a[i], fr_mul(s->scalar, s->b[i]));
    }
}

// Montgomery's trick: 1 / a[i] is the product of those before it, over the product up to it.
static void inverse(const vec_span *s) {
    fr before[INVERSE_BATCH], product = FR_ONE;
    for (size_t i = 0; i < s->count; i++) {
        before[i] = product;
        if (!fr_is_zero(s->a[i])) {
            product = fr_mul(product, s->a[i]);
        }
    }
    fr over = fr_inverse(product);
    for (size_t i = s->count; i-- > 0;) {
        fr value = s->a[i];
        if (fr_is_zero(value)) {
            s->out[i] = FR_ZERO;
        } else {
            s->out[i] = fr_mul(over, before[i]);
            over = fr_mul(over, value);
        }
    }
}

static fr dot(const vec_span *s) {
    fr sum = FR_ZERO;
    size_t i = 0;
    for (; i + 4 <= s->count; i += 4) {
        u256 a[4], b[4];
        memcpy(a, s->a + i, sizeof a);
        memcpy(b, s->b + i, sizeof b);
        sum = fr_add(sum, fr_of_limbs(mont_dot_4(a, b, &FR_MODULUS)));
    }
    for (; i < s->count; i++) {
        sum = fr_add(sum, fr_mul(s->a[i], s->b[i]));
    }
    return sum;
}

// Witnesses are often bits, which need no product.
INLINE fr from_integer(u256 number) {
    if ((number.limb[0] >> 1 | number.limb[1] | number.limb[2] | number.limb[3]) == 0) {
        return fr_of_limbs(u256_masked(FR_MODULUS.one, -number.limb[0]));
    }
    return fr_of_limbs(mont_mul(FR_MODULUS.one_squared, number, &FR_MODULUS));
}

static void from_u64(fr *out, const uint64_t *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        out[i] = from_integer((u256){{numbers[i]}});
    }
}

static size_t decode(fr *out, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        u256 number;
        memcpy(&number, bytes + i * FR_BYTES, FR_BYTES);
        if (!u256_less(number, FR_MODULUS.p)) {
            return i;
        }
        out[i] = from_integer(number);
    }
    return count;
}

static void encode(uint8_t *bytes, const fr *a, size_t count) {
    for (size_t i = 0; i < count; i++) {
        u256 number = mont_mul(fr_limbs(a[i]), (u256){{1}}, &FR_MODULUS);
        memcpy(bytes + i * FR_BYTES, &number, FR_BYTES);
    }
}

const vector_kernels VECTOR_SCALAR = {mul, scale,    add_scaled, inverse,
                                      dot, from_u64, decode,     encode};
