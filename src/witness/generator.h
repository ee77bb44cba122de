// Makes the steps of a .r1cs circuit from their inputs, one run after another. It feeds each step's
// chain into the next, and counts the steps for its messages.
//
// The first step is interpreted, which is quickest for a run of one. Before the second, the program
// is specialized to a tape, which serves for as long as the generator lives.
#pragma once

#include "circuit/step.h"
#include "io/json_objects.h"
#include "witness/inputs.h"
#include "witness/tape.h"

enum { GENERATOR_MAX_WORKERS = 16 };

// All that one witness needs while it is made. Parts are allocated as they are first needed.
typedef struct {
    arena memory;
    step_inputs inputs;
    interpreter interpreter;
    element *registers;
    writer log;
} generator_worker;

struct origami_generator {
    arena memory;
    const origami_circuit *circuit;
    const char *r1cs_path;
    calculator calculator;
    witness_tape tape;
    bool has_tape, has_tried_tape;
    bool has_made_one;
    bool check;
    unsigned threads;
    warnings log;
    generator_worker workers[GENERATOR_MAX_WORKERS];

    uint64_t next_step;
    const chain *chain; // or NULL
    fr *entering;       // what the next step enters with
    bool is_entering_known;
};

// A NULL `wasm_path` is found beside the .r1cs.
MUST_CHECK origami_status generator_new(const origami_circuit *circuit, const char *r1cs_path,
                                        const char *wasm_path, origami_generator **generator,
                                        origami_error *err);
void generator_free(origami_generator *g);

// With no values, the next step has to give the chain's by name.
MUST_CHECK origami_status generator_start(origami_generator *g, uint64_t step, const fr *values,
                                          size_t count, origami_error *err);
// Is the step one of this generator's circuit?
MUST_CHECK origami_status generator_check_step(const origami_generator *g, const origami_step *step,
                                               origami_error *err);

// A step takes three calls. Several that share no chain may be made at once, each by its own
// worker, between one call of the first and their calls of the last, in order.

// Returns how many steps may be made at once.
unsigned generator_prepare(origami_generator *g);
// Makes the step that is `worker` steps ahead, from wire 1 on. `source` names the text's file.
MUST_CHECK origami_status generator_make(origami_generator *g, unsigned worker, const char *source,
                                         json_object_text inputs, fr *wires, origami_error *err);
// Hands out the step's log. Unless it failed, with NULL `wires`, the next step follows this one.
void generator_deliver(origami_generator *g, unsigned worker, const fr *wires);
// The last two calls, for one step alone.
MUST_CHECK origami_status generator_make_next(origami_generator *g, const char *source,
                                              json_object_text inputs, origami_step *step,
                                              origami_error *err);
