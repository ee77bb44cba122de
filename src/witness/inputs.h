// A step's inputs, from a JSON object as circom's calculator takes it.
#pragma once

#include "io/json_read.h"
#include "witness/calculator.h"

// The arrays have an entry for each of the calculator's inputs.
typedef struct {
    const calculator *calculator;
    const char *r1cs_path; // The .sym beside it names what is missing.
    fr *values;
    bool *is_given;
} step_inputs;

// Sets those that the object gives, and marks just them.
MUST_CHECK origami_status inputs_read(const step_inputs *inputs, json_t *object,
                                      origami_error *err);
// Fails unless all are given.
MUST_CHECK origami_status inputs_require_all(const step_inputs *inputs, origami_error *err);

typedef struct {
    char text[160];
} input_name;

// For messages: 'in[3]', or "input 3" without a .sym.
input_name inputs_name(const step_inputs *inputs, uint32_t input);
