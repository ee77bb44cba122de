#include "report/statement_lookup.h"

#include <stdlib.h>
#include <string.h>

enum { SCOPE_OF_CHAINS = INT32_MAX, SCOPE_OF_IDLE_CHAINS = SCOPE_OF_CHAINS - 1 };

static int key_order(const void *left, const void *right) {
    const statement_key *a = left, *b = right;
    return a->scope == b->scope ? strcmp(a->name, b->name) : a->scope < b->scope ? -1 : 1;
}

origami_status statement_index(origami_statement *statement, origami_error *err) {
    arena *owner = &statement->memory;
    RESERVE(owner, statement->keys, 1);
    for (uint32_t scope = 0; scope < statement->parts.count; scope++) {
        const statement_part *part = &statement->parts.items[scope];
        for (size_t i = 0, before = 0; i < part->public_count; before += part->publics[i++].count) {
            PUSH(owner, statement->keys, (statement_key){scope, part->publics[i].name, i, before});
        }
    }
    for (size_t i = 0; i < statement->chains.count; i++) {
        PUSH(owner, statement->keys,
             (statement_key){SCOPE_OF_CHAINS, statement->chains.items[i].name, i, 0});
    }
    for (size_t i = 0; i < statement->idle_chains.count; i++) {
        PUSH(owner, statement->keys,
             (statement_key){SCOPE_OF_IDLE_CHAINS, statement->idle_chains.items[i], i, 0});
    }
    qsort(statement->keys.items, statement->keys.count, sizeof(statement_key), key_order);
    return ORIGAMI_OK;
}

static const statement_key *find(const origami_statement *statement, uint32_t scope,
                                 const char *name) {
    statement_key wanted = {.scope = scope, .name = name};
    return bsearch(&wanted, statement->keys.items, statement->keys.count, sizeof wanted, key_order);
}

const origami_value *statement_values(const origami_statement *statement, size_t first) {
    static const origami_value none;
    return statement->values.items ? statement->values.items + first : &none;
}

const statement_chain *statement_find_chain(const origami_statement *statement, const char *name) {
    const statement_key *key = find(statement, SCOPE_OF_CHAINS, name);
    return key ? &statement->chains.items[key->number] : NULL;
}

const statement_public *statement_find_public(const origami_statement *statement,
                                              const statement_part *part, const char *name,
                                              size_t *before) {
    const statement_key *key = find(statement, (uint32_t)(part - statement->parts.items), name);
    *before = key ? key->values_before : 0;
    return key ? &part->publics[key->number] : NULL;
}

bool statement_has_idle_chain(const origami_statement *statement, const char *name) {
    return find(statement, SCOPE_OF_IDLE_CHAINS, name) != NULL;
}
