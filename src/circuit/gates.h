// Finding where gates fail, on the vector code.
#pragma once

#include "circuit/circuit.h"

// Threads may share it.
typedef struct gate_plan gate_plan;

typedef struct {
    uint32_t gate, row;
} gate_failure;

// For the part's gates with these numbers, in rising order.
MUST_CHECK origami_status gate_plan_new(const part *p, const uint32_t *numbers, size_t count,
                                        arena *owner, const gate_plan **plan, origami_error *err);
// The first row on which a gate fails, and the first such gate; or ORIGAMI_NONE for both.
MUST_CHECK origami_status gate_plan_run(const gate_plan *plan, const bindings *at,
                                        gate_failure *failure, origami_error *err);
