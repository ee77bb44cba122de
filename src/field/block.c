#include "field/block_kernels.h"
#include "field/vector.h"

static const block_kernels *kernels(void) {
    return FOR_BACKEND(&BLOCK_SCALAR, &BLOCK_FMA, &BLOCK_IFMA);
}

void block_load(block *out, const fr *values, size_t count) {
    kernels()->load(out, values, count);
}

void block_gather(block *out, const fr *values, const uint32_t *rows, uint32_t offset,
                  uint32_t mask, size_t count) {
    kernels()->gather(out, values, rows, offset, mask, count);
}

void block_store(fr *values, const block *a, size_t count) {
    kernels()->store(values, a, count);
}

void block_fill(block *out, fr value, size_t count) {
    kernels()->fill(out, value, count);
}

void block_add(block *out, const block *a, const block *b, size_t count) {
    kernels()->add(out, a, b, count);
}

void block_sub(block *out, const block *a, const block *b, size_t count) {
    kernels()->sub(out, a, b, count);
}

void block_mul(block *out, const block *a, const block *b, size_t count) {
    kernels()->mul(out, a, b, count);
}

void block_scale(block *out, const block *a, fr factor, size_t count) {
    kernels()->scale(out, a, factor, count);
}

void block_shift(block *out, const block *a, fr value, size_t count) {
    kernels()->shift(out, a, value, count);
}

void block_sub_from(block *out, fr value, const block *a, size_t count) {
    kernels()->sub_from(out, a, value, count);
}

void block_inverse(block *out, const block *a, size_t count) {
    fr values[BLOCK_ROWS];
    block_store(values, a, count);
    vec_inverse(values, values, count);
    block_load(out, values, count);
}

bool block_is_zero(const block *a, size_t count) {
    return kernels()->is_zero(a, count);
}

void block_sum_add(block_sum *sum, const block *a, const block *b, size_t count) {
    kernels()->sum_add(sum, a, b, count);
}

fr block_sum_value(const block_sum *sum) {
    return kernels()->sum_value(sum);
}
