#include "circuit/gates.h"

#include "base/parallel.h"
#include "circuit/names.h"
#include "circuit/rows.h"

// The gates on one set of rows share a program.
typedef struct {
    row_set rows;
    LIST(uint32_t) gates;
    LIST(expr) differences;
    const program *code;
} gate_group;

struct gate_plan {
    graph exprs;
    LIST(gate_group) groups;
};

static origami_status add_gate(gate_plan *plan, const gate *g, uint32_t number, name_table *known,
                               arena *scratch, arena *owner, origami_error *err) {
    name_key key = {(const char *)g->rows.ranges, g->rows.count * sizeof(origami_rows), 0};
    uint32_t place = name_find(known, key);
    if (place == ORIGAMI_NONE) {
        place = (uint32_t)plan->groups.count;
        TRY(name_add(known, scratch, key, place, err));
        PUSH(owner, plan->groups, (gate_group){.rows = g->rows});
    }
    gate_group *group = &plan->groups.items[place];
    PUSH(owner, group->gates, number);
    PUSH(owner, group->differences, expr_sub(&plan->exprs, g->left, g->right));
    return ORIGAMI_OK;
}

origami_status gate_plan_new(const part *p, const uint32_t *numbers, size_t count, arena *owner,
                             const gate_plan **plan, origami_error *err) {
    SCRATCH(scratch);
    gate_plan *made;
    NEW(owner, made, 1);
    if (count > 0) {
        TRY(graph_copy(&made->exprs, owner, &p->exprs, err));
    }
    name_table known = {0};
    for (size_t i = 0; i < count; i++) {
        TRY(add_gate(made, &p->gates.items[numbers[i]], numbers[i], &known, &scratch, owner, err));
    }
    TRY(graph_status(&made->exprs, err));
    for (size_t i = 0; i < made->groups.count; i++) {
        gate_group *group = &made->groups.items[i];
        TRY(program_compile(&made->exprs, group->differences.items, group->differences.count, owner,
                            &group->code, err));
    }
    *plan = made;
    return ORIGAMI_OK;
}

typedef struct {
    const gate_group *group;
    uint64_t first[MAX_THREADS]; // by worker: the least row * 2^32 + gate that fails
} gate_search;

static void find_nonzero(void *context, const program_output *output) {
    gate_search *search = context;
    if (block_is_zero(output->values, output->rows.count)) {
        return;
    }
    fr values[BLOCK_ROWS];
    block_store(values, output->values, output->rows.count);
    uint64_t *first = &search->first[output->worker];
    for (size_t i = 0; i < output->rows.count; i++) {
        uint64_t here =
            (uint64_t)row_span_at(output->rows, i) << 32 | search->group->gates.items[output->root];
        if (!fr_is_zero(values[i]) && here < *first) {
            *first = here;
        }
    }
}

origami_status gate_plan_run(const gate_plan *plan, const bindings *at, gate_failure *failure,
                             origami_error *err) {
    gate_search search;
    for (size_t i = 0; i < MAX_THREADS; i++) {
        search.first[i] = UINT64_MAX;
    }
    row_cursor cursor;
    row_span span;
    for (size_t i = 0; i < plan->groups.count; i++) {
        search.group = &plan->groups.items[i];
        for (row_cursor_start(&cursor, search.group->rows); row_cursor_next(&cursor, &span);) {
            TRY(program_run(search.group->code, at, span, find_nonzero, &search, err));
        }
    }
    uint64_t first = UINT64_MAX;
    for (size_t i = 0; i < MAX_THREADS; i++) {
        first = search.first[i] < first ? search.first[i] : first;
    }
    *failure = (gate_failure){.gate = (uint32_t)first, .row = (uint32_t)(first >> 32)};
    return ORIGAMI_OK;
}
