// Evaluating expressions: one row at a time, or compiled and run on blocks of rows.
#pragma once

#include "expr/walk.h"
#include "field/block.h"

// What the leaves stand for. Each column has all the graph's rows.
typedef struct {
    const fr *const *columns;
    const fr *challenges;
    fr u;
} bindings;

// The plain evaluator. `values` gets one for each step of the walk.
void walk_evaluate(const graph *g, const walk *w, const bindings *at, size_t row, fr *values);
MUST_CHECK origami_status expr_evaluate(const graph *g, expr e, const bindings *at, size_t row,
                                        fr *value, origami_error *err);
// One step of that, given the values of the steps before it.
fr expr_node_value(const graph *g, const expr_node *node, const bindings *at, size_t row,
                   const fr *values);

// `count` rows: those in `list`, which ascend, or if that is NULL, those from `first` on.
typedef struct {
    const uint32_t *list;
    size_t first, count;
} row_span;

static inline size_t row_span_at(row_span rows, size_t place) {
    return rows.list ? rows.list[place] : rows.first + place;
}

// One past the last row.
static inline size_t row_span_end(row_span rows) {
    return rows.count > 0 ? row_span_at(rows, rows.count - 1) + 1 : 0;
}

// `count` of the rows, at least one, from the place `begin` on.
row_span row_span_slice(row_span rows, size_t begin, size_t count);

// Straight-line code for several expressions, with shared subexpressions. It refers to its graph.
// Threads may share it.
typedef struct program program;

MUST_CHECK origami_status program_compile(const graph *g, const expr *roots, size_t count,
                                          arena *owner, const program **code, origami_error *err);

// Runs on all threads. Expression i on row j goes to outputs[i][j]; other rows are left alone.
MUST_CHECK origami_status program_fill(const program *code, const bindings *at, row_span rows,
                                       fr *const *outputs, origami_error *err);

// One block of one expression's values.
typedef struct {
    size_t root;
    uint32_t point; // where on the line, see below
    row_span rows;
    const block *values;
    unsigned worker;
} program_output;

typedef void program_output_fn(void *context, const program_output *output);

// Runs on all threads, each of which hands `take` all the outputs for one block before the next.
MUST_CHECK origami_status program_run(const program *code, const bindings *at, row_span rows,
                                      program_output_fn *take, void *context, origami_error *err);

#define AT_INFINITY UINT32_MAX

// Evaluates homogeneous expressions along the line at + X * toward: one of degree d at the points
// X = 0 to d - 1 and then AT_INFINITY, which is at `toward` itself.
MUST_CHECK origami_status program_run_line(const program *code, const bindings *at,
                                           const bindings *toward, row_span rows,
                                           program_output_fn *take, void *context,
                                           origami_error *err);

// How many multiplications that takes for each row.
size_t program_line_products(const program *code);

// Copies between a block and those rows of a column.
void block_load_rows(block *out, const fr *column, row_span rows, uint32_t rotation, size_t length);
void block_store_rows(fr *column, const block *values, row_span rows);
