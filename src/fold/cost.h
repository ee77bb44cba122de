// What a step costs under each scheme and lookup argument, which is what `auto` picks by.
// The model depends on the circuit alone, so shards that are folded apart pick alike.
// See docs/protocol.md#folding.
#pragma once

#include "fold/protocol.h"

// Of one step of each part. The trace's own values are taken to be full-size.
typedef struct {
    origami_scheme scheme;
    origami_lookup lookup;
    size_t points;        // that it adds to the proof
    size_t cross_terms;   // among those
    double wide_scalars;  // in all its multi-scalar multiplications
    double gate_products; // multiplications in the field, to evaluate the gates
    double total;         // in such multiplications
} step_cost;

typedef LIST(step_cost) cost_table;

// A row for each pair that the two choices allow. Without lookups, `auto` allows only LogUp.
MUST_CHECK origami_status cost_table_of(const origami_circuit *circuit, origami_scheme scheme,
                                        origami_lookup argument, arena *owner, cost_table *table,
                                        origami_error *err);
const step_cost *cost_cheapest(const cost_table *table);

// Replaces `auto` in either.
MUST_CHECK origami_status cost_choose(const origami_circuit *circuit, origami_scheme *scheme,
                                      origami_lookup *argument, origami_error *err);
