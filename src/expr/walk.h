// Passes over the part of a graph that some expressions reach. Each costs what that part costs.
#pragma once

#include "expr/graph.h"

typedef struct walk_step {
    expr id;
    expr_node node; // with its operands, if it has any, as places in the walk
} walk_step;

// The nodes reached, each once and after its operands, left before right.
typedef struct {
    LIST(walk_step) steps;
    hash_index places;
} walk;

MUST_CHECK origami_status walk_from(const graph *g, const expr *roots, size_t count, arena *owner,
                                    walk *out, origami_error *err);
// Where a node is in the walk, or ORIGAMI_NONE.
uint32_t walk_place(const walk *w, expr id);

// A leaf of `from` as a node of `to`, which may be the same graph.
expr walk_copy_leaf(graph *to, const graph *from, expr_node leaf);

// f^homog of the paper: each term is multiplied by the power of u that brings it to f's degree.
MUST_CHECK origami_status expr_homogenize(graph *g, expr *roots, size_t count, origami_error *err);
