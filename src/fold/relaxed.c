// Relaxed instances in memory, and the mask. The mask starts as uniformly random columns, and is
// then corrected to satisfy the linear constraints, which have no slack to absorb an error.
// See docs/protocol.md#the-mask.
#include "fold/relaxed.h"

#include <string.h>

#include "base/mutant.h"
#include "field/vector.h"

origami_status relaxed_new(const instance_layout *layout, size_t first_column, arena *owner,
                           relaxed *x, origami_error *err) {
    const relation *rel = layout->rel;
    relaxed made = {0};
    NEW(owner, made.columns, rel->columns.count);
    NEW(owner, made.scalars, layout->scalars);
    NEW(owner, made.blinds, layout->points + layout->slacks);
    for (size_t i = first_column; i < rel->columns.count; i++) {
        if (rel->columns.items[i].role == ROLE_FIXED) {
            made.columns[i] = (fr *)rel->columns.items[i].values;
        } else {
            NEW(owner, made.columns[i], rel->rows);
        }
    }
    *x = made;
    return ORIGAMI_OK;
}

void relaxed_copy(const instance_layout *layout, relaxed *to, const relaxed *from) {
    for (size_t i = 0; i < layout->rel->columns.count; i++) {
        if (layout->rel->columns.items[i].role != ROLE_FIXED) {
            memcpy(to->columns[i], from->columns[i], from->live * sizeof(fr));
        }
    }
    memcpy(to->scalars, from->scalars, layout->scalars * sizeof(fr));
    memcpy(to->blinds, from->blinds, (layout->points + layout->slacks) * sizeof(fr));
    to->live = from->live;
    to->digest = from->digest;
}

static void set_cell(const relation *rel, relaxed *x, origami_cell cell, fr value) {
    if (rel->columns.items[cell.column].role != ROLE_FIXED) {
        x->columns[cell.column][cell.row] = value;
    }
}

// Is the cell's value given? A fixed one's is, and that of a public one that was set to 0. A random
// cell is never 0.
static bool is_given(const relation *rel, const bindings *at, origami_cell cell) {
    return rel->columns.items[cell.column].role == ROLE_FIXED ||
           fr_is_zero(relation_cell_value(rel, at, cell));
}

void relaxed_set_class(const relation *rel, relaxed *x, size_t first, fr value) {
    size_t place = first;
    do {
        set_cell(rel, x, relation_copied_cell(rel, place), value);
        place = rel->next_copy[place];
    } while (place != first);
}

// A class takes the value of its last cell, unless that of another is given.
static void respect_copies(const relation *rel, relaxed *x) {
    bindings at = relaxed_bindings(x);
    for (size_t last = 0; last < rel->copied.count * rel->rows; last++) {
        size_t first = rel->next_copy[last];
        if (first >= last) {
            continue; // Cycles ascend, so each turns back once, at its end.
        }
        size_t place = first;
        while (place != last && !is_given(rel, &at, relation_copied_cell(rel, place))) {
            place = rel->next_copy[place];
        }
        relaxed_set_class(rel, x, first,
                          relation_cell_value(rel, &at, relation_copied_cell(rel, place)));
    }
}

static origami_status respect_sums(const relation *rel, relaxed *x, origami_error *err) {
    SECRET_SCRATCH(scratch);
    bindings at = relaxed_bindings(x);
    fr *terms;
    NEW_RAW(&scratch, terms, rel->sums.count > 0 ? rel->rows : 0);
    for (size_t i = 0; i < rel->sums.count; i++) {
        TRY(relation_evaluate_rows(&rel->exprs, rel->sums.items[i].polynomial, &at, terms, err));
        fr *balance = x->columns[rel->sums.items[i].balance];
        *balance = fr_add(*balance, vec_sum(terms, rel->rows));
    }
    return ORIGAMI_OK;
}

origami_status relaxed_make_mask(const instance_layout *layout, mask_reach reach, rng *source,
                                 relaxed *x, origami_error *err) {
    const relation *rel = layout->rel;
    x->live = rel->rows;
    vec_random(x->blinds, source, MUTANT("mask_unblinded") ? 0 : layout->points);
    for (size_t i = 0; i < rel->columns.count; i++) {
        if (rel->columns.items[i].role == ROLE_COMMITTED) {
            vec_random(x->columns[i], source, MUTANT("mask_of_four_rows") ? 4 : rel->rows);
        }
    }
    for (size_t i = 0; i < rel->publics.count; i++) {
        const relation_public *p = &rel->publics.items[i];
        if (reach == MASK_ALL && p->column != ORIGAMI_NONE) {
            vec_random(x->columns[p->column], source, p->count);
        }
        for (size_t k = 0; reach != MASK_ALL && p->column == ORIGAMI_NONE && k < p->count; k++) {
            set_cell(rel, x, p->cells[k], FR_ZERO);
        }
    }
    vec_random(x->scalars, source, reach == MASK_ALL ? layout->beta : 0);
    respect_copies(rel, x);
    relation_fill_maps(rel, x->scalars[SCALAR_U], x->columns);
    return respect_sums(rel, x, err);
}
