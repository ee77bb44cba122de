// The public builder. It records the first fault, and leaves all the work to the inner one.
#include "circuit/builder.h"

#include <string.h>

#include "api/options.h"
#include "field/vector.h"

struct origami_builder {
    arena memory;
    builder inner;
    origami_status status;
    origami_error fault;
    writer warned; // the warnings so far, each with its NUL: only `finish` knows where they go
};

// Runs `call` unless there was a fault, or there is no part to work on. True if it succeeded.
#define ATTEMPT(b, call) (is_ready(b) && ((b)->status = (call)) == ORIGAMI_OK)

static bool is_ready(origami_builder *b) {
    if (b->status == ORIGAMI_OK && !b->inner.part) {
        b->status = FAIL(&b->fault, ORIGAMI_INVALID, "origami_builder_part must be called first");
    }
    return b->status == ORIGAMI_OK;
}

static void hold_warning(void *user, const char *message) {
    origami_builder *b = user;
    write_text(&b->warned, "%s", message);
    write_u8(&b->warned, 0);
}

origami_status origami_builder_new(origami_builder **made, origami_error *err) {
    arena memory = {0};
    NEW(&memory, *made, 1);
    (*made)->memory = memory;
    (*made)->inner.warnings = (warnings){hold_warning, *made};
    return ORIGAMI_OK;
}

void origami_builder_free(origami_builder *b) {
    if (b) {
        builder_free(&b->inner);
        writer_free(&b->warned);
        arena_free(&b->memory);
    }
}

static origami_status finish(origami_builder *b, const origami_options *options,
                             origami_circuit **circuit, origami_error *err) {
    options_in_force chosen;
    TRY(options_begin(options, &chosen, err));
    TRY(writer_status(&b->warned, err));
    const char *held = (const char *)b->warned.data;
    for (size_t at = 0; at < b->warned.size; at += strlen(held + at) + 1) {
        warning(&chosen.warnings, "%s", held + at);
    }
    b->inner.warnings = chosen.warnings;
    return builder_finish(&b->inner, circuit, err);
}

origami_status origami_builder_finish(origami_builder *b, const origami_options *options,
                                      origami_circuit **circuit, origami_error *err) {
    *circuit = NULL;
    if (!ATTEMPT(b, finish(b, options, circuit, &b->fault))) {
        const part *p = b->inner.part;
        error_set(err, "%s", b->fault.message);
        if (p && p->name[0] != '\0') {
            error_prefix(err, "circuit '%s': ", p->name);
        }
        return b->status;
    }
    b->status = FAIL(&b->fault, ORIGAMI_INVALID, "the builder has already handed its circuit over");
    return ORIGAMI_OK;
}

void origami_builder_part(origami_builder *b, const char *name, uint32_t rows, uint32_t blind) {
    if (b->status == ORIGAMI_OK) {
        b->status = builder_part(&b->inner, name, rows, blind, &b->fault);
    }
}

static origami_status add_fixed(builder *b, const char *name, const origami_value *values,
                                size_t count, origami_column *number, origami_error *err) {
    if (count < b->part->usable || count > b->part->rows) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the fixed column '%s' has %zu values, but needs from %zu to %zu", name, count,
                    b->part->usable, b->part->rows);
    }
    fr *own;
    TRY(builder_fixed(b, name, &own, number, err));
    size_t good = vec_decode(own, (const uint8_t *)values, count);
    if (good < count) {
        return FAIL(err, ORIGAMI_INVALID, "the value for %s@%zu reaches the field's modulus", name,
                    good);
    }
    return ORIGAMI_OK;
}

origami_column origami_builder_fixed(origami_builder *b, const char *name,
                                     const origami_value *values, size_t count) {
    origami_column number = ORIGAMI_NONE;
    return ATTEMPT(b, add_fixed(&b->inner, name, values, count, &number, &b->fault)) ? number
                                                                                     : ORIGAMI_NONE;
}

static origami_column declare(origami_builder *b, const char *name, column_kind kind) {
    origami_column number = ORIGAMI_NONE;
    return ATTEMPT(b, builder_column(&b->inner, name, kind, &number, &b->fault)) ? number
                                                                                 : ORIGAMI_NONE;
}

origami_column origami_builder_witness(origami_builder *b, const char *name) {
    return declare(b, name, COLUMN_WITNESS);
}

origami_column origami_builder_public(origami_builder *b, const char *name) {
    return declare(b, name, COLUMN_PUBLIC);
}

origami_column origami_builder_recurrence(origami_builder *b, const char *name) {
    return declare(b, name, COLUMN_RECURRENCE);
}

origami_column origami_builder_deferred(origami_builder *b, const char *name) {
    return declare(b, name, COLUMN_DEFERRED);
}

origami_column origami_builder_computed(origami_builder *b, const char *name, origami_expr value) {
    origami_column number = ORIGAMI_NONE;
    return ATTEMPT(b, builder_computed(&b->inner, name, value, &number, &b->fault)) ? number
                                                                                    : ORIGAMI_NONE;
}

void origami_builder_then(origami_builder *b, origami_column recurrence, origami_expr start,
                          origami_expr next) {
    (void)ATTEMPT(b, builder_then(&b->inner, recurrence, start, next, &b->fault));
}

origami_challenge origami_builder_challenge(origami_builder *b, const char *name,
                                            bool across_steps) {
    origami_challenge number = ORIGAMI_NONE;
    return ATTEMPT(b, builder_challenge(&b->inner, name, across_steps, &number, &b->fault))
               ? number
               : ORIGAMI_NONE;
}

// Is `number` one of `count` things that the current part has?
static bool exists(origami_builder *b, const char *what, uint32_t number, size_t count) {
    if (number >= count) {
        b->status = FAIL(&b->fault, ORIGAMI_INVALID, "there is no %s %u", what, number);
    }
    return number < count;
}

static bool is_expr(origami_builder *b, origami_expr e) {
    return ATTEMPT(b, builder_check_expr(&b->inner, e, &b->fault));
}

origami_expr origami_expr_constant(origami_builder *b, origami_value value) {
    fr constant = FR_ZERO;
    if (!ATTEMPT(
            b, fr_decode(value.bytes, &constant)
                   ? ORIGAMI_OK
                   : FAIL(&b->fault, ORIGAMI_INVALID, "a constant reaches the field's modulus"))) {
        return ORIGAMI_NONE;
    }
    return expr_constant(builder_graph(&b->inner), constant);
}

origami_expr origami_expr_column(origami_builder *b, origami_column number, int32_t rotation) {
    return is_ready(b) && exists(b, "column", number, b->inner.part->columns.count)
               ? builder_read(&b->inner, number, rotation)
               : ORIGAMI_NONE;
}

origami_expr origami_expr_challenge(origami_builder *b, origami_challenge number) {
    return is_ready(b) && exists(b, "challenge", number, b->inner.part->challenges.count)
               ? expr_challenge(builder_graph(&b->inner), number)
               : ORIGAMI_NONE;
}

static origami_expr apply(origami_builder *b, expr_op op, origami_expr left, origami_expr right) {
    return is_expr(b, left) && is_expr(b, right)
               ? expr_apply(builder_graph(&b->inner), op, left, right)
               : ORIGAMI_NONE;
}

origami_expr origami_expr_add(origami_builder *b, origami_expr left, origami_expr right) {
    return apply(b, OP_ADD, left, right);
}

origami_expr origami_expr_sub(origami_builder *b, origami_expr left, origami_expr right) {
    return apply(b, OP_SUB, left, right);
}

origami_expr origami_expr_mul(origami_builder *b, origami_expr left, origami_expr right) {
    return apply(b, OP_MUL, left, right);
}

origami_expr origami_expr_div(origami_builder *b, origami_expr left, origami_expr right) {
    return apply(b, OP_MUL, left, apply(b, OP_INVERSE, right, EXPR_ZERO));
}

origami_expr origami_expr_pow(origami_builder *b, origami_expr base, uint32_t exponent) {
    return is_expr(b, base) ? expr_pow(builder_graph(&b->inner), base, exponent) : ORIGAMI_NONE;
}

void origami_builder_gate(origami_builder *b, const char *name, const origami_rows *rows,
                          size_t row_count, origami_expr left, origami_expr right) {
    gate g = {name, {rows, row_count}, left, right};
    (void)ATTEMPT(b, builder_gate(&b->inner, g, &b->fault));
}

void origami_builder_lookup(origami_builder *b, const char *name, const origami_rows *rows,
                            size_t row_count, const origami_expr *input, const origami_expr *table,
                            size_t width) {
    lookup l = {name, {rows, row_count}, input, table, width};
    (void)ATTEMPT(b, builder_lookup(&b->inner, l, &b->fault));
}

void origami_builder_shuffle(origami_builder *b, const char *name, bool across_steps,
                             const origami_expr *left, const origami_expr *right, size_t width) {
    shuffle s = {name, across_steps, left, right, width};
    (void)ATTEMPT(b, builder_shuffle(&b->inner, s, &b->fault));
}

void origami_builder_copy(origami_builder *b, origami_cell left, origami_cell right) {
    (void)ATTEMPT(b, builder_copy(&b->inner, (copy){left, right}, &b->fault));
}

void origami_builder_public_cells(origami_builder *b, const char *name, const origami_cell *cells,
                                  size_t count) {
    (void)ATTEMPT(b, count > 0
                         ? builder_public(&b->inner, (public_cells){name, cells, count}, &b->fault)
                         : FAIL(&b->fault, ORIGAMI_INVALID, "public '%s' has no cells", name));
}

void origami_builder_chain(origami_builder *b, const char *name, const origami_cell *enter,
                           const origami_cell *leave, size_t count) {
    chain c = {.name = name, .enter = enter, .leave = leave, .count = count};
    (void)ATTEMPT(b, builder_chain(&b->inner, c, &b->fault));
}
