// The program runs once, with the inputs unknown. Counters and addresses are computed as ever. An
// operation on an unknown is written down, and its result is a new unknown: a cell that holds the
// operation's number, and is copied like any other.
//
// At an `if` on an unknown, both arms run, and each cell that they change becomes a choice between
// its two values. An arm that fails becomes a guard. Where that is not enough (a loop, an index or
// a return that depends on an unknown, or a `log`), the innermost function or template is
// abandoned, and the tape has the interpreter call it.
#include "witness/specialize.h"

#include "witness/draft.h"

#define CELL_UNKNOWN (CELL_LONG | UINT32_C(0x20000000))

enum {
    MAX_NESTING = 64, // of calls and arms together, each of which takes some of C's stack
    MAX_ARM_SIZE =
        1 << 16,           // operations; both arms of a larger `if` cost more than to interpret one
    COMPONENT_SIGNALS = 4, // where a component holds the address of its first signal
};

// Why a native function stopped the machine.
typedef enum { STOP_FAILS, STOP_ABANDONS, STOP_GIVES_UP } stop_cause;

// A cell that an arm has written.
typedef struct {
    uint32_t address;
    cell other; // what it held before, or while the write is undone, after
    uint32_t then, otherwise;
} change;

// A call of a function or template that is under way.
typedef struct activation {
    const struct activation *outer;
    uint32_t function;
} activation;

typedef struct {
    const calculator *calculator;
    wasm_machine machine;
    tape_draft draft;
    arena *scratch;
    stop_cause cause;

    const activation *active;
    unsigned nesting;
    uint32_t path;    // 1 for the steps that get here; DRAFT_ONE outside all arms
    unsigned arms;    // that are running
    size_t arm_start; // how many operations there were before the outermost
    uint32_t probed;  // the unknown that is being taken as 0, or ORIGAMI_NONE
    LIST(change) changes;

    uint32_t arguments_end;    // of the cells above the stack's top, written since the last call
    LIST(uint32_t) arguments;  // the values of those of the active functions
    LIST(uint32_t) components; // the first signals of the active templates' components
    uint32_t signals_end;
} specializer;

static bool stop(specializer *s, stop_cause cause) {
    s->cause = cause;
    return wasm_trap(&s->machine, NULL);
}

// A trap is a failure too, since the interpreter would meet the same one.
static stop_cause cause_of_stop(const specializer *s) {
    if (s->draft.is_full || s->machine.fuel < 0) {
        return STOP_GIVES_UP;
    }
    return s->machine.trap ? STOP_FAILS : s->cause;
}

#define KEEP(s, list, item)                                                                        \
    (list_reserve((s)->scratch, &(list).items, (list).count, &(list).capacity, 1,                  \
                  sizeof *(list).items, NULL) == ORIGAMI_OK &&                                     \
             (list).count < (s)->draft.room                                                        \
         ? ((list).items[(list).count++] = (item), true)                                           \
         : stop(s, STOP_GIVES_UP))

static uint32_t word_at(const specializer *s, size_t address) {
    uint32_t word = 0;
    if (address + sizeof word <= s->machine.size) {
        memcpy(&word, s->machine.memory + address, sizeof word);
    }
    return word;
}

static uint32_t stack_top(const specializer *s) {
    return word_at(s, CALCULATOR_STACK_POINTER);
}

// ---- Cells ----

static bool is_unknown(const cell *c) {
    return c->flags == CELL_UNKNOWN;
}

// An unknown that is left over from abandoned work is in a cell that nothing has set since.
static uint32_t value_of(specializer *s, const cell *c) {
    if (is_unknown(c)) {
        uint32_t number = (uint32_t)c->number;
        const witness_tape *p = &s->draft.tape;
        bool exists =
            number < p->operations.count && p->operations.items[number].opcode <= TAPE_GET;
        return exists ? number : DRAFT_ZERO;
    }
    element known;
    cell_read(c, &known);
    return draft_constant(&s->draft, &known);
}

static uint32_t value_at(specializer *s, uint32_t address) {
    return value_of(s, (const cell *)(s->machine.memory + address));
}

// Comes before each write.
static bool note_write(specializer *s, uint32_t address) {
    const cell *target = cells_at(&s->machine, address, 1);
    if (!target) {
        return false;
    }
    if (s->probed != ORIGAMI_NONE) {
        return stop(s, STOP_ABANDONS);
    }
    if (address >= s->arguments_end && address >= stack_top(s)) {
        s->arguments_end = address + (uint32_t)sizeof(cell);
    }
    return s->arms == 0 || KEEP(s, s->changes, ((change){.address = address, .other = *target}));
}

static bool write_value(specializer *s, uint32_t address, uint32_t value) {
    if (s->draft.is_full || !note_write(s, address)) {
        return s->draft.is_full && stop(s, STOP_GIVES_UP);
    }
    cell *target = (cell *)(s->machine.memory + address);
    if (draft_known(&s->draft, value)) {
        cell_write(target, draft_known(&s->draft, value));
    } else {
        target->number = (int32_t)value;
        target->flags = CELL_UNKNOWN;
    }
    return s->arms == 0 || s->draft.tape.operations.count - s->arm_start <= MAX_ARM_SIZE ||
           stop(s, STOP_ABANDONS);
}

static void exchange(specializer *s, change *c) {
    cell *target = (cell *)(s->machine.memory + c->address), held = *target;
    *target = c->other;
    c->other = held;
}

static void undo(specializer *s, size_t begin, size_t end) {
    while (end > begin) {
        exchange(s, &s->changes.items[--end]);
    }
}

static void redo(specializer *s, size_t begin, size_t end) {
    while (begin < end) {
        exchange(s, &s->changes.items[begin++]);
    }
}

// ---- The field's functions ----

static bool operate(wasm_machine *m, uint32_t op, uint32_t to, uint32_t left, uint32_t right) {
    specializer *s = m->host;
    const cell *a = cells_at(m, left, 1);
    const cell *b = element_operator_is_unary(op) ? a : cells_at(m, right, 1);
    if (!a || !b) {
        return false;
    }
    if (!is_unknown(a) && !is_unknown(b)) {
        return note_write(s, to) && interpreter_native(op)(m, op, to, left, right);
    }
    uint32_t x = value_of(s, a), y = value_of(s, b);
    if (element_operator_refuses_zero(op)) {
        draft_guard(&s->draft, s->path, y);
    }
    return write_value(s, to, draft_apply(&s->draft, op, x, y));
}

static bool copy(wasm_machine *m, uint32_t role, uint32_t to, uint32_t from, uint32_t count) {
    count = role == ROLE_COPY ? 1 : count;
    bool is_running = cells_at(m, to, count) != NULL;
    for (uint32_t i = 0; is_running && i < count; i++) {
        is_running = note_write(m->host, to + i * (uint32_t)sizeof(cell));
    }
    return is_running && interpreter_native(role)(m, role, to, from, count);
}

// Outside all templates, the program is looking for an input's short form. It finds none.
static bool inspect(wasm_machine *m, uint32_t role, uint32_t address, uint32_t other, uint32_t c) {
    specializer *s = m->host;
    const cell *a = cells_at(m, address, 1);
    const cell *b = role == ROLE_IS_EQUAL ? cells_at(m, other, 1) : a;
    if (!a || !b) {
        return false;
    }
    if (!is_unknown(a) && !is_unknown(b)) {
        return interpreter_native(role)(m, role, address, other, c);
    }
    m->result = 0;
    return !s->active || stop(s, STOP_ABANDONS);
}

static bool stop_here(wasm_machine *m, uint32_t cause, uint32_t a, uint32_t b, uint32_t c) {
    (void)a, (void)b, (void)c;
    return stop(m->host, cause);
}

// ---- Branches ----

typedef enum { ARM_JOINS, ARM_FAILS, ARM_STOPS } arm_outcome;

// Runs the arm for which the condition is `holds`. One that fails leaves a guard, and no change.
static arm_outcome run_arm(specializer *s, uint32_t condition, bool holds,
                           const wasm_instruction *join) {
    tape_draft *d = &s->draft;
    wasm_machine *m = &s->machine;
    size_t changes = s->changes.count, operations = d->tape.operations.count;
    size_t highest_store = m->highest_store;
    uint32_t path = s->path, top = stack_top(s);
    s->arm_start = s->arms == 0 ? operations : s->arm_start;
    s->path = draft_apply(d, ELEMENT_AND, path,
                          holds ? condition : draft_apply(d, ELEMENT_NOT, condition, condition));
    s->arms++, s->nesting++;
    m->highest_store = 0;
    wasm_outcome outcome = wasm_explore(m, holds, join);
    s->arms--, s->nesting--;
    s->path = path;
    // Only cells and the stack's top can be undone. Other stores count a component's inputs.
    bool has_stored = m->highest_store > CALCULATOR_STACK_POINTER;
    m->highest_store = max_size(m->highest_store, highest_store);
    if (outcome == WASM_JOINED && !has_stored) {
        return ARM_JOINS;
    }
    stop_cause cause = outcome == WASM_STOPPED ? cause_of_stop(s) : STOP_ABANDONS;
    if (cause != STOP_FAILS || has_stored) {
        stop(s, cause == STOP_FAILS ? STOP_ABANDONS : cause);
        return ARM_STOPS;
    }
    undo(s, changes, s->changes.count);
    s->changes.count = changes;
    d->tape.operations.count = operations;
    memcpy(m->memory + CALCULATOR_STACK_POINTER, &top, sizeof top);
    s->arguments_end = 0;
    draft_guard(d, path, holds ? draft_apply(d, ELEMENT_NOT, condition, condition) : condition);
    return ARM_FAILS;
}

// The first arm's changes start at `first`, and are undone. The second's start at `second`.
static bool merge(specializer *s, uint32_t condition, size_t first, size_t second) {
    size_t end = s->changes.count;
    for (size_t i = first; i < end; i++) {
        s->changes.items[i].otherwise = value_at(s, s->changes.items[i].address);
    }
    undo(s, second, end);
    redo(s, first, second);
    for (size_t i = first; i < end; i++) {
        s->changes.items[i].then = value_at(s, s->changes.items[i].address);
    }
    undo(s, first, second);
    // Each write adds at most one change, in the place of one that has been read.
    s->changes.count = first;
    for (size_t i = first; i < end; i++) {
        change c = s->changes.items[i];
        if (c.address < stack_top(s) &&
            !write_value(s, c.address, draft_select(&s->draft, condition, c.then, c.otherwise))) {
            return false;
        }
    }
    return true;
}

static bool take_both_arms(specializer *s, uint32_t condition, const wasm_instruction *join) {
    size_t first = s->changes.count;
    arm_outcome then = run_arm(s, condition, true, join);
    size_t second = s->changes.count;
    if (then == ARM_STOPS) {
        return false;
    }
    undo(s, first, second);
    arm_outcome otherwise = run_arm(s, condition, false, join);
    if (otherwise == ARM_STOPS) { // Whoever is abandoned undoes the changes that are in force.
        undo(s, second, s->changes.count);
        s->changes.count = first;
        return false;
    }
    if (then == ARM_FAILS && otherwise == ARM_FAILS) {
        return stop(s, STOP_FAILS);
    }
    s->machine.caller.next = join;
    if (then == ARM_JOINS && otherwise == ARM_JOINS) {
        return merge(s, condition, first, second);
    }
    redo(s, first, second);
    s->changes.count = s->arms > 0 ? s->changes.count : first;
    return true;
}

// `===` on arrays is a loop, which leaves at the first difference and then fails at once.
static bool stay_in_loop(specializer *s, uint32_t unknown, uint32_t condition) {
    s->probed = unknown;
    arm_outcome leaving = run_arm(s, condition, false, NULL);
    s->probed = ORIGAMI_NONE;
    s->machine.result = true;
    return leaving == ARM_FAILS;
}

static bool test(wasm_machine *m, uint32_t role, uint32_t address, uint32_t b, uint32_t c) {
    specializer *s = m->host;
    const cell *tested = cells_at(m, address, 1);
    if (!tested || !is_unknown(tested)) {
        return interpreter_native(role)(m, role, address, b, c);
    }
    uint32_t unknown = value_of(s, tested);
    if (s->probed != ORIGAMI_NONE || s->nesting >= MAX_NESTING) {
        m->result = false;
        return unknown == s->probed || stop(s, STOP_ABANDONS);
    }
    uint32_t condition = draft_truth(&s->draft, unknown);
    const wasm_instruction *join = wasm_join_ahead(m);
    return join ? take_both_arms(s, condition, join) : stay_in_loop(s, unknown, condition);
}

// ---- Calls ----

// Runs a function's code. If it is to be abandoned, sets `is_abandoned` and takes its work back.
static bool attempt(specializer *s, activation *call, uint32_t a, uint32_t b, bool *is_abandoned) {
    size_t changes = s->changes.count, operations = s->draft.tape.operations.count;
    uint32_t top = stack_top(s);
    if (s->probed != ORIGAMI_NONE) {
        return stop(s, STOP_ABANDONS);
    }
    s->active = call;
    s->arguments_end = 0;
    bool has_returned = s->nesting++ < MAX_NESTING ? wasm_call(&s->machine, call->function, a, b, 0)
                                                   : stop(s, STOP_ABANDONS);
    s->nesting--;
    s->active = call->outer;
    s->arguments_end = 0;
    if (has_returned) {
        return (uint32_t)s->machine.result == 0 || stop(s, STOP_FAILS);
    }
    if (cause_of_stop(s) != STOP_ABANDONS) {
        return false;
    }
    for (const activation *outer = call->outer; outer; outer = outer->outer) {
        if (outer->function == call->function) { // A recursion is abandoned as a whole.
            return false;
        }
    }
    undo(s, changes, s->changes.count);
    s->changes.count = changes;
    s->draft.tape.operations.count = operations;
    memcpy(s->machine.memory + CALCULATOR_STACK_POINTER, &top, sizeof top);
    return *is_abandoned = true;
}

// Has the interpreter make the call, and takes `count` cells from it.
static bool call_later(specializer *s, tape_call call, size_t count) {
    bool is_running = cells_at(&s->machine, call.address, count) != NULL;
    draft_call(&s->draft, s->path, call);
    for (size_t i = 0; is_running && i < count; i++) {
        uint32_t address = call.address + (uint32_t)(i * sizeof(cell));
        is_running = write_value(s, address, draft_append(&s->draft, TAPE_GET, 0, address));
    }
    s->machine.fuel -= (int64_t)count;
    s->machine.result = 0;
    return is_running;
}

// Its caller has put the arguments above the stack's top, where they become its first variables.
static bool call_function(wasm_machine *m, uint32_t function, uint32_t result, uint32_t count,
                          uint32_t unused) {
    (void)unused;
    specializer *s = m->host;
    uint32_t top = stack_top(s);
    size_t first = s->arguments.count;
    bool is_running = true, is_abandoned = false;
    for (size_t at = top; is_running && at + sizeof(cell) <= s->arguments_end; at += sizeof(cell)) {
        is_running = KEEP(s, s->arguments, value_at(s, (uint32_t)at));
        m->fuel--;
    }
    size_t end = s->arguments.count, highest_store = m->highest_store;
    activation call = {.outer = s->active, .function = function};
    is_running = is_running && attempt(s, &call, result, count, &is_abandoned);
    m->highest_store = highest_store; // A function stores nothing that lasts: only a log's text.
    for (size_t i = first; is_abandoned && i < end; i++) {
        uint32_t address = top + (uint32_t)((i - first) * sizeof(cell));
        draft_append(&s->draft, TAPE_PUT, s->arguments.items[i], address);
    }
    s->arguments.count = first;
    return is_abandoned ? call_later(s, (tape_call){function, result, count, top}, count)
                        : is_running;
}

static bool create_component(wasm_machine *m, uint32_t function, uint32_t signals, uint32_t b,
                             uint32_t c) {
    specializer *s = m->host;
    if (s->nesting >= MAX_NESTING) {
        return stop(s, STOP_GIVES_UP);
    }
    s->nesting++;
    bool is_running = KEEP(s, s->components, signals) && wasm_call(m, function, signals, b, c);
    s->nesting--;
    if (!s->active) { // The main component is the first, and they lie just after the signals.
        s->signals_end = (uint32_t)m->result;
    }
    return is_running;
}

// A component's signals and those of all within it are contiguous. A template creates all its
// components before it runs any, so they end where the next one's start.
static size_t count_signals(specializer *s, uint32_t first) {
    uint32_t end = s->signals_end;
    for (size_t i = 0; i < s->components.count; i++) {
        uint32_t other = s->components.items[i];
        end = other > first && other < end ? other : end;
    }
    s->machine.fuel -= (int64_t)s->components.count;
    return end > first ? (end - first) / sizeof(cell) : 0;
}

static bool run_template(wasm_machine *m, uint32_t function, uint32_t component, uint32_t b,
                         uint32_t c) {
    (void)c;
    specializer *s = m->host;
    if (s->arms > 0) {
        return stop(s, STOP_ABANDONS);
    }
    uint32_t signals = word_at(s, (size_t)component + COMPONENT_SIGNALS);
    size_t components = s->components.count, operations = s->draft.tape.operations.count;
    activation call = {.outer = s->active, .function = function};
    bool is_abandoned = false, is_running = attempt(s, &call, component, b, &is_abandoned);
    s->components.count = components;
    if (!is_abandoned || !call.outer) {
        return is_running && (!is_abandoned || stop(s, STOP_GIVES_UP));
    }
    // Its inputs are among the signals that were known before it began.
    size_t count = count_signals(s, signals);
    const cell *all = cells_at(m, signals, count);
    for (size_t i = 0; all && i < count; i++) {
        bool is_its_own = is_unknown(&all[i]) && (uint32_t)all[i].number >= operations;
        uint32_t value = is_its_own ? DRAFT_ZERO : value_of(s, &all[i]);
        if (value != DRAFT_ZERO) {
            draft_append(&s->draft, TAPE_PUT, value, signals + (uint32_t)(i * sizeof(cell)));
        }
    }
    s->draft.tape.calls_templates = true;
    return all && call_later(s, (tape_call){function, signals, 0, stack_top(s)}, count);
}

static wasm_binding binding_for(const calculator *c, uint32_t function) {
    calculator_role role = c->roles[function];
    switch (role) {
    case ROLE_COPY:
    case ROLE_COPY_MANY:
        return (wasm_binding){copy, role};
    case ROLE_IS_TRUE:
        return (wasm_binding){test, role};
    case ROLE_TO_INDEX:
    case ROLE_IS_EQUAL:
        return (wasm_binding){inspect, role};
    case ROLE_NORMALIZE:
    case ROLE_SHARE:
        return interpreter_binding(c, role);
    case ROLE_FAIL:
    case ROLE_THROW:
    case ROLE_ERROR_TEXT:
        return (wasm_binding){stop_here, STOP_FAILS};
    case ROLE_FIELD_OTHER:
    case ROLE_LOG_TEXT:
    case ROLE_LOG_VALUE:
        return (wasm_binding){stop_here, STOP_ABANDONS};
    case ROLE_FUNCTION:
        return (wasm_binding){call_function, function};
    case ROLE_CREATE:
        return (wasm_binding){create_component, function};
    case ROLE_RUN:
        return (wasm_binding){run_template, function};
    case ROLE_NONE:
        return (wasm_binding){0};
    }
    return (wasm_binding){operate, role};
}

static bool evaluate(specializer *s, uint32_t *wires) {
    const calculator *c = s->calculator;
    wasm_machine *m = &s->machine;
    for (uint32_t i = 0; i < c->module.functions.count; i++) {
        m->bindings[i] = binding_for(c, i);
    }
    bool is_running = !s->draft.is_full && calculator_begin(c, m);
    for (uint32_t i = 0; is_running && i < c->inputs; i++) {
        cell unknown = {.number = (int32_t)draft_append(&s->draft, TAPE_INPUT, 0, i),
                        .flags = CELL_UNKNOWN};
        is_running = calculator_set_input(c, m, i, &unknown);
    }
    for (uint32_t wire = 1; is_running && wire < c->wires; wire++) {
        is_running = calculator_get_wire(c, m, wire);
        wires[wire - 1] = value_of(s, calculator_shared(c, m));
    }
    s->draft.tape.memory = m->size;
    return is_running && !s->draft.is_full;
}

bool specialize_calculator(const calculator *c, arena *owner, witness_tape *tape) {
    SCRATCH(scratch);
    SCRATCH(machine_memory);
    specializer s = {
        .calculator = c, .scratch = &scratch, .path = DRAFT_ONE, .probed = ORIGAMI_NONE};
    draft_init(&s.draft, &scratch);
    uint32_t *wires = arena_alloc(&scratch, c->wires, sizeof *wires, false);
    if (!c->has_roles || !wires ||
        wasm_machine_init(&s.machine, &c->module, &s, &machine_memory, NULL) != ORIGAMI_OK ||
        !evaluate(&s, wires)) {
        return false;
    }
    arena_free(&machine_memory);
    return tape_finish(&s.draft.tape, wires, c->wires - 1, owner, tape, NULL) == ORIGAMI_OK;
}
