// From a circuit to its relations, and to the recipes by which a prover fills the added columns.
// See docs/protocol.md#relations.
#pragma once

#include "msm/msm.h"
#include "relation/relation.h"

// All the columns of one step, while a prover fills them.
typedef struct {
    arena *owner; // for what recipes keep from one step to the next
    fr **columns;
    fr *challenges;
    msm_scalars *sparse_forms; // by column: how to commit to it, where `values` is not NULL
    bool lookup_failed;
} recipe_workspace;

static inline bindings recipe_bindings(const recipe_workspace *w) {
    return (bindings){(const fr *const *)w->columns, w->challenges, FR_ONE};
}

typedef origami_status recipe_fn(void *data, recipe_workspace *w, origami_error *err);

// Those of a round run in order, after the circuit's own columns of that round are filled.
typedef struct {
    uint32_t round;
    recipe_fn *fill;
    void *data;
} recipe;

// What a prover needs beside a relation. Recipes keep state, so it serves one prover.
typedef struct {
    LIST(recipe) all;
    size_t live; // from this row on, a step's columns are 0
    // For the cost model: the additions, and the full-size scalars in each MSM, that committing to
    // the added columns takes.
    double additions;
    LIST(size_t) wide_commitments;
} recipe_list;

typedef struct {
    relation_set set;
    recipe_list *recipe_lists; // by part
} lowered_circuit;

// This much is quick, and enough to estimate costs. It refers to the circuit.
MUST_CHECK origami_status lower_circuit(const origami_circuit *circuit, origami_lookup argument,
                                        arena *owner, lowered_circuit *out, origami_error *err);
// Adds the permutation of the copies, and the digests.
MUST_CHECK origami_status lower_finish(const origami_circuit *circuit, arena *owner,
                                       lowered_circuit *out, origami_error *err);
bool circuit_has_lookups(const origami_circuit *circuit);
