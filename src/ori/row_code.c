#include "ori/row_code.h"

#include "base/parallel.h"
#include "field/vector.h"

enum { FIRST_SLOT = 2, TASK_ROWS = 2048, MAX_STEPS = 1 << 22 };
// Formulas may take MAX_ROW_WORK operations, and WORK_PER_CELL more for each cell that they fill.
enum { MAX_ROW_WORK = 1 << 30, WORK_PER_CELL = 256, WORK_BETWEEN_CHECKS = 1 << 20 };

static origami_status take_step(const row_step *step, integer a, integer b, arena *owner,
                                integer *out, origami_error *err) {
    return step->op == TOKEN_OPEN_SQUARE ? integer_entry(step->list, a, out, err)
                                         : integer_apply(step->op, a, b, owner, out, err);
}

origami_status row_code_apply(row_code *code, row_step step, const source *file, arena *owner,
                              row_term *out, origami_error *err) {
    if (step.a.slot == 0 && step.b.slot == 0) {
        out->slot = 0;
        return source_locate_error(
            file, step.at, take_step(&step, step.a.known, step.b.known, owner, &out->known, err),
            err);
    }
    if (code->count == MAX_STEPS) {
        return FAULT_AT(file, step.at, "the formula is past the limit of %d operations", MAX_STEPS);
    }
    *out = (row_term){.slot = (uint32_t)code->count + FIRST_SLOT};
    PUSH(owner, *code, step);
    return ORIGAMI_OK;
}

typedef struct {
    const row_code *code;
    row_term result;
    const source *file;
    row_budget *budget;
    fr *out;
    size_t rows;
} filling;

// Moves `*work` to the budget.
static origami_status pay(const filling *job, size_t *work, origami_error *err) {
    size_t spent = atomic_fetch_add(&job->budget->spent, *work) + *work;
    *work = 0;
    if (spent > MAX_ROW_WORK + WORK_PER_CELL * job->budget->cells) {
        return FAULT_AT(job->file, job->code->count > 0 ? job->code->items[0].at : 0,
                        "working out this formula on every row is past the limit of %d operations, "
                        "and %d for each cell",
                        MAX_ROW_WORK, WORK_PER_CELL);
    }
    return ORIGAMI_OK;
}

static integer value_of(const row_term *t, const integer *slots) {
    return t->slot == 0 ? t->known : slots[t->slot];
}

// Adds to `*work` what large integers cost: one operation for each step is paid in advance.
static origami_status run_row(const filling *job, size_t row, integer *slots, size_t *work,
                              arena *owner, origami_error *err) {
    slots[TERM_ROW.slot] = integer_of((int64_t)row);
    for (size_t i = 0; i < job->code->count; i++) {
        const row_step *step = &job->code->items[i];
        integer a = value_of(&step->a, slots);
        integer b = value_of(&step->b, slots);
        origami_status status = take_step(step, a, b, owner, &slots[FIRST_SLOT + i], err);
        if (status != ORIGAMI_OK) {
            error_prefix(err, "on row %zu: ", row);
            return source_locate_error(job->file, step->at, status, err);
        }
        *work += integer_work(a, b, slots[FIRST_SLOT + i]) - 1;
        if (*work > WORK_BETWEEN_CHECKS) {
            TRY(pay(job, work, err));
        }
    }
    return ORIGAMI_OK;
}

// Results that are words go into the field together, on the vector code.
static origami_status fill_rows(const filling *job, size_t first, size_t count,
                                origami_error *err) {
    SCRATCH(scratch);
    integer *slots;
    uint64_t *words;
    struct other {
        size_t row;
        fr value;
    };
    LIST(struct other) others = {0};
    size_t work = 0;
    TRY(pay(job, &work, err)); // Another task may have used all up.
    NEW(&scratch, slots, FIRST_SLOT + job->code->count);
    NEW(&scratch, words, count);
    for (size_t i = 0; i < count; i++) {
        SCRATCH(large);
        TRY(run_row(job, first + i, slots, &work, &large, err));
        integer value = slots[job->result.slot];
        if (value.big || value.small < 0) {
            PUSH(&scratch, others, (struct other){first + i, integer_reduced(value)});
        } else {
            words[i] = (uint64_t)value.small;
        }
    }
    vec_from_u64(job->out + first, words, count);
    for (size_t i = 0; i < others.count; i++) {
        job->out[others.items[i].row] = others.items[i].value;
    }
    return pay(job, &work, err);
}

static origami_status fill_task(void *context, size_t index, origami_error *err) {
    const filling *job = context;
    size_t first = index * TASK_ROWS;
    return fill_rows(job, first, min_size(TASK_ROWS, job->rows - first), err);
}

origami_status row_code_fill(const row_code *code, row_term result, const source *file,
                             row_budget *budget, fr *out, size_t rows, origami_error *err) {
    if (result.slot == 0) {
        vec_fill(out, integer_reduced(result.known), rows);
        return ORIGAMI_OK;
    }
    filling job = {code, result, file, budget, out, rows};
    size_t work = code->count * rows;
    budget->cells += rows;
    TRY(pay(&job, &work, err));
    if (rows > TASK_ROWS) { // A formula that outgrows the limit shows it soonest on the last row.
        TRY(fill_rows(&job, rows - 1, 1, err));
    }
    return parallel_tasks((rows + TASK_ROWS - 1) / TASK_ROWS, fill_task, &job, err);
}
