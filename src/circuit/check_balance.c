#include "circuit/check_balance.h"

#include <string.h>

// The tuple sought lies just past those of the entries.
static bool is_sought(const void *context, uint32_t entry) {
    const shuffle_balance *l = context;
    return memcmp(balance_tuple(l, entry), balance_tuple(l, l->entries.count),
                  l->width * sizeof(fr)) == 0;
}

static origami_status keep_sought(shuffle_balance *l, arena *owner, uint32_t *entry,
                                  origami_error *err) {
    uint64_t hash = hash_bytes(0, balance_tuple(l, l->entries.count), l->width * sizeof(fr));
    *entry = index_find(&l->index, hash, is_sought, l);
    if (*entry != ORIGAMI_NONE) {
        return ORIGAMI_OK;
    }
    if (l->entries.count == INT32_MAX) {
        return FAIL(err, ORIGAMI_NO_MEMORY, "a shuffle has too many unmatched tuples to check");
    }
    *entry = (uint32_t)l->entries.count;
    RESERVE(owner, l->entries, 1);
    TRY(index_add(&l->index, owner, hash, *entry, err));
    l->entries.items[l->entries.count++] = (balance_entry){0};
    l->values.count += l->width;
    return ORIGAMI_OK;
}

static origami_status find_entries(shuffle_balance *l, arena *owner, const fr *const *columns,
                                   size_t rows, uint32_t *entries, origami_error *err) {
    for (size_t row = 0; row < rows; row++) {
        RESERVE(owner, l->values, l->width);
        for (size_t i = 0; i < l->width; i++) {
            l->values.items[l->values.count + i] = columns[i][row];
        }
        TRY(keep_sought(l, owner, &entries[row], err));
    }
    return ORIGAMI_OK;
}

// It works in place: the open entries fit wherever all of them did, so nothing is allocated.
static origami_status drop_settled(shuffle_balance *l, arena *owner, origami_error *err) {
    size_t count = l->entries.count;
    l->entries.count = l->values.count = l->index.count = 0;
    memset(l->index.slots, 0, l->index.capacity * sizeof *l->index.slots);
    for (size_t i = 0; i < count; i++) {
        balance_entry old = l->entries.items[i];
        if (old.balance != 0) {
            uint32_t entry;
            memmove(l->values.items + l->values.count, balance_tuple(l, i), l->width * sizeof(fr));
            TRY(keep_sought(l, owner, &entry, err));
            l->entries.items[entry] = old;
        }
    }
    return ORIGAMI_OK;
}

origami_status balance_prepare(shuffle_balance *l, arena *owner, const fr *const *left,
                               const fr *const *right, size_t rows, arena *scratch,
                               balance_update *out, origami_error *err) {
    if (l->entries.count > 2 * l->open + l->index.capacity / 8) {
        TRY(drop_settled(l, owner, err));
    }
    out->rows = rows;
    NEW_RAW(scratch, out->left, rows);
    NEW_RAW(scratch, out->right, rows);
    TRY(find_entries(l, owner, left, rows, out->left, err));
    return find_entries(l, owner, right, rows, out->right, err);
}

static void count_side(shuffle_balance *l, const uint32_t *entries, size_t rows, uint64_t step,
                       int sign) {
    for (uint32_t row = 0; row < rows; row++) {
        balance_entry *entry = &l->entries.items[entries[row]];
        if (entry->balance == 0) {
            *entry = (balance_entry){.step = step, .row = row};
            l->open++;
        }
        entry->balance += sign;
        l->open -= entry->balance == 0;
    }
}

void balance_apply(shuffle_balance *l, balance_update rows, uint64_t step) {
    count_side(l, rows.left, rows.rows, step, 1);
    count_side(l, rows.right, rows.rows, step, -1);
}

// Both sides have equally many rows, so a surplus on one means a surplus on the other.
size_t balance_surplus(const shuffle_balance *l, int sign) {
    size_t entry = 0;
    while (l->entries.items[entry].balance * sign <= 0) {
        entry++;
    }
    return entry;
}
