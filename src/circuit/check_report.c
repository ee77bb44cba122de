#include "circuit/check_report.h"

#include <inttypes.h>
#include <string.h>

// How much of a message a list may take, before the rest of it is only counted.
enum { TUPLE_BYTES = 350, SIGNALS_BYTES = 400, READS_BYTES = 1300, SIDE_READS_BYTES = 300 };

static size_t length_of(const origami_error *err) {
    return err ? strlen(err->message) : 0;
}

// Ends a list, with `left` items unsaid, once it has run past `limit`.
static bool cut_short(size_t limit, const char *separator, size_t left, origami_error *err) {
    bool over = !err || length_of(err) > limit;
    if (over) {
        error_append(err, "%sand %zu more", separator, left);
    }
    return over;
}

static void append_cell(const origami_step *step, origami_cell cell, origami_error *err) {
    const part *p = step->part;
    size_t wire = (size_t)cell.row + 1;
    if (!part_is_r1cs(p)) {
        error_append(err, "%s@%u", p->columns.items[cell.column].name, cell.row);
    } else if (p->signal_names && wire <= p->trace_rows && p->signal_names[wire]) {
        error_append(err, "%s", p->signal_names[wire]);
    } else {
        error_append(err, "wire %zu", wire);
    }
    error_append(err, " = %s", fr_signed_decimal(step_cell(step, cell)).text);
}

// One linear combination of a .r1cs, and the signals in it.
static void append_combination(const origami_step *step, origami_cell cell, origami_error *err) {
    const column *c = &step->part->columns.items[cell.column];
    error_append(err, "%s = %s", c->name, fr_signed_decimal(step_cell(step, cell)).text);
    if (cell.row >= c->map.rows) {
        return;
    }
    size_t limit = length_of(err) + SIGNALS_BYTES;
    const char *separator = ", from ";
    uint32_t end = c->map.starts[cell.row + 1];
    for (uint32_t term = c->map.starts[cell.row]; term < end; term++) {
        uint32_t wire = c->map.term_variables[term];
        if (cut_short(limit, separator, end - term, err)) {
            return;
        }
        if (wire > 0) {
            error_append(err, "%s", separator);
            append_cell(step, (origami_cell){c->source, wire - 1}, err);
            separator = ", ";
        }
    }
}

static void append_leaf(const origami_step *step, const expr_node *leaf, size_t row,
                        origami_error *err) {
    const part *p = step->part;
    origami_cell cell = {leaf->a, (uint32_t)((row + leaf->b) & (p->rows - 1))};
    if (leaf->op == OP_CHALLENGE) {
        error_append(err, "%s = %s", p->challenges.items[leaf->a].name,
                     fr_signed_decimal(step->challenges[leaf->a]).text);
    } else if (p->columns.items[leaf->a].kind == COLUMN_MAP) {
        append_combination(step, cell, err);
    } else {
        append_cell(step, cell, err);
    }
}

static bool is_read(const expr_node *node) {
    return expr_reads_column(node) || node->op == OP_CHALLENGE;
}

// A line for each cell and challenge that the expressions read on a row.
static origami_status append_reads(const origami_step *step, const expr *roots, size_t count,
                                   size_t row, size_t room, origami_error *err) {
    SCRATCH(scratch);
    walk w;
    TRY(walk_from(&step->part->exprs, roots, count, &scratch, &w, err));
    size_t left = 0;
    for (size_t i = 0; i < w.steps.count; i++) {
        left += is_read(&w.steps.items[i].node);
    }
    size_t limit = length_of(err) + room;
    for (size_t i = 0; i < w.steps.count; i++) {
        if (is_read(&w.steps.items[i].node)) {
            if (cut_short(limit, "\n  ", left--, err)) {
                break;
            }
            error_append(err, "\n  ");
            append_leaf(step, &w.steps.items[i].node, row, err);
        }
    }
    return ORIGAMI_OK;
}

static void append_tuple(const fr *values, size_t width, origami_error *err) {
    size_t limit = length_of(err) + TUPLE_BYTES;
    error_append(err, "%s", width > 1 ? "(" : "");
    for (size_t i = 0; i < width && !cut_short(limit, ", ", width - i, err); i++) {
        error_append(err, "%s%s", i > 0 ? ", " : "", fr_signed_decimal(values[i]).text);
    }
    error_append(err, "%s", width > 1 ? ")" : "");
}

static origami_status evaluate(const origami_step *step, const expr *roots, size_t count,
                               size_t row, arena *owner, fr **values, origami_error *err) {
    bindings at = step_bindings(step);
    NEW(owner, *values, count);
    for (size_t i = 0; i < count; i++) {
        TRY(expr_evaluate(&step->part->exprs, roots[i], &at, row, &(*values)[i], err));
    }
    return ORIGAMI_OK;
}

origami_status check_report_gate(const origami_step *step, const gate *g, size_t row,
                                 origami_error *err) {
    SECRET_SCRATCH(scratch);
    const expr sides[] = {g->left, g->right};
    fr *values;
    TRY(evaluate(step, sides, 2, row, &scratch, &values, err));
    if (part_is_r1cs(step->part)) {
        error_set(err, "constraint %zu fails: A * B is %s, and C is %s", row,
                  fr_signed_decimal(values[0]).text, fr_signed_decimal(values[1]).text);
    } else {
        error_set(err, "gate '%s' fails on row %zu: the left side is %s, and the right side is %s",
                  g->name, row, fr_signed_decimal(values[0]).text,
                  fr_signed_decimal(values[1]).text);
    }
    TRY(append_reads(step, sides, 2, row, READS_BYTES, err));
    return ORIGAMI_FALSE;
}

origami_status check_report_lookup(const origami_step *step, const lookup *l, size_t row,
                                   origami_error *err) {
    SECRET_SCRATCH(scratch);
    fr *values;
    TRY(evaluate(step, l->input, l->width, row, &scratch, &values, err));
    error_set(err, "lookup '%s' fails on row %zu: ", l->name, row);
    append_tuple(values, l->width, err);
    error_append(err, " is not in the table");
    TRY(append_reads(step, l->input, l->width, row, READS_BYTES, err));
    return ORIGAMI_FALSE;
}

// Names a tuple that one side has more often than the other, and gives its entry.
static const balance_entry *append_surplus(const shuffle_balance *sides, int sign,
                                           origami_error *err) {
    size_t place = balance_surplus(sides, sign);
    const balance_entry *entry = &sides->entries.items[place];
    error_append(err, "\nthe %s side has ", sign > 0 ? "left" : "right");
    append_tuple(balance_tuple(sides, place), sides->width, err);
    int64_t more = entry->balance * sign;
    error_append(err, " on %" PRId64 " more row%s than the %s, such as row %u", more,
                 more == 1 ? "" : "s", sign > 0 ? "right" : "left", entry->row);
    return entry;
}

origami_status check_report_shuffle(const origami_step *step, const shuffle *s,
                                    const shuffle_balance *sides, origami_error *err) {
    error_set(err, "shuffle '%s' fails:", s->name);
    for (int sign = 1; sign >= -1; sign -= 2) {
        size_t row = append_surplus(sides, sign, err)->row;
        TRY(append_reads(step, sign > 0 ? s->left : s->right, s->width, row, SIDE_READS_BYTES,
                         err));
    }
    return ORIGAMI_FALSE;
}

origami_status check_report_shuffle_across(const char *name, const shuffle_balance *sides,
                                           origami_error *err) {
    error_set(err, "shuffle '%s' fails across the steps:", name);
    for (int sign = 1; sign >= -1; sign -= 2) {
        error_append(err, " of step %" PRIu64, append_surplus(sides, sign, err)->step);
    }
    return ORIGAMI_FALSE;
}

origami_status check_report_copy(const origami_step *step, copy pair, origami_error *err) {
    error_set(err, "a copy fails: ");
    append_cell(step, pair.a, err);
    error_append(err, ", but ");
    append_cell(step, pair.b, err);
    return ORIGAMI_FALSE;
}

origami_status check_report_chain(const origami_step *step, const chain *c, size_t place,
                                  fr left_with, origami_error *err) {
    error_set(err, "chain '%s' breaks", c->name);
    if (c->count > 1) {
        error_append(err, " at entry %zu", place);
    }
    error_append(err, ": the step before left with %s, and this one enters with ",
                 fr_signed_decimal(left_with).text);
    append_cell(step, c->enter[place], err);
    return ORIGAMI_FALSE;
}
