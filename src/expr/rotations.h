// Rotating expressions. Each node is rotated by each amount only once, so that a tower of
// `let`s, each of which rotates the one before, costs no more than the nodes that it makes.
#pragma once

#include "expr/graph.h"

typedef struct {
    expr from, to;
    uint32_t rotation;
} rotation_entry;

// Starts as {0}, and serves one graph.
typedef struct {
    LIST(rotation_entry) known;
    hash_index index;
} rotation_cache;

// The expression `rotation` rows on.
MUST_CHECK origami_status expr_rotate(rotation_cache *cache, arena *owner, graph *g, expr *e,
                                      int64_t rotation, origami_error *err);
