// The program folds instances of its own circuit, so it must know their shape before it is laid
// out. All circuits of the machine have the same columns, gates and challenges. So the shape is
// taken from a small one, and only the number of rows is left to choose. See
// docs/recursion.md#its-size.
#include "recursion/circuit.h"

#include "base/progress.h"
#include "circuit/builder.h"
#include "recursion/proof_size.h"

// The circuit's own folds fill more than half of the least size. It is doubled for a batch shorter
// than SHORT_BATCH, but only up to a size whose final proof is still quick.
enum { LEAST_ROWS = 1 << 17, SHORT_BATCH = 8, ROOMY_ROWS = 1 << 19 };

// Lower bounds, by which to refuse a circuit before its program takes too much memory.
enum { ROWS_FOR_A_POINT = 3000, ROWS_FOR_A_SCALAR = 100 };

typedef struct {
    recursion_circuit sample;
    recursion_setup setup;
    arena memory;
} blueprint;

static void release_blueprint(blueprint *d) {
    recursion_circuit_release(&d->sample);
    arena_free(&d->memory);
}

#define SCRATCH_BLUEPRINT(name) __attribute__((cleanup(release_blueprint))) blueprint name = {0}

static origami_status lay_out(const machine *m, size_t rows, arena *owner, recursion_circuit *c,
                              origami_error *err) {
    TRY(machine_status(m, err));
    TRY(machine_circuit_new(m, rows, &c->rows, err));
    return lower_circuit(c->rows.circuit, ORIGAMI_LOOKUP_LOGUP, owner, &c->relations, err);
}

static origami_status start_blueprint(const relation_set *user, blueprint *d, origami_error *err) {
    machine *m;
    TRY(machine_new(NULL, &d->memory, &m, err));
    machine_term term = {multiplier_short(m, VAR_ONE), point_read(m)};
    point_sum(m, term.point, &term, 1);
    machine_publish(m, VAR_ONE);
    TRY(lay_out(m, MACHINE_LEAST_ROWS, &d->memory, &d->sample, err));
    return recursion_setup_init(&d->setup, user, &d->sample.relations.set, ORIGAMI_LOOKUP_LOGUP,
                                &(commit_scheme){.kind = COMMIT_PEDERSEN}, &d->memory, err);
}

static void set_rows(const blueprint *d, size_t rows) {
    relation *own = d->sample.relations.set.parts;
    own->rows = rows;
    *d->setup.own.layouts = layout_for_recursion(own);
}

static origami_status record(const blueprint *d, recursion_size size, arena *owner, machine **m,
                             origami_error *err) {
    set_rows(d, size.rows);
    summary unused;
    TRY(machine_new(NULL, owner, m, err));
    return recursion_run(*m, &d->setup, size.slots, &unused, err);
}

static origami_status measure(const blueprint *d, recursion_size size, machine_height *height,
                              origami_error *err) {
    SCRATCH(scratch);
    machine *m;
    TRY(record(d, size, &scratch, &m, err));
    *height = machine_height_of(m);
    return ORIGAMI_OK;
}

// A round is a slot for each part. No round is higher than the second, as later ones share its
// constants.
static size_t rounds_within(size_t rows, size_t with_one, size_t with_two) {
    if (with_one > rows) {
        return 0;
    }
    return with_two > with_one ? 1 + (rows - with_one) / (with_two - with_one) : SIZE_MAX;
}

static origami_status count_slots(const blueprint *d, size_t rows, size_t *slots,
                                  origami_error *err) {
    size_t parts = d->setup.parts;
    machine_height one, two;
    TRY(measure(d, (recursion_size){rows, parts}, &one, err));
    TRY(measure(d, (recursion_size){rows, 2 * parts}, &two, err));
    *slots = parts * min_size(rounds_within(rows, one.scalars, two.scalars),
                              rounds_within(rows, one.words, two.words));
    return ORIGAMI_OK;
}

origami_status recursion_size_for(const relation_set *user, recursion_size *size,
                                  origami_error *err) {
    SCRATCH_BLUEPRINT(d);
    TRY(start_blueprint(user, &d, err));
    size_t points = 0, scalars = 0;
    for (size_t i = 0; i < user->count; i++) {
        points += d.setup.forms[i].points;
        scalars += d.setup.forms[i].values + d.setup.user.layouts[i].scalars;
    }
    size_t least = max_size(points * ROWS_FOR_A_POINT, scalars * ROWS_FOR_A_SCALAR);
    for (size->rows = LEAST_ROWS; size->rows <= RECURSION_MOST_ROWS; size->rows *= 2) {
        size->slots = 0;
        TRY(size->rows < least ? ORIGAMI_OK : count_slots(&d, size->rows, &size->slots, err));
        if (size->slots >= (size->rows < ROOMY_ROWS ? SHORT_BATCH : 1)) {
            return ORIGAMI_OK;
        }
    }
    return FAIL(
        err, ORIGAMI_INVALID,
        "the circuit is too wide for recursion: with %zu commitments, and %zu gates, public "
        "values and challenges, the recursion circuit is past its limit of 2^22 rows. That "
        "holds about 900 commitments, or 20,000 of the others",
        points, scalars);
}

origami_status recursion_cost_of(const relation_set *user, recursion_size size,
                                 recursion_cost *cost, origami_error *err) {
    SCRATCH_BLUEPRINT(d);
    TRY(start_blueprint(user, &d, err));
    set_rows(&d, size.rows);
    *cost = (recursion_cost){0};
    for (size_t i = 0; i < user->count; i++) {
        cost->points += d.setup.forms[i].points;
    }
    TRY(proof_size_of(&d.setup, COMMIT_PEDERSEN, &cost->pedersen_bytes, err));
    return proof_size_of(&d.setup, COMMIT_KZG, &cost->kzg_bytes, err);
}

origami_status recursion_circuit_init(recursion_circuit *c, const relation_set *user,
                                      recursion_size size, arena *owner, origami_error *err) {
    SCRATCH_BLUEPRINT(d);
    machine *m;
    *c = (recursion_circuit){.size = size};
    progress_report("Laying out the recursion circuit", 0, 0);
    TRY(start_blueprint(user, &d, err));
    TRY(record(&d, size, &d.memory, &m, err));
    TRY(lay_out(m, size.rows, owner, c, err));
    return lower_finish(c->rows.circuit, owner, &c->relations, err);
}

void recursion_circuit_release(recursion_circuit *c) {
    circuit_free(c->rows.circuit);
    c->rows.circuit = NULL;
}
