// circom's program knows the template and the line. For the rest, the step runs once more, while
// every call of the field is watched.
#include "witness/diagnose.h"

#include "circom/sym.h"

enum { MOST_SIGNALS = 8, MOST_LINES = 8, MAX_NESTING = 64, COMPONENT_SIGNALS = 4 };

typedef struct {
    uint32_t address;
    uint64_t statement;
} source_reading;

typedef struct {
    const wasm_binding *bindings;       // the interpreter's own
    uint32_t first_signal, signals_end; // addresses: of the signal numbered 1, and past the last
    unsigned nesting;
    bool has_failed;

    // As they were at the failure.
    uint32_t template, component_signals;
    uint64_t statement;
    bool is_statement_over;
    source_reading readings[MOST_SIGNALS]; // the latest first
    uint32_t last_operator;
    element operands[2];
} watcher;

static void note_reading(watcher *w, uint32_t address) {
    if (address < w->first_signal || address + sizeof(cell) > w->signals_end) {
        return;
    }
    size_t place = 0;
    while (place + 1 < MOST_SIGNALS && w->readings[place].address != address) {
        place++;
    }
    memmove(w->readings + 1, w->readings, place * sizeof *w->readings);
    w->readings[0] = (source_reading){address, w->statement};
}

static void note_call(watcher *w, wasm_machine *m, calculator_role role, const uint32_t args[3]) {
    w->statement += w->is_statement_over;
    w->last_operator = w->is_statement_over ? ELEMENT_OPERATORS : w->last_operator;
    w->is_statement_over = role == ROLE_COPY || role == ROLE_COPY_MANY;
    if (role >= ROLE_COPY) {
        note_reading(w, w->is_statement_over ? args[1] : args[0]);
        return;
    }
    w->last_operator = role;
    for (size_t i = 0; i < (element_operator_is_unary((element_operator)role) ? 1 : 2); i++) {
        note_reading(w, args[1 + i]);
        if (args[1 + i] + sizeof(cell) <= m->size) {
            cell_read((const cell *)(m->memory + args[1 + i]), &w->operands[i]);
        }
    }
}

static bool watch(wasm_machine *m, uint32_t function, uint32_t a, uint32_t b, uint32_t c) {
    interpreter *host = m->host;
    watcher *w = host->observer;
    calculator_role role = host->calculator->roles[function];
    w->has_failed |= role == ROLE_ERROR_TEXT;
    if (!w->has_failed && role <= ROLE_TO_INDEX && w->nesting > 0) {
        note_call(w, m, role, (uint32_t[]){a, b, c});
    }
    return w->bindings[function].run(m, w->bindings[function].tag, a, b, c);
}

static bool watch_template(wasm_machine *m, uint32_t function, uint32_t component, uint32_t b,
                           uint32_t c) {
    watcher *w = ((interpreter *)m->host)->observer;
    uint32_t outer = w->template, outer_signals = w->component_signals;
    if (w->nesting == MAX_NESTING || component + COMPONENT_SIGNALS + sizeof(uint32_t) > m->size) {
        return wasm_trap(m, WASM_OUT_OF_BOUNDS);
    }
    w->template = function;
    memcpy(&w->component_signals, m->memory + component + COMPONENT_SIGNALS, sizeof(uint32_t));
    if (w->nesting++ == 0) { // The main component lies just after the signals.
        w->first_signal = w->component_signals;
        w->signals_end = component;
    }
    w->has_failed |= !wasm_call(m, function, component, b, c);
    w->nesting--;
    if (!w->has_failed) {
        w->template = outer;
        w->component_signals = outer_signals;
    }
    return !w->has_failed; // The interpreter has circom's lines already.
}

static origami_status run_watched(interpreter *host, const fr *inputs, fr *wires, watcher *w,
                                  origami_error *err) {
    SCRATCH(scratch);
    SCRATCH_WRITER(repeated_log);
    const calculator *c = host->calculator;
    wasm_binding *own = host->machine.bindings, *watching;
    writer *log = host->log;
    NEW(&scratch, watching, c->module.functions.count);
    for (uint32_t i = 0; i < c->module.functions.count; i++) {
        watching[i] = (wasm_binding){c->roles[i] == ROLE_RUN ? watch_template
                                     : own[i].run            ? watch
                                                             : NULL,
                                     i};
    }
    *w = (watcher){.bindings = own, .last_operator = ELEMENT_OPERATORS};
    host->observer = w, host->machine.bindings = watching, host->log = &repeated_log;
    w->has_failed = !interpreter_run(host, inputs, wires);
    host->observer = NULL, host->machine.bindings = own, host->log = log;
    return ORIGAMI_OK;
}

static uint32_t label_at(const watcher *w, uint32_t address) {
    return 1 + (address - w->first_signal) / (uint32_t)sizeof(cell);
}

static fr_text show(const element *value) {
    return fr_signed_decimal(element_to_fr(value));
}

// A statement that reads only variables is shown with the signals that were read before it.
static void append_signals(const watcher *w, const wasm_machine *m, const sym_query *names,
                           origami_error *err) {
    bool reads_any = w->readings[0].statement == w->statement;
    size_t count = 0;
    while (count < MOST_SIGNALS && w->readings[count].address != 0 &&
           (!reads_any || w->readings[count].statement == w->statement)) {
        count++;
    }
    for (size_t i = count; i-- > 0;) {
        element value;
        cell_read((const cell *)(m->memory + w->readings[i].address), &value);
        error_append(err, i + 1 < count ? ", "
                          : reads_any   ? "\n  it reads "
                                        : "\n  it follows from ");
        if (names[i].name) {
            error_append(err, "%s = %s", names[i].name, show(&value).text);
        } else {
            error_append(err, "signal %u = %s", names[i].label, show(&value).text);
        }
    }
}

static void append_comparison(const watcher *w, origami_error *err) {
    static const char *const signs[ELEMENT_OPERATORS + 1] = {
        [ELEMENT_EQUAL] = "==",  [ELEMENT_UNEQUAL] = "!=", [ELEMENT_LESS] = "<",
        [ELEMENT_GREATER] = ">", [ELEMENT_AT_MOST] = "<=", [ELEMENT_AT_LEAST] = ">=",
    };
    if (signs[w->last_operator]) {
        error_append(err, "\n  its last comparison is %s %s %s", show(&w->operands[0]).text,
                     signs[w->last_operator], show(&w->operands[1]).text);
    }
}

static void append_lines(const char *text, origami_error *err) {
    for (size_t count = 0; *text && count < MOST_LINES; count++) {
        size_t length = strcspn(text, "\n");
        error_append(err, "\n  %.*s", (int)length, text);
        text += length + (text[length] == '\n');
    }
}

origami_status diagnose_failure(interpreter *stopped, const char *r1cs_path, const fr *inputs,
                                fr *wires, origami_error *err) {
    SCRATCH(scratch);
    origami_status status = interpreter_fault(stopped, err);
    const char *lines;
    watcher w = {0};
    TRY(arena_string(&scratch, (char *)stopped->failure.data, stopped->failure.size, &lines, err));
    TRY(status == ORIGAMI_FALSE ? run_watched(stopped, inputs, wires, &w, err) : ORIGAMI_OK);

    sym_query names[MOST_SIGNALS + 1] = {{.label = label_at(&w, w.component_signals)}};
    size_t count = 1;
    for (; count <= MOST_SIGNALS && w.readings[count - 1].address != 0; count++) {
        names[count].label = label_at(&w, w.readings[count - 1].address);
    }
    if (w.template != 0) {
        sym_look_up(r1cs_path, names, count, &scratch);
    }
    const char *last_dot = names[0].name ? strrchr(names[0].name, '.') : NULL;
    if (last_dot) {
        error_append(err, " in %.*s", (int)(last_dot - names[0].name), names[0].name);
    }
    append_lines(lines, err);
    if (!*lines && w.template != 0) {
        const char *name = stopped->calculator->module.functions.items[w.template].name;
        error_append(err, "\n  Error in template %.*s", (int)(strlen(name) - strlen("_run")), name);
    }
    if (w.template != 0) {
        append_comparison(&w, err);
        append_signals(&w, &stopped->machine, names + 1, err);
    }
    return status;
}
