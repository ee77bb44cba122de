// Cross terms come from evaluation. Along the line left + X * right, a gate of degree d is
//
//     f(left) + B_1 X + ... + B_(d-1) X^(d-1) + f(right) X^d,
//
// so its values at X = 0 to d - 1 and at infinity give the B_k, by interpolation.
// See docs/protocol.md#folding.
#pragma once

#include "fold/relaxed.h"
#include "relation/batch.h"

// The gates of one relation, compiled for one scheme.
typedef struct {
    const instance_layout *layout;
    gate_batches batches;
    // For each degree d in use, d + 1 rows of d + 1: row k gives the coefficient of X^k from the
    // values at 0 to d - 1 and infinity.
    const fr **interpolation;
} gate_engine;

// Extends the relation's graph.
MUST_CHECK origami_status gate_engine_init(gate_engine *engine, const instance_layout *layout,
                                           relation *rel, arena *owner, origami_error *err);

// Is every gate 0 on every row?
MUST_CHECK origami_status gate_engine_check(const gate_engine *engine, const relaxed *x, bool *hold,
                                            origami_error *err);

typedef struct {
    const relaxed *left, *right;
    bool of_mask;     // f(right) is wanted too, as the term d
    bool right_holds; // set to whether f(right) is 0 everywhere, which checks a step for free
    const fr *betas;  // with logarithmic weights: those of both sides
} fold_line;

// The paper's scheme, for one batch: the terms of each gate in turn, as columns in `owner`.
MUST_CHECK origami_status cross_term_columns(const gate_engine *engine, const gate_batch *batch,
                                             fold_line *line, arena *owner, fr ***columns,
                                             origami_error *err);

// Compression: the coefficients of X^0 to X^(degree + WEIGHT_DEGREE) in the one weighted sum. Those
// above the slack's degree are 0.
MUST_CHECK origami_status cross_term_scalars(const gate_engine *engine, fold_line *line,
                                             fr *coefficients, origami_error *err);

// Where an output of a batch's program belongs among the batch's places.
static inline size_t gate_engine_place(const gate_engine *engine, const gate_batch *batch,
                                       const program_output *output) {
    size_t degree = relation_gate_degree(engine->layout->rel, batch->gates[output->root]);
    return batch->places[output->root] + min_size(output->point, degree);
}

// How many terms the first `gates` gates of a batch have. Each has one or two fewer than places.
static inline size_t gate_batch_terms(const gate_batch *batch, size_t gates, bool of_mask) {
    size_t places = gates < batch->count ? batch->places[gates] : batch->place_count;
    return places - (of_mask ? 1 : 2) * gates;
}
