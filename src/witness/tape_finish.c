#include "witness/tape.h"

typedef struct {
    const witness_tape *draft;
    witness_tape *out;
    arena *owner, *scratch;
    // By operation of the draft, and then by constant.
    uint32_t *uses;       // that are still to come
    uint32_t *place;      // its register
    uint32_t *first_wire; // one more than the row of a wire that it is, or 0
    uint32_t *next_wire;  // by row: the same, for another wire with that value
    LIST(uint32_t) vacant;
} finisher;

static size_t number_of(const finisher *f, uint32_t value) {
    return value & TAPE_CONSTANT ? f->draft->operations.count + (value & ~TAPE_CONSTANT) : value;
}

static bool has_result(const tape_operation *o) {
    return o->opcode <= TAPE_GET;
}

static bool reads_a(const tape_operation *o) {
    return o->opcode != TAPE_INPUT && o->opcode != TAPE_GET;
}

static bool reads_b(const tape_operation *o) {
    return o->opcode < ELEMENT_OPERATORS || o->opcode == TAPE_GUARD_EQUAL;
}

static bool is_needed(const finisher *f, size_t number) {
    return !has_result(&f->draft->operations.items[number]) || f->uses[number] > 0;
}

// Going backwards, an operation's uses are known by the time that it is reached.
static size_t count_uses(finisher *f) {
    tape_operation *all = f->draft->operations.items;
    size_t needed = 0;
    for (size_t i = f->draft->operations.count; i-- > 0;) {
        tape_operation *o = &all[i];
        if (o->opcode == TAPE_GUARD && !(o->a & TAPE_CONSTANT) &&
            all[o->a].opcode == ELEMENT_EQUAL) {
            *o = (tape_operation){TAPE_GUARD_EQUAL, 0, all[o->a].a, all[o->a].b};
        }
        if (is_needed(f, i)) {
            needed++;
            f->uses[number_of(f, reads_a(o) ? o->a : 0)] += reads_a(o);
            f->uses[number_of(f, reads_b(o) ? o->b : 0)] += reads_b(o);
        }
    }
    return needed;
}

// Turns a value into its register, which is vacant after its last use.
static origami_status use(finisher *f, uint32_t *value, origami_error *err) {
    size_t number = number_of(f, *value);
    if (!(*value & TAPE_CONSTANT) && --f->uses[number] == 0) {
        PUSH(f->scratch, f->vacant, f->place[number]);
    }
    *value = f->place[number];
    return ORIGAMI_OK;
}

static origami_status new_register(finisher *f, uint32_t *place, origami_error *err) {
    if (f->out->registers >= UINT32_MAX / sizeof(element)) {
        return OUT_OF_MEMORY(err);
    }
    *place = f->vacant.count > 0 ? f->vacant.items[--f->vacant.count]
                                 : (uint32_t)(f->out->registers++ * sizeof(element));
    return ORIGAMI_OK;
}

// Wires are set as soon as they are known, so that they hold no register.
static origami_status set_wires(finisher *f, uint32_t value, origami_error *err) {
    for (uint32_t wire = f->first_wire[number_of(f, value)]; wire; wire = f->next_wire[wire - 1]) {
        tape_operation o = {TAPE_WIRE, 0, value, wire - 1};
        TRY(use(f, &o.a, err));
        PUSH(f->owner, f->out->operations, o);
    }
    return ORIGAMI_OK;
}

static origami_status keep_constant(finisher *f, uint32_t constant, origami_error *err) {
    TRY(new_register(f, &f->place[number_of(f, constant | TAPE_CONSTANT)], err));
    PUSH(f->owner, f->out->constants, f->draft->constants.items[constant]);
    return set_wires(f, constant | TAPE_CONSTANT, err);
}

static origami_status keep_operation(finisher *f, uint32_t number, origami_error *err) {
    tape_operation o = f->draft->operations.items[number];
    TRY(reads_a(&o) ? use(f, &o.a, err) : ORIGAMI_OK);
    TRY(reads_b(&o) ? use(f, &o.b, err) : ORIGAMI_OK);
    TRY(has_result(&o) ? new_register(f, &f->place[number], err) : ORIGAMI_OK);
    o.to = f->place[number];
    PUSH(f->owner, f->out->operations, o);
    return set_wires(f, number, err);
}

origami_status tape_finish(witness_tape *draft, const uint32_t *wires, size_t count, arena *owner,
                           witness_tape *finished, origami_error *err) {
    SCRATCH(scratch);
    *finished = (witness_tape){.memory = draft->memory};
    finisher f = {.draft = draft, .out = finished, .owner = owner, .scratch = &scratch};
    size_t values = draft->operations.count + draft->constants.count;
    NEW(&scratch, f.uses, values + 1);
    NEW(&scratch, f.place, values);
    NEW(&scratch, f.first_wire, values);
    NEW_RAW(&scratch, f.next_wire, count);
    for (uint32_t row = 0; row < count; row++) {
        size_t number = number_of(&f, wires[row]);
        f.uses[number]++;
        f.next_wire[row] = f.first_wire[number];
        f.first_wire[number] = row + 1;
    }
    RESERVE(owner, finished->operations, count_uses(&f) + count);
    for (uint32_t i = 0; i < draft->constants.count; i++) {
        TRY(f.uses[draft->operations.count + i] > 0 ? keep_constant(&f, i, err) : ORIGAMI_OK);
    }
    for (uint32_t i = 0; i < draft->operations.count; i++) {
        TRY(is_needed(&f, i) ? keep_operation(&f, i, err) : ORIGAMI_OK);
    }
    for (size_t i = 0; i < draft->calls.count; i++) {
        PUSH(owner, finished->calls, draft->calls.items[i]);
    }
    finished->calls_templates = draft->calls_templates;
    return ORIGAMI_OK;
}
