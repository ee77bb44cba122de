// Making a circuit. Every source of circuits goes through here, so all are validated alike.
// Names and lists are copied unless a function says otherwise. After a fault, a builder can only be
// freed. All but builder_part and builder_finish work on the current part, which must exist.
#pragma once

#include "circuit/circuit.h"
#include "circuit/names.h"

// What the builder knows of the current part, beyond what the circuit keeps.
typedef struct {
    arena memory;
    name_table names;
    LIST(size_t) column_places, challenge_places, gate_places, lookup_places, shuffle_places;
} builder_part_notes;

// A recurrence that a chain enters, and the chain's place in the source.
typedef struct {
    size_t part;
    origami_column column;
    size_t place;
} builder_carry;

// Starts as {0}, with or without `warnings`.
typedef struct {
    origami_circuit *circuit;
    part *part;
    warnings warnings;
    // Where the caller is in its source. A fault or a warning about something declared earlier
    // first sets it back to what it was then.
    size_t place;

    builder_part_notes notes;
    arena memory;
    name_table shared_names;
    LIST(size_t) chain_lengths;
    LIST(builder_carry) carries;

    // So far, in all parts.
    size_t fixed_cells, listed_cells, copies, formula_nodes;
    double reviewed;
} builder;

#define SCRATCH_BUILDER(name) __attribute__((cleanup(builder_free))) builder name = {0}

void builder_free(builder *b);
// Ends the last part, and hands the circuit over.
MUST_CHECK origami_status builder_finish(builder *b, origami_circuit **circuit, origami_error *err);
void circuit_free(origami_circuit *circuit);

// Fails where builder_part would refuse these numbers.
MUST_CHECK origami_status builder_check_size(size_t rows, uint32_t blind, origami_error *err);
// Ends the current part, if any, and starts one. `blind` is ORIGAMI_NONE for no blind rows.
MUST_CHECK origami_status builder_part(builder *b, const char *name, size_t rows, uint32_t blind,
                                       origami_error *err);
// Makes a step supply only the first `trace_rows` of the usable rows. `live` follows from this and
// from the maps.
MUST_CHECK origami_status builder_trace_rows(builder *b, size_t trace_rows, origami_error *err);
// `names` has trace_rows + 1 entries, which may be NULL. All of it must lie in builder_memory.
void builder_signal_names(builder *b, const char *const *names);

// The circuit's own arena, for large arrays that are not to be copied. It needs a part.
static inline arena *builder_memory(builder *b) {
    return &b->circuit->memory;
}

// Where the part's expressions are made.
static inline graph *builder_graph(builder *b) {
    return &b->part->exprs;
}

// Fails unless `e` is an expression of this part.
MUST_CHECK origami_status builder_check_expr(const builder *b, expr e, origami_error *err);
// A column that exists, `rotation` rows on.
expr builder_read(builder *b, origami_column number, int64_t rotation);

// Columns and challenges are numbered as they are declared; `number` may be NULL.

// Gives all the rows, zeroed, for the caller to fill before a copy names them or the part ends.
MUST_CHECK origami_status builder_fixed(builder *b, const char *name, fr **values,
                                        origami_column *number, origami_error *err);
// A witness, public or deferred column, or a recurrence that builder_then completes.
MUST_CHECK origami_status builder_column(builder *b, const char *name, column_kind kind,
                                         origami_column *number, origami_error *err);
MUST_CHECK origami_status builder_computed(builder *b, const char *name, expr value,
                                           origami_column *number, origami_error *err);
MUST_CHECK origami_status builder_then(builder *b, origami_column recurrence, expr start, expr next,
                                       origami_error *err);
// The matrix's arrays must lie in builder_memory. `source` is a witness column.
MUST_CHECK origami_status builder_map(builder *b, const char *name, matrix map,
                                      origami_column source, origami_column *number,
                                      origami_error *err);
MUST_CHECK origami_status builder_challenge(builder *b, const char *name, bool across,
                                            origami_challenge *number, origami_error *err);

// A row set without ranges stands for every usable row.
MUST_CHECK origami_status builder_gate(builder *b, gate g, origami_error *err);
MUST_CHECK origami_status builder_lookup(builder *b, lookup l, origami_error *err);
MUST_CHECK origami_status builder_shuffle(builder *b, shuffle s, origami_error *err);
MUST_CHECK origami_status builder_copy(builder *b, copy c, origami_error *err);
MUST_CHECK origami_status builder_public(builder *b, public_cells cells, origami_error *err);
// The builder sets `shared`.
MUST_CHECK origami_status builder_chain(builder *b, chain c, origami_error *err);
