#include "witness/generator.h"

#include <inttypes.h>
#include <unistd.h>

#include "base/file.h"
#include "base/parallel.h"
#include "circom/sym.h"
#include "witness/diagnose.h"
#include "witness/specialize.h"

static const part *part_of(const origami_generator *g) {
    return &g->circuit->parts.items[0];
}

// circom writes NAME_js/NAME.wasm beside NAME.r1cs.
static origami_status find_wasm(origami_generator *g, const char **path, origami_error *err) {
    const char *r1cs = g->r1cs_path, *slash = strrchr(r1cs, '/'), *name = slash ? slash + 1 : r1cs;
    int stem = (int)sym_stem_length(r1cs), name_length = stem - (int)(name - r1cs);
    SCRATCH_WRITER(usual);
    SCRATCH_WRITER(beside);
    write_text(&usual, "%.*s_js/%.*s.wasm", stem, r1cs, name_length, name);
    write_text(&beside, "%.*s.wasm", stem, r1cs);
    TRY(writer_status(usual.failed ? &usual : &beside, err));
    const writer *found = access((char *)usual.data, F_OK) == 0 ? &usual : &beside;
    if (access((char *)found->data, F_OK) != 0) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%s: inputs need circom's witness program, and there is no %s or %s: compile "
                    "with --wasm, or say where it is",
                    r1cs, usual.data, beside.data);
    }
    return arena_string(&g->memory, (char *)found->data, found->size, path, err);
}

#define OTHER_BUILD(g, err, ...)                                                                   \
    (error_set(err, __VA_ARGS__),                                                                  \
     error_prefix(err, "%s is of another build than %s: ", (g)->calculator.path, (g)->r1cs_path),  \
     ORIGAMI_INVALID)

// Outputs and public inputs keep their wires in every build, so their signals have those numbers.
static uint32_t input_entering(const origami_generator *g, size_t place) {
    return g->chain->enter[place].row + 1 - g->calculator.first_input;
}

static origami_status match_circuit(origami_generator *g, origami_error *err) {
    const part *p = part_of(g);
    if (g->calculator.wires != p->trace_rows + 1) {
        return OTHER_BUILD(g, err, "it makes %u wires, and the circuit has %zu",
                           g->calculator.wires, p->trace_rows + 1);
    }
    g->chain = p->chains.count > 0 ? &p->chains.items[0] : NULL;
    for (size_t i = 0; g->chain && i < g->chain->count; i++) {
        if (input_entering(g, i) >= g->calculator.inputs || g->chain->enter[i].column != 0 ||
            g->chain->leave[i].row >= p->trace_rows) {
            return OTHER_BUILD(g, err, "it does not have the chain's inputs");
        }
    }
    NEW(&g->workers[0].memory, g->entering, g->chain ? g->chain->count : 0);
    return ORIGAMI_OK;
}

static origami_status load(origami_generator *g, const char *r1cs_path, const char *wasm_path,
                           origami_error *err) {
    if (g->circuit->parts.count != 1 || !part_is_r1cs(part_of(g))) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%s: only a circuit from circom takes inputs; this one takes traces",
                    r1cs_path);
    }
    TRY(arena_string(&g->memory, r1cs_path, strlen(r1cs_path), &g->r1cs_path, err));
    TRY(wasm_path ? arena_string(&g->memory, wasm_path, strlen(wasm_path), &wasm_path, err)
                  : find_wasm(g, &wasm_path, err));
    reader file;
    TRY(file_read(wasm_path, &g->memory, &file, err));
    TRY(calculator_load(file, &g->memory, &g->calculator, err));
    return match_circuit(g, err);
}

origami_status generator_new(const origami_circuit *circuit, const char *r1cs_path,
                             const char *wasm_path, origami_generator **generator,
                             origami_error *err) {
    *generator = NULL;
    arena memory = {0};
    origami_generator *g;
    NEW(&memory, g, 1);
    g->memory = memory;
    g->circuit = circuit;
    for (size_t i = 0; i < GENERATOR_MAX_WORKERS; i++) {
        g->workers[i].memory.secret = true;
    }
    origami_status status = load(g, r1cs_path, wasm_path, err);
    if (status != ORIGAMI_OK) {
        generator_free(g);
        return status;
    }
    *generator = g;
    return ORIGAMI_OK;
}

void generator_free(origami_generator *g) {
    if (!g) {
        return;
    }
    for (generator_worker *w = g->workers; w < g->workers + GENERATOR_MAX_WORKERS; w++) {
        interpreter_free(&w->interpreter);
        writer_free(&w->log);
        arena_free(&w->memory);
    }
    arena_free(&g->memory);
}

origami_status generator_start(origami_generator *g, uint64_t step, const fr *values, size_t count,
                               origami_error *err) {
    if (count > 0 && !g->chain) {
        return FAIL(err, ORIGAMI_INVALID, "there are first values, but the circuit has no chain");
    }
    if (count > 0 && count != g->chain->count) {
        return FAIL(err, ORIGAMI_INVALID, "the chain has %zu value%s, and its start has %zu",
                    g->chain->count, g->chain->count == 1 ? "" : "s", count);
    }
    for (size_t i = 0; i < count; i++) {
        g->entering[i] = values[i];
    }
    g->is_entering_known = count > 0;
    g->next_step = step;
    return ORIGAMI_OK;
}

origami_status generator_check_step(const origami_generator *g, const origami_step *step,
                                    origami_error *err) {
    return step->circuit == g->circuit
               ? ORIGAMI_OK
               : FAIL(err, ORIGAMI_INVALID, "the step is of another circuit than the generator");
}

unsigned generator_prepare(origami_generator *g) {
    parallel_use(g->threads);
    if (g->has_made_one && !g->has_tried_tape) {
        g->has_tried_tape = true;
        g->has_tape = specialize_calculator(&g->calculator, &g->memory, &g->tape);
    }
    return g->chain || !g->has_made_one
               ? 1
               : (unsigned)min_size(parallel_width(), GENERATOR_MAX_WORKERS);
}

static origami_status enter_chain(const origami_generator *g, const step_inputs *inputs,
                                  origami_error *err) {
    for (size_t i = 0; g->chain && i < g->chain->count; i++) {
        uint32_t input = input_entering(g, i);
        fr *value = &inputs->values[input];
        if (!inputs->is_given[input] && !g->is_entering_known) {
            return FAIL(err, ORIGAMI_INVALID,
                        "%s starts the chain, and has no value: give it in this step, or with "
                        "--start",
                        inputs_name(inputs, input).text);
        }
        if (inputs->is_given[input] && g->is_entering_known && !fr_equal(*value, g->entering[i])) {
            return FAIL(err, ORIGAMI_FALSE, "%s is given as %s, but the chain %s %s",
                        inputs_name(inputs, input).text, fr_signed_decimal(*value).text,
                        g->next_step > 0 ? "has reached" : "starts at",
                        fr_signed_decimal(g->entering[i]).text);
        }
        *value = g->is_entering_known ? g->entering[i] : *value;
        inputs->is_given[input] = true;
    }
    return ORIGAMI_OK;
}

static origami_status take_inputs(const origami_generator *g, generator_worker *w, json_t *object,
                                  origami_error *err) {
    if (!w->inputs.is_given) {
        w->inputs = (step_inputs){.calculator = &g->calculator, .r1cs_path = g->r1cs_path};
        NEW(&w->memory, w->inputs.values, g->calculator.inputs);
        NEW(&w->memory, w->inputs.is_given, g->calculator.inputs);
    }
    TRY(inputs_read(&w->inputs, object, err));
    TRY(enter_chain(g, &w->inputs, err));
    return inputs_require_all(&w->inputs, err);
}

static origami_status need_interpreter(const origami_generator *g, generator_worker *w,
                                       origami_error *err) {
    return w->interpreter.no_bindings
               ? ORIGAMI_OK
               : interpreter_init(&w->interpreter, &g->calculator, ARITHMETIC_NATIVE, &w->log,
                                  &w->memory, err);
}

static origami_status compute(const origami_generator *g, generator_worker *w, fr *wires,
                              origami_error *err) {
    const fr *inputs = w->inputs.values;
    if (g->has_tape) {
        TRY(g->tape.calls.count > 0 ? need_interpreter(g, w, err) : ORIGAMI_OK);
        TRY(w->registers ? ORIGAMI_OK : tape_registers(&g->tape, &w->memory, &w->registers, err));
        if (tape_run(&g->tape, w->registers, &w->interpreter, inputs, wires)) {
            return ORIGAMI_OK;
        }
        writer_rewind(&w->log, 0);
    }
    TRY(need_interpreter(g, w, err));
    return interpreter_run(&w->interpreter, inputs, wires)
               ? ORIGAMI_OK
               : diagnose_failure(&w->interpreter, g->r1cs_path, inputs, wires, err);
}

// The program checks its own build's constraints. So if a witness gets through and breaks one of
// these, they are of another.
static origami_status check_build(const origami_generator *g, const fr *wires, origami_error *err) {
    SECRET_SCRATCH(scratch);
    const part *p = part_of(g);
    const column *maps = p->columns.items + 1;
    fr *sides[3];
    if (p->columns.count != 1 + COUNT_OF(sides)) {
        return ORIGAMI_OK;
    }
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        NEW(&scratch, sides[i], p->rows);
        matrix_apply(maps[i].map_plan, FR_ONE, wires, sides[i]);
    }
    for (size_t row = 0; row < maps[0].map.rows; row++) {
        if (!fr_equal(fr_mul(sides[0][row], sides[1][row]), sides[2][row])) {
            return OTHER_BUILD(g, err,
                               "its witness breaks constraint %zu, and it does not notice. Compile "
                               "both at once, and without --sanity_check 0",
                               row);
        }
    }
    return ORIGAMI_OK;
}

origami_status generator_make(origami_generator *g, unsigned worker, const char *source,
                              json_object_text inputs, fr *wires, origami_error *err) {
    generator_worker *w = &g->workers[worker];
    SCRATCH_JSON(object);
    writer_rewind(&w->log, 0);
    TRY(json_read_from_line(inputs.text, inputs.size, source, inputs.line, &object, err));
    origami_status status = take_inputs(g, w, object, err);
    status = status == ORIGAMI_OK ? compute(g, w, wires, err) : status;
    if (status != ORIGAMI_OK) {
        error_prefix(err, "%s: step %" PRIu64 ": ", source, g->next_step + worker);
        return status;
    }
    return g->check && !g->has_made_one ? check_build(g, wires, err) : ORIGAMI_OK;
}

void generator_deliver(origami_generator *g, unsigned worker, const fr *wires) {
    writer *log = &g->workers[worker].log;
    for (char *rest = (char *)log->data; g->log.warn && rest && *rest;) {
        char *line = strsep(&rest, "\n");
        text_make_printable(line);
        g->log.warn(g->log.user, line);
    }
    writer_rewind(log, 0);
    if (!wires) {
        return;
    }
    for (size_t i = 0; g->chain && i < g->chain->count; i++) {
        g->entering[i] = wires[g->chain->leave[i].row];
    }
    g->is_entering_known = g->has_made_one = true;
    g->next_step++;
}

origami_status generator_make_next(origami_generator *g, const char *source,
                                   json_object_text inputs, origami_step *step,
                                   origami_error *err) {
    origami_status status = generator_make(g, 0, source, inputs, step->columns[0], err);
    generator_deliver(g, 0, status == ORIGAMI_OK ? step->columns[0] : NULL);
    return status;
}
