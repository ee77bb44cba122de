// The gate program. Gates with the same fixed factor are compiled together, and run only on the
// rows where that factor is not 0.
// See docs/protocol.md#folding.
#pragma once

#include "relation/relation.h"

typedef struct {
    const program *code;
    row_span rows;
    size_t count;
    const uint32_t *gates; // the gate that each of the program's expressions is, on those rows
    const size_t *places;  // each one's first place, where one of degree d takes d + 1
    size_t place_count;
} gate_batch;

typedef LIST(gate_batch) gate_batches;

enum { MOST_PLACES = 128 }; // with which a batch's state still fits the cache

// A batch takes no more than `most_places`, unless it is a single gate. Extends the graph.
MUST_CHECK origami_status gate_batches_new(relation *rel, size_t most_places, arena *owner,
                                           gate_batches *out, origami_error *err);

// The rows on which `values` is not 0.
MUST_CHECK origami_status row_span_of_support(const fr *values, size_t rows, arena *owner,
                                              row_span *out, origami_error *err);
// Bindings that serve expressions of degree 0.
MUST_CHECK origami_status relation_fixed_bindings(const relation *rel, arena *owner, bindings *out,
                                                  origami_error *err);
