// Writes relations in their one encoding. The digest of these bytes goes into every challenge, so
// all that the verifier uses of a relation must be written here.
// See docs/formats/key.md.
#include <string.h>

#include "expr/stored.h"
#include "field/vector.h"
#include "relation/encoding.h"

enum { CHUNK = 256 };

origami_status relation_roots(const relation *rel, arena *owner, expr **roots, origami_error *err) {
    NEW(owner, *roots, rel->gates.count + rel->sums.count);
    for (size_t i = 0; i < rel->gates.count; i++) {
        (*roots)[i] = rel->gates.items[i].polynomial;
    }
    for (size_t i = 0; i < rel->sums.count; i++) {
        (*roots)[rel->gates.count + i] = rel->sums.items[i].polynomial;
    }
    return ORIGAMI_OK;
}

static void write_count(writer *out, size_t count) {
    write_u32(out, (uint32_t)count);
}

static void write_variables(writer *out, const relation *rel) {
    write_count(out, rel->columns.count);
    for (size_t i = 0; i < rel->columns.count; i++) {
        const relation_column *c = &rel->columns.items[i];
        write_u32(out, c->role);
        write_u32(out, c->round);
        if (c->role == ROLE_MAP) {
            write_u32(out, c->source);
        }
    }
    write_count(out, rel->challenges.count);
    for (size_t i = 0; i < rel->challenges.count; i++) {
        const relation_challenge *c = &rel->challenges.items[i];
        write_string(out, c->name);
        write_u32(out, c->scope);
        write_u32(out, c->round);
    }
}

// In the order of a walk, so that the bytes do not depend on how the graph came about.
static origami_status write_constraints(writer *out, const relation *rel, origami_error *err) {
    SCRATCH(scratch);
    expr *roots;
    walk w;
    size_t count = rel->gates.count + rel->sums.count;
    TRY(relation_roots(rel, &scratch, &roots, err));
    TRY(walk_from(&rel->exprs, roots, count, &scratch, &w, err));
    write_count(out, w.steps.count);
    for (size_t i = 0; i < w.steps.count; i++) {
        expr_write_node(out, &rel->exprs, w.steps.items[i].node);
    }
    write_count(out, rel->gates.count);
    write_count(out, rel->sums.count);
    for (size_t i = 0; i < count; i++) {
        write_u32(out, walk_place(&w, roots[i]));
    }
    return ORIGAMI_OK;
}

void relation_write_cells(writer *out, const origami_cell *cells, size_t count) {
    write_count(out, count);
    write_bytes(out, cells, count * sizeof *cells);
}

static void write_ties(writer *out, const relation *rel) {
    write_count(out, rel->publics.count);
    for (size_t i = 0; i < rel->publics.count; i++) {
        const relation_public *p = &rel->publics.items[i];
        write_string(out, p->name);
        write_u32(out, p->round);
        write_u32(out, p->column);
        if (p->column == ORIGAMI_NONE) {
            relation_write_cells(out, p->cells, p->count);
        } else {
            write_count(out, p->count);
        }
    }
    write_count(out, rel->links.count);
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        write_string(out, link->name);
        write_u32(out, link->kind);
        write_u32(out, link->round);
        relation_write_cells(out, link->cells, link->count);
    }
    write_count(out, rel->copied.count);
    write_bytes(out, rel->copied.items, rel->copied.count * sizeof *rel->copied.items);
}

origami_status relation_write_shape(writer *out, const relation_set *set, origami_error *err) {
    write_u32(out, set->across);
    write_count(out, set->count);
    for (size_t i = 0; i < set->count; i++) {
        const relation *rel = &set->parts[i];
        write_string(out, rel->name);
        write_count(out, rel->rows);
        write_u32(out, rel->rounds);
        write_u32(out, rel->across_round);
        write_variables(out, rel);
        TRY(write_constraints(out, rel, err));
        write_ties(out, rel);
        write_bytes(out, &rel->tables_digest, sizeof rel->tables_digest);
    }
    return writer_status(out, err);
}

// Most fixed values are small: each is a length, and that many bytes, of which the last is not 0.
void relation_write_short_scalars(writer *out, const fr *values, size_t count) {
    for (size_t done = 0; done < count; done += CHUNK) {
        uint8_t plain[CHUNK][FR_BYTES];
        uint8_t packed[CHUNK * (FR_BYTES + 1)];
        size_t size = 0;
        size_t chunk_size = min_size(CHUNK, count - done);
        vec_encode(plain[0], values + done, chunk_size);
        for (size_t i = 0; i < chunk_size; i++) {
            uint64_t limbs[4];
            memcpy(limbs, plain[i], FR_BYTES);
            size_t top = limbs[3] ? 3 : limbs[2] ? 2 : limbs[1] ? 1 : 0;
            size_t length = limbs[top] ? 8 * top + 8 - (size_t)__builtin_clzll(limbs[top]) / 8 : 0;
            packed[size] = (uint8_t)length;
            memcpy(packed + size + 1, limbs, FR_BYTES);
            size += 1 + length;
        }
        write_bytes(out, packed, size);
    }
}

void relation_write_matrix(writer *out, const matrix *m) {
    size_t terms = m->starts[m->rows];
    write_count(out, m->rows);
    write_count(out, m->variables);
    write_bytes(out, m->starts + 1, m->rows * sizeof *m->starts);
    write_bytes(out, m->term_variables, terms * sizeof *m->term_variables);
    enum { RUN = 512 };
    fr run[RUN];
    for (size_t done = 0; done < terms; done += RUN) {
        size_t count = min_size(RUN, terms - done);
        for (size_t i = 0; i < count; i++) {
            run[i] = matrix_coefficient(m, done + i);
        }
        relation_write_short_scalars(out, run, count);
    }
}

void relation_write_tables(writer *out, const relation *rel) {
    for (size_t i = 0; i < rel->columns.count; i++) {
        const relation_column *c = &rel->columns.items[i];
        if (c->role == ROLE_FIXED) {
            relation_write_short_scalars(out, c->values, rel->rows);
        } else if (c->role == ROLE_MAP) {
            relation_write_matrix(out, &c->map);
        }
    }
    write_bytes(out, rel->next_copy, rel->copied.count * rel->rows * sizeof *rel->next_copy);
}

origami_status relation_set_digest(relation_set *set, origami_error *err) {
    SCRATCH_WRITER(bytes);
    for (size_t i = 0; i < set->count; i++) {
        relation_write_tables(&bytes, &set->parts[i]);
        TRY(writer_status(&bytes, err));
        set->parts[i].tables_digest = digest_of(bytes.data, bytes.size);
        writer_rewind(&bytes, 0);
    }
    TRY(relation_write_shape(&bytes, set, err));
    set->digest = digest_of(bytes.data, bytes.size);
    return ORIGAMI_OK;
}
