// All circuits of the machine have the same columns, gates and challenges. A verifier needs no more
// than those, so it never lays out the wrapping circuit.
#pragma once

#include "relation/relation.h"

// The relation of a circuit of the machine, without its fixed data or a digest.
MUST_CHECK origami_status evm_shape_new(size_t rows, size_t publics, arena *owner,
                                        relation_set *set, origami_error *err);
