// Numbers a relation's commitments, public values and links, and reads its cells. In a relaxed
// instance a fixed cell c stands for u c, which keeps copies and links linear.
// See docs/protocol.md#relations.
#include "relation/relation.h"

#include <string.h>

static void number_part(relation *rel) {
    for (size_t i = 0; i < rel->columns.count; i++) {
        relation_column *c = &rel->columns.items[i];
        c->slot = c->role == ROLE_COMMITTED ? (uint32_t)rel->committed++ : ORIGAMI_NONE;
        rel->has_maps |= c->role == ROLE_MAP;
    }
    for (size_t i = 0; i < rel->publics.count; i++) {
        rel->publics.items[i].offset = rel->public_values;
        rel->public_values += rel->publics.items[i].count;
    }
    for (size_t i = 0; i < rel->links.count; i++) {
        rel->links.items[i].offset = rel->link_values;
        rel->link_values += rel->links.items[i].count;
    }
}

typedef struct {
    const shared_link *known;
    const char *name;
} link_key;

static bool is_link(const void *context, uint32_t item) {
    const link_key *key = context;
    return strcmp(key->known[item].name, key->name) == 0;
}

static origami_status share_link(relation_set *set, relation_link *link, hash_index *names,
                                 arena *scratch, arena *owner, origami_error *err) {
    __typeof__(set->chains) *known = link->kind == LINK_TALLY ? &set->tallies : &set->chains;
    uint64_t hash = hash_bytes(0, link->name, strlen(link->name));
    link->shared = index_find(names, hash, is_link, &(link_key){known->items, link->name});
    if (link->shared == ORIGAMI_NONE) {
        link->shared = (uint32_t)known->count;
        TRY(index_add(names, scratch, hash, link->shared, err));
        PUSH(owner, *known, (shared_link){link->name, link->count});
    }
    if (known->items[link->shared].count != link->count) {
        return FAIL(err, ORIGAMI_INVALID, "the chain '%s' has two lengths", link->name);
    }
    set->longest_link = max_size(set->longest_link, link->count);
    return ORIGAMI_OK;
}

origami_status relation_set_number(relation_set *set, arena *owner, origami_error *err) {
    SCRATCH(scratch);
    hash_index chains = {0};
    hash_index tallies = {0};
    for (size_t p = 0; p < set->count; p++) {
        relation *rel = &set->parts[p];
        number_part(rel);
        for (size_t i = 0; i < rel->links.count; i++) {
            relation_link *link = &rel->links.items[i];
            hash_index *names = link->kind == LINK_TALLY ? &tallies : &chains;
            TRY(share_link(set, link, names, &scratch, owner, err));
        }
    }
    return ORIGAMI_OK;
}

uint32_t relation_cells_round(const relation *rel, const relation_link *link) {
    size_t round = 0;
    for (size_t i = 0; i < link->count; i++) {
        round = max_size(round, rel->columns.items[link->cells[i].column].round);
    }
    return (uint32_t)round;
}

expr relation_column_variable(const relation *rel, graph *g, origami_column number) {
    if (rel->columns.items[number].role != ROLE_FIXED) {
        return expr_cell(g, number, 0);
    }
    expr u = expr_u(g);
    return expr_mul(g, expr_fixed(g, number, 0), u);
}

fr relation_cell_value(const relation *rel, const bindings *at, origami_cell cell) {
    fr value = at->columns[cell.column][cell.row];
    return rel->columns.items[cell.column].role == ROLE_FIXED ? fr_mul(value, at->u) : value;
}

void relation_cell_values(const relation *rel, const bindings *at, const origami_cell *cells,
                          size_t count, fr *values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = relation_cell_value(rel, at, cells[i]);
    }
}

void relation_public_values(const relation *rel, const bindings *at, const relation_public *p,
                            fr *values) {
    if (p->column == ORIGAMI_NONE) {
        relation_cell_values(rel, at, p->cells, p->count, values);
    } else {
        memcpy(values, at->columns[p->column], p->count * sizeof *values);
    }
}

void relation_fill_maps(const relation *rel, fr u, fr *const *columns) {
    for (size_t i = 0; i < rel->columns.count; i++) {
        const relation_column *c = &rel->columns.items[i];
        if (c->role == ROLE_MAP) {
            matrix_apply(c->map_plan, u, columns[c->source], columns[i]);
        }
    }
}

origami_status relation_evaluate_rows(const graph *g, expr e, const bindings *at, fr *values,
                                      origami_error *err) {
    SCRATCH(scratch);
    const program *code;
    TRY(program_compile(g, &e, 1, &scratch, &code, err));
    return program_fill(code, at, (row_span){.count = g->rows}, &values, err);
}
