#include "workload.h"

#include "base/file.h"
#include "base/parallel.h"
#include "field/fr.h"

#include <stdio.h>
#include <string.h>

enum { MAX_COLUMNS = 64, ROWS_AT_ONCE = 1024 };

// ---- Generated circuits ----

// Gate g's sum of two of the `inputs` cells from `first` on.
static origami_expr combination(origami_builder *builder, const origami_expr *first, size_t inputs,
                                size_t g) {
    origami_expr factor = origami_expr_constant(builder, origami_value_from_u64(g + 1));
    return origami_expr_add(builder, first[g % inputs],
                            origami_expr_mul(builder, factor, first[(g + 1) % inputs]));
}

static void build(origami_builder *builder, workload_shape wanted, size_t inputs) {
    char name[32];
    origami_expr cells[MAX_COLUMNS] = {0};
    origami_builder_part(builder, "", (uint32_t)wanted.rows, ORIGAMI_NONE);
    for (size_t c = 0; c < wanted.columns; c++) {
        (void)snprintf(name, sizeof name, "%c%zu", c < inputs ? 'x' : 'y', c % inputs);
        cells[c] = origami_expr_column(builder, origami_builder_witness(builder, name), 0);
    }
    origami_expr product = cells[0];
    for (size_t k = 1; k < wanted.degree - 1; k++) {
        product = origami_expr_mul(builder, product, cells[k % inputs]);
    }
    for (size_t g = 0; g < wanted.gates; g++) {
        (void)snprintf(name, sizeof name, "g%zu", g);
        origami_expr left =
            origami_expr_mul(builder, combination(builder, cells, inputs, g), product);
        origami_expr right = combination(builder, cells + inputs, inputs, g);
        origami_builder_gate(builder, name, NULL, 0, left, right);
    }
}

origami_status workload_generate(workload *work, workload_shape wanted,
                                 const origami_options *options, origami_error *err) {
    size_t inputs = wanted.columns / 2;
    if (inputs == 0 || wanted.columns % 2 || wanted.columns > MAX_COLUMNS || wanted.degree < 2) {
        return FAIL(err, ORIGAMI_INVALID,
                    "expected an even number of columns up to %d, and degree 2 or more",
                    MAX_COLUMNS);
    }
    work->rows = wanted.rows;
    work->columns = wanted.columns;
    work->degree = wanted.degree;
    NEW_RAW(&work->memory, work->values, work->rows * work->columns);
    TRY(rng_seed(&work->source, err));

    origami_builder *builder = NULL;
    TRY(origami_builder_new(&builder, err));
    build(builder, wanted, inputs);
    origami_status status = origami_builder_finish(builder, options, &work->circuit, err);
    origami_builder_free(builder);
    return status;
}

static void draw_rows(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    const workload *work = context;
    size_t inputs = work->columns / 2;
    rng source = work->source;
    source.stream = work->next * work->rows + begin;
    for (size_t row = begin; row < end && inputs > 0; row++) {
        fr x[MAX_COLUMNS / 2];
        for (size_t i = 0; i < inputs; i++) {
            x[i] = fr_random(&source);
        }
        fr product = x[0];
        for (size_t k = 1; k < work->degree - 1; k++) {
            product = fr_mul(product, x[k % inputs]);
        }
        for (size_t i = 0; i < inputs; i++) {
            fr_encode(x[i], work->values[i * work->rows + row].bytes);
            fr_encode(fr_mul(x[i], product), work->values[(inputs + i) * work->rows + row].bytes);
        }
    }
}

// ---- Circuits from circom ----

static origami_status read_step(const char *path, const origami_options *options,
                                origami_step *step, origami_error *err) {
    origami_trace *trace = NULL;
    bool found = false;
    TRY(origami_trace_open(path, options, &trace, err));
    origami_status status = origami_trace_next(trace, step, &found, err);
    origami_trace_free(trace);
    TRY(status);
    return found ? ORIGAMI_OK : FAIL(err, ORIGAMI_INVALID, "%s holds no step", path);
}

static origami_status store_steps(workload *work, char **paths, const origami_options *options,
                                  origami_step *step, origami_error *err) {
    for (size_t i = 0; i < work->stored; i++) {
        TRY(read_step(paths[i], options, step, err));
        TRY(origami_step_get(step, work->first_column, 0, work->values + i * work->rows, work->rows,
                             err));
    }
    return ORIGAMI_OK;
}

static origami_status load_r1cs(workload *work, const char *r1cs, size_t steps_held,
                                const origami_options *options, origami_error *err) {
    TRY(origami_circuit_load(r1cs, options, &work->circuit, err));
    work->rows = origami_circuit_trace_rows(work->circuit, 0);
    work->columns = 1;
    work->first_column = origami_circuit_column(work->circuit, 0, "wires");
    NEW_RAW(&work->memory, work->values, steps_held * work->rows);
    return ORIGAMI_OK;
}

origami_status workload_load(workload *work, const char *r1cs, char **witnesses, size_t count,
                             const origami_options *options, origami_error *err) {
    if (count == 0) {
        return FAIL(err, ORIGAMI_INVALID, "%s needs a witness", r1cs);
    }
    TRY(load_r1cs(work, r1cs, count, options, err));
    work->stored = count;

    origami_step *step = NULL;
    TRY(origami_step_new(work->circuit, 0, &step, err));
    origami_status status = store_steps(work, witnesses, options, step, err);
    origami_step_free(step);
    return status;
}

origami_status workload_chain(workload *work, const char *r1cs, const char *inputs,
                              const origami_options *options, origami_error *err) {
    reader file;
    TRY(load_r1cs(work, r1cs, 1, options, err));
    TRY(file_read(inputs, &work->memory, &file, err));
    work->lines = work->line = (const char *)file.data;
    work->current = work->values;
    return origami_generator_new(work->circuit, r1cs, NULL, options, &work->generator, err);
}

static const char *after_line(const char *line) {
    size_t length = strcspn(line, "\n");
    return line + length + (line[length] == '\n');
}

static origami_status compute_step(workload *work, origami_step *step, origami_error *err) {
    const char *line = *work->line ? work->line : after_line(work->lines);
    work->line = after_line(line);
    TRY(origami_generator_step(work->generator, line, (size_t)(work->line - line), step, err));
    return origami_step_get(step, work->first_column, 0, work->values, work->rows, err);
}

// ---- Any kind ----

origami_status workload_traces(workload *work, const char *circuit, char **traces, size_t count,
                               const origami_options *options, origami_error *err) {
    work->traces = traces;
    work->stored = count;
    work->options = options;
    return origami_circuit_load(circuit, options, &work->circuit, err);
}

origami_status workload_advance(workload *work, origami_step *step, origami_error *err) {
    if (work->generator) {
        TRY(compute_step(work, step, err));
    } else if (work->traces) {
        TRY(read_step(work->traces[work->next % work->stored], work->options, step, err));
    } else if (work->stored > 0) {
        work->current = work->values + (work->next % work->stored) * work->rows;
    } else {
        parallel_for(work->rows, ROWS_AT_ONCE, draw_rows, work);
        work->current = work->values;
    }
    work->next++;
    return ORIGAMI_OK;
}

origami_status workload_fill(const workload *work, origami_step *step, origami_error *err) {
    for (uint32_t c = 0; c < work->columns; c++) {
        TRY(origami_step_set(step, work->first_column + c, 0, work->current + c * work->rows,
                             work->rows, err));
    }
    return ORIGAMI_OK;
}

void workload_free(workload *work) {
    origami_generator_free(work->generator);
    origami_circuit_free(work->circuit);
    arena_free(&work->memory);
}
