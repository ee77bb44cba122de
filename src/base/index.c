#include "base/index.h"

#include <string.h>

static void place(hash_index *index, struct index_slot slot) {
    size_t mask = index->capacity - 1;
    size_t at = slot.hash & mask;
    while (index->slots[at].item != 0) {
        at = (at + 1) & mask;
    }
    index->slots[at] = slot;
}

origami_status index_add(hash_index *index, arena *owner, uint64_t hash, uint32_t item,
                         origami_error *err) {
    if (2 * index->count >= index->capacity) {
        hash_index grown = {.count = index->count, .capacity = max_size(16, 2 * index->capacity)};
        NEW(owner, grown.slots, grown.capacity);
        for (size_t i = 0; i < index->capacity; i++) {
            if (index->slots[i].item != 0) {
                place(&grown, index->slots[i]);
            }
        }
        arena_release(owner, index->slots);
        *index = grown;
    }
    place(index, (struct index_slot){(uint32_t)hash, item + 1});
    index->count++;
    return ORIGAMI_OK;
}

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    const uint8_t *at = bytes;
    size_t left = size;
    for (uint64_t word; left >= sizeof word; at += sizeof word, left -= sizeof word) {
        memcpy(&word, at, sizeof word);
        hash = hash_word(hash, word);
    }
    if (left > 0) {
        uint64_t word = 0;
        for (size_t i = 0; i < left; i++) {
            word |= (uint64_t)at[i] << 8 * i;
        }
        hash = hash_word(hash, word);
    }
    return hash_word(hash, size);
}
