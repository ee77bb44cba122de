// Blocks as plain arrays of scalars, for the portable and ADX back ends.
#include "field/block_kernels.h"

#include <string.h>

static void load(block *out, const fr *values, size_t count) {
    memcpy(out->rows, values, count * sizeof(fr));
}

static void gather(block *out, const fr *values, const uint32_t *rows, uint32_t offset,
                   uint32_t mask, size_t count) {
    for (size_t i = 0; i < count; i++) {
        out->rows[i] = values[(rows[i] + offset) & mask];
    }
}

static void store(fr *values, const block *a, size_t count) {
    memcpy(values, a->rows, count * sizeof(fr));
}

static void fill(block *out, fr value, size_t count) {
    vec_span_fill(&(vec_span){.out = out->rows, .scalar = value, .count = count});
}

static void add(block *out, const block *a, const block *b, size_t count) {
    vec_span_add(&(vec_span){.out = out->rows, .a = a->rows, .b = b->rows, .count = count});
}

static void sub(block *out, const block *a, const block *b, size_t count) {
    vec_span_sub(&(vec_span){.out = out->rows, .a = a->rows, .b = b->rows, .count = count});
}

static void mul(block *out, const block *a, const block *b, size_t count) {
    VECTOR_SCALAR.mul(&(vec_span){.out = out->rows, .a = a->rows, .b = b->rows, .count = count});
}

static void scale(block *out, const block *a, fr factor, size_t count) {
    VECTOR_SCALAR.scale(
        &(vec_span){.out = out->rows, .a = a->rows, .scalar = factor, .count = count});
}

static void shift(block *out, const block *a, fr value, size_t count) {
    vec_span_shift(&(vec_span){.out = out->rows, .a = a->rows, .scalar = value, .count = count});
}

static void sub_from(block *out, const block *a, fr value, size_t count) {
    for (size_t i = 0; i < count; i++) {
        out->rows[i] = fr_sub(value, a->rows[i]);
    }
}

static bool is_zero(const block *a, size_t count) {
    bool zero = true;
    for (size_t i = 0; i < count; i++) {
        zero &= fr_is_zero(a->rows[i]);
    }
    return zero;
}

static void sum_add(block_sum *sum, const block *a, const block *b, size_t count) {
    fr more = VECTOR_SCALAR.dot(&(vec_span){.a = a->rows, .b = b->rows, .count = count});
    sum->total = fr_add(sum->total, more);
}

static fr sum_value(const block_sum *sum) {
    return sum->total;
}

const block_kernels BLOCK_SCALAR = {load,  gather, store,    fill,    add,     sub,      mul,
                                    scale, shift,  sub_from, is_zero, sum_add, sum_value};
