// Writes each gate as factor * body, where the factor reads only fixed columns, and groups the
// gates by factor. Where the factor is 0, so are the gate and all its cross terms.
// See docs/protocol.md#folding.
#include "relation/batch.h"

#include <stdlib.h>

// A gate as factor * body, where the factor reads only fixed columns.
typedef struct {
    expr factor, body;
    uint32_t gate;
} factored;

origami_status row_span_of_support(const fr *values, size_t rows, arena *owner, row_span *out,
                                   origami_error *err) {
    *out = (row_span){0};
    size_t last = 0;
    for (size_t row = 0; row < rows; row++) {
        if (!fr_is_zero(values[row])) {
            out->first = out->count++ == 0 ? row : out->first;
            last = row;
        }
    }
    if (out->count == 0 || last - out->first + 1 == out->count) {
        return ORIGAMI_OK;
    }
    uint32_t *list;
    NEW_RAW(owner, list, out->count);
    out->list = list;
    for (size_t row = out->first; row <= last; row++) {
        if (!fr_is_zero(values[row])) {
            *list++ = (uint32_t)row;
        }
    }
    return ORIGAMI_OK;
}

origami_status relation_fixed_bindings(const relation *rel, arena *owner, bindings *out,
                                       origami_error *err) {
    const fr **columns;
    NEW(owner, columns, rel->columns.count);
    for (size_t i = 0; i < rel->columns.count; i++) {
        columns[i] = rel->columns.items[i].values;
    }
    *out = (bindings){.columns = columns};
    return ORIGAMI_OK;
}

// Moves the fixed factors of a product into `factor`, and returns the rest. Each level of
// recursion lowers the degree, which is bounded.
// NOLINTNEXTLINE(misc-no-recursion)
static expr peel(graph *g, expr e, expr *factor) {
    expr constant = EXPR_ONE;
    for (expr_node node = *expr_at(g, e); node.op == OP_MUL; node = *expr_at(g, e)) {
        bool swap = expr_at(g, node.a)->degree > 0;
        expr known = swap ? node.b : node.a;
        if (expr_at(g, known)->degree > 0) {
            expr left = peel(g, node.a, factor);
            e = expr_mul(g, left, peel(g, node.b, factor));
            break;
        }
        expr *into = expr_at(g, known)->op == OP_CONSTANT ? &constant : factor;
        *into = expr_mul(g, *into, known);
        e = swap ? node.a : node.b;
    }
    return expr_mul(g, constant, e);
}

static int by_factor(const void *first, const void *second) {
    const factored *a = first;
    const factored *b = second;
    if (a->factor != b->factor) {
        return a->factor < b->factor ? -1 : 1;
    }
    return a->gate < b->gate ? -1 : 1;
}

typedef struct {
    relation *rel;
    size_t most_places;
    arena *owner;
    bindings fixed;
    fr *factor_values;
    gate_batches *out;
} batcher;

// Takes as many of the gates as fit, and says in `*count` how many those were.
static origami_status add_batch(batcher *b, const factored *gates, size_t *count, expr factor,
                                row_span rows, origami_error *err) {
    SCRATCH(scratch);
    LIST(uint32_t) numbers = {0};
    LIST(size_t) places = {0};
    LIST(expr) roots = {0};
    gate_batch batch = {.rows = rows};
    for (; batch.count < *count; batch.count++) {
        const factored *next = &gates[batch.count];
        size_t needed = relation_gate_degree(b->rel, next->gate) + 1;
        if (batch.count > 0 && batch.place_count + needed > b->most_places) {
            break;
        }
        PUSH(b->owner, numbers, next->gate);
        PUSH(b->owner, places, batch.place_count);
        PUSH(&scratch, roots, expr_mul(&b->rel->exprs, factor, next->body));
        batch.place_count += needed;
    }
    batch.gates = numbers.items;
    batch.places = places.items;
    TRY(program_compile(&b->rel->exprs, roots.items, roots.count, b->owner, &batch.code, err));
    PUSH(b->owner, *b->out, batch);
    *count = batch.count;
    return ORIGAMI_OK;
}

static origami_status add_group(batcher *b, const factored *gates, size_t count,
                                origami_error *err) {
    row_span rows;
    TRY(relation_evaluate_rows(&b->rel->exprs, gates->factor, &b->fixed, b->factor_values, err));
    TRY(row_span_of_support(b->factor_values, b->rel->rows, b->owner, &rows, err));
    // A selector is 1 on all those rows, and then costs nothing.
    bool selects = true;
    for (size_t i = 0; i < rows.count && selects; i++) {
        selects = fr_equal(b->factor_values[row_span_at(rows, i)], FR_ONE);
    }
    for (size_t done = 0; done < count && rows.count > 0;) {
        size_t taken = count - done;
        TRY(add_batch(b, gates + done, &taken, selects ? EXPR_ONE : gates->factor, rows, err));
        done += taken;
    }
    return ORIGAMI_OK;
}

origami_status gate_batches_new(relation *rel, size_t most_places, arena *owner, gate_batches *out,
                                origami_error *err) {
    SCRATCH(scratch);
    *out = (gate_batches){0};
    batcher b = {.rel = rel, .most_places = most_places, .owner = owner, .out = out};
    factored *gates;
    size_t count = rel->gates.count;
    TRY(relation_fixed_bindings(rel, &scratch, &b.fixed, err));
    NEW_RAW(&scratch, b.factor_values, rel->rows);
    NEW(&scratch, gates, count);
    for (uint32_t i = 0; i < count; i++) {
        gates[i] = (factored){.factor = EXPR_ONE, .gate = i};
        gates[i].body = peel(&rel->exprs, rel->gates.items[i].polynomial, &gates[i].factor);
    }
    qsort(gates, count, sizeof *gates, by_factor);
    for (size_t begin = 0, end = 0; begin < count; begin = end) {
        while (end < count && gates[end].factor == gates[begin].factor) {
            end++;
        }
        TRY(add_group(&b, gates + begin, end - begin, err));
    }
    return graph_status(&rel->exprs, err);
}
