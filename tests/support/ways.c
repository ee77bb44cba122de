#include "support/ways.h"

#include "witness/specialize.h"

origami_status ways_load(ways *all, reader wasm, int64_t fuel, origami_error *err) {
    calculator *c = &all->calculator;
    TRY(calculator_load(wasm, &all->memory, c, err));
    c->fuel = fuel ? fuel : c->fuel;
    all->inputs = (step_inputs){.calculator = c, .r1cs_path = ""};
    NEW(&all->memory, all->inputs.values, c->inputs);
    NEW(&all->memory, all->inputs.is_given, c->inputs);
    NEW(&all->memory, all->wires, c->wires);
    for (way each = 0; each < WAYS; each++) {
        TRY(interpreter_init(&all->interpreters[each], c,
                             each == WAY_PLAIN ? ARITHMETIC_PLAIN : ARITHMETIC_NATIVE, &all->log,
                             &all->memory, err));
    }
    all->has_tape = specialize_calculator(c, &all->memory, &all->tape);
    return all->has_tape ? tape_registers(&all->tape, &all->memory, &all->registers, err)
                         : ORIGAMI_OK;
}

void ways_free(ways *all) {
    for (way each = 0; each < WAYS; each++) {
        interpreter_free(&all->interpreters[each]);
    }
    writer_free(&all->log);
    arena_free(&all->memory);
}

origami_status ways_set_inputs(ways *all, const void *json, size_t size, origami_error *err) {
    SCRATCH_JSON(object);
    TRY(json_read(json, size, "inputs", &object, err));
    TRY(inputs_read(&all->inputs, object, err));
    return inputs_require_all(&all->inputs, err);
}

bool ways_run(ways *all, way chosen) {
    writer_rewind(&all->log, 0);
    memset(all->wires, 0xff, all->calculator.wires * sizeof(fr));
    interpreter *own = &all->interpreters[chosen];
    return chosen == WAY_TAPE && all->has_tape
               ? tape_run(&all->tape, all->registers, own, all->inputs.values, all->wires)
               : interpreter_run(own, all->inputs.values, all->wires);
}
