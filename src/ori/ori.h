// The .ori language. Text is parsed into a tree, and running the tree drives the builder.
#pragma once

#include "circuit/circuit.h"

// `file` holds text in any encoding. Its name stands in messages, and CSV files lie relative to it.
MUST_CHECK origami_status ori_load(const reader *file, const warnings *warn,
                                   origami_circuit **circuit, origami_error *err);
MUST_CHECK origami_status ori_check_size(const char *name, size_t size, origami_error *err);
