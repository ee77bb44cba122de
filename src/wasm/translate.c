// Register 0 is 0, the locals follow, and then comes one register, its slot, for each place on the
// stack. A value on the stack is an operand, which is copied to its slot only when it has to be.
#include "wasm/translate.h"

#include "wasm/numbers.h"

enum { EMPTY_BLOCK_TYPE = 0x40, MAX_CODE = 1 << 30 };

typedef struct {
    uint32_t from;
    int32_t offset;
} stack_operand;

typedef struct {
    wasm_opcode opcode;
    size_t height;   // of the stack at its start
    uint32_t start;  // its first instruction: for an `if`, the jump over the first arm
    uint32_t exits;  // the last jump to its end, or ORIGAMI_NONE; each names the one before
    bool is_cut_off; // by a jump, so that the code up to its end may pop what is not there
} open_block;

typedef struct {
    reader in;
    wasm_module *module;
    wasm_function *function;
    arena *owner, *scratch;
    LIST(stack_operand) stack;
    size_t settled; // so many operands at the bottom do not read a local
    LIST(open_block) blocks;
    size_t label; // the last place that a jump may lead to
} translator;

static uint32_t here(const translator *t) {
    return (uint32_t)t->module->code.count;
}

static uint32_t slot(const translator *t, size_t place) {
    return 1 + t->function->locals + (uint32_t)place;
}

static open_block *innermost(const translator *t) {
    return &t->blocks.items[t->blocks.count - 1];
}

static origami_status emit(translator *t, unsigned opcode, uint32_t to,
                           const stack_operand *operands, size_t count, uint32_t detail,
                           origami_error *err) {
    if (to >= WASM_MAX_REGISTERS || here(t) >= MAX_CODE) {
        return READ_FAULT(&t->in, err, "the function is too large");
    }
    wasm_instruction made = {.opcode = (uint16_t)opcode, .to = (uint16_t)to, .detail = detail};
    for (size_t i = 0; i < count; i++) {
        made.from[i] = (uint16_t)operands[i].from;
        made.offset[i] = operands[i].offset;
    }
    t->function->registers = (uint32_t)max_size(t->function->registers, to + 1);
    PUSH(t->owner, t->module->code, made);
    return ORIGAMI_OK;
}

static origami_status push(translator *t, stack_operand value, origami_error *err) {
    PUSH(t->scratch, t->stack, value);
    return ORIGAMI_OK;
}

static origami_status pop(translator *t, stack_operand *value, origami_error *err) {
    *value = (stack_operand){0};
    if (t->stack.count > innermost(t)->height) {
        *value = t->stack.items[--t->stack.count];
        t->settled = min_size(t->settled, t->stack.count);
    } else if (!innermost(t)->is_cut_off) {
        return READ_FAULT(&t->in, err, "an instruction lacks an operand");
    }
    return ORIGAMI_OK;
}

// Before a local may change: copies the operands that read one to their slots.
static origami_status settle(translator *t, origami_error *err) {
    for (; t->settled < t->stack.count; t->settled++) {
        stack_operand *value = &t->stack.items[t->settled];
        if (value->from != 0 && value->from < slot(t, 0)) {
            TRY(emit(t, WASM_LOCAL_SET, slot(t, t->settled), value, 1, 0, err));
            *value = (stack_operand){slot(t, t->settled), 0};
        }
    }
    return ORIGAMI_OK;
}

// An instruction that pops `count` operands, and may push a result.
static origami_status compute(translator *t, unsigned opcode, size_t count, bool has_result,
                              uint32_t detail, origami_error *err) {
    stack_operand operands[WASM_OPERANDS] = {0};
    for (size_t i = count; i-- > 0;) {
        TRY(pop(t, &operands[i], err));
    }
    uint32_t to = slot(t, t->stack.count);
    TRY(emit(t, opcode, to, operands, count, detail, err));
    return has_result ? push(t, (stack_operand){to, 0}, err) : ORIGAMI_OK;
}

// Sums and products with constants, which mostly need no instruction.
static origami_status fold_or_compute(translator *t, wasm_opcode opcode, origami_error *err) {
    if (t->stack.count < innermost(t)->height + 2) {
        return compute(t, opcode, 2, true, 0, err);
    }
    stack_operand a = t->stack.items[t->stack.count - 2], b = t->stack.items[t->stack.count - 1];
    uint32_t x = (uint32_t)a.offset, y = (uint32_t)b.offset;
    stack_operand folded;
    // The upper slot is about to be free, so the result must not read it.
    if (opcode == WASM_I32_ADD && (b.from == 0 || (a.from == 0 && b.from < slot(t, 0)))) {
        folded = (stack_operand){a.from + b.from, (int32_t)(x + y)};
    } else if (opcode == WASM_I32_SUB && b.from == 0) {
        folded = (stack_operand){a.from, (int32_t)(x - y)};
    } else if (opcode == WASM_I32_MUL && b.from == 0 && (a.from == 0 || y == 1)) {
        folded = (stack_operand){a.from, (int32_t)(x * y)};
    } else {
        return compute(t, opcode, 2, true, 0, err);
    }
    t->stack.count -= 2;
    t->settled = min_size(t->settled, t->stack.count);
    return push(t, folded, err);
}

static origami_status constant(translator *t, wasm_opcode opcode, origami_error *err) {
    int64_t number;
    TRY(wasm_read_signed(&t->in, &number, err));
    if (number == (int32_t)number) {
        return push(t, (stack_operand){0, (int32_t)number}, err);
    }
    stack_operand halves[] = {{0, (int32_t)number}, {0, (int32_t)(number >> 32)}};
    uint32_t to = slot(t, t->stack.count);
    TRY(opcode == WASM_I64_CONST ? emit(t, opcode, to, halves, 2, 0, err)
                                 : READ_FAULT(&t->in, err, "a constant has over 32 bits"));
    return push(t, (stack_operand){to, 0}, err);
}

static origami_status local(translator *t, wasm_opcode opcode, origami_error *err) {
    uint32_t number;
    TRY(wasm_read_below(&t->in, t->function->locals, &number, err));
    if (opcode != WASM_LOCAL_GET) {
        stack_operand value;
        TRY(pop(t, &value, err));
        TRY(settle(t, err));
        TRY(emit(t, WASM_LOCAL_SET, 1 + number, &value, 1, 0, err));
    }
    return opcode == WASM_LOCAL_SET ? ORIGAMI_OK : push(t, (stack_operand){1 + number, 0}, err);
}

static origami_status access_memory(translator *t, unsigned opcode, bool is_load,
                                    origami_error *err) {
    uint32_t alignment, offset;
    TRY(wasm_read_below(&t->in, 4, &alignment, err));
    TRY(wasm_read_below(&t->in, UINT64_MAX, &offset, err));
    return compute(t, opcode, is_load ? 1 : 2, is_load, offset, err);
}

// The callee's register 0 will be the first argument's slot. So arguments past the operands of an
// instruction move up by one slot, to where the callee finds them.
static origami_status call(translator *t, wasm_opcode opcode, wasm_type type, uint32_t detail,
                           origami_error *err) {
    for (size_t i = type.parameters; i > WASM_OPERANDS; i--) {
        stack_operand argument;
        TRY(pop(t, &argument, err));
        TRY(emit(t, WASM_LOCAL_SET, slot(t, t->stack.count + 1), &argument, 1, 0, err));
    }
    return compute(t, opcode, min_size(type.parameters, WASM_OPERANDS), type.results, detail, err);
}

static origami_status call_direct(translator *t, origami_error *err) {
    uint32_t callee;
    TRY(wasm_read_below(&t->in, t->module->functions.count, &callee, err));
    return call(t, WASM_CALL, t->module->functions.items[callee].type, callee, err);
}

static origami_status call_indirect(translator *t, origami_error *err) {
    uint32_t type, table;
    stack_operand place;
    TRY(wasm_read_below(&t->in, t->module->types.count, &type, err));
    TRY(wasm_read_below(&t->in, 1, &table, err));
    TRY(pop(t, &place, err));
    uint32_t pointer = slot(t, t->stack.count + 1); // above all that the arguments move to
    TRY(emit(t, WASM_LOCAL_SET, pointer, &place, 1, 0, err));
    TRY(call(t, WASM_CALL_INDIRECT, t->module->types.items[type], type, err));
    t->module->code.items[here(t) - 1].pointer = (uint16_t)pointer;
    return ORIGAMI_OK;
}

// Pops the condition. If it is an `eqz`, the opposite jump takes that instruction's place.
static origami_status jump_on_condition(translator *t, wasm_opcode opcode, origami_error *err) {
    stack_operand condition;
    TRY(pop(t, &condition, err));
    TRY(settle(t, err));
    if (here(t) > t->label && condition.from >= slot(t, 0) && condition.offset == 0) {
        wasm_instruction *last = &t->module->code.items[here(t) - 1];
        if (last->opcode == WASM_I32_EQZ && last->to == condition.from) {
            last->opcode = opcode == WASM_IF ? WASM_BR_IF : WASM_IF;
            return ORIGAMI_OK;
        }
    }
    return emit(t, opcode, 0, &condition, 1, 0, err);
}

// Makes the last instruction, a jump, lead to the block's label.
static void aim_at(const translator *t, open_block *target) {
    wasm_instruction *jump = &t->module->code.items[here(t) - 1];
    if (target->opcode == WASM_LOOP) {
        jump->detail = target->start;
        jump->offset[WASM_JUMP_COST] = (int32_t)(here(t) - target->start);
    } else {
        jump->detail = target->exits;
        target->exits = here(t) - 1;
    }
}

static void clear_block(translator *t, bool is_cut_off) {
    t->stack.count = innermost(t)->height;
    t->settled = min_size(t->settled, t->stack.count);
    innermost(t)->is_cut_off = is_cut_off;
}

static origami_status branch(translator *t, wasm_opcode opcode, origami_error *err) {
    uint32_t depth;
    TRY(wasm_read_below(&t->in, t->blocks.count - 1, &depth, err));
    TRY(opcode == WASM_BR ? emit(t, opcode, 0, NULL, 0, 0, err)
                          : jump_on_condition(t, opcode, err));
    aim_at(t, innermost(t) - depth);
    if (opcode == WASM_BR) {
        clear_block(t, true);
    }
    return ORIGAMI_OK;
}

static origami_status leave(translator *t, wasm_opcode opcode, origami_error *err) {
    TRY(compute(t, opcode, opcode == WASM_RETURN ? t->function->type.results : 0, false, 0, err));
    clear_block(t, true);
    return ORIGAMI_OK;
}

static origami_status begin_block(translator *t, wasm_opcode opcode, origami_error *err) {
    uint8_t type;
    TRY(read_u8(&t->in, &type, err));
    if (type != EMPTY_BLOCK_TYPE) {
        return READ_FAULT(&t->in, err, "a block has a value, which circom never writes");
    }
    TRY(opcode == WASM_IF ? jump_on_condition(t, opcode, err) : settle(t, err));
    t->label = here(t);
    uint32_t start = here(t) - (opcode == WASM_IF);
    PUSH(t->scratch, t->blocks, (open_block){opcode, t->stack.count, start, ORIGAMI_NONE, false});
    return ORIGAMI_OK;
}

static origami_status begin_else(translator *t, origami_error *err) {
    open_block *arms = innermost(t);
    if (arms->opcode != WASM_IF) {
        return READ_FAULT(&t->in, err, "an else has no if");
    }
    TRY(emit(t, WASM_BR, 0, NULL, 0, 0, err));
    aim_at(t, arms);
    t->label = t->module->code.items[arms->start].detail = here(t);
    arms->opcode = WASM_ELSE;
    clear_block(t, false);
    return ORIGAMI_OK;
}

static origami_status end_block(translator *t, origami_error *err) {
    TRY(t->blocks.count == 1 ? leave(t, WASM_RETURN, err) : ORIGAMI_OK);
    clear_block(t, false);
    open_block ended = t->blocks.items[--t->blocks.count];
    wasm_instruction *code = t->module->code.items;
    t->label = here(t);
    for (uint32_t exit = ended.exits, before; exit != ORIGAMI_NONE; exit = before) {
        before = code[exit].detail;
        code[exit].detail = here(t);
    }
    if (ended.opcode == WASM_IF) {
        code[ended.start].detail = here(t);
    }
    if (ended.opcode == WASM_IF || ended.opcode == WASM_ELSE) {
        code[ended.start].offset[WASM_JUMP_JOIN] = (int32_t)here(t);
        TRY(emit(t, WASM_END, 0, NULL, 0, 0, err));
    }
    return ORIGAMI_OK;
}

static origami_status translate_next(translator *t, origami_error *err) {
    uint8_t opcode;
    uint32_t memory;
    stack_operand dropped;
    TRY(read_u8(&t->in, &opcode, err));
    switch (opcode) {
    case WASM_NOP:
        return ORIGAMI_OK;
    case WASM_UNREACHABLE:
    case WASM_RETURN:
        return leave(t, opcode, err);
    case WASM_BLOCK ... WASM_IF:
        return begin_block(t, opcode, err);
    case WASM_ELSE:
        return begin_else(t, err);
    case WASM_END:
        return end_block(t, err);
    case WASM_BR ... WASM_BR_IF:
        return branch(t, opcode, err);
    case WASM_CALL:
        return call_direct(t, err);
    case WASM_CALL_INDIRECT:
        return call_indirect(t, err);
    case WASM_DROP:
        return pop(t, &dropped, err);
    case WASM_LOCAL_GET ... WASM_LOCAL_TEE:
        return local(t, opcode, err);
    case 0x28 ... 0x29: // loads of integers
    case 0x2c ... 0x35:
        return access_memory(t, opcode, true, err);
    case 0x36 ... 0x37: // stores of integers
    case 0x3a ... 0x3e:
        return access_memory(t, opcode, false, err);
    case WASM_MEMORY_SIZE ... WASM_MEMORY_GROW:
        TRY(wasm_read_below(&t->in, 1, &memory, err));
        return compute(t, opcode, opcode == WASM_MEMORY_GROW, true, 0, err);
    case WASM_I32_CONST ... WASM_I64_CONST:
        return constant(t, opcode, err);
    case WASM_I32_ADD ... WASM_I32_MUL:
        return fold_or_compute(t, opcode, err);
    case WASM_I32_EQZ:
    case 0x50:          // i64.eqz
    case 0xa7:          // i32.wrap_i64
    case 0xac ... 0xad: // i64.extend_i32
        return compute(t, opcode, 1, true, 0, err);
    case 0x46 ... 0x4f: // comparisons of i32
    case 0x51 ... 0x5a: // comparisons of i64
    case 0x6d ... 0x76: // i32.div_s to i32.shr_u
    case 0x7c ... 0x88: // i64.add to i64.shr_u
        return compute(t, opcode, 2, true, 0, err);
    default:
        return READ_FAULT(&t->in, err, "circom never writes the instruction 0x%02x", opcode);
    }
}

static origami_status count_locals(reader *in, wasm_function *function, origami_error *err) {
    uint32_t groups;
    TRY(wasm_read_count(in, &groups, err));
    function->locals = function->type.parameters;
    for (uint32_t i = 0; i < groups; i++) {
        uint32_t count;
        uint8_t type;
        TRY(wasm_read_below(in, WASM_MAX_REGISTERS - function->locals, &count, err));
        TRY(read_u8(in, &type, err));
        function->locals += count;
    }
    function->registers = 1 + function->locals;
    return ORIGAMI_OK;
}

origami_status wasm_translate(reader body, wasm_function *function, wasm_module *module,
                              arena *owner, origami_error *err) {
    SCRATCH(scratch);
    TRY(count_locals(&body, function, err));
    translator t = {
        .in = body, .module = module, .function = function, .owner = owner, .scratch = &scratch};
    t.label = function->start = here(&t);
    PUSH(&scratch, t.blocks, (open_block){.opcode = WASM_BLOCK, .exits = ORIGAMI_NONE});
    while (t.blocks.count > 0) {
        TRY(translate_next(&t, err));
    }
    function->length = here(&t) - function->start;
    return read_end(&t.in, err);
}
