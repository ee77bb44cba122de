#include "witness/calculator.h"

#include <stddef.h>

#include "circuit/circuit.h"
#include "io/prime.h"

enum { LEAST_NAME_SLOTS = 256, QUERY_FUEL = 1 << 20 };

// A step may take this many instructions, and more for each wire.
static const int64_t BASE_FUEL = INT64_C(1) << 32, FUEL_PER_WIRE = 1 << 16;

static const struct {
    const char *name;
    uint8_t role;
} KNOWN[] = {
    {"Fr_add", ELEMENT_ADD},
    {"Fr_sub", ELEMENT_SUBTRACT},
    {"Fr_mul", ELEMENT_MULTIPLY},
    {"Fr_div", ELEMENT_DIVIDE},
    {"Fr_pow", ELEMENT_POWER},
    {"Fr_idiv", ELEMENT_QUOTIENT},
    {"Fr_mod", ELEMENT_REMAINDER},
    {"Fr_shl", ELEMENT_SHIFT_LEFT},
    {"Fr_shr", ELEMENT_SHIFT_RIGHT},
    {"Fr_band", ELEMENT_BIT_AND},
    {"Fr_bor", ELEMENT_BIT_OR},
    {"Fr_bxor", ELEMENT_BIT_XOR},
    {"Fr_neg", ELEMENT_NEGATE},
    {"Fr_bnot", ELEMENT_COMPLEMENT},
    {"Fr_lnot", ELEMENT_NOT},
    {"Fr_land", ELEMENT_AND},
    {"Fr_lor", ELEMENT_OR},
    {"Fr_eq", ELEMENT_EQUAL},
    {"Fr_neq", ELEMENT_UNEQUAL},
    {"Fr_lt", ELEMENT_LESS},
    {"Fr_gt", ELEMENT_GREATER},
    {"Fr_leq", ELEMENT_AT_MOST},
    {"Fr_geq", ELEMENT_AT_LEAST},
    {"Fr_copy", ROLE_COPY},
    {"Fr_copyn", ROLE_COPY_MANY},
    {"Fr_isTrue", ROLE_IS_TRUE},
    {"Fr_toInt", ROLE_TO_INDEX},
    {"Fr_eqR", ROLE_IS_EQUAL},
    {"Fr_toLongNormal", ROLE_NORMALIZE},
    {"Fr_int_copy", ROLE_SHARE},
    {"Fr_int_zero", ROLE_NONE},
    {"buildBufferMessage", ROLE_FAIL},
    {"exceptionHandler", ROLE_THROW},
    {"printErrorMessage", ROLE_ERROR_TEXT},
    {"writeBufferMessage", ROLE_LOG_TEXT},
    {"showSharedRWMemory", ROLE_LOG_VALUE},
};

// circom numbers what it takes from the source: Is this NAME_N, and then `ending`?
static bool is_numbered(const char *name, const char *ending) {
    size_t length = strlen(name);
    if (length < strlen(ending) || strcmp(name + length - strlen(ending), ending) != 0) {
        return false;
    }
    size_t end = length - strlen(ending), start = end;
    while (start > 0 && name[start - 1] >= '0' && name[start - 1] <= '9') {
        start--;
    }
    return start > 0 && start < end && name[start - 1] == '_';
}

static uint8_t role_of(const wasm_function *function, uint8_t role_before) {
    if (is_numbered(function->name, "")) {
        return ROLE_FUNCTION;
    }
    if (is_numbered(function->name, "_create")) {
        return ROLE_CREATE;
    }
    if (is_numbered(function->name, "_run") && role_before == ROLE_CREATE) {
        return ROLE_RUN;
    }
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++) {
        if (strcmp(function->name, KNOWN[i].name) == 0) {
            return KNOWN[i].role;
        }
    }
    return strncmp(function->name, "Fr_", 3) == 0 ? ROLE_FIELD_OTHER : ROLE_NONE;
}

static bool calls_unknown_arithmetic(const calculator *c, const wasm_function *caller) {
    for (size_t i = caller->start; i < caller->start + caller->length; i++) {
        const wasm_instruction *each = &c->module.code.items[i];
        if (each->opcode == WASM_CALL && c->roles[each->detail] == ROLE_FIELD_OTHER) {
            return true;
        }
    }
    return false;
}

// Native arithmetic must replace all of the program's or none, so a version of circom with an
// operator that we do not know gets none.
static origami_status assign_roles(calculator *c, arena *owner, origami_error *err) {
    NEW(owner, c->roles, c->module.functions.count);
    for (size_t i = 0; i < c->module.functions.count; i++) {
        c->roles[i] = role_of(&c->module.functions.items[i], i > 0 ? c->roles[i - 1] : ROLE_NONE);
        c->has_roles |= c->roles[i] == ROLE_RUN;
        c->has_log_text |= c->roles[i] == ROLE_LOG_TEXT;
    }
    for (size_t i = 0; c->has_roles && i < c->module.functions.count; i++) {
        c->has_roles = c->roles[i] <= ROLE_FIELD_OTHER ||
                       !calls_unknown_arithmetic(c, &c->module.functions.items[i]);
    }
    for (size_t i = c->module.imports; !c->has_roles && i < c->module.functions.count; i++) {
        c->roles[i] = ROLE_NONE;
    }
    return ORIGAMI_OK;
}

static origami_status find_export(const calculator *c, const char *name, uint32_t *function,
                                  origami_error *err) {
    *function = wasm_module_export(&c->module, name);
    return *function != ORIGAMI_NONE
               ? ORIGAMI_OK
               : FAIL(err, ORIGAMI_INVALID,
                      "%s: this is not a witness program of circom 2: it has no function '%s'",
                      c->path, name);
}

static origami_status query(const calculator *c, wasm_machine *m, const char *name,
                            uint32_t *answer, origami_error *err) {
    uint32_t function;
    TRY(find_export(c, name, &function, err));
    m->fuel = QUERY_FUEL;
    if (!wasm_call(m, function, 0, 0, 0)) {
        return FAIL(err, ORIGAMI_INVALID, "%s: its function '%s' fails: %s", c->path, name,
                    m->trap);
    }
    *answer = (uint32_t)m->result;
    return ORIGAMI_OK;
}

static origami_status read_constants(calculator *c, origami_error *err) {
    SCRATCH(scratch);
    wasm_machine m;
    uint32_t words, shared, nothing;
    TRY(wasm_machine_init(&m, &c->module, NULL, &scratch, err));
    TRY(query(c, &m, "getFieldNumLen32", &words, err));
    TRY(query(c, &m, "getSharedRWMemoryStart", &shared, err));
    TRY(query(c, &m, "getWitnessSize", &c->wires, err));
    TRY(query(c, &m, "getInputSize", &c->inputs, err));
    TRY(query(c, &m, "getRawPrime", &nothing, err));
    if (shared < offsetof(cell, wide) ||
        (size_t)shared + MAX_PRIME_BYTES > (size_t)c->module.pages * WASM_PAGE_BYTES ||
        c->wires == 0 || c->wires - 1 > MAX_ROWS || c->inputs > m.size / sizeof(cell)) {
        return FAIL(err, ORIGAMI_INVALID, "%s: its signals do not fit its memory", c->path);
    }
    if (prime_check(m.memory + shared, words * sizeof(uint32_t), err) != ORIGAMI_OK) {
        error_prefix(err, "%s: ", c->path);
        return ORIGAMI_INVALID;
    }
    c->shared_cell = shared - (uint32_t)offsetof(cell, wide);
    c->fuel = BASE_FUEL + FUEL_PER_WIRE * c->wires;
    return ORIGAMI_OK;
}

uint64_t calculator_hash(const char *name, size_t length) {
    uint64_t hash = 0xcbf29ce484222325;
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ (uint8_t)name[i]) * 0x100000001b3;
    }
    return hash;
}

typedef struct {
    const calculator *calculator;
    uint64_t hash;
} signal_key;

static bool has_hash(const void *key, uint32_t item) {
    const signal_key *wanted = key;
    return wanted->calculator->names.items[item].hash == wanted->hash;
}

const calculator_name *calculator_find(const calculator *c, const char *name, size_t length) {
    signal_key key = {c, calculator_hash(name, length)};
    uint32_t found = index_find(&c->by_hash, key.hash, has_hash, &key);
    return found == ORIGAMI_NONE ? NULL : &c->names.items[found];
}

// The program's own hash table of the names is the data that come next after the shared cell.
static origami_status read_names(calculator *c, arena *owner, origami_error *err) {
    const wasm_segment *slots = NULL;
    for (size_t i = 0; !slots && i < c->module.segments.count; i++) {
        const wasm_segment *each = &c->module.segments.items[i];
        bool is_large = each->size >= LEAST_NAME_SLOTS * sizeof(calculator_name);
        slots = each->address > c->shared_cell && is_large ? each : NULL;
    }
    c->first_input = UINT32_MAX;
    for (size_t i = 0; slots && i < slots->size / sizeof(calculator_name); i++) {
        calculator_name name;
        memcpy(&name, slots->bytes + i * sizeof name, sizeof name);
        signal_key key = {c, name.hash};
        if (name.hash != 0 && index_find(&c->by_hash, name.hash, has_hash, &key) == ORIGAMI_NONE) {
            TRY(index_add(&c->by_hash, owner, name.hash, (uint32_t)c->names.count, err));
            PUSH(owner, c->names, name);
            c->first_input =
                name.count > 0 && name.first < c->first_input ? name.first : c->first_input;
        }
    }
    return ORIGAMI_OK;
}

// Of the names that start at an input or before it, the one that reaches furthest covers it.
static origami_status cover_inputs(calculator *c, arena *owner, origami_error *err) {
    const calculator_name *names = c->names.items;
    NEW_RAW(owner, c->name_of_input, c->inputs);
    memset(c->name_of_input, 0xff, c->inputs * sizeof *c->name_of_input);
    bool is_sound = true;
    for (uint32_t i = 0; is_sound && i < c->names.count; i++) {
        if (names[i].count > 0) {
            uint32_t start = names[i].first - c->first_input;
            is_sound = (uint64_t)start + names[i].count <= c->inputs;
            uint32_t *widest = &c->name_of_input[is_sound ? start : 0];
            if (is_sound && (*widest == ORIGAMI_NONE || names[*widest].count < names[i].count)) {
                *widest = i;
            }
        }
    }
    for (uint32_t input = 0, left = 0, name = 0; is_sound && input < c->inputs; input++, left--) {
        if (c->name_of_input[input] != ORIGAMI_NONE &&
            names[c->name_of_input[input]].count > left) {
            name = c->name_of_input[input];
            left = names[name].count;
        }
        c->name_of_input[input] = name;
        is_sound = left > 0;
    }
    return is_sound
               ? ORIGAMI_OK
               : FAIL(err, ORIGAMI_INVALID, "%s: its inputs do not match their names", c->path);
}

origami_status calculator_load(reader file, arena *owner, calculator *c, origami_error *err) {
    *c = (calculator){.path = file.name};
    TRY(wasm_module_read(file, owner, &c->module, err));
    TRY(find_export(c, "setInputSignal", &c->set_input, err));
    TRY(find_export(c, "init", &c->init, err));
    TRY(find_export(c, "getWitness", &c->get_wire, err));
    TRY(find_export(c, "getMessageChar", &c->get_character, err));
    TRY(assign_roles(c, owner, err));
    TRY(read_constants(c, err));
    TRY(read_names(c, owner, err));
    return cover_inputs(c, owner, err);
}

bool calculator_begin(const calculator *c, wasm_machine *m) {
    wasm_machine_reset(m);
    m->fuel = c->fuel;
    return wasm_call(m, c->init, 0, 0, 0);
}

bool calculator_set_input(const calculator *c, wasm_machine *m, uint32_t input, const cell *value) {
    const calculator_name *name = &c->names.items[c->name_of_input[input]];
    *calculator_shared(c, m) = *value;
    return wasm_call(m, c->set_input, (uint32_t)(name->hash >> 32), (uint32_t)name->hash,
                     c->first_input + input - name->first);
}

bool calculator_get_wire(const calculator *c, wasm_machine *m, uint32_t wire) {
    return wasm_call(m, c->get_wire, wire, 0, 0);
}
