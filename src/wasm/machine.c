#include "wasm/machine.h"

#include <string.h>

enum { REGISTERS = 1 << 19 };

static void load_data(wasm_machine *m) {
    for (size_t i = 0; i < m->module->segments.count; i++) {
        const wasm_segment *segment = &m->module->segments.items[i];
        memcpy(m->memory + segment->address, segment->bytes, segment->size);
    }
}

origami_status wasm_machine_init(wasm_machine *m, const wasm_module *module, void *host,
                                 arena *owner, origami_error *err) {
    *m = (wasm_machine){.module = module, .owner = owner, .host = host};
    m->size = (size_t)module->pages * WASM_PAGE_BYTES;
    TRY(memory_require((double)m->size, "the witness program", err));
    NEW(owner, m->bindings, module->functions.count);
    NEW(owner, m->memory, m->size);
    NEW(owner, m->registers, REGISTERS);
    NEW_RAW(owner, m->frames, WASM_MAX_DEPTH);
    load_data(m);
    return ORIGAMI_OK;
}

void wasm_machine_reset(wasm_machine *m) {
    memset(m->memory, 0, m->size);
    load_data(m);
}

bool wasm_machine_grow(wasm_machine *m, size_t size) {
    size_t most = min_size(m->module->pages + WASM_MAX_GROWTH, WASM_MAX_PAGES) * WASM_PAGE_BYTES;
    if (size <= m->size || size > most) {
        return size <= m->size;
    }
    uint8_t *larger = memory_require((double)(size + m->size), "", NULL) == ORIGAMI_OK
                          ? arena_alloc(m->owner, size, 1, true)
                          : NULL;
    if (!larger) {
        return false;
    }
    memcpy(larger, m->memory, m->size);
    m->fuel -= (int64_t)(m->size / sizeof(uint64_t));
    arena_release(m->owner, m->memory);
    m->memory = larger;
    m->size = size;
    return true;
}

static wasm_outcome stop(wasm_machine *m, const char *cause) {
    m->trap = cause;
    return WASM_STOPPED;
}

const char WASM_OUT_OF_FUEL[] = "it takes more steps than the limit, as an endless loop would";
const char WASM_OUT_OF_BOUNDS[] = "it reads or writes outside its memory";
const char WASM_BAD_DIVISION[] = "it divides by zero";

// Sets up a call's registers. Arguments past the third are there already.
static inline bool enter(wasm_machine *m, const wasm_function *callee, uint64_t *r, uint64_t a,
                         uint64_t b, uint64_t c) {
    if (callee->length == 0) {
        return wasm_trap(m, "it calls an import that circom's calculator does not have");
    }
    if (m->depth == WASM_MAX_DEPTH ||
        (size_t)(r - m->registers) + callee->registers + WASM_OPERANDS > REGISTERS) {
        return wasm_trap(m, "its calls nest too deeply");
    }
    r[0] = 0, r[1] = a, r[2] = b, r[3] = c;
    memset(r + 1 + callee->type.parameters, 0,
           (callee->locals - callee->type.parameters) * sizeof *r);
    m->fuel -= (int64_t)(callee->length + callee->locals);
    return m->fuel >= 0 || wasm_trap(m, WASM_OUT_OF_FUEL);
}

// The function at this place of the table, or ORIGAMI_NONE unless it has the type.
static uint32_t look_up(const wasm_module *module, uint32_t place, wasm_type type) {
    uint32_t found = place < module->table.count ? module->table.items[place] : ORIGAMI_NONE;
    bool fits = found != ORIGAMI_NONE &&
                memcmp(&module->functions.items[found].type, &type, sizeof type) == 0;
    return fits ? found : ORIGAMI_NONE;
}

#define OPERAND(i) (r[now->from[i]] + (uint64_t)now->offset[i])

#define LOAD(opcode, type)                                                                         \
    case opcode: {                                                                                 \
        size_t address = (size_t)(uint32_t)OPERAND(0) + now->detail;                               \
        type loaded;                                                                               \
        if (address + sizeof loaded > m->size) {                                                   \
            return stop(m, WASM_OUT_OF_BOUNDS);                                                    \
        }                                                                                          \
        memcpy(&loaded, m->memory + address, sizeof loaded);                                       \
        r[now->to] = (uint64_t)loaded;                                                             \
        break;                                                                                     \
    }

#define STORE(opcode, bytes)                                                                       \
    case opcode: {                                                                                 \
        size_t address = (size_t)(uint32_t)OPERAND(0) + now->detail;                               \
        uint64_t stored = OPERAND(1);                                                              \
        if (address + (bytes) > m->size) {                                                         \
            return stop(m, WASM_OUT_OF_BOUNDS);                                                    \
        }                                                                                          \
        memcpy(m->memory + address, &stored, bytes);                                               \
        m->highest_store = max_size(m->highest_store, address);                                    \
        break;                                                                                     \
    }

// The result of `formula` in a and b of this type, unless `traps`.
#define FORMULA(opcode, type, traps, formula)                                                      \
    case opcode: {                                                                                 \
        type a = (type)OPERAND(0), b = (type)OPERAND(1);                                           \
        (void)b;                                                                                   \
        if (traps) {                                                                               \
            return stop(m, WASM_BAD_DIVISION);                                                     \
        }                                                                                          \
        r[now->to] = (uint64_t)(formula);                                                          \
        break;                                                                                     \
    }

// Both widths have these, in the same order.
#define INTEGERS(eqz, add, u, s, least)                                                            \
    FORMULA((eqz) + 0, u, false, a == 0)                                                           \
    FORMULA((eqz) + 1, u, false, a == b)                                                           \
    FORMULA((eqz) + 2, u, false, a != b)                                                           \
    FORMULA((eqz) + 3, s, false, a < b)                                                            \
    FORMULA((eqz) + 4, u, false, a < b)                                                            \
    FORMULA((eqz) + 5, s, false, a > b)                                                            \
    FORMULA((eqz) + 6, u, false, a > b)                                                            \
    FORMULA((eqz) + 7, s, false, a <= b)                                                           \
    FORMULA((eqz) + 8, u, false, a <= b)                                                           \
    FORMULA((eqz) + 9, s, false, a >= b)                                                           \
    FORMULA((eqz) + 10, u, false, a >= b)                                                          \
    FORMULA((add) + 0, u, false, a + b)                                                            \
    FORMULA((add) + 1, u, false, a - b)                                                            \
    FORMULA((add) + 2, u, false, (a) * (b))                                                        \
    FORMULA((add) + 3, s, b == 0 || (a == (least) && b == -1), a / b)                              \
    FORMULA((add) + 4, u, b == 0, a / b)                                                           \
    FORMULA((add) + 5, s, b == 0, b == -1 ? 0 : a % b)                                             \
    FORMULA((add) + 6, u, b == 0, a % b)                                                           \
    FORMULA((add) + 7, u, false, (a) & (b))                                                        \
    FORMULA((add) + 8, u, false, a | b)                                                            \
    FORMULA((add) + 9, u, false, a ^ b)                                                            \
    FORMULA((add) + 10, u, false, a << (b & (8 * sizeof b - 1)))                                   \
    FORMULA((add) + 11, s, false, a >> (b & (8 * sizeof b - 1)))                                   \
    FORMULA((add) + 12, u, false, a >> (b & (8 * sizeof b - 1)))

// Runs until the function that it starts in returns, or reaches `join`.
static wasm_outcome execute(wasm_machine *m, wasm_frame start, const wasm_instruction *join) {
    const wasm_module *module = m->module;
    const wasm_instruction *code = module->code.items, *next = start.next;
    const wasm_binding *bindings = m->bindings;
    uint64_t *r = start.registers;
    size_t floor = m->depth;
    for (;;) {
        const wasm_instruction *now = next++;
        uint32_t callee = now->detail;
        // Most instructions are calls, and a branch of their own is predicted better.
        if (now->opcode == WASM_CALL) {
            goto call;
        }
        switch (now->opcode) {
        case WASM_IF:
        case WASM_BR_IF:
            if (((uint32_t)OPERAND(0) == 0) != (now->opcode == WASM_IF)) {
                break;
            }
            __attribute__((fallthrough));
        case WASM_BR:
            next = code + now->detail;
            m->fuel -= now->offset[WASM_JUMP_COST];
            if (m->fuel < 0) {
                return stop(m, WASM_OUT_OF_FUEL);
            }
            break;
        case WASM_END:
            if (now == join && m->depth == floor) {
                return WASM_JOINED;
            }
            break;
        case WASM_RETURN:
            m->result = OPERAND(0);
            if (m->depth == floor) {
                return WASM_RETURNED;
            }
            m->depth--;
            next = m->frames[m->depth].next;
            r[0] = m->result;
            r = m->frames[m->depth].registers;
            break;
        case WASM_CALL_INDIRECT:
            callee = look_up(module, (uint32_t)r[now->pointer], module->types.items[now->detail]);
            if (callee == ORIGAMI_NONE) {
                return stop(m, "it calls a function that its table does not have");
            }
        call:
            if (bindings[callee].run) {
                m->caller = (wasm_frame){next, r};
                if (!bindings[callee].run(m, bindings[callee].tag, (uint32_t)OPERAND(0),
                                          (uint32_t)OPERAND(1), (uint32_t)OPERAND(2))) {
                    return WASM_STOPPED;
                }
                r[now->to] = m->result;
                next = m->caller.next;
                break;
            }
            if (!enter(m, &module->functions.items[callee], r + now->to, OPERAND(0), OPERAND(1),
                       OPERAND(2))) {
                return WASM_STOPPED;
            }
            m->frames[m->depth++] = (wasm_frame){next, r};
            next = code + module->functions.items[callee].start;
            r += now->to;
            break;
        case WASM_LOCAL_SET:
            r[now->to] = OPERAND(0);
            break;
        case WASM_I64_CONST:
            r[now->to] = (uint32_t)now->offset[0] | (uint64_t)now->offset[1] << 32;
            break;
        case WASM_MEMORY_SIZE:
        case WASM_MEMORY_GROW: {
            size_t pages = m->size / WASM_PAGE_BYTES, more = (uint32_t)OPERAND(0);
            r[now->to] = wasm_machine_grow(m, (pages + more) * WASM_PAGE_BYTES) ? pages : SIZE_MAX;
            break;
        }
            LOAD(0x28, uint32_t)
            LOAD(0x29, uint64_t)
            LOAD(0x2c, int8_t) // NOLINT(bugprone-signed-char-misuse,cert-str34-c): a number
            LOAD(0x2d, uint8_t)
            LOAD(0x2e, int16_t)
            LOAD(0x2f, uint16_t)
            LOAD(0x30, int8_t) // NOLINT(bugprone-signed-char-misuse,cert-str34-c): a number
            LOAD(0x31, uint8_t)
            LOAD(0x32, int16_t)
            LOAD(0x33, uint16_t)
            LOAD(0x34, int32_t)
            LOAD(0x35, uint32_t)
            STORE(0x36, 4)
            STORE(0x37, 8)
            STORE(0x3a, 1)
            STORE(0x3b, 2)
            STORE(0x3c, 1)
            STORE(0x3d, 2)
            STORE(0x3e, 4)
            INTEGERS(0x45, 0x6a, uint32_t, int32_t, INT32_MIN)
            INTEGERS(0x50, 0x7c, uint64_t, int64_t, INT64_MIN)
            FORMULA(0xa7, uint32_t, false, a)
            FORMULA(0xac, int32_t, false, a)
            FORMULA(0xad, uint32_t, false, a)
        default:
            return stop(m, "it reaches code that is marked as unreachable");
        }
    }
}

// Leaves the machine's calls as they were, however it ends.
static wasm_outcome execute_nested(wasm_machine *m, wasm_frame start,
                                   const wasm_instruction *join) {
    wasm_frame caller = m->caller;
    size_t depth = m->depth;
    m->trap = NULL;
    wasm_outcome outcome = execute(m, start, join);
    m->caller = caller;
    m->depth = depth;
    return outcome;
}

bool wasm_call(wasm_machine *m, uint32_t function, uint32_t a, uint32_t b, uint32_t c) {
    const wasm_function *callee = &m->module->functions.items[function];
    uint64_t *r = m->caller.next ? m->caller.registers + m->caller.next[-1].to : m->registers;
    return enter(m, callee, r, a, b, c) &&
           execute_nested(m, (wasm_frame){m->module->code.items + callee->start, r}, NULL) ==
               WASM_RETURNED;
}

const wasm_instruction *wasm_join_ahead(const wasm_machine *m) {
    const wasm_instruction *jump = m->caller.next;
    bool tests_it = (jump->opcode == WASM_IF || jump->opcode == WASM_BR_IF) &&
                    jump->from[0] == jump[-1].to && jump->offset[0] == 0;
    return tests_it && jump->offset[WASM_JUMP_JOIN] != 0
               ? m->module->code.items + jump->offset[WASM_JUMP_JOIN]
               : NULL;
}

wasm_outcome wasm_explore(wasm_machine *m, uint32_t result, const wasm_instruction *join) {
    m->caller.registers[m->caller.next[-1].to] = result;
    return execute_nested(m, m->caller, join);
}
