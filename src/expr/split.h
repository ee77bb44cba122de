// An expression as a sum of parts that can be worked on one at a time.
#pragma once

#include "expr/graph.h"

typedef struct {
    expr linear;       // of degree at most 1 in the columns
    LIST(expr) groups; // sums of the other terms. No two groups read the same column.
} expr_parts;

// Adds the parts to the graph, whose columns are numbered below `columns`. `e` must not divide.
MUST_CHECK origami_status expr_split(graph *g, expr e, size_t columns, arena *owner,
                                     expr_parts *parts, origami_error *err);
