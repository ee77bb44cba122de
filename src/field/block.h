// Blocks: the registers of a gate program. A block holds up to BLOCK_ROWS scalars in the back
// end's own form, so that a chain of operations converts only at its ends.
#pragma once

#include "field/fr.h"

enum { BLOCK_ROWS = 128 };

typedef struct {
    union {
        _Alignas(64) uint64_t words[5 * BLOCK_ROWS]; // in lanes
        fr rows[BLOCK_ROWS];                         // otherwise
    };
    uint64_t bound; // in lanes: no row is above this multiple of the modulus
} block;

// Each works on the first `count` rows, from 1 to BLOCK_ROWS, on the calling thread. An output may
// be one of the inputs, and any sequence of operations stays within the form's bounds. An output's
// other rows are lost.
void block_load(block *out, const fr *values, size_t count);
// Row i is values[(rows[i] + offset) & mask].
void block_gather(block *out, const fr *values, const uint32_t *rows, uint32_t offset,
                  uint32_t mask, size_t count);
void block_store(fr *values, const block *a, size_t count);
void block_fill(block *out, fr value, size_t count);

void block_add(block *out, const block *a, const block *b, size_t count);
void block_sub(block *out, const block *a, const block *b, size_t count);
// Squares, which is faster, where `a` and `b` are the same block.
void block_mul(block *out, const block *a, const block *b, size_t count);
void block_scale(block *out, const block *a, fr factor, size_t count);
// a + value.
void block_shift(block *out, const block *a, fr value, size_t count);
// value - a.
void block_sub_from(block *out, fr value, const block *a, size_t count);
// The inverse of 0 is 0.
void block_inverse(block *out, const block *a, size_t count);

bool block_is_zero(const block *a, size_t count);

// A running inner product, which is reduced only when it is read. Starts as all zero bytes, and
// takes up to 2^24 rows.
typedef union {
    _Alignas(64) uint64_t words[11 * 8]; // in lanes
    fr total;                            // otherwise
} block_sum;

void block_sum_add(block_sum *sum, const block *a, const block *b, size_t count);
fr block_sum_value(const block_sum *sum);
