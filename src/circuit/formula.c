#include "circuit/formula.h"

#include <string.h>

// The inputs of a recurrence are computed for this many rows at a time.
enum { CHUNK_ROWS = 4096 };

// One operation of a recurrence, on registers. The first registers hold the inputs on this row, and
// each operation writes the next. OP_CELL reads the column itself, `b` rows on.
typedef struct {
    expr_op op;
    uint32_t a, b;
} serial_step;

struct formula {
    const graph *g;
    const program *code; // of the value, or of a recurrence's inputs
    bool recurs;
    expr start;
    size_t inputs;
    LIST(serial_step) steps; // the last register is the result
    bool looks_back;
};

origami_status formula_compile(const graph *g, expr value, arena *owner, const formula **code,
                               origami_error *err) {
    formula *made;
    NEW(owner, made, 1);
    made->g = g;
    *code = made;
    return program_compile(g, &value, 1, owner, &made->code, err);
}

typedef enum { INNER, INPUT, SERIAL } node_role;

// A node is serial if it reads the column, and an input if it does not but a serial node reads it.
static void find_roles(const walk *w, uint32_t self, node_role *roles) {
    for (size_t i = 0; i < w->steps.count; i++) {
        const expr_node *node = &w->steps.items[i].node;
        if (node->op == OP_CELL && node->a == self) {
            roles[i] = SERIAL;
        } else if (expr_operands(node) > 0 &&
                   (roles[node->a] == SERIAL || roles[node->b] == SERIAL)) {
            roles[i] = SERIAL;
            roles[node->a] = roles[node->a] == SERIAL ? SERIAL : INPUT;
            roles[node->b] = roles[node->b] == SERIAL ? SERIAL : INPUT;
        }
    }
    if (roles[w->steps.count - 1] != SERIAL) {
        roles[w->steps.count - 1] = INPUT;
    }
}

origami_status formula_compile_recurrence(const graph *g, uint32_t self, expr start, expr next,
                                          arena *owner, const formula **code, origami_error *err) {
    SCRATCH(scratch);
    walk w;
    node_role *roles;
    uint32_t *registers;
    expr *inputs;
    formula *made;
    TRY(walk_from(g, &next, 1, &scratch, &w, err));
    NEW(&scratch, roles, w.steps.count);
    NEW(&scratch, registers, w.steps.count);
    NEW(&scratch, inputs, w.steps.count);
    NEW(owner, made, 1);
    *made = (formula){.g = g, .recurs = true, .start = start};
    find_roles(&w, self, roles);
    for (size_t i = 0; i < w.steps.count; i++) {
        if (roles[i] == INPUT) {
            registers[i] = (uint32_t)made->inputs;
            inputs[made->inputs++] = w.steps.items[i].id;
        }
    }
    for (size_t i = 0; i < w.steps.count; i++) {
        const expr_node *node = &w.steps.items[i].node;
        if (roles[i] == SERIAL) {
            bool is_cell = node->op == OP_CELL;
            made->looks_back |= is_cell && node->b != 0;
            registers[i] = (uint32_t)(made->inputs + made->steps.count);
            PUSH(owner, made->steps,
                 is_cell ? (serial_step){OP_CELL, 0, node->b}
                         : (serial_step){node->op, registers[node->a], registers[node->b]});
        }
    }
    *code = made;
    return made->inputs > 0 ? program_compile(g, inputs, made->inputs, owner, &made->code, err)
                            : ORIGAMI_OK;
}

// Input i on row first + j is values[i * stride + j].
typedef struct {
    fr *values;
    size_t first, stride;
} input_chunk;

static void store_input(void *context, const program_output *output) {
    const input_chunk *inputs = context;
    size_t place = output->root * inputs->stride + (output->rows.first - inputs->first);
    block_store(inputs->values + place, output->values, output->rows.count);
}

static void run_serially(const formula *code, const input_chunk *inputs, size_t count,
                         fr *registers, fr *out) {
    size_t mask = code->g->rows - 1;
    for (size_t j = 0; j < count; j++) {
        size_t row = inputs->first + j;
        fr *next = registers;
        for (size_t i = 0; i < code->inputs; i++) {
            *next++ = inputs->values[i * inputs->stride + j];
        }
        for (size_t i = 0; i < code->steps.count; i++) {
            serial_step step = code->steps.items[i];
            *next++ = step.op == OP_CELL
                          ? out[(row + step.b) & mask]
                          : expr_op_value(step.op, registers[step.a], registers[step.b]);
        }
        out[row + 1] = next[-1];
    }
}

static origami_status fill_recurrence(const formula *code, const bindings *at, size_t count,
                                      const fr *carried, fr *out, origami_error *err) {
    SECRET_SCRATCH(scratch);
    input_chunk inputs = {.stride = min_size(count, CHUNK_ROWS)};
    fr *registers;
    NEW_RAW(&scratch, inputs.values, code->inputs * inputs.stride);
    NEW(&scratch, registers, code->inputs + code->steps.count);
    fr start = carried ? *carried : FR_ZERO;
    if (!carried) {
        TRY(expr_evaluate(code->g, code->start, at, 0, &start, err));
    }
    if (code->looks_back) { // The rows before the first are 0, whatever the last step left there.
        memset(out, 0, code->g->rows * sizeof *out);
    }
    out[0] = start;
    for (; inputs.first + 1 < count; inputs.first += inputs.stride) {
        row_span rows = {NULL, inputs.first, min_size(inputs.stride, count - 1 - inputs.first)};
        if (code->inputs > 0) {
            TRY(program_run(code->code, at, rows, store_input, &inputs, err));
        }
        run_serially(code, &inputs, rows.count, registers, out);
    }
    return ORIGAMI_OK;
}

origami_status formula_fill(const formula *code, const bindings *at, size_t count,
                            const fr *carried, fr *out, origami_error *err) {
    return code->recurs ? fill_recurrence(code, at, count, carried, out, err)
                        : program_fill(code->code, at, (row_span){NULL, 0, count}, &out, err);
}
