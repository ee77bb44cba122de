// Randomness: a seed from the system, stretched by ChaCha20.
#pragma once

#include "base/error.h"

// A stream is a function of its key and its `stream` number, so it can be drawn again.
typedef struct {
    uint8_t key[32];
    uint64_t stream;
    uint64_t block; // 64-byte blocks drawn so far
} rng;

// A generator that is wiped when its scope ends.
#define SECRET_RNG(name) __attribute__((cleanup(rng_wipe))) rng name = {0}
void rng_wipe(rng *source);

MUST_CHECK origami_status rng_seed(rng *source, origami_error *err);
// Uses up whole blocks.
void rng_bytes(rng *source, void *bytes, size_t size);
