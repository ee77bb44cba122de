#include "witness/draft.h"

#include "base/limits.h"

// An operation's share of the draft as it grows, of the finished tape and of the work between.
enum { BYTES_PER_OPERATION = 80, SHARE_OF_MEMORY = 4 };

void draft_init(tape_draft *d, arena *owner) {
    double room = limits_memory() / SHARE_OF_MEMORY / BYTES_PER_OPERATION;
    *d =
        (tape_draft){.owner = owner, .room = room < DRAFT_MAX_SIZE ? (size_t)room : DRAFT_MAX_SIZE};
    draft_constant(d, &(element){0});
    draft_constant(d, &(element){.small = 1});
}

typedef struct {
    const tape_draft *draft;
    element value;
} draft_constant_key;

static bool is_constant(const void *key, uint32_t item) {
    const draft_constant_key *wanted = key;
    return memcmp(&wanted->draft->tape.constants.items[item], &wanted->value,
                  sizeof wanted->value) == 0;
}

static origami_status add_constant(tape_draft *d, const element *value, uint64_t hash,
                                   origami_error *err) {
    RESERVE(d->owner, d->tape.constants, 1);
    TRY(index_add(&d->constants, d->owner, hash, (uint32_t)d->tape.constants.count, err));
    PUSH(d->owner, d->tape.constants, *value);
    return ORIGAMI_OK;
}

uint32_t draft_constant(tape_draft *d, const element *value) {
    draft_constant_key key = {d,
                              element_is_small(value) ? (element){.small = value->small} : *value};
    uint64_t hash = hash_word(0, (uint64_t)key.value.small);
    hash = element_is_small(value) ? hash : hash_bytes(hash, &key.value.wide, sizeof(u256));
    uint32_t found = index_find(&d->constants, hash, is_constant, &key);
    if (found == ORIGAMI_NONE) {
        found = (uint32_t)d->tape.constants.count;
        d->is_full |= found >= d->room || add_constant(d, &key.value, hash, NULL) != ORIGAMI_OK;
    }
    return d->is_full ? DRAFT_ZERO : found | TAPE_CONSTANT;
}

const element *draft_known(const tape_draft *d, uint32_t value) {
    return value & TAPE_CONSTANT ? &d->tape.constants.items[value & ~TAPE_CONSTANT] : NULL;
}

static origami_status add_operation(tape_draft *d, tape_operation o, origami_error *err) {
    PUSH(d->owner, d->tape.operations, o);
    return ORIGAMI_OK;
}

uint32_t draft_append(tape_draft *d, uint32_t opcode, uint32_t a, uint32_t b) {
    size_t number = d->tape.operations.count;
    d->is_full |= number >= d->room ||
                  add_operation(d, (tape_operation){opcode, 0, a, b}, NULL) != ORIGAMI_OK;
    return d->is_full ? DRAFT_ZERO : (uint32_t)number;
}

static bool is_truth(const tape_draft *d, uint32_t value) {
    if (value & TAPE_CONSTANT) {
        return value == DRAFT_ZERO || value == DRAFT_ONE;
    }
    uint32_t opcode = d->tape.operations.items[value].opcode;
    return opcode >= ELEMENT_NOT && opcode < ELEMENT_OPERATORS;
}

// The result of `x op constant`, if that takes no work; or ORIGAMI_NONE.
static uint32_t shortcut(const tape_draft *d, element_operator op, uint32_t x, uint32_t constant) {
    switch (op) {
    case ELEMENT_ADD:
    case ELEMENT_SUBTRACT:
    case ELEMENT_SHIFT_LEFT:
    case ELEMENT_SHIFT_RIGHT:
        return constant == DRAFT_ZERO ? x : ORIGAMI_NONE;
    case ELEMENT_MULTIPLY:
        return constant == DRAFT_ZERO ? DRAFT_ZERO : constant == DRAFT_ONE ? x : ORIGAMI_NONE;
    case ELEMENT_AND:
        return constant == DRAFT_ZERO                    ? DRAFT_ZERO
               : constant == DRAFT_ONE && is_truth(d, x) ? x
                                                         : ORIGAMI_NONE;
    default:
        return ORIGAMI_NONE;
    }
}

uint32_t draft_apply(tape_draft *d, element_operator op, uint32_t a, uint32_t b) {
    if (a & b & TAPE_CONSTANT) {
        element result;
        element_apply(op, draft_known(d, a), draft_known(d, b), &result);
        return draft_constant(d, &result);
    }
    bool commutes = op == ELEMENT_ADD || op == ELEMENT_MULTIPLY || op == ELEMENT_AND;
    uint32_t result = commutes && a & TAPE_CONSTANT ? shortcut(d, op, b, a) : shortcut(d, op, a, b);
    return result != ORIGAMI_NONE ? result : draft_append(d, op, a, b);
}

uint32_t draft_truth(tape_draft *d, uint32_t value) {
    return is_truth(d, value) ? value : draft_apply(d, ELEMENT_UNEQUAL, value, DRAFT_ZERO);
}

// A product with 0 or 1 is a mere copy, and so is a sum with 0.
uint32_t draft_select(tape_draft *d, uint32_t condition, uint32_t then, uint32_t otherwise) {
    if (then == otherwise) {
        return then;
    }
    uint32_t opposite = draft_apply(d, ELEMENT_NOT, condition, condition);
    uint32_t first = draft_apply(d, ELEMENT_MULTIPLY, condition, then);
    return draft_apply(d, ELEMENT_ADD, first,
                       draft_apply(d, ELEMENT_MULTIPLY, opposite, otherwise));
}

void draft_guard(tape_draft *d, uint32_t path, uint32_t value) {
    if (draft_known(d, value) && !element_is_zero(draft_known(d, value))) {
        return;
    }
    if (path != DRAFT_ONE) {
        value = draft_apply(d, ELEMENT_OR, draft_apply(d, ELEMENT_NOT, path, path), value);
    }
    draft_append(d, TAPE_GUARD, value, 0);
}

static origami_status add_call(tape_draft *d, tape_call call, origami_error *err) {
    PUSH(d->owner, d->tape.calls, call);
    return ORIGAMI_OK;
}

void draft_call(tape_draft *d, uint32_t path, tape_call call) {
    draft_append(d, TAPE_CALL, path, (uint32_t)d->tape.calls.count);
    d->is_full = d->is_full || add_call(d, call, NULL) != ORIGAMI_OK;
}
