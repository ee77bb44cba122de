// Comparing two multisets of tuples: how often each is on the left, less how often on the right.
#pragma once

#include "base/index.h"
#include "field/fr.h"

typedef struct {
    int64_t balance;
    uint64_t step; // with `row`, a place on the side that has it more often
    uint32_t row;
} balance_entry;

// Starts as {.width = ...}. Its memory follows the tuples that are still unmatched.
typedef struct {
    size_t width;
    LIST(balance_entry) entries;
    LIST(fr) values; // the entries' tuples, one after another
    hash_index index;
    size_t open; // entries whose balance is not 0
} shuffle_balance;

// One step's rows, as entries of a ledger.
typedef struct {
    uint32_t *left, *right;
    size_t rows;
} balance_update;

// Finds or makes an entry for each row of both sides. No balance changes until the posting is
// entered, which cannot fail; it is good until the ledger prepares another.
MUST_CHECK origami_status balance_prepare(shuffle_balance *l, arena *owner, const fr *const *left,
                                          const fr *const *right, size_t rows, arena *scratch,
                                          balance_update *out, origami_error *err);
void balance_apply(shuffle_balance *l, balance_update rows, uint64_t step);

// The first entry that the left has more often (`sign` 1) or the right (-1), if any is open.
size_t balance_surplus(const shuffle_balance *l, int sign);

static inline const fr *balance_tuple(const shuffle_balance *l, size_t entry) {
    return l->values.items + entry * l->width;
}
