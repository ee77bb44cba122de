// A circuit as its author described it, checked and with its rounds worked out. It never changes.
#pragma once

#include "circuit/formula.h"
#include "field/matrix.h"

enum {
    MAX_ROWS = 1 << 26,
    MAX_DEGREE = 64,         // in the variables, of a gate or of a lookup's or shuffle's side
    MAX_COLUMN_DEGREE = 128, // the same with fixed columns counted
    MAX_COLUMNS = 1 << 16,
    MAX_CHALLENGES = 1 << 16,
    MAX_CONSTRAINTS = 1 << 20,
    MAX_COPIES = 1 << 28, // in all parts together
    MAX_PARTS = 1 << 12,
    MAX_NODES = 1 << 24, // in the expressions of a part, and in the formulas of all columns
};

// The numbers are stored in saved circuits.
typedef enum {
    COLUMN_FIXED,
    COLUMN_WITNESS,
    COLUMN_PUBLIC,
    COLUMN_COMPUTED,
    COLUMN_RECURRENCE,
    COLUMN_DEFERRED,
    COLUMN_MAP, // a matrix times u and another column's cells; never committed in a step
} column_kind;

// Expressions read a fixed column through OP_FIXED, and all others through OP_CELL.
typedef struct {
    const char *name;
    column_kind kind;
    uint32_t round; // in which it is committed; 0 for fixed columns and those of the trace

    const fr *values; // FIXED: all the rows

    expr start, next; // COMPUTED: `next` is the formula. RECURRENCE: start then next.
    const formula *code;
    // RECURRENCE: the part's chain that enters at row 0, or ORIGAMI_NONE, and at which entry.
    uint32_t carried_chain, carried_place;

    matrix map; // MAP: rows past the matrix's are 0
    const matrix_plan *map_plan;
    origami_column source;
} column;

// Drawn after the commitments of its round, so what it goes into belongs to a later round.
typedef struct {
    const char *name;
    bool across;
    uint32_t round;
    uint32_t columns_above; // how many were declared before it
} challenge;

// Never empty. Ranges may overlap. A gate's may include the closing row, `usable`, under `blind`.
typedef struct {
    const origami_rows *ranges;
    size_t count;
} row_set;

// One of degree 0 was found to hold when the circuit was built.
typedef struct {
    const char *name;
    row_set rows;
    expr left, right;
} gate;

typedef struct {
    const char *name;
    row_set rows;
    const expr *input, *table;
    size_t width;
} lookup;

// Across steps, those of one name in all parts are one shuffle, of one width.
typedef struct {
    const char *name;
    bool across;
    const expr *left, *right;
    size_t width;
} shuffle;

// Copies, public cells and chains may name cells of any column but a map.
typedef struct {
    origami_cell a, b;
} copy;

typedef struct {
    const char *name;
    const origami_cell *cells;
    size_t count; // 0 only for a .r1cs
} public_cells;

// Those of one name in all parts are one chain, of one length.
typedef struct {
    const char *name;
    const origami_cell *enter, *leave;
    size_t count;
    uint32_t shared; // its number among the circuit's chains
} chain;

typedef struct {
    const char *name;
    size_t rows;
    size_t usable;     // below `rows` exactly under `blind`
    size_t trace_rows; // that a step supplies: the usable rows or, for a .r1cs, its wires but one
    size_t live;       // from this row on, each column but the fixed ones is 0 in every step
    graph exprs;

    LIST(column) columns;
    LIST(challenge) challenges;
    LIST(gate) gates;
    LIST(lookup) lookups;
    LIST(shuffle) shuffles;
    LIST(copy) copies;
    LIST(public_cells) publics;
    LIST(chain) chains;

    uint32_t rounds; // each column and challenge has a round below this
    // The round of every challenge across steps: the latest that one of them, or a shuffle across
    // steps, has to follow. A challenge declared below one of them is drawn no earlier.
    uint32_t across_round;

    const char *const *signal_names; // of a .r1cs with a .sym, by wire; entries may be NULL
} part;

struct origami_circuit {
    arena memory;
    LIST(part) parts;
    size_t chains; // distinct names, numbered as they first appear
    bool across;
    bool carries;
};

static inline bool column_is_from_trace(const column *c) {
    return c->kind == COLUMN_WITNESS || c->kind == COLUMN_PUBLIC;
}

// As from a .r1cs: one column of the trace, for the wires, and maps of it.
static inline bool part_is_r1cs(const part *p) {
    bool is = p->columns.count > 1 && p->columns.items[0].kind == COLUMN_WITNESS;
    for (size_t i = 1; is && i < p->columns.count; i++) {
        is = p->columns.items[i].kind == COLUMN_MAP;
    }
    return is;
}

// The rows of a recurrence that `then` fills: the usable ones and, under `blind`, the closing row.
static inline size_t part_recurrence_rows(const part *p) {
    return min_size(p->usable + 1, p->rows);
}

// The first round in which the expressions' values are known.
MUST_CHECK origami_status part_round_of(const part *p, const expr *roots, size_t count,
                                        uint32_t *round, origami_error *err);
