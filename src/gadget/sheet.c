#include "gadget/sheet.h"

#include <stdio.h>

#include "field/bits.h"

void sheet_tie(sheet *s, origami_cell a, origami_cell b) {
    if (s->b && s->status == ORIGAMI_OK) {
        s->status = builder_copy(s->b, (copy){a, b}, s->err);
    }
}

void sheet_tie_var(sheet *s, origami_cell cell, var a) {
    if (s->b && s->homes[a].row == ORIGAMI_NONE) {
        s->homes[a] = cell;
    } else if (s->b) {
        sheet_tie(s, cell, s->homes[a]);
    }
}

void sheet_put_var(sheet *s, sheet_column to, size_t row, var a) {
    sheet_tie_var(s, sheet_cell(to, row), a);
    if (to == SHEET_WORDS) {
        sheet_put_word(s, row, fr_integer(machine_value(s->m, a)).limb[0]);
    } else {
        sheet_put(s, to, row, machine_value(s->m, a));
    }
}

origami_status sheet_add_gate(builder *b, const char *name, size_t number, sheet_column selector,
                              expr left, expr right, origami_error *err) {
    char numbered[64];
    (void)snprintf(numbered, sizeof numbered, "%s_%zu", name, number);
    graph *g = builder_graph(b);
    expr selected = expr_mul(g, builder_read(b, selector, 0), expr_sub(g, left, right));
    return builder_gate(b, (gate){.name = numbered, .left = selected, .right = EXPR_ZERO}, err);
}
