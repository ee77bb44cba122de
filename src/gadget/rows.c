#include "gadget/rows.h"

#include <string.h>

#include "gadget/curve_rows.h"
#include "gadget/mutant.h"
#include "gadget/scalar_rows.h"

_Static_assert(MACHINE_LEAST_ROWS == 1 << LIMB_BITS, "the range has a row for each limb");

static const char *const COLUMN_NAMES[SHEET_COLUMNS] = {
    "scalars",           "words",     "limb_0",   "limb_1",       "limb_2",
    "operands",          "constants", "is_gate",  "is_mix",       "is_full_round",
    "is_partial_rounds", "range",     "is_block", "coefficients", "tags",
};

machine_height machine_height_of(const machine *m) {
    return (machine_height){scalar_rows_count(m),
                            curve_rows_blocks(m) * BLOCK_HEIGHT + m->words.count};
}

size_t machine_rows_for(machine_height height) {
    size_t rows = MACHINE_LEAST_ROWS;
    while (rows < max_size(height.scalars, height.words)) {
        rows *= 2;
    }
    return rows;
}

static origami_status write_rows(sheet *s, size_t rows, origami_error *err) {
    if (machine_rows_for(machine_height_of(s->m)) > rows) {
        return FAIL(err, ORIGAMI_INVALID, "the program does not fit in %zu rows", rows);
    }
    scalar_rows_write(s);
    TRY(curve_rows_write(s, err));
    size_t first = curve_rows_blocks(s->m) * BLOCK_HEIGHT;
    for (size_t i = 0; i < s->m->words.count; i++) {
        sheet_put_var(s, SHEET_WORDS, first + i, s->m->words.items[i]);
    }
    return s->status;
}

static origami_status declare_columns(builder *b, fr **fixed, origami_error *err) {
    for (size_t i = 0; i < SHEET_COLUMNS; i++) {
        TRY(i < SHEET_WITNESSES ? builder_column(b, COLUMN_NAMES[i], COLUMN_WITNESS, NULL, err)
                                : builder_fixed(b, COLUMN_NAMES[i], &fixed[i], NULL, err));
    }
    for (size_t limb = 0; limb < MACHINE_LEAST_ROWS; limb++) {
        fixed[SHEET_RANGE][limb] = fr_from_u64(limb);
    }
    return ORIGAMI_OK;
}

static origami_status declare_publics(builder *b, size_t count, origami_error *err) {
    SCRATCH(scratch);
    origami_cell *cells;
    NEW(&scratch, cells, count);
    for (size_t i = 0; i < count; i++) {
        cells[i] = sheet_cell(SHEET_SCALARS, i);
    }
    return count > 0 ? builder_public(b, (public_cells){"statement", cells, count}, err)
                     : ORIGAMI_OK;
}

origami_status machine_circuit_new(const machine *m, size_t rows, machine_circuit *out,
                                   origami_error *err) {
    SCRATCH(scratch);
    SCRATCH_BUILDER(b);
    fr *fixed[SHEET_COLUMNS] = {0};
    *out = (machine_circuit){0};
    TRY(builder_part(&b, "", rows, ORIGAMI_NONE, err));
    TRY(declare_columns(&b, fixed, err));
    sheet s = {.m = m, .columns = fixed, .b = &b, .owner = builder_memory(&b), .err = err};
    NEW_RAW(&scratch, s.homes, m->values.count);
    memset(s.homes, 0xff, m->values.count * sizeof *s.homes);
    TRY(write_rows(&s, rows, err));
    TRY(scalar_rows_constrain(&b, err));
    TRY(foreign_constrain(&b, out->quotients, err));
    TRY(curve_rows_constrain(&s, &out->gap_inverse, err));
    TRY(declare_publics(&b, m->publics.count, err));
    out->additions = (row_set){s.additions.items, s.additions.count};
    TRY(builder_finish(&b, &out->circuit, err));
    mutant_drop_constraint(out->circuit->parts.items, MUTANT_NAME);
    return ORIGAMI_OK;
}

origami_status machine_circuit_fill(const machine_circuit *c, const machine *m, origami_step *step,
                                    origami_error *err) {
    SECRET_SCRATCH(scratch);
    const graph *g = &step->part->exprs;
    sheet s = {.m = m, .columns = step->columns};
    NEW(&scratch, s.words, g->rows);
    TRY(write_rows(&s, g->rows, err));
    TRY(curve_rows_fill_gaps(g, c->gap_inverse, c->additions, step->columns, err));
    return foreign_fill(g, c->quotients, curve_rows_blocks(m), s.words, step->columns, err);
}
