// Declaring gates, lookups, shuffles, copies, public cells and chains.
#include "circuit/builder_inner.h"

#include <string.h>

// Points `list` at the circuit's own copy of its first `count` items.
#define KEEP(b, list, count)                                                                       \
    TRY(((list) = kept(b, list, count, sizeof *(list))) ? ORIGAMI_OK : OUT_OF_MEMORY(err))

static void *kept(builder *b, const void *items, size_t count, size_t size) {
    void *own = arena_alloc(builder_memory(b), count, size, false);
    return own && count > 0 ? memcpy(own, items, count * size) : own;
}

// Puts the constraint's kind and name before the message of a fault.
static origami_status naming(origami_status status, const char *kind, const char *name,
                             origami_error *err) {
    if (status == ORIGAMI_INVALID) {
        error_prefix(err, "%s '%s': ", kind, name);
    }
    return status;
}

static origami_status check_room(size_t count, origami_error *err) {
    if (count >= MAX_CONSTRAINTS) {
        return FAIL(err, ORIGAMI_INVALID, "it is past the limit of %d of its kind",
                    MAX_CONSTRAINTS);
    }
    return ORIGAMI_OK;
}

static origami_status keep_rows(builder *b, row_set *rows, size_t bound, origami_error *err) {
    origami_rows all = {0, (uint32_t)b->part->usable - 1, 1};
    row_set given = rows->count > 0 ? *rows : (row_set){&all, 1};
    origami_rows *ranges;
    NEW(builder_memory(b), ranges, given.count);
    for (size_t i = 0; i < given.count; i++) {
        origami_rows range = given.ranges[i];
        if (range.first > range.last || range.stride == 0) {
            return FAIL(err, ORIGAMI_INVALID, "the range %u..%u by %u holds no rows", range.first,
                        range.last, range.stride);
        }
        if (range.last >= bound) {
            return FAIL(err, ORIGAMI_INVALID, "row %u is out of range: it must be below %zu",
                        range.last, bound);
        }
        range.last -= (range.last - range.first) % range.stride;
        range.stride = range.first == range.last ? 1 : range.stride;
        ranges[i] = range;
    }
    *rows = (row_set){ranges, given.count};
    return ORIGAMI_OK;
}

static origami_status check_polynomial(const builder *b, expr e, origami_error *err) {
    TRY(builder_check_expr(b, e, err));
    const expr_node *node = expr_at(&b->part->exprs, e);
    if (node->divides) {
        return FAIL(err, ORIGAMI_INVALID,
                    "a constraint can divide only by a constant: multiply both sides instead");
    }
    if (node->degree > MAX_DEGREE) {
        return FAIL(err, ORIGAMI_INVALID, "its degree is past the limit of %d", MAX_DEGREE);
    }
    if (node->column_degree > MAX_COLUMN_DEGREE) {
        return FAIL(err, ORIGAMI_INVALID,
                    "its degree, with fixed columns counted, is past the limit of %d",
                    MAX_COLUMN_DEGREE);
    }
    return ORIGAMI_OK;
}

static origami_status keep_tuple(builder *b, const expr **tuple, size_t width, origami_error *err) {
    if (width == 0 || width > MAX_COLUMNS) {
        return FAIL(err, ORIGAMI_INVALID, "a tuple has from 1 to %d places, not %zu", MAX_COLUMNS,
                    width);
    }
    for (size_t i = 0; i < width; i++) {
        TRY(check_polynomial(b, (*tuple)[i], err));
    }
    KEEP(b, *tuple, width);
    return ORIGAMI_OK;
}

static origami_status add_gate(builder *b, gate g, origami_error *err) {
    TRY(check_room(b->part->gates.count, err));
    TRY(builder_keep_name(b, &g.name, err));
    TRY(keep_rows(b, &g.rows, part_recurrence_rows(b->part), err));
    TRY(check_polynomial(b, g.left, err));
    TRY(check_polynomial(b, g.right, err));
    PUSH(builder_memory(b), b->part->gates, g);
    PUSH(&b->notes.memory, b->notes.gate_places, b->place);
    return ORIGAMI_OK;
}

origami_status builder_gate(builder *b, gate g, origami_error *err) {
    return naming(add_gate(b, g, err), "gate", g.name, err);
}

static origami_status add_lookup(builder *b, lookup l, origami_error *err) {
    TRY(check_room(b->part->lookups.count, err));
    TRY(builder_keep_name(b, &l.name, err));
    TRY(keep_rows(b, &l.rows, b->part->usable, err));
    TRY(keep_tuple(b, &l.input, l.width, err));
    TRY(keep_tuple(b, &l.table, l.width, err));
    PUSH(builder_memory(b), b->part->lookups, l);
    PUSH(&b->notes.memory, b->notes.lookup_places, b->place);
    return ORIGAMI_OK;
}

origami_status builder_lookup(builder *b, lookup l, origami_error *err) {
    return naming(add_lookup(b, l, err), "lookup", l.name, err);
}

static origami_status share_shuffle(builder *b, const shuffle *s, origami_error *err) {
    TRY(builder_claim_name(b, NAMES_OF_SHUFFLES, s->name, "shuffle across steps", err));
    b->circuit->across = true;
    name_key key = name_in(NAMES_OF_SHUFFLES, s->name);
    uint32_t width = name_find(&b->shared_names, key);
    if (width == ORIGAMI_NONE) {
        return name_add(&b->shared_names, &b->memory, key, (uint32_t)s->width, err);
    }
    if (width != s->width) {
        return FAIL(err, ORIGAMI_INVALID,
                    "its tuples have length %zu here, but %u in a circuit above", s->width, width);
    }
    return ORIGAMI_OK;
}

static origami_status add_shuffle(builder *b, shuffle s, origami_error *err) {
    TRY(check_room(b->part->shuffles.count, err));
    TRY(builder_keep_name(b, &s.name, err));
    TRY(keep_tuple(b, &s.left, s.width, err));
    TRY(keep_tuple(b, &s.right, s.width, err));
    if (s.across) {
        TRY(share_shuffle(b, &s, err));
    }
    PUSH(builder_memory(b), b->part->shuffles, s);
    PUSH(&b->notes.memory, b->notes.shuffle_places, b->place);
    return ORIGAMI_OK;
}

origami_status builder_shuffle(builder *b, shuffle s, origami_error *err) {
    return naming(add_shuffle(b, s, err), "shuffle", s.name, err);
}

static origami_status check_cell(const part *p, origami_cell cell, origami_error *err) {
    if (cell.column >= p->columns.count || p->columns.items[cell.column].kind == COLUMN_MAP) {
        return FAIL(err, ORIGAMI_INVALID, "there is no column %u with cells", cell.column);
    }
    const column *c = &p->columns.items[cell.column];
    if (cell.row >= p->rows) {
        return FAIL(err, ORIGAMI_INVALID, "%s@%u is out of range: there are %zu rows", c->name,
                    cell.row, p->rows);
    }
    size_t bound = c->kind == COLUMN_RECURRENCE ? part_recurrence_rows(p) : p->usable;
    if (c->kind != COLUMN_FIXED && cell.row >= bound) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%s@%u is unusable, so a cheat could choose it: the last usable row is %zu",
                    c->name, cell.row, p->usable - 1);
    }
    return ORIGAMI_OK;
}

static origami_status keep_cells(builder *b, const origami_cell **cells, size_t count,
                                 origami_error *err) {
    if (count > MAX_ROWS - b->listed_cells) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the public values and chains are past the limit of %d cells", MAX_ROWS);
    }
    b->listed_cells += count;
    for (size_t i = 0; i < count; i++) {
        TRY(check_cell(b->part, (*cells)[i], err));
    }
    KEEP(b, *cells, count);
    return ORIGAMI_OK;
}

origami_status builder_copy(builder *b, copy c, origami_error *err) {
    part *p = b->part;
    TRY(check_cell(p, c.a, err));
    TRY(check_cell(p, c.b, err));
    const column *left = &p->columns.items[c.a.column];
    const column *right = &p->columns.items[c.b.column];
    if (left->kind == COLUMN_FIXED && right->kind == COLUMN_FIXED &&
        !fr_equal(left->values[c.a.row], right->values[c.b.row])) {
        return FAIL(err, ORIGAMI_INVALID, "the copy can never hold: %s@%u = %s, but %s@%u = %s",
                    left->name, c.a.row, fr_signed_decimal(left->values[c.a.row]).text, right->name,
                    c.b.row, fr_signed_decimal(right->values[c.b.row]).text);
    }
    if (b->copies++ == MAX_COPIES) {
        return FAIL(err, ORIGAMI_INVALID, "this is past the limit of %d copies", MAX_COPIES);
    }
    if (p->copies.count == p->copies.capacity) {
        TRY(memory_require(((double)b->copies + 2.0 * (double)p->copies.count) * sizeof c,
                           "holding the copies", err));
    }
    PUSH(builder_memory(b), p->copies, c);
    return ORIGAMI_OK;
}

static origami_status add_public(builder *b, public_cells cells, origami_error *err) {
    TRY(check_room(b->part->publics.count, err));
    TRY(builder_keep_name(b, &cells.name, err));
    TRY(builder_claim_name(b, NAMES_OF_PUBLICS, cells.name, "public value", err));
    TRY(keep_cells(b, &cells.cells, cells.count, err));
    PUSH(builder_memory(b), b->part->publics, cells);
    return ORIGAMI_OK;
}

origami_status builder_public(builder *b, public_cells cells, origami_error *err) {
    return naming(add_public(b, cells, err), "public", cells.name, err);
}

static origami_status share_chain(builder *b, chain *c, origami_error *err) {
    name_key key = name_in(NAMES_OF_CHAINS, c->name);
    c->shared = name_find(&b->shared_names, key);
    if (c->shared == ORIGAMI_NONE) {
        c->shared = (uint32_t)b->circuit->chains++;
        TRY(name_add(&b->shared_names, &b->memory, key, c->shared, err));
        PUSH(&b->memory, b->chain_lengths, c->count);
    }
    if (b->chain_lengths.items[c->shared] != c->count) {
        return FAIL(err, ORIGAMI_INVALID, "it has length %zu here, but %zu in a circuit above",
                    c->count, b->chain_lengths.items[c->shared]);
    }
    return ORIGAMI_OK;
}

static origami_status add_chain(builder *b, chain c, origami_error *err) {
    part *p = b->part;
    if (c.count == 0) {
        return FAIL(err, ORIGAMI_INVALID, "it has no cells");
    }
    TRY(check_room(b->circuit->chains, err));
    TRY(builder_keep_name(b, &c.name, err));
    TRY(builder_claim_name(b, NAMES_OF_CHAINS, c.name, "chain", err));
    TRY(keep_cells(b, &c.enter, c.count, err));
    TRY(keep_cells(b, &c.leave, c.count, err));
    TRY(share_chain(b, &c, err));
    for (uint32_t i = 0; i < c.count; i++) {
        column *entered = &p->columns.items[c.enter[i].column];
        if (entered->kind == COLUMN_RECURRENCE && c.enter[i].row == 0 &&
            entered->carried_chain == ORIGAMI_NONE) {
            entered->carried_chain = (uint32_t)p->chains.count;
            entered->carried_place = i;
            b->circuit->carries = true;
            PUSH(&b->memory, b->carries,
                 (builder_carry){b->circuit->parts.count - 1, c.enter[i].column, b->place});
        }
    }
    PUSH(builder_memory(b), p->chains, c);
    return ORIGAMI_OK;
}

origami_status builder_chain(builder *b, chain c, origami_error *err) {
    return naming(add_chain(b, c, err), "chain", c.name, err);
}
