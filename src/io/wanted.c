#include "io/wanted.h"

#include <string.h>

enum { MOST_NAMES_SHOWN = 8, MOST_NAME_SHOWN = 64 };

typedef struct {
    const wanted_columns *wanted;
    const char *name;
    size_t length;
    const bool *taken;
} query;

static uint8_t loosen(char c) {
    if (c == ' ' || c == '-') {
        return '_';
    }
    return (uint8_t)(c >= 'A' && c <= 'Z' ? c | 0x20 : c);
}

static uint64_t loose_hash(const char *name, size_t length) {
    uint64_t hash = 0;
    for (size_t i = 0; i < length; i++) {
        hash = hash_word(hash, loosen(name[i]));
    }
    return hash;
}

static bool is_same(const void *key, uint32_t item) {
    const query *q = key;
    const char *name = q->wanted->columns.items[item].name;
    return strlen(name) == q->length && memcmp(name, q->name, q->length) == 0;
}

static bool is_loosely_same(const void *key, uint32_t item) {
    const query *q = key;
    const char *name = q->wanted->columns.items[item].name;
    bool same = !q->taken[item] && strlen(name) == q->length;
    for (size_t i = 0; same && i < q->length; i++) {
        same = loosen(name[i]) == loosen(q->name[i]);
    }
    return same;
}

origami_status wanted_add(wanted_columns *wanted, arena *owner, const char *name, bool is_wanted,
                          origami_error *err) {
    size_t length = strlen(name);
    uint32_t number = (uint32_t)wanted->columns.count;
    wanted_column added = {.is_wanted = is_wanted};
    TRY(arena_string(owner, name, length, &added.name, err));
    PUSH(owner, wanted->columns, added);
    TRY(index_add(&wanted->exact, owner, hash_bytes(0, name, length), number, err));
    wanted->count += is_wanted;
    return is_wanted ? index_add(&wanted->loose, owner, loose_hash(name, length), number, err)
                     : ORIGAMI_OK;
}

uint32_t wanted_find(const wanted_columns *wanted, const char *name, size_t length) {
    return index_find(&wanted->exact, hash_bytes(0, name, length), is_same,
                      &(query){wanted, name, length, NULL});
}

uint32_t wanted_find_loosely(const wanted_columns *wanted, const char *name, size_t length,
                             const bool *taken) {
    return index_find(&wanted->loose, loose_hash(name, length), is_loosely_same,
                      &(query){wanted, name, length, taken});
}

const char *wanted_first_missing(const wanted_columns *wanted, const bool *taken) {
    for (size_t i = 0; i < wanted->columns.count; i++) {
        if (wanted->columns.items[i].is_wanted && !taken[i]) {
            return wanted->columns.items[i].name;
        }
    }
    return NULL;
}

void extra_columns_add(extra_columns *extra, const char *name, size_t length) {
    if (extra->count < MOST_NAMES_SHOWN) {
        error_append(&extra->names, "%s'%.*s'", extra->count > 0 ? ", " : "",
                     (int)min_size(length, MOST_NAME_SHOWN), name);
    }
    extra->count++;
}

void extra_columns_report(const extra_columns *extra, const char *file, const warnings *to) {
    if (extra->count == 1) {
        warning(to, "%s: the extra column %s is ignored", file, extra->names.message);
    } else if (extra->count > 1) {
        warning(to, "%s: %zu extra columns are ignored: %s%s", file, extra->count,
                extra->names.message, extra->count > MOST_NAMES_SHOWN ? ", ..." : "");
    }
}
