// Why a step fails, in the source's terms.
#pragma once

#include "witness/interpreter.h"

// For inputs on which the interpreter has just stopped. Says why and where, and which signals the
// statement read, by the names in the .sym beside `r1cs_path`. `wires` is spoiled.
MUST_CHECK origami_status diagnose_failure(interpreter *stopped, const char *r1cs_path,
                                           const fr *inputs, fr *wires, origami_error *err);
