#include "circuit/names.h"

#include <string.h>

typedef struct {
    const name_table *table;
    name_key key;
} name_query;

static bool is_name(const void *context, uint32_t item) {
    const name_query *query = context;
    const name_key *other = &query->table->entries.items[item].key;
    return other->space == query->key.space && other->length == query->key.length &&
           memcmp(other->text, query->key.text, other->length) == 0;
}

static uint64_t hash_name(name_key key) {
    return hash_bytes(key.space, key.text, key.length);
}

name_key name_in(unsigned space, const char *text) {
    return (name_key){text, strlen(text), space};
}

uint32_t name_find(const name_table *table, name_key key) {
    uint32_t item = index_find(&table->index, hash_name(key), is_name, &(name_query){table, key});
    return item == ORIGAMI_NONE ? ORIGAMI_NONE : table->entries.items[item].number;
}

origami_status name_add(name_table *table, arena *owner, name_key key, uint32_t number,
                        origami_error *err) {
    PUSH(owner, table->entries, (name_entry){key, number});
    return index_add(&table->index, owner, hash_name(key), (uint32_t)table->entries.count - 1, err);
}
