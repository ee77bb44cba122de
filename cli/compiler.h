// A .circom file as the circuit.
#pragma once

#include "job.h"

// If the first operand is one, puts its .r1cs in its place. Runs circom only if `compiles`.
origami_status compiler_take_source(job *work, bool compiles, origami_error *err);
