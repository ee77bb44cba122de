// A hash index over items that the caller keeps: it maps a key's hash to the item's number.
#pragma once

#include "base/memory.h"

// Starts as {0}.
typedef struct {
    struct index_slot {
        uint32_t hash, item; // `item` is one more than the number, and 0 in an empty slot
    } * slots;
    size_t count, capacity;
} hash_index;

// Is item `item` the one that `key` describes?
typedef bool same_fn(const void *key, uint32_t item);

// The item's number, or ORIGAMI_NONE.
static inline uint32_t index_find(const hash_index *index, uint64_t hash, same_fn *same,
                                  const void *key) {
    if (index->count == 0) {
        return ORIGAMI_NONE;
    }
    size_t mask = index->capacity - 1;
    for (size_t at = hash & mask; index->slots[at].item != 0; at = (at + 1) & mask) {
        if (index->slots[at].hash == (uint32_t)hash && same(key, index->slots[at].item - 1)) {
            return index->slots[at].item - 1;
        }
    }
    return ORIGAMI_NONE;
}

MUST_CHECK origami_status index_add(hash_index *index, arena *owner, uint64_t hash, uint32_t item,
                                    origami_error *err);

// Mixes one more word into a hash.
static inline uint64_t hash_word(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
    hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93U;
    return hash ^ hash >> 32;
}

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size);
