#include "recursion/stand_in.h"

#include <stdlib.h>

#include "gadget/sheet.h"
#include "recursion/circuit.h"

enum { ROWS = 4 };

void (*stand_in_tamper)(origami_step *step);

static origami_status first_status;
static origami_error first_failure;

static bool is_off(void) {
    return getenv("ORIGAMI_NO_STAND_IN") != NULL;
}

origami_options *recursive_options_for(variant v, bool check) {
    v.kzg &= !is_off(); // The tests' setup is too small.
    v.scheme = ORIGAMI_SCHEME_PROTOSTAR;
    v.final = ORIGAMI_FINAL_SUCCINCT;
    origami_options *options = options_for(v, check);
    origami_options_set_recursive(options, true);
    return options;
}

origami_status program_verdict(void) {
    origami_status status = first_status;
    first_status = ORIGAMI_OK;
    error = first_failure;
    return status;
}

__typeof__(recursion_size_for) __real_recursion_size_for, __wrap_recursion_size_for;
__typeof__(recursion_circuit_init) __real_recursion_circuit_init, __wrap_recursion_circuit_init;
__typeof__(machine_circuit_fill) __real_machine_circuit_fill, __wrap_machine_circuit_fill;

origami_status __wrap_recursion_size_for(const relation_set *user, recursion_size *size,
                                         origami_error *err) {
    if (is_off()) {
        return __real_recursion_size_for(user, size, err);
    }
    *size = (recursion_size){ROWS, STAND_IN_ROUNDS * user->count};
    return ORIGAMI_OK;
}

// It has what the prover's small mask counts on: as many columns as the true circuit, a lookup,
// and a public value that is the first of all copied cells.
origami_status __wrap_recursion_circuit_init(recursion_circuit *c, const relation_set *user,
                                             recursion_size size, arena *owner,
                                             origami_error *err) {
    if (is_off()) {
        return __real_recursion_circuit_init(c, user, size, owner, err);
    }
    SCRATCH_WRITER(text);
    write_text(&text, "rows %d\nwitness scalars, failed, looked_up\n", ROWS);
    for (size_t i = 3; i < SHEET_COLUMNS; i++) {
        write_text(&text, "fixed f%zu = %s\n", i, i == 3 ? "row" : "0");
    }
    write_text(&text, "gate accepted: failed * failed = 0\nlookup range: looked_up in f3\n"
                      "copy scalars@0 = scalars@1\npublic statement = scalars@0\n");
    *c = (recursion_circuit){.size = size};
    TRY(origami_circuit_parse((const char *)text.data, text.size, "stand-in.ori", NULL,
                              &c->rows.circuit, err));
    TRY(lower_circuit(c->rows.circuit, ORIGAMI_LOOKUP_LOGUP, owner, &c->relations, err));
    return lower_finish(c->rows.circuit, owner, &c->relations, err);
}

origami_status __wrap_machine_circuit_fill(const machine_circuit *c, const machine *m,
                                           origami_step *step, origami_error *err) {
    if (is_off()) {
        return __real_machine_circuit_fill(c, m, step, err);
    }
    assert_int_equal(m->publics.count, 1);
    step->columns[0][0] = step->columns[0][1] = machine_value(m, m->publics.items[0]);
    step->columns[1][0] = m->status == ORIGAMI_OK ? FR_ZERO : FR_ONE;
    if (first_status == ORIGAMI_OK) {
        first_status = m->status;
        first_failure = m->failure;
    }
    if (stand_in_tamper) {
        stand_in_tamper(step);
    }
    return ORIGAMI_OK;
}
