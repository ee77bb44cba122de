// The statements that constrain: gates, lookups, shuffles, copies, public cells and chains.
#include "ori/interpreter.h"

#include <inttypes.h>

#include "circuit/rows.h"

// One side of a statement, or its rows.
typedef struct {
    arena *owner;
    size_t bound; // of the rows
    LIST(origami_rows) ranges;
    LIST(expr) exprs;
    LIST(origami_column) columns; // of cells: one for each of the ranges
    size_t cells;
} gathering;

static origami_status evaluate_rows(ori_interpreter *r, const ori_binding *scope,
                                    const syntax_node *n, size_t bound, origami_rows *out,
                                    origami_error *err) {
    integer_range span;
    TRY(ori_evaluate_range(r, scope, n, &span, err));
    if (span.first > span.last) {
        return FAULT(r, n, "the range %" PRId64 "..%" PRId64 " is reversed, so it holds no rows",
                     span.first, span.last);
    }
    if (span.first < 0 || span.last >= (int64_t)bound) {
        return FAULT(r, span.first < 0 || !n->second ? n : n->second,
                     "row %" PRId64 " is out of range: here the rows go from 0 to %zu",
                     span.first < 0 ? span.first : span.last, bound - 1);
    }
    *out = (origami_rows){(uint32_t)span.first, (uint32_t)span.last,
                          (uint32_t)min_size((size_t)span.stride, MAX_ROWS)};
    return ORIGAMI_OK;
}

static origami_status take_rows(ori_interpreter *r, const ori_binding *scope,
                                const syntax_node *item, void *context, origami_error *err) {
    gathering *all = context;
    origami_rows rows;
    TRY(evaluate_rows(r, scope, item, all->bound, &rows, err));
    PUSH(all->owner, all->ranges, rows);
    return ORIGAMI_OK;
}

static origami_status gather_rows(ori_interpreter *r, const syntax_node *n, size_t bound,
                                  arena *owner, row_set *out, origami_error *err) {
    gathering all = {.owner = owner, .bound = bound};
    if (n) {
        TRY(ori_each_item(r, NULL, n, take_rows, &all, err));
        if (all.ranges.count == 0) {
            return FAULT(r, n, "this holds no rows");
        }
    }
    *out = (row_set){all.ranges.items, all.ranges.count};
    return ORIGAMI_OK;
}

static origami_status take_expr(ori_interpreter *r, const ori_binding *scope,
                                const syntax_node *item, void *context, origami_error *err) {
    gathering *all = context;
    expr e;
    TRY(ori_evaluate_expr(r, scope, item, &e, err));
    PUSH(all->owner, all->exprs, e);
    return ORIGAMI_OK;
}

static origami_status take_cells(ori_interpreter *r, const ori_binding *scope,
                                 const syntax_node *item, void *context, origami_error *err) {
    gathering *all = context;
    ori_symbol found;
    origami_rows rows;
    TRY(ori_look_up(r, scope, item->first, &found, err));
    if (found.kind != SYMBOL_COLUMN) {
        return ori_refuse_misuse(r, scope, item->first, "a column", err);
    }
    TRY(evaluate_rows(r, scope, item->second, r->out.part->rows, &rows, err));
    all->cells += row_range_size(rows);
    if (all->cells > MAX_ROWS) {
        return FAULT(r, item, "this is past the limit of %d cells", MAX_ROWS);
    }
    PUSH(all->owner, all->columns, found.number);
    PUSH(all->owner, all->ranges, rows);
    return ORIGAMI_OK;
}

static origami_status list_cells(const gathering *side, origami_cell **cells, origami_error *err) {
    // There are two sides, and the circuit keeps a copy of each.
    TRY(memory_require(4.0 * (double)side->cells * sizeof **cells, "listing these cells", err));
    NEW_RAW(side->owner, *cells, side->cells);
    origami_cell *next = *cells;
    for (size_t i = 0; i < side->ranges.count; i++) {
        origami_rows rows = side->ranges.items[i];
        for (uint32_t row = rows.first; row <= rows.last; row += rows.stride) {
            *next++ = (origami_cell){side->columns.items[i], row};
        }
    }
    return ORIGAMI_OK;
}

// Gathers the left side and, if there is one, the right, which must be as long.
static origami_status gather_sides(ori_interpreter *r, const syntax_statement *s, ori_item_fn *take,
                                   arena *owner, gathering sides[2], origami_error *err) {
    sides[0] = sides[1] = (gathering){.owner = owner};
    TRY(ori_each_item(r, NULL, s->left, take, &sides[0], err));
    size_t left = sides[0].exprs.count + sides[0].cells;
    if (left == 0) {
        return FAULT(r, s->left, "this side is empty");
    }
    if (s->right) {
        TRY(ori_each_item(r, NULL, s->right, take, &sides[1], err));
        size_t right = sides[1].exprs.count + sides[1].cells;
        if (right != left) {
            return FAULT(r, s->right,
                         "the sides are of unequal length: %zu on the left, and %zu on the right",
                         left, right);
        }
    }
    return ORIGAMI_OK;
}

// In a text, two constraints of one kind cannot share a name, since failures go by it.
static origami_status name_constraint(ori_interpreter *r, const syntax_statement *s,
                                      ori_spelling *name, origami_error *err) {
    TRY(ori_spell_name(r, NULL, s->name, name, err));
    name_key key = name_in(s->kind, name->text);
    uint32_t earlier = name_find(&r->part.constraints, key);
    if (earlier != ORIGAMI_NONE) {
        return FAULT(r, s->name, "the name '%s' is already taken, on line %zu%s", name->text,
                     source_line(r->file, earlier),
                     earlier == s->at && r->loops > 0
                         ? ": put the loop's variable in it, between braces"
                         : "");
    }
    r->out.place = s->name->at;
    TRY(arena_string(&r->part.memory, key.text, key.length, &key.text, err));
    return name_add(&r->part.constraints, &r->part.memory, key, s->at, err);
}

origami_status run_gate(ori_interpreter *r, const syntax_statement *s, origami_error *err) {
    SCRATCH(scratch);
    ori_spelling name;
    gate g = {.name = name.text};
    TRY(name_constraint(r, s, &name, err));
    TRY(gather_rows(r, s->rows, part_recurrence_rows(r->out.part), &scratch, &g.rows, err));
    TRY(ori_evaluate_expr(r, NULL, s->left, &g.left, err));
    TRY(ori_evaluate_expr(r, NULL, s->right, &g.right, err));
    return ori_locate_error(r, builder_gate(&r->out, g, err), err);
}

origami_status run_tuples(ori_interpreter *r, const syntax_statement *s, origami_error *err) {
    SCRATCH(scratch);
    ori_spelling name;
    row_set rows;
    gathering sides[2];
    TRY(name_constraint(r, s, &name, err));
    TRY(gather_rows(r, s->rows, r->out.part->usable, &scratch, &rows, err));
    TRY(gather_sides(r, s, take_expr, &scratch, sides, err));
    const expr *left = sides[0].exprs.items;
    const expr *right = sides[1].exprs.items;
    size_t width = sides[0].exprs.count;
    return ori_locate_error(
        r,
        s->kind == SAY_LOOKUP
            ? builder_lookup(&r->out, (lookup){name.text, rows, left, right, width}, err)
            : builder_shuffle(&r->out, (shuffle){name.text, s->across, left, right, width}, err),
        err);
}

static origami_status add_copies(ori_interpreter *r, const syntax_statement *s,
                                 const gathering sides[2], origami_error *err) {
    origami_cell *left, *right;
    TRY_AT(r, s->left, list_cells(&sides[0], &left, err));
    TRY_AT(r, s->left, list_cells(&sides[1], &right, err));
    const column *columns = r->out.part->columns.items;
    for (size_t i = 0; i < sides[0].cells; i++) {
        if (columns[left[i].column].kind == COLUMN_FIXED &&
            columns[right[i].column].kind == COLUMN_FIXED) {
            TRY(ori_fill_from_files(r, err)); // Their values are compared.
        }
        TRY_AT(r, s->left, builder_copy(&r->out, (copy){left[i], right[i]}, err));
    }
    return ORIGAMI_OK;
}

// Once memory has run out the copies are only counted, to tell whether more memory would help.
static origami_status run_copy(ori_interpreter *r, const syntax_statement *s,
                               const gathering sides[2], origami_error *err) {
    r->copies.count += sides[0].cells;
    if (r->copies.count > MAX_COPIES) {
        return FAULT(r, s->left, "this is past the limit of %d copies", MAX_COPIES);
    }
    if (r->copies.lack_memory) {
        return ORIGAMI_OK;
    }
    origami_status status = add_copies(r, s, sides, &r->copies.fault);
    r->copies.lack_memory = status == ORIGAMI_NO_MEMORY;
    return status == ORIGAMI_OK || r->copies.lack_memory
               ? ORIGAMI_OK
               : FAIL(err, status, "%s", r->copies.fault.message);
}

origami_status run_cells(ori_interpreter *r, const syntax_statement *s, origami_error *err) {
    SCRATCH(scratch);
    gathering sides[2];
    TRY(gather_sides(r, s, take_cells, &scratch, sides, err));
    if (s->kind == SAY_COPY) {
        return run_copy(r, s, sides, err);
    }
    size_t count = sides[0].cells;
    origami_cell *left, *right;
    TRY_AT(r, s->left, list_cells(&sides[0], &left, err));
    TRY_AT(r, s->left, list_cells(&sides[1], &right, err));
    ori_spelling name;
    TRY(name_constraint(r, s, &name, err));
    return ori_locate_error(
        r,
        s->kind == SAY_CHAIN
            ? builder_chain(&r->out, (chain){name.text, left, right, count, 0}, err)
            : builder_public(&r->out, (public_cells){name.text, left, count}, err),
        err);
}
