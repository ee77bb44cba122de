#include "report/statement_lookup.h"

#include <string.h>

const origami_value *statement_values(const origami_statement *statement, size_t first) {
    static const origami_value none;
    return statement->values.items ? statement->values.items + first : &none;
}

const statement_chain *statement_find_chain(const origami_statement *statement, const char *name) {
    for (size_t i = 0; i < statement->chains.count; i++) {
        if (strcmp(statement->chains.items[i].name, name) == 0) {
            return &statement->chains.items[i];
        }
    }
    return NULL;
}

const statement_public *statement_find_public(const statement_part *part, const char *name,
                                              size_t *before) {
    *before = 0;
    for (size_t i = 0; i < part->public_count; i++) {
        if (strcmp(part->publics[i].name, name) == 0) {
            return &part->publics[i];
        }
        *before += part->publics[i].count;
    }
    return NULL;
}
