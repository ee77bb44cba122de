// Keccak-256 as Ethereum has it: the sponge of SHA3-256, with the padding from before FIPS 202.
#pragma once

#include "base/error.h"

enum { KECCAK_BYTES = 32, KECCAK_LANES = 25 };

// Starts as {0}.
typedef struct {
    uint64_t lanes[KECCAK_LANES];
    size_t taken; // bytes, since the last permutation
} keccak;

void keccak_absorb(keccak *k, const void *bytes, size_t size);
void keccak_finish(keccak k, uint8_t hash[KECCAK_BYTES]);
