// A circuit, and an endless supply of true steps for it, as values in memory.
#pragma once

#include "base/memory.h"
#include "base/random.h"

// A circuit of random inputs x_i and as many outputs y_i = x_i m, where m is a product of
// `degree` - 1 inputs. Gate g holds on every row, and with i = g and j = g + 1 (modulo the number
// of inputs) it is (x_i + (g + 1) x_j) m = y_i + (g + 1) y_j. So the gates all differ, and their
// number and degree vary apart from the cost of committing to the witness.
typedef struct {
    size_t rows, columns, gates, degree;
} workload_shape;

// Starts as {0}.
typedef struct {
    arena memory;
    origami_circuit *circuit;
    size_t rows, columns;
    origami_column first_column;
    const origami_value *current; // The step's columns, one after another.

    origami_value *values;
    size_t stored, next; // The steps of a .r1cs, which are taken in turn.
    size_t degree;       // Of a generated circuit, whose every step is drawn afresh.
    rng source;

    origami_generator *generator; // Of a chain, whose every step is computed from the one before.
    const char *lines, *line;

    char **traces; // Of any other circuit. They are read straight into the step, in turn.
    const origami_options *options;
} workload;

MUST_CHECK origami_status workload_generate(workload *work, workload_shape wanted,
                                            const origami_options *options, origami_error *err);
MUST_CHECK origami_status workload_load(workload *work, const char *r1cs, char **witnesses,
                                        size_t count, const origami_options *options,
                                        origami_error *err);
// A .r1cs that the options chain. `inputs` has a line of JSON for each step, and those after the
// first come round again.
MUST_CHECK origami_status workload_chain(workload *work, const char *r1cs, const char *inputs,
                                         const origami_options *options, origami_error *err);
MUST_CHECK origami_status workload_traces(workload *work, const char *circuit, char **traces,
                                          size_t count, const origami_options *options,
                                          origami_error *err);
// Moves `current` on to the next step, and may write to `step`.
MUST_CHECK origami_status workload_advance(workload *work, origami_step *step, origami_error *err);
MUST_CHECK origami_status workload_fill(const workload *work, origami_step *step,
                                        origami_error *err);
void workload_free(workload *work);
