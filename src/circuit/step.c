#include "circuit/step.h"

static origami_status allocate_columns(origami_step *step, origami_error *err) {
    const part *p = step->part;
    TRY(memory_require((double)p->columns.count * (double)p->rows * sizeof(fr),
                       "a step of this circuit", err));
    NEW(&step->memory, step->challenges, p->challenges.count);
    NEW(&step->memory, step->columns, p->columns.count);
    for (size_t i = 0; i < p->columns.count; i++) {
        if (p->columns.items[i].kind == COLUMN_FIXED) {
            step->columns[i] = (fr *)p->columns.items[i].values;
        } else {
            NEW(&step->memory, step->columns[i], p->rows);
        }
    }
    return ORIGAMI_OK;
}

origami_status step_new(const origami_circuit *circuit, uint32_t part_number, origami_step **step,
                        origami_error *err) {
    *step = NULL;
    if (part_number >= circuit->parts.count) {
        return FAIL(err, ORIGAMI_INVALID, "there is no part %u: the circuit has %zu", part_number,
                    circuit->parts.count);
    }
    arena memory = {.secret = true};
    origami_step *made;
    NEW(&memory, made, 1);
    *made = (origami_step){.memory = memory,
                           .circuit = circuit,
                           .part_number = part_number,
                           .part = &circuit->parts.items[part_number],
                           .filling = ORIGAMI_NONE};
    origami_status status = allocate_columns(made, err);
    if (status != ORIGAMI_OK) {
        arena_free(&made->memory);
        return status;
    }
    *step = made;
    return ORIGAMI_OK;
}

static origami_status call_back(origami_step *step, origami_column number, origami_error *err) {
    const char *name = step->part->columns.items[number].name;
    if (!step->fill) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the column '%s' is deferred, and the step has no callback to fill it", name);
    }
    step->filling = number;
    bool filled = step->fill(step->user, step, number);
    step->filling = ORIGAMI_NONE;
    return filled ? ORIGAMI_OK
                  : FAIL(err, ORIGAMI_SYSTEM, "the callback failed to fill the column '%s'", name);
}

// What a chain brings into row 0 of a recurrence, or NULL.
static const fr *carried_into(const part *p, const column *c, chain_ends ends) {
    if (!ends || c->carried_chain == ORIGAMI_NONE) {
        return NULL;
    }
    const fr *values = ends[p->chains.items[c->carried_chain].shared];
    return values ? &values[c->carried_place] : NULL;
}

static origami_status fill_column(origami_step *step, origami_column number, chain_ends ends,
                                  origami_error *err) {
    const part *p = step->part;
    const column *c = &p->columns.items[number];
    bindings at = step_bindings(step);
    fr *out = step->columns[number];
    switch (c->kind) {
    case COLUMN_COMPUTED:
        return formula_fill(c->code, &at, p->usable, NULL, out, err);
    case COLUMN_RECURRENCE:
        return formula_fill(c->code, &at, part_recurrence_rows(p), carried_into(p, c, ends), out,
                            err);
    case COLUMN_DEFERRED:
        return call_back(step, number, err);
    case COLUMN_MAP:
        matrix_apply(c->map_plan, FR_ONE, step->columns[c->source], out);
        return ORIGAMI_OK;
    default:
        return ORIGAMI_OK;
    }
}

origami_status step_fill_round(origami_step *step, uint32_t round, chain_ends ends,
                               origami_error *err) {
    step->round = round;
    for (origami_column i = 0; i < step->part->columns.count; i++) {
        if (step->part->columns.items[i].round == round) {
            TRY(fill_column(step, i, ends, err));
        }
    }
    return ORIGAMI_OK;
}
