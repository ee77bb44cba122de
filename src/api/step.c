// The public functions on steps.
#include "circuit/step.h"

#include <string.h>

#include "field/vector.h"

origami_status origami_step_new(const origami_circuit *circuit, uint32_t part_number,
                                origami_step **step, origami_error *err) {
    return step_new(circuit, part_number, step, err);
}

void origami_step_free(origami_step *step) {
    if (step) {
        arena_free(&step->memory);
    }
}

static origami_status check_column(const origami_step *step, origami_column number,
                                   origami_error *err) {
    if (number >= step->part->columns.count) {
        return FAIL(err, ORIGAMI_INVALID, "there is no column %u: the circuit has %zu", number,
                    step->part->columns.count);
    }
    return ORIGAMI_OK;
}

static origami_status check_rows(const column *c, size_t first, size_t count, size_t bound,
                                 origami_error *err) {
    if (first > bound || count > bound - first) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%zu values from row %zu on do not fit the column '%s', which has %zu rows",
                    count, first, c->name, bound);
    }
    return ORIGAMI_OK;
}

static origami_status check_settable(const origami_step *step, origami_column number, size_t first,
                                     size_t count, origami_error *err) {
    TRY(check_column(step, number, err));
    const column *c = &step->part->columns.items[number];
    if (!column_is_from_trace(c) && c->kind != COLUMN_DEFERRED) {
        return FAIL(err, ORIGAMI_INVALID, "the column '%s' cannot be set: it is %s", c->name,
                    c->kind == COLUMN_FIXED ? "fixed" : "computed");
    }
    if (step->filling != ORIGAMI_NONE && c->round < step->round) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the column '%s' cannot be set in this callback: it is already committed",
                    c->name);
    }
    return check_rows(c, first, count, step->part->trace_rows, err);
}

// The place of the first value that reaches the modulus, or `count`.
static size_t first_unreduced(const origami_value *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        u256 number;
        memcpy(&number, &values[i], sizeof number);
        if (number.limb[3] >= FR_MODULUS.p.limb[3] && !u256_less(number, FR_MODULUS.p)) {
            return i;
        }
    }
    return count;
}

origami_status origami_step_set(origami_step *step, origami_column number, size_t first_row,
                                const origami_value *values, size_t count, origami_error *err) {
    TRY(check_settable(step, number, first_row, count, err));
    size_t good = first_unreduced(values, count); // before anything is written
    if (good == count) {
        good = vec_decode(step->columns[number] + first_row, (const uint8_t *)values, count);
    }
    if (good < count) {
        return FAIL(err, ORIGAMI_INVALID, "the value for %s@%zu reaches the field's modulus",
                    step->part->columns.items[number].name, first_row + good);
    }
    return ORIGAMI_OK;
}

origami_status origami_step_set_u64(origami_step *step, origami_column number, size_t first_row,
                                    const uint64_t *values, size_t count, origami_error *err) {
    TRY(check_settable(step, number, first_row, count, err));
    vec_from_u64(step->columns[number] + first_row, values, count);
    return ORIGAMI_OK;
}

origami_status origami_step_get(const origami_step *step, origami_column number, size_t first_row,
                                origami_value *values, size_t count, origami_error *err) {
    TRY(check_column(step, number, err));
    TRY(check_rows(&step->part->columns.items[number], first_row, count, step->part->rows, err));
    vec_encode((uint8_t *)values, step->columns[number] + first_row, count);
    return ORIGAMI_OK;
}

void origami_step_set_fill(origami_step *step, origami_fill_fn *fill, void *user) {
    step->fill = fill;
    step->user = user;
}

origami_status origami_step_challenge(const origami_step *step, origami_challenge number,
                                      origami_value *value, origami_error *err) {
    const part *p = step->part;
    if (step->filling == ORIGAMI_NONE) {
        return FAIL(err, ORIGAMI_INVALID, "a challenge can be read only inside a step's callback");
    }
    if (number >= p->challenges.count ||
        p->challenges.items[number].columns_above > step->filling) {
        return FAIL(err, ORIGAMI_INVALID, "there is no challenge %u above the column '%s'", number,
                    p->columns.items[step->filling].name);
    }
    fr_encode(step->challenges[number], value->bytes);
    return ORIGAMI_OK;
}
