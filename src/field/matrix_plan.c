#include "field/matrix_plan.h"

#include "base/index.h"
#include "field/vector.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint32_t variable;
    int32_t coefficient;
} sparse_term;

typedef LIST(sparse_term) term_list;

// Some terms of one kind.
typedef struct {
    const sparse_term *terms;
    size_t count;
} term_run;

typedef struct {
    term_run large, small;
    uint16_t row;
} sorted_row;

typedef struct {
    const matrix *m;
    arena scratch;
    hash_index index; // of the table
    LIST(fr) table;
    LIST(matrix_slice) slices;
    LIST(matrix_term_group) steps;
    LIST(fr) integers;      // the window's coefficients, out of Montgomery form
    term_list large, small; // the window's terms
} planner;

typedef struct {
    const fr *table;
    fr wanted;
} coefficient_key;

static bool is_wanted(const void *key, uint32_t item) {
    const coefficient_key *search = key;
    return fr_equal(search->table[item], search->wanted);
}

static origami_status table_place(planner *p, fr coefficient, int32_t *place, origami_error *err) {
    uint64_t hash = hash_bytes(0, &coefficient, sizeof coefficient);
    uint32_t item =
        index_find(&p->index, hash, is_wanted, &(coefficient_key){p->table.items, coefficient});
    if (item == ORIGAMI_NONE) {
        if (p->table.count > INT32_MAX) {
            return FAIL(err, ORIGAMI_INVALID, "a matrix has more than 2^31 distinct coefficients");
        }
        item = (uint32_t)p->table.count;
        PUSH(&p->scratch, p->table, coefficient);
        TRY(index_add(&p->index, &p->scratch, hash, item, err));
    }
    *place = (int32_t)item;
    return ORIGAMI_OK;
}

static bool fits_31_bits(u256 number) {
    return (number.limb[0] >> 31 | number.limb[1] | number.limb[2] | number.limb[3]) == 0;
}

// Adds a term to the list of its kind, which has room.
static origami_status file_term(planner *p, size_t at, u256 number, origami_error *err) {
    uint64_t borrow = 0;
    u256 negated = u256_sub(FR_MODULUS.p, number, &borrow);
    sparse_term filed = {.variable = p->m->term_variables[at]};
    if (fits_31_bits(number) || fits_31_bits(negated)) {
        filed.coefficient =
            fits_31_bits(number) ? (int32_t)number.limb[0] : -(int32_t)negated.limb[0];
        p->small.items[p->small.count++] = filed;
    } else {
        TRY(table_place(p, matrix_coefficient(p->m, at), &filed.coefficient, err));
        p->large.items[p->large.count++] = filed;
    }
    return ORIGAMI_OK;
}

// Parts the terms of `count` rows into large and small ones.
static origami_status part_rows(planner *p, size_t first, size_t count, sorted_row *rows,
                                origami_error *err) {
    const uint32_t *starts = p->m->starts + first;
    size_t terms = starts[count] - starts[0];
    p->large.count = p->small.count = 0;
    RESERVE(&p->scratch, p->large, terms + 1);
    RESERVE(&p->scratch, p->small, terms + 1);
    RESERVE(&p->scratch, p->integers, terms + 1);
    for (size_t i = 0; i < terms; i++) {
        p->integers.items[i] = matrix_coefficient(p->m, starts[0] + i);
    }
    vec_encode((uint8_t *)p->integers.items, p->integers.items, terms);
    for (size_t row = 0; row < count; row++) {
        size_t large = p->large.count, small = p->small.count;
        for (size_t at = starts[row]; at < starts[row + 1]; at++) {
            TRY(file_term(p, at, fr_limbs(p->integers.items[at - starts[0]]), err));
        }
        rows[row] = (sorted_row){{p->large.items + large, p->large.count - large},
                                 {p->small.items + small, p->small.count - small},
                                 (uint16_t)row};
    }
    return ORIGAMI_OK;
}

// Appends the steps for one run in each lane, and counts them.
static origami_status add_steps(planner *p, const term_run runs[SLICE_LANES], uint16_t *count,
                                origami_error *err) {
    size_t longest = 0;
    for (size_t lane = 0; lane < SLICE_LANES; lane++) {
        longest = max_size(longest, runs[lane].count);
    }
    for (size_t i = 0; i < longest; i++) {
        matrix_term_group next = {0};
        for (size_t lane = 0; lane < SLICE_LANES; lane++) {
            if (i < runs[lane].count) {
                next.variables[lane] = runs[lane].terms[i].variable;
                next.coefficients[lane] = runs[lane].terms[i].coefficient;
            }
        }
        PUSH(&p->scratch, p->steps, next);
    }
    *count = (uint16_t)longest;
    return ORIGAMI_OK;
}

static origami_status add_slice(planner *p, matrix_slice part, const term_run large[SLICE_LANES],
                                const term_run small[SLICE_LANES], origami_error *err) {
    TRY(add_steps(p, large, &part.large_steps, err));
    TRY(add_steps(p, small, &part.small_steps, err));
    PUSH(&p->scratch, p->slices, part);
    return ORIGAMI_OK;
}

static size_t length_of(const sorted_row *row) {
    return row->large.count + row->small.count;
}

static matrix_slice_kind kind_of(const sorted_row *row) {
    if (length_of(row) == 0) {
        return SLICE_OF_ZEROS;
    }
    if (row->large.count > 0 || row->small.count > 1 || abs(row->small.terms->coefficient) != 1) {
        return SLICE_OF_SUMS;
    }
    return row->small.terms->coefficient == 1 ? SLICE_OF_COPIES : SLICE_OF_NEGATIONS;
}

// Spare lanes repeat the last row.
static origami_status add_short_rows(planner *p, const sorted_row *rows, size_t count,
                                     origami_error *err) {
    matrix_slice part = {.kind = kind_of(rows)};
    term_run large[SLICE_LANES], small[SLICE_LANES];
    for (size_t lane = 0; lane < SLICE_LANES; lane++) {
        const sorted_row *row = &rows[min_size(lane, count - 1)];
        part.rows[lane] = row->row;
        large[lane] = row->large;
        small[lane] = row->small;
    }
    return add_slice(p, part, large, small, err);
}

// Takes as much off the front of `rest` as one slice holds, in equal shares.
static void deal(term_run *rest, term_run shares[SLICE_LANES]) {
    size_t share = min_size((rest->count + SLICE_LANES - 1) / SLICE_LANES, SLICE_STEPS);
    for (size_t lane = 0; lane < SLICE_LANES; lane++) {
        shares[lane] = (term_run){rest->terms, min_size(share, rest->count)};
        rest->terms += shares[lane].count;
        rest->count -= shares[lane].count;
    }
}

static origami_status add_long_row(planner *p, sorted_row rest, origami_error *err) {
    matrix_slice part = {.rows = {rest.row}, .kind = SLICE_STARTS_ROW};
    for (; length_of(&rest) > 0; part.kind = SLICE_CONTINUES_ROW) {
        term_run large[SLICE_LANES], small[SLICE_LANES];
        deal(&rest.large, large);
        deal(&rest.small, small);
        TRY(add_slice(p, part, large, small, err));
    }
    return ORIGAMI_OK;
}

// For short rows: by kind, by their large terms, by their small ones, and then as they came.
static int compare_rows(const void *left, const void *right) {
    const sorted_row *a = left, *b = right;
    int kind = (int)kind_of(a) - (int)kind_of(b);
    int large = (int)a->large.count - (int)b->large.count;
    int small = (int)a->small.count - (int)b->small.count;
    return ((kind * LONG_ROW + large) * LONG_ROW + small) * WINDOW_ROWS + a->row - b->row;
}

static origami_status add_window(planner *p, size_t first, origami_error *err) {
    sorted_row rows[WINDOW_ROWS];
    size_t count = min_size(WINDOW_ROWS, p->m->rows - first), short_rows = 0;
    TRY(part_rows(p, first, count, rows, err));
    for (size_t i = 0; i < count; i++) {
        if (length_of(&rows[i]) >= LONG_ROW) {
            TRY(add_long_row(p, rows[i], err));
        } else {
            rows[short_rows++] = rows[i];
        }
    }
    qsort(rows, short_rows, sizeof *rows, compare_rows);
    for (size_t begin = 0, end = 1; end <= short_rows; end++) {
        if (end == short_rows || end - begin == SLICE_LANES ||
            kind_of(&rows[end]) != kind_of(&rows[begin])) {
            TRY(add_short_rows(p, rows + begin, end - begin, err));
            begin = end;
        }
    }
    return ORIGAMI_OK;
}

static void *copy_of(arena *owner, const void *items, size_t count, size_t size) {
    void *copy = arena_alloc(owner, count, size, false);
    return copy && count > 0 ? memcpy(copy, items, count * size) : copy;
}

static origami_status fill_plan(planner *p, arena *owner, matrix_plan *plan, origami_error *err) {
    matrix_window *windows = NULL;
    plan->window_count = (p->m->rows + WINDOW_ROWS - 1) / WINDOW_ROWS;
    NEW(owner, windows, plan->window_count + 1);
    PUSH(&p->scratch, p->table, FR_ZERO);
    for (size_t i = 0; i < plan->window_count; i++) {
        TRY(add_window(p, i * WINDOW_ROWS, err));
        windows[i + 1] = (matrix_window){p->slices.count, p->steps.count};
    }
    plan->windows = windows;
    plan->slices = copy_of(owner, p->slices.items, p->slices.count, sizeof(matrix_slice));
    plan->steps = copy_of(owner, p->steps.items, p->steps.count, sizeof(matrix_term_group));
    plan->table = copy_of(owner, p->table.items, p->table.count, sizeof(fr));
    return plan->slices && plan->steps && plan->table ? ORIGAMI_OK : OUT_OF_MEMORY(err);
}

origami_status matrix_plan_new(const matrix *m, arena *owner, const matrix_plan **plan,
                               origami_error *err) {
    matrix_plan *made = NULL;
    NEW(owner, made, 1);
    planner p = {.m = m};
    origami_status status = fill_plan(&p, owner, made, err);
    arena_free(&p.scratch);
    *plan = status == ORIGAMI_OK ? made : NULL;
    return status;
}
