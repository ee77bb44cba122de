// What a back end supplies for blocks. Each does what its namesake in block.h does.
#pragma once

#include "field/block.h"
#include "field/vector_kernels.h"

typedef void block_pair_fn(block *out, const block *a, const block *b, size_t count);
typedef void block_scalar_fn(block *out, const block *a, fr value, size_t count);

typedef struct {
    void (*load)(block *out, const fr *values, size_t count);
    void (*gather)(block *out, const fr *values, const uint32_t *rows, uint32_t offset,
                   uint32_t mask, size_t count);
    void (*store)(fr *values, const block *a, size_t count);
    void (*fill)(block *out, fr value, size_t count);
    block_pair_fn *add, *sub, *mul;
    block_scalar_fn *scale, *shift, *sub_from;
    bool (*is_zero)(const block *a, size_t count);
    void (*sum_add)(block_sum *sum, const block *a, const block *b, size_t count);
    fr (*sum_value)(const block_sum *sum);
} block_kernels;

extern const block_kernels BLOCK_SCALAR, BLOCK_FMA, BLOCK_IFMA;
