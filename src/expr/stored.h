// Nodes as bytes, in keys and saved circuits. A node's operands are places among those before it.
#pragma once

#include "base/bytes.h"
#include "expr/graph.h"

void expr_write_node(writer *out, const graph *g, expr_node node);
// Adds a node to the graph, as nodes[place]. Any operation may come but `barred`. Whether a column
// or challenge exists is for the caller to check.
MUST_CHECK origami_status expr_read_node(reader *in, expr_op barred, graph *g, expr *nodes,
                                         size_t place, origami_error *err);
