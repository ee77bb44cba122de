// Partial evaluation of circom's program.
#pragma once

#include "witness/tape.h"

// False where there is no tape to be had: the main template's own path depends on the inputs,
// every step fails, or it is past a limit. The interpreter then runs each step.
MUST_CHECK bool specialize_calculator(const calculator *c, arena *owner, witness_tape *tape);
