#include "expr/stored.h"
#include "relation/encoding.h"
#include "store/circuit_file.h"

typedef struct {
    writer *out;
    const part *part;
    walk nodes; // those in use, which the file numbers by their places
} part_writer;

typedef LIST(expr) expr_list;

static origami_status add_roots(expr_list *roots, const expr *first, const expr *second,
                                size_t width, arena *owner, origami_error *err) {
    for (size_t i = 0; i < width; i++) {
        PUSH(owner, *roots, first[i]);
        PUSH(owner, *roots, second[i]);
    }
    return ORIGAMI_OK;
}

static origami_status find_nodes(const part *p, arena *owner, walk *nodes, origami_error *err) {
    expr_list roots = {0};
    for (size_t i = 0; i < p->columns.count; i++) {
        const column *c = &p->columns.items[i];
        if (c->kind == COLUMN_COMPUTED) {
            PUSH(owner, roots, c->next);
        } else if (c->kind == COLUMN_RECURRENCE) {
            TRY(add_roots(&roots, &c->start, &c->next, 1, owner, err));
        }
    }
    for (size_t i = 0; i < p->gates.count; i++) {
        TRY(add_roots(&roots, &p->gates.items[i].left, &p->gates.items[i].right, 1, owner, err));
    }
    for (size_t i = 0; i < p->lookups.count; i++) {
        const lookup *l = &p->lookups.items[i];
        TRY(add_roots(&roots, l->input, l->table, l->width, owner, err));
    }
    for (size_t i = 0; i < p->shuffles.count; i++) {
        const shuffle *s = &p->shuffles.items[i];
        TRY(add_roots(&roots, s->left, s->right, s->width, owner, err));
    }
    return walk_from(&p->exprs, roots.items, roots.count, owner, nodes, err);
}

static void write_expr(const part_writer *w, expr e) {
    write_u32(w->out, walk_place(&w->nodes, e));
}

static void write_sides(const part_writer *w, const expr *first, const expr *second, size_t width) {
    write_u32(w->out, (uint32_t)width);
    for (size_t i = 0; i < width; i++) {
        write_expr(w, first[i]);
        write_expr(w, second[i]);
    }
}

static void write_rows(writer *out, row_set rows) {
    write_u32(out, (uint32_t)rows.count);
    write_bytes(out, rows.ranges, rows.count * sizeof *rows.ranges);
}

static void write_column(const part_writer *w, const column *c) {
    write_u32(w->out, c->kind);
    write_string(w->out, c->name);
    if (c->kind == COLUMN_FIXED) {
        relation_write_short_scalars(w->out, c->values, w->part->rows);
    } else if (c->kind == COLUMN_COMPUTED) {
        write_expr(w, c->next);
    } else if (c->kind == COLUMN_RECURRENCE) {
        write_expr(w, c->start);
        write_expr(w, c->next);
    } else if (c->kind == COLUMN_MAP) {
        write_u32(w->out, c->source);
        relation_write_matrix(w->out, &c->map);
    }
}

// Columns and challenges go in one list, as their order decides the rounds.
static void write_declarations(const part_writer *w) {
    const part *p = w->part;
    write_u32(w->out, (uint32_t)(p->columns.count + p->challenges.count));
    size_t next = 0;
    for (size_t i = 0; i <= p->columns.count; i++) {
        for (; next < p->challenges.count && p->challenges.items[next].columns_above == i; next++) {
            const challenge *x = &p->challenges.items[next];
            write_u32(w->out, x->across ? DECLARES_CHALLENGE_ACROSS : DECLARES_CHALLENGE);
            write_string(w->out, x->name);
        }
        if (i < p->columns.count) {
            write_column(w, &p->columns.items[i]);
        }
    }
}

static void write_constraints(const part_writer *w) {
    const part *p = w->part;
    write_u32(w->out, (uint32_t)p->gates.count);
    for (size_t i = 0; i < p->gates.count; i++) {
        const gate *g = &p->gates.items[i];
        write_string(w->out, g->name);
        write_rows(w->out, g->rows);
        write_expr(w, g->left);
        write_expr(w, g->right);
    }
    write_u32(w->out, (uint32_t)p->lookups.count);
    for (size_t i = 0; i < p->lookups.count; i++) {
        const lookup *l = &p->lookups.items[i];
        write_string(w->out, l->name);
        write_rows(w->out, l->rows);
        write_sides(w, l->input, l->table, l->width);
    }
    write_u32(w->out, (uint32_t)p->shuffles.count);
    for (size_t i = 0; i < p->shuffles.count; i++) {
        const shuffle *s = &p->shuffles.items[i];
        write_string(w->out, s->name);
        write_u32(w->out, s->across);
        write_sides(w, s->left, s->right, s->width);
    }
}

static void write_ties(writer *out, const part *p) {
    write_u32(out, (uint32_t)p->copies.count);
    write_bytes(out, p->copies.items, p->copies.count * sizeof *p->copies.items);
    write_u32(out, (uint32_t)p->publics.count);
    for (size_t i = 0; i < p->publics.count; i++) {
        write_string(out, p->publics.items[i].name);
        relation_write_cells(out, p->publics.items[i].cells, p->publics.items[i].count);
    }
    write_u32(out, (uint32_t)p->chains.count);
    for (size_t i = 0; i < p->chains.count; i++) {
        const chain *c = &p->chains.items[i];
        write_string(out, c->name);
        relation_write_cells(out, c->enter, c->count);
        relation_write_cells(out, c->leave, c->count);
    }
}

static void write_signal_names(writer *out, const part *p) {
    size_t count = p->signal_names ? p->trace_rows + 1 : 0;
    write_u32(out, (uint32_t)count);
    for (size_t i = 0; i < count; i++) {
        write_string(out, p->signal_names[i] ? p->signal_names[i] : "");
    }
}

static origami_status write_part(writer *out, const part *p, origami_error *err) {
    SCRATCH(scratch);
    part_writer w = {.out = out, .part = p};
    TRY(find_nodes(p, &scratch, &w.nodes, err));
    write_string(out, p->name);
    write_u32(out, (uint32_t)p->rows);
    write_u32(out, p->usable < p->rows ? (uint32_t)(p->rows - p->usable - 1) : ORIGAMI_NONE);
    write_u32(out, (uint32_t)p->trace_rows);
    write_u32(out, (uint32_t)w.nodes.steps.count);
    for (size_t i = 0; i < w.nodes.steps.count; i++) {
        expr_write_node(out, &p->exprs, w.nodes.steps.items[i].node);
    }
    write_declarations(&w);
    write_constraints(&w);
    write_ties(out, p);
    write_signal_names(out, p);
    return ORIGAMI_OK;
}

origami_status circuit_file_write(const origami_circuit *circuit, writer *out, origami_error *err) {
    envelope_begin(out, FILE_CIRCUIT);
    write_u32(out, (uint32_t)circuit->parts.count);
    for (size_t i = 0; i < circuit->parts.count; i++) {
        TRY(write_part(out, &circuit->parts.items[i], err));
    }
    envelope_seal(out);
    return writer_status(out, err);
}
