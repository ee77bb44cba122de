#include "witness/interpreter.h"

// What an operation costs, in instructions, where that is many.
enum { WIDE_FUEL = 8, INVERSE_FUEL = 2000 };
enum { THROWN_ASSERT = 4, THROWN_MEMORY = 5, THROWN_INDEX = 7 };

static bool apply_wide(wasm_machine *m, element_operator op, cell *out, const cell *a,
                       const cell *b) {
    element x, y;
    cell_read(a, &x);
    cell_read(b, &y);
    if (element_operator_refuses_zero(op) && element_is_zero(&y)) {
        return wasm_trap(m, WASM_BAD_DIVISION);
    }
    m->fuel -= op == ELEMENT_DIVIDE || op == ELEMENT_POWER ? INVERSE_FUEL : WIDE_FUEL;
    element_apply(op, &x, &y, &x);
    cell_write(out, &x);
    return true;
}

INLINE bool apply(wasm_machine *m, element_operator op, uint32_t to, uint32_t left,
                  uint32_t right) {
    cell *out = cells_at(m, to, 1);
    const cell *a = cells_at(m, left, 1);
    const cell *b = element_operator_is_unary(op) ? a : cells_at(m, right, 1);
    int64_t result;
    if (!out || !a || !b) {
        return false;
    }
    if (cell_is_short(a) && cell_is_short(b) &&
        element_apply_small(op, a->number, b->number, &result) && result == (int32_t)result) {
        cell_set_short(out, (int32_t)result);
        return true;
    }
    return apply_wide(m, op, out, a, b);
}

// The commonest operators have a function each, which saves a second jump.
#define OPERATOR(name, op)                                                                         \
    static bool name(wasm_machine *m, uint32_t role, uint32_t to, uint32_t a, uint32_t b) {        \
        (void)role;                                                                                \
        return apply(m, op, to, a, b);                                                             \
    }

OPERATOR(add, ELEMENT_ADD)
OPERATOR(subtract, ELEMENT_SUBTRACT)
OPERATOR(multiply, ELEMENT_MULTIPLY)
OPERATOR(less, ELEMENT_LESS)
OPERATOR(any_operator, role)

static bool copy_one(wasm_machine *m, uint32_t role, uint32_t to, uint32_t from, uint32_t unused) {
    (void)role, (void)unused;
    cell *target = cells_at(m, to, 1);
    const cell *source = cells_at(m, from, 1);
    return target && source && (cell_copy(target, source), true);
}

static bool copy_many(wasm_machine *m, uint32_t role, uint32_t to, uint32_t from, uint32_t count) {
    (void)role;
    cell *target = cells_at(m, to, count);
    const cell *source = cells_at(m, from, count);
    m->fuel -= count;
    for (size_t i = 0; target && source && i < count; i++) {
        cell_copy(&target[i], &source[i]);
    }
    return target && source;
}

// Fr_isTrue, Fr_toInt and Fr_eqR.
static bool inspect(wasm_machine *m, uint32_t role, uint32_t address, uint32_t other,
                    uint32_t unused) {
    (void)unused;
    const cell *a = cells_at(m, address, 1);
    if (a && cell_is_short(a) && role != ROLE_IS_EQUAL) {
        m->result = role == ROLE_IS_TRUE ? a->number != 0 : (uint32_t)a->number;
        return true;
    }
    const cell *b = role == ROLE_IS_EQUAL ? cells_at(m, other, 1) : a;
    if (!a || !b) {
        return false;
    }
    element x, y;
    cell_read(a, &x);
    cell_read(b, &y);
    element_apply(role == ROLE_IS_EQUAL ? ELEMENT_EQUAL : ELEMENT_OR, &x, &y, &y);
    m->result = role == ROLE_TO_INDEX ? element_index(&x) : (uint64_t)y.small;
    return true;
}

// The host reads the shared cell in any form, so it is enough to put the cell there.
static bool normalize(wasm_machine *m, uint32_t shared, uint32_t address, uint32_t b, uint32_t c) {
    (void)b;
    return address == shared || copy_one(m, ROLE_COPY, shared, address, c);
}

static bool do_nothing(wasm_machine *m, uint32_t role, uint32_t a, uint32_t b, uint32_t c) {
    (void)m, (void)role, (void)a, (void)b, (void)c;
    return true;
}

static bool throw_code(wasm_machine *m, uint32_t role, uint32_t code, uint32_t b, uint32_t c) {
    (void)role, (void)b, (void)c;
    ((interpreter *)m->host)->thrown = code;
    return wasm_trap(m, NULL);
}

// The items of a line have a space between them.
static void write_item(writer *out, const char *item) {
    if (out->size < INTERPRETER_MAX_TEXT) {
        bool is_first = out->size == 0 || out->data[out->size - 1] == '\n';
        write_text(out, "%s%s", is_first || strcmp(item, "\n") == 0 ? "" : " ", item);
    }
}

static bool take_text(wasm_machine *m, uint32_t role, uint32_t a, uint32_t b, uint32_t c) {
    (void)a, (void)b, (void)c;
    interpreter *self = m->host;
    // The program's function has no use for the host, and a forged one gets no way back here.
    wasm_binding *bindings = m->bindings;
    m->bindings = self->no_bindings;
    char text[256] = {0};
    bool is_running = true;
    for (size_t i = 0; i + 1 < sizeof text && (i == 0 || text[i - 1]) && is_running; i++) {
        is_running = wasm_call(m, self->calculator->get_character, 0, 0, 0);
        text[i] = (char)m->result;
    }
    m->bindings = bindings;
    write_item(role == ROLE_LOG_TEXT ? self->log : &self->failure, text);
    if (role == ROLE_ERROR_TEXT) {
        write_item(&self->failure, "\n");
    }
    return is_running;
}

static bool take_value(wasm_machine *m, uint32_t role, uint32_t a, uint32_t b, uint32_t c) {
    (void)role, (void)a, (void)b, (void)c;
    interpreter *self = m->host;
    element value;
    cell_read(calculator_shared(self->calculator, m), &value);
    m->fuel -= INVERSE_FUEL;
    write_item(self->log, fr_decimal(element_to_fr(&value)).text);
    if (!self->calculator->has_log_text) {
        write_item(self->log, "\n");
    }
    return true;
}

wasm_native *interpreter_native(calculator_role role) {
    static wasm_native *const natives[ROLE_NONE + 1] = {
        [ELEMENT_ADD] = add,           [ELEMENT_SUBTRACT] = subtract, [ELEMENT_MULTIPLY] = multiply,
        [ELEMENT_LESS] = less,         [ROLE_COPY] = copy_one,        [ROLE_COPY_MANY] = copy_many,
        [ROLE_IS_TRUE] = inspect,      [ROLE_TO_INDEX] = inspect,     [ROLE_IS_EQUAL] = inspect,
        [ROLE_NORMALIZE] = normalize,  [ROLE_SHARE] = do_nothing,     [ROLE_THROW] = throw_code,
        [ROLE_ERROR_TEXT] = take_text, [ROLE_LOG_TEXT] = take_text,   [ROLE_LOG_VALUE] = take_value,
    };
    return !natives[role] && role < ROLE_COPY ? any_operator : natives[role];
}

wasm_binding interpreter_binding(const calculator *c, calculator_role role) {
    return (wasm_binding){interpreter_native(role), role == ROLE_NORMALIZE ? c->shared_cell : role};
}

origami_status interpreter_init(interpreter *self, const calculator *c,
                                interpreter_arithmetic arithmetic, writer *log, arena *owner,
                                origami_error *err) {
    *self = (interpreter){.calculator = c, .log = log};
    TRY(wasm_machine_init(&self->machine, &c->module, self, owner, err));
    NEW(owner, self->no_bindings, c->module.functions.count);
    size_t bound = arithmetic == ARITHMETIC_PLAIN ? c->module.imports : c->module.functions.count;
    for (size_t i = 0; i < bound; i++) {
        self->machine.bindings[i] = interpreter_binding(c, c->roles[i]);
    }
    return ORIGAMI_OK;
}

void interpreter_free(interpreter *self) {
    writer_free(&self->failure);
}

bool interpreter_run(interpreter *self, const fr *inputs, fr *wires) {
    const calculator *c = self->calculator;
    wasm_machine *m = &self->machine;
    writer_rewind(&self->failure, 0);
    self->thrown = 0;
    bool is_running = calculator_begin(c, m);
    for (uint32_t i = 0; is_running && i < c->inputs; i++) {
        cell value = {0, CELL_LONG, mont_to_integer(fr_limbs(inputs[i]), &FR_MODULUS)};
        is_running = calculator_set_input(c, m, i, &value);
    }
    for (uint32_t wire = 1; is_running && wire < c->wires; wire++) {
        element value;
        is_running = calculator_get_wire(c, m, wire);
        cell_read(calculator_shared(c, m), &value);
        wires[wire - 1] = element_to_fr(&value);
    }
    return is_running;
}

origami_status interpreter_fault(const interpreter *self, origami_error *err) {
    const char *trap = self->machine.trap, *path = self->calculator->path;
    if (trap == WASM_BAD_DIVISION) {
        return FAIL(err, ORIGAMI_FALSE, "a \\ or %% divides by zero");
    }
    if (trap == WASM_OUT_OF_BOUNDS || (!trap && self->thrown == THROWN_INDEX)) {
        return FAIL(err, ORIGAMI_FALSE, "an index is out of bounds");
    }
    if (trap) {
        return FAIL(err, ORIGAMI_INVALID, "%s was stopped: %s", path, trap);
    }
    if (self->thrown == THROWN_ASSERT) {
        return FAIL(err, ORIGAMI_FALSE, "an assert or === fails");
    }
    return self->thrown == THROWN_MEMORY
               ? FAIL(err, ORIGAMI_NO_MEMORY, "%s needs more memory than it can have", path)
               : FAIL(err, ORIGAMI_INVALID, "%s stops with error %u", path, self->thrown);
}
