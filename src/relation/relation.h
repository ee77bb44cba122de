// A circuit, lowered: lookups, shuffles and row ranges have become columns and homogeneous gates.
// This is all that folding and the final proofs know of it.
// See docs/protocol.md#relations.
#pragma once

#include "base/envelope.h"
#include "circuit/circuit.h"

// Lowering multiplies the sides of a shuffle, so these are above a circuit's limits.
enum { MAX_RELATION_DEGREE = 4 * MAX_DEGREE, MAX_RELATION_COLUMN_DEGREE = 4 * MAX_COLUMN_DEGREE };

// The numbers of these three are stored in keys.
typedef enum { ROLE_FIXED, ROLE_PUBLIC, ROLE_COMMITTED, ROLE_MAP } column_role;
typedef enum { SCOPE_STEP, SCOPE_RUN, SCOPE_RUN_SHUFFLE } challenge_scope;
typedef enum { LINK_ENTER, LINK_LEAVE, LINK_TALLY } link_kind;

typedef struct {
    const char *name;
    column_role role;
    uint32_t round;
    uint32_t slot;         // COMMITTED: its place among a step's commitments
    origami_column source; // MAP

    // Part of the fixed data:
    const fr *values; // FIXED
    matrix map;       // MAP
    const matrix_plan *map_plan;
} relation_column;

typedef struct {
    const char *name;
    challenge_scope scope;
    uint32_t round;
} relation_challenge;

// Homogeneous, of degree 1 or more. A gate is 0 on every row of a step.
typedef struct {
    const char *name;
    expr polynomial;
} relation_gate;

// Homogeneous, of degree 1, and its values on all the rows add up to 0.
typedef struct {
    const char *name;
    expr polynomial;
    origami_column balance; // enters row 0 with the factor -1, and is in no copy; not in keys
} relation_sum;

// Values that each step sends: the first rows of `column` or, if that is ORIGAMI_NONE, some cells.
typedef struct {
    const char *name;
    uint32_t round;
    const origami_cell *cells;
    origami_column column;
    size_t count;
    size_t offset; // among a step's public values
} relation_public;

// A short committed vector that equals some cells, and ties a step to others: one end of a chain,
// or the step's share of a shuffle across steps.
typedef struct {
    const char *name;
    link_kind kind;
    uint32_t round;
    const origami_cell *cells;
    size_t count;
    uint32_t shared; // its number among the set's chains, or among its tallies
    size_t offset;   // among the values of all links
} relation_link;

typedef struct {
    const char *name;
    size_t rows;
    uint32_t rounds, across_round;
    graph exprs;

    // The circuit's own columns and challenges keep their numbers.
    LIST(relation_column) columns;
    LIST(relation_challenge) challenges;
    LIST(relation_gate) gates;
    LIST(relation_sum) sums;
    LIST(relation_public) publics;
    LIST(relation_link) links;
    LIST(origami_column) copied; // the columns that copies touch, in ascending order

    // The fixed data (fixed columns, matrices and the permutation) is what grows with the rows. A
    // key may hold only its digest.
    bool has_tables;
    origami_digest tables_digest;
    // Row j of copied[k] is place k * rows + j. Each place names the next of those equal to it.
    const uint32_t *next_copy;

    size_t committed, public_values, link_values; // how many there are of each
    bool has_maps;
} relation;

typedef struct {
    const char *name;
    size_t count;
} shared_link;

// The relations of all of a circuit's parts.
typedef struct {
    relation *parts;
    size_t count;
    bool across;
    LIST(shared_link) chains, tallies;
    size_t longest_link;
    origami_digest digest; // of all that a verifier knows of it
} relation_set;

// Works out the slots, offsets, counts and shared numbers.
MUST_CHECK origami_status relation_set_number(relation_set *set, arena *owner, origami_error *err);

static inline uint32_t relation_gate_degree(const relation *rel, size_t number) {
    return expr_at(&rel->exprs, rel->gates.items[number].polynomial)->degree;
}

static inline row_span relation_all_rows(const relation *rel) {
    return (row_span){.count = rel->rows};
}

static inline origami_cell relation_copied_cell(const relation *rel, size_t place) {
    return (origami_cell){rel->copied.items[place / rel->rows], (uint32_t)(place % rel->rows)};
}

// The latest round of a link's cells.
uint32_t relation_cells_round(const relation *rel, const relation_link *link);

// A column as a variable, which is what copies, publics and links speak of: a fixed one times u.
expr relation_column_variable(const relation *rel, graph *g, origami_column number);
fr relation_cell_value(const relation *rel, const bindings *at, origami_cell cell);
void relation_cell_values(const relation *rel, const bindings *at, const origami_cell *cells,
                          size_t count, fr *values);
void relation_public_values(const relation *rel, const bindings *at, const relation_public *p,
                            fr *values);

// Fills the map columns from u and their sources.
void relation_fill_maps(const relation *rel, fr u, fr *const *columns);
// An expression's values on all the rows.
MUST_CHECK origami_status relation_evaluate_rows(const graph *g, expr e, const bindings *at,
                                                 fr *values, origami_error *err);
