#include <string.h>

#include "circuit/builder.h"
#include "expr/stored.h"
#include "relation/encoding.h"
#include "store/circuit_file.h"

// No item of a list is shorter than a number.
enum { NUMBER_BYTES = sizeof(uint32_t) };

typedef struct {
    reader *in;
    builder *b;
    expr *nodes; // of the current part, by their numbers in the file
    size_t node_count;
} part_reader;

// Reads one item of a list. What it puts in `scratch` is released after it.
typedef origami_status item_fn(part_reader *r, arena *scratch, origami_error *err);

static origami_status read_list(part_reader *r, item_fn *read_item, origami_error *err) {
    uint32_t count;
    TRY(read_count(r->in, NUMBER_BYTES, &count, err));
    for (uint32_t i = 0; i < count; i++) {
        SCRATCH(scratch);
        TRY(read_item(r, &scratch, err));
    }
    return ORIGAMI_OK;
}

// Puts the place in the file before a fault that the builder found.
static origami_status placed(const part_reader *r, origami_status status, origami_error *err) {
    if (status == ORIGAMI_INVALID) {
        error_prefix(err, "%s: offset %zu: ", r->in->name, r->in->at);
    }
    return status;
}

static origami_status read_expr(part_reader *r, expr *e, origami_error *err) {
    uint32_t number;
    TRY(read_below(r->in, r->node_count, &number, err));
    *e = r->nodes[number];
    return ORIGAMI_OK;
}

// The builder checks, when the part ends, that what a leaf reads was declared.
static origami_status read_nodes(part_reader *r, arena *owner, origami_error *err) {
    uint32_t count;
    TRY(read_count(r->in, 1 + NUMBER_BYTES, &count, err));
    if (count > MAX_NODES) {
        return READ_FAULT(r->in, err, "%u operations are past the limit of %d", count, MAX_NODES);
    }
    NEW_RAW(owner, r->nodes, count);
    for (r->node_count = 0; r->node_count < count; r->node_count++) {
        TRY(expr_read_node(r->in, OP_U, builder_graph(r->b), r->nodes, r->node_count, err));
    }
    return ORIGAMI_OK;
}

static origami_status read_fixed(part_reader *r, const char *name, arena *scratch,
                                 origami_error *err) {
    size_t rows = r->b->part->rows;
    const fr *values;
    fr *kept;
    TRY(relation_read_short_scalars(r->in, rows, scratch, &values, err));
    TRY(placed(r, builder_fixed(r->b, name, &kept, NULL, err), err));
    memcpy(kept, values, rows * sizeof *kept);
    return ORIGAMI_OK;
}

static origami_status read_computed(part_reader *r, const char *name, origami_error *err) {
    expr value;
    TRY(read_expr(r, &value, err));
    return placed(r, builder_computed(r->b, name, value, NULL, err), err);
}

static origami_status read_recurrence(part_reader *r, const char *name, origami_error *err) {
    origami_column self;
    expr start, next;
    TRY(read_expr(r, &start, err));
    TRY(read_expr(r, &next, err));
    TRY(placed(r, builder_column(r->b, name, COLUMN_RECURRENCE, &self, err), err));
    return placed(r, builder_then(r->b, self, start, next, err), err);
}

static origami_status read_map(part_reader *r, const char *name, origami_error *err) {
    origami_column source;
    matrix map;
    TRY(read_u32(r->in, &source, err));
    TRY(relation_read_matrix(r->in, r->b->part->rows, builder_memory(r->b), &map, err));
    return placed(r, builder_map(r->b, name, map, source, NULL, err), err);
}

static origami_status read_declaration(part_reader *r, arena *scratch, origami_error *err) {
    uint32_t kind;
    const char *name;
    TRY(read_below(r->in, DECLARES_CHALLENGE_ACROSS + 1, &kind, err));
    TRY(read_string(r->in, scratch, &name, err));
    switch (kind) {
    case COLUMN_FIXED:
        return read_fixed(r, name, scratch, err);
    case COLUMN_COMPUTED:
        return read_computed(r, name, err);
    case COLUMN_RECURRENCE:
        return read_recurrence(r, name, err);
    case COLUMN_MAP:
        return read_map(r, name, err);
    case DECLARES_CHALLENGE:
    case DECLARES_CHALLENGE_ACROSS:
        return placed(
            r, builder_challenge(r->b, name, kind == DECLARES_CHALLENGE_ACROSS, NULL, err), err);
    default:
        return placed(r, builder_column(r->b, name, kind, NULL, err), err);
    }
}

// A list of items that lie in the file as they do in memory.
static origami_status read_array(reader *in, size_t item_size, arena *owner, void **items,
                                 size_t *count, origami_error *err) {
    uint32_t found;
    uint8_t *bytes;
    TRY(read_count(in, item_size, &found, err));
    NEW_RAW(owner, bytes, found * item_size);
    *items = bytes;
    *count = found;
    return read_bytes(in, bytes, found * item_size, err);
}

static origami_status read_rows(reader *in, arena *owner, row_set *rows, origami_error *err) {
    void *ranges;
    TRY(read_array(in, sizeof *rows->ranges, owner, &ranges, &rows->count, err));
    rows->ranges = ranges;
    return ORIGAMI_OK;
}

static origami_status read_cells(reader *in, arena *owner, const origami_cell **cells,
                                 size_t *count, origami_error *err) {
    void *items;
    TRY(read_array(in, sizeof **cells, owner, &items, count, err));
    *cells = items;
    return ORIGAMI_OK;
}

static origami_status read_sides(part_reader *r, arena *owner, const expr **first,
                                 const expr **second, size_t *width, origami_error *err) {
    uint32_t count;
    expr *both;
    TRY(read_count(r->in, 2 * sizeof(expr), &count, err));
    NEW(owner, both, 2 * (size_t)count);
    for (size_t i = 0; i < count; i++) {
        TRY(read_expr(r, &both[i], err));
        TRY(read_expr(r, &both[count + i], err));
    }
    *first = both;
    *second = both + count;
    *width = count;
    return ORIGAMI_OK;
}

static origami_status read_gate(part_reader *r, arena *scratch, origami_error *err) {
    gate g;
    TRY(read_string(r->in, scratch, &g.name, err));
    TRY(read_rows(r->in, scratch, &g.rows, err));
    TRY(read_expr(r, &g.left, err));
    TRY(read_expr(r, &g.right, err));
    return placed(r, builder_gate(r->b, g, err), err);
}

static origami_status read_lookup(part_reader *r, arena *scratch, origami_error *err) {
    lookup l;
    TRY(read_string(r->in, scratch, &l.name, err));
    TRY(read_rows(r->in, scratch, &l.rows, err));
    TRY(read_sides(r, scratch, &l.input, &l.table, &l.width, err));
    return placed(r, builder_lookup(r->b, l, err), err);
}

static origami_status read_shuffle(part_reader *r, arena *scratch, origami_error *err) {
    shuffle s;
    uint32_t across;
    TRY(read_string(r->in, scratch, &s.name, err));
    TRY(read_below(r->in, 2, &across, err));
    TRY(read_sides(r, scratch, &s.left, &s.right, &s.width, err));
    s.across = across;
    return placed(r, builder_shuffle(r->b, s, err), err);
}

static origami_status read_copy(part_reader *r, arena *scratch, origami_error *err) {
    (void)scratch;
    copy pair;
    TRY(read_bytes(r->in, &pair, sizeof pair, err));
    return placed(r, builder_copy(r->b, pair, err), err);
}

static origami_status read_public(part_reader *r, arena *scratch, origami_error *err) {
    public_cells shown;
    TRY(read_string(r->in, scratch, &shown.name, err));
    TRY(read_cells(r->in, scratch, &shown.cells, &shown.count, err));
    return placed(r, builder_public(r->b, shown, err), err);
}

static origami_status read_chain(part_reader *r, arena *scratch, origami_error *err) {
    chain c = {0};
    size_t leaving;
    TRY(read_string(r->in, scratch, &c.name, err));
    TRY(read_cells(r->in, scratch, &c.enter, &c.count, err));
    TRY(read_cells(r->in, scratch, &c.leave, &leaving, err));
    if (leaving != c.count) {
        return READ_FAULT(r->in, err, "chain '%s' enters with %zu cells, and leaves with %zu",
                          c.name, c.count, leaving);
    }
    return placed(r, builder_chain(r->b, c, err), err);
}

static origami_status read_signal_names(part_reader *r, origami_error *err) {
    uint32_t count;
    const char **names;
    TRY(read_count(r->in, NUMBER_BYTES, &count, err));
    if (count == 0) {
        return ORIGAMI_OK;
    }
    if (count != r->b->part->trace_rows + 1) {
        return READ_FAULT(r->in, err, "there are %u names for %zu wires", count,
                          r->b->part->trace_rows + 1);
    }
    NEW(builder_memory(r->b), names, count);
    for (size_t i = 0; i < count; i++) {
        TRY(read_string(r->in, builder_memory(r->b), &names[i], err));
        names[i] = names[i][0] ? names[i] : NULL;
    }
    builder_signal_names(r->b, names);
    return ORIGAMI_OK;
}

static origami_status read_part(part_reader *r, arena *scratch, origami_error *err) {
    static item_fn *const lists[] = {read_declaration, read_gate,   read_lookup, read_shuffle,
                                     read_copy,        read_public, read_chain};
    const char *name;
    struct {
        uint32_t rows, blind, trace_rows;
    } size;
    TRY(read_string(r->in, scratch, &name, err));
    TRY(read_bytes(r->in, &size, sizeof size, err));
    TRY(placed(r, builder_part(r->b, name, size.rows, size.blind, err), err));
    TRY(placed(r, builder_trace_rows(r->b, size.trace_rows, err), err));
    TRY(read_nodes(r, scratch, err));
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        TRY(read_list(r, lists[i], err));
    }
    return read_signal_names(r, err);
}

origami_status circuit_file_read(reader file, const warnings *warn, origami_circuit **circuit,
                                 origami_error *err) {
    SCRATCH_BUILDER(b);
    part_reader r = {.in = &file, .b = &b};
    b.warnings = *warn;
    *circuit = NULL;
    TRY(envelope_open_sealed(&file, FILE_CIRCUIT, err));
    TRY(read_list(&r, read_part, err));
    TRY(read_end(&file, err));
    return placed(&r, builder_finish(&b, circuit, err), err);
}
