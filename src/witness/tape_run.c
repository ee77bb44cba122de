#include "witness/tape.h"

origami_status tape_registers(const witness_tape *p, arena *owner, element **registers,
                              origami_error *err) {
    NEW(owner, *registers, p->registers);
    for (size_t i = 0; i < p->constants.count; i++) {
        (*registers)[i] = p->constants.items[i];
    }
    return ORIGAMI_OK;
}

// A function works on the stack alone. A template needs room for components, and signals at 0.
static bool prepare_calls(const witness_tape *p, interpreter *helper) {
    wasm_machine *m = &helper->machine;
    m->fuel = helper->calculator->fuel;
    return wasm_machine_grow(m, p->memory) &&
           (!p->calls_templates || calculator_begin(helper->calculator, m));
}

static bool make_call(const tape_call *call, interpreter *helper) {
    wasm_machine *m = &helper->machine;
    uint32_t argument = call->address;
    memcpy(m->memory + CALCULATOR_STACK_POINTER, &call->stack, sizeof call->stack);
    if (helper->calculator->roles[call->function] == ROLE_RUN) {
        if (!wasm_call(m, call->function - 1, call->address, 0, 0)) {
            return false;
        }
        argument = (uint32_t)m->result;
    }
    return wasm_call(m, call->function, argument, call->results, 0) && (uint32_t)m->result == 0;
}

INLINE void set_wire(fr *wire, const element *value) {
    static const fr *const bits[] = {&FR_ZERO, &FR_ONE};
    if ((uint64_t)value->small <= 1) {
        *wire = *bits[value->small];
    } else {
        *wire =
            value->small == ELEMENT_MONTGOMERY ? fr_of_limbs(value->wide) : element_to_fr(value);
    }
}

#define REGISTER(offset) ((element *)((uint8_t *)registers + (offset)))
#define OPERATOR(op)                                                                               \
    case op:                                                                                       \
        element_apply(op, REGISTER(o->a), REGISTER(o->b), REGISTER(o->to));                        \
        break

bool tape_run(const witness_tape *p, element *registers, interpreter *helper, const fr *inputs,
              fr *wires) {
    if (p->calls.count > 0 && !prepare_calls(p, helper)) {
        return false;
    }
    const tape_operation *o = p->operations.items;
    for (size_t left = p->operations.count; left > 0; left--, o++) {
        element same;
        switch (o->opcode) {
            OPERATOR(ELEMENT_ADD);
            OPERATOR(ELEMENT_SUBTRACT);
            OPERATOR(ELEMENT_MULTIPLY);
            OPERATOR(ELEMENT_SHIFT_RIGHT);
            OPERATOR(ELEMENT_BIT_AND);
        case TAPE_INPUT:
            element_set_integer(REGISTER(o->to),
                                mont_to_integer(fr_limbs(inputs[o->b]), &FR_MODULUS));
            break;
        case TAPE_GET:
            cell_read((const cell *)(helper->machine.memory + o->b), REGISTER(o->to));
            break;
        case TAPE_PUT:
            cell_write((cell *)(helper->machine.memory + o->b), REGISTER(o->a));
            break;
        case TAPE_CALL:
            if (!element_is_zero(REGISTER(o->a)) && !make_call(&p->calls.items[o->b], helper)) {
                return false;
            }
            break;
        case TAPE_WIRE:
            set_wire(&wires[o->b], REGISTER(o->a));
            break;
        case TAPE_GUARD:
            if (element_is_zero(REGISTER(o->a))) {
                return false;
            }
            break;
        case TAPE_GUARD_EQUAL:
            element_apply(ELEMENT_EQUAL, REGISTER(o->a), REGISTER(o->b), &same);
            if (!same.small) {
                return false;
            }
            break;
        default:
            element_apply(o->opcode, REGISTER(o->a), REGISTER(o->b), REGISTER(o->to));
        }
    }
    return true;
}
