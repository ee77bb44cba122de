#include "circuit/check.h"

#include <inttypes.h>
#include <stdatomic.h>

#include "base/parallel.h"
#include "circuit/check_report.h"
#include "circuit/gates.h"
#include "circuit/names.h"
#include "circuit/rows.h"
#include "circuit/tuples.h"

enum { SEARCH_GRAIN = 4096 };

// One side of a lookup or a shuffle.
typedef struct {
    const program *code;
    size_t width;
} tuple_side;

// The lookups into one table share its index.
typedef struct {
    tuple_side values;
    bool fixed; // then `index` serves every step
    tuple_index index;
    LIST(uint32_t) lookups;
} table;

struct check_plan {
    const part *part;
    const gate_plan *gates;
    LIST(table) tables;
    tuple_side *inputs;       // by lookup
    tuple_side *left, *right; // by shuffle
};

static origami_status side_compile(const part *p, const expr *roots, size_t width, arena *owner,
                                   tuple_side *out, origami_error *err) {
    out->width = width;
    return program_compile(&p->exprs, roots, width, owner, &out->code, err);
}

// The columns have all the usable rows, of which only `rows` are filled.
static origami_status side_fill(const part *p, tuple_side s, const bindings *at, row_set rows,
                                arena *owner, const fr *const **columns, origami_error *err) {
    fr **made;
    NEW(owner, made, s.width);
    for (size_t i = 0; i < s.width; i++) {
        NEW_RAW(owner, made[i], p->usable);
    }
    row_cursor cursor;
    row_span span;
    for (row_cursor_start(&cursor, rows); row_cursor_next(&cursor, &span);) {
        TRY(program_fill(s.code, at, span, made, err));
    }
    *columns = (const fr *const *)made;
    return ORIGAMI_OK;
}

static origami_status side_fill_usable(const part *p, tuple_side s, const bindings *at,
                                       arena *owner, const fr *const **columns,
                                       origami_error *err) {
    origami_rows usable = {0, (uint32_t)p->usable - 1, 1};
    return side_fill(p, s, at, (row_set){&usable, 1}, owner, columns, err);
}

static origami_status index_table(const part *p, tuple_side values, const bindings *at,
                                  arena *owner, tuple_index *index, origami_error *err) {
    const fr *const *columns;
    TRY(side_fill_usable(p, values, at, owner, &columns, err));
    return tuple_index_build((tuple_columns){.columns = columns, .width = values.width}, p->usable,
                             owner, index, err);
}

// ---- Planning ----

static origami_status plan_gates(check_plan *plan, arena *owner, origami_error *err) {
    SCRATCH(scratch);
    const part *p = plan->part;
    uint32_t *numbers;
    NEW(&scratch, numbers, p->gates.count);
    for (uint32_t i = 0; i < p->gates.count; i++) {
        numbers[i] = i;
    }
    return gate_plan_new(p, numbers, p->gates.count, owner, &plan->gates, err);
}

static origami_status plan_table(check_plan *plan, const lookup *l, const bindings *constants,
                                 arena *owner, origami_error *err) {
    const part *p = plan->part;
    table made = {.fixed = true};
    TRY(side_compile(p, l->table, l->width, owner, &made.values, err));
    for (size_t i = 0; i < l->width; i++) {
        made.fixed &= expr_at(&p->exprs, l->table[i])->degree == 0;
    }
    if (made.fixed) {
        TRY(index_table(p, made.values, constants, owner, &made.index, err));
    }
    PUSH(owner, plan->tables, made);
    return ORIGAMI_OK;
}

static origami_status plan_lookups(check_plan *plan, arena *owner, origami_error *err) {
    SCRATCH(scratch);
    const part *p = plan->part;
    const fr **fixed;
    NEW(&scratch, fixed, p->columns.count);
    for (size_t i = 0; i < p->columns.count; i++) {
        fixed[i] = p->columns.items[i].values;
    }
    name_table known = {0};
    NEW(owner, plan->inputs, p->lookups.count);
    for (uint32_t i = 0; i < p->lookups.count; i++) {
        const lookup *l = &p->lookups.items[i];
        name_key key = {(const char *)l->table, l->width * sizeof(expr), 0};
        uint32_t place = name_find(&known, key);
        if (place == ORIGAMI_NONE) {
            place = (uint32_t)plan->tables.count;
            TRY(name_add(&known, &scratch, key, place, err));
            TRY(plan_table(plan, l, &(bindings){.columns = fixed}, owner, err));
        }
        PUSH(owner, plan->tables.items[place].lookups, i);
        TRY(side_compile(p, l->input, l->width, owner, &plan->inputs[i], err));
    }
    return ORIGAMI_OK;
}

static origami_status plan_shuffles(check_plan *plan, arena *owner, origami_error *err) {
    const part *p = plan->part;
    NEW(owner, plan->left, p->shuffles.count);
    NEW(owner, plan->right, p->shuffles.count);
    for (size_t i = 0; i < p->shuffles.count; i++) {
        const shuffle *s = &p->shuffles.items[i];
        TRY(side_compile(p, s->left, s->width, owner, &plan->left[i], err));
        TRY(side_compile(p, s->right, s->width, owner, &plan->right[i], err));
    }
    return ORIGAMI_OK;
}

origami_status check_plan_new(const part *p, arena *owner, const check_plan **plan,
                              origami_error *err) {
    check_plan *made;
    NEW(owner, made, 1);
    made->part = p;
    TRY(plan_gates(made, owner, err));
    TRY(plan_lookups(made, owner, err));
    TRY(plan_shuffles(made, owner, err));
    *plan = made;
    return ORIGAMI_OK;
}

// ---- Checking ----

static origami_status check_gates(const check_plan *plan, const origami_step *step,
                                  origami_error *err) {
    bindings at = step_bindings(step);
    gate_failure failure;
    TRY(gate_plan_run(plan->gates, &at, &failure, err));
    return failure.gate == ORIGAMI_NONE
               ? ORIGAMI_OK
               : check_report_gate(step, &plan->part->gates.items[failure.gate], failure.row, err);
}

typedef struct {
    const tuple_index *table;
    const fr *const *input;
    row_span rows;
    atomic_size_t first_missing;
} lookup_search;

static void find_missing(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    lookup_search *search = context;
    for (size_t i = begin; i < end; i++) {
        size_t row = row_span_at(search->rows, i);
        if (tuple_index_find(search->table, search->input, row) == ORIGAMI_NONE) {
            parallel_lower(&search->first_missing, row);
        }
    }
}

static origami_status check_lookup(const check_plan *plan, const origami_step *step,
                                   uint32_t number, const tuple_index *index, origami_error *err) {
    SECRET_SCRATCH(scratch);
    const lookup *l = &plan->part->lookups.items[number];
    bindings at = step_bindings(step);
    lookup_search search = {.table = index, .first_missing = SIZE_MAX};
    TRY(side_fill(plan->part, plan->inputs[number], &at, l->rows, &scratch, &search.input, err));
    row_cursor cursor;
    for (row_cursor_start(&cursor, l->rows); row_cursor_next(&cursor, &search.rows);) {
        parallel_for(search.rows.count, SEARCH_GRAIN, find_missing, &search);
    }
    size_t row = atomic_load(&search.first_missing);
    return row == SIZE_MAX ? ORIGAMI_OK : check_report_lookup(step, l, row, err);
}

static origami_status check_lookups_into(const check_plan *plan, const origami_step *step,
                                         const table *t, origami_error *err) {
    SECRET_SCRATCH(scratch);
    bindings at = step_bindings(step);
    tuple_index index = t->index;
    if (!t->fixed) {
        TRY(index_table(plan->part, t->values, &at, &scratch, &index, err));
    }
    for (size_t i = 0; i < t->lookups.count; i++) {
        TRY(check_lookup(plan, step, t->lookups.items[i], &index, err));
    }
    return ORIGAMI_OK;
}

origami_status check_plan_shuffled(const check_plan *plan, const origami_step *step, size_t number,
                                   arena *owner, const fr *const **left, const fr *const **right,
                                   origami_error *err) {
    bindings at = step_bindings(step);
    TRY(side_fill_usable(plan->part, plan->left[number], &at, owner, left, err));
    return side_fill_usable(plan->part, plan->right[number], &at, owner, right, err);
}

static origami_status check_shuffle(const check_plan *plan, const origami_step *step, size_t number,
                                    origami_error *err) {
    SECRET_SCRATCH(scratch);
    const shuffle *s = &plan->part->shuffles.items[number];
    const fr *const *left, *const *right;
    shuffle_balance sides = {.width = s->width};
    balance_update rows;
    TRY(check_plan_shuffled(plan, step, number, &scratch, &left, &right, err));
    TRY(balance_prepare(&sides, &scratch, left, right, plan->part->usable, &scratch, &rows, err));
    balance_apply(&sides, rows, 0);
    return sides.open == 0 ? ORIGAMI_OK : check_report_shuffle(step, s, &sides, err);
}

typedef struct {
    const origami_step *step;
    atomic_size_t first_broken;
} copy_search;

static void find_broken(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    copy_search *search = context;
    for (size_t i = begin; i < end; i++) {
        copy pair = search->step->part->copies.items[i];
        if (!fr_equal(step_cell(search->step, pair.a), step_cell(search->step, pair.b))) {
            parallel_lower(&search->first_broken, i);
        }
    }
}

static size_t first_broken_copy(const origami_step *step) {
    copy_search search = {step, step->part->copies.count};
    parallel_for(step->part->copies.count, SEARCH_GRAIN, find_broken, &search);
    return atomic_load(&search.first_broken);
}

origami_status step_check_ties(const origami_step *step, chain_ends ends, origami_error *err) {
    const part *p = step->part;
    size_t broken = first_broken_copy(step);
    if (broken < p->copies.count) {
        return check_report_copy(step, p->copies.items[broken], err);
    }
    for (size_t i = 0; i < p->chains.count; i++) {
        const chain *c = &p->chains.items[i];
        const fr *end = ends[c->shared];
        for (size_t k = 0; end && k < c->count; k++) {
            if (!fr_equal(step_cell(step, c->enter[k]), end[k])) {
                return check_report_chain(step, c, k, end[k], err);
            }
        }
    }
    return ORIGAMI_OK;
}

static origami_status check_all(const check_plan *plan, const origami_step *step, chain_ends ends,
                                origami_error *err) {
    TRY(check_gates(plan, step, err));
    for (size_t i = 0; i < plan->tables.count; i++) {
        TRY(check_lookups_into(plan, step, &plan->tables.items[i], err));
    }
    for (size_t i = 0; i < plan->part->shuffles.count; i++) {
        if (!plan->part->shuffles.items[i].across) {
            TRY(check_shuffle(plan, step, i, err));
        }
    }
    return step_check_ties(step, ends, err);
}

origami_status check_plan_run(const check_plan *plan, const origami_step *step, uint64_t number,
                              chain_ends ends, origami_error *err) {
    origami_status status = check_all(plan, step, ends, err);
    if (status == ORIGAMI_FALSE && step->circuit->parts.count > 1) {
        error_prefix(err, "step %" PRIu64 " (%s): ", number, plan->part->name);
    } else if (status == ORIGAMI_FALSE) {
        error_prefix(err, "step %" PRIu64 ": ", number);
    }
    return status;
}

origami_status step_check(const origami_step *step, uint64_t number, chain_ends ends,
                          origami_error *err) {
    SCRATCH(scratch);
    const check_plan *plan;
    TRY(check_plan_new(step->part, &scratch, &plan, err));
    return check_plan_run(plan, step, number, ends, err);
}
