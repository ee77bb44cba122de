// From a function's stack code to instructions on registers.
#pragma once

#include "wasm/module.h"

// Appends the instructions to the module's code. `body` ends where the function does.
MUST_CHECK origami_status wasm_translate(reader body, wasm_function *function, wasm_module *module,
                                         arena *owner, origami_error *err);
