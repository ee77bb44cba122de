// The interpreter: each instruction works on a block of rows that stays in the cache.
#include <assert.h>
#include <string.h>

#include "base/parallel.h"
#include "expr/code.h"

enum { CACHE_LINE = 64, PIECE_ROWS = 64, BLOCK_PIECES = BLOCK_ROWS / PIECE_ROWS };
enum { TASK_OPERATIONS = 128 }; // block operations that make a thread's turn worth taking
enum { BLOCKS_IN_A_TURN = 16, LEAST_TURNS = 16 }; // where there are enough, for looking ahead

typedef struct {
    const program *code;
    const bindings *at, *toward;
    row_span rows;
    program_output_fn *take;
    void *context;

    fr *scalars; // those of each point in turn, and then those at infinity
    // Each worker's registers, followed on a line by the cells of `toward`.
    block *blocks;
    size_t blocks_each;
} program_job;

void block_load_rows(block *out, const fr *column, row_span rows, uint32_t rotation,
                     size_t length) {
    size_t start = (rows.first + rotation) & (length - 1);
    if (!rows.list && start + rows.count <= length) {
        block_load(out, column + start, rows.count);
        return;
    }
    uint32_t around[BLOCK_ROWS];
    for (size_t i = 0; !rows.list && i < rows.count; i++) {
        around[i] = (uint32_t)(rows.first + i);
    }
    block_gather(out, column, rows.list ? rows.list : around, rotation, (uint32_t)length - 1,
                 rows.count);
}

void block_store_rows(fr *column, const block *values, row_span rows) {
    if (!rows.list) {
        block_store(column + rows.first, values, rows.count);
        return;
    }
    fr packed[BLOCK_ROWS];
    block_store(packed, values, rows.count);
    for (size_t i = 0; i < rows.count; i++) {
        column[rows.list[i]] = packed[i];
    }
}

// A list of consecutive rows becomes a range, which loads faster.
row_span row_span_slice(row_span rows, size_t begin, size_t count) {
    for (size_t i = begin + 1; i < begin + count; i++) {
        assert(row_span_at(rows, i - 1) < row_span_at(rows, i));
    }
    size_t first = row_span_at(rows, begin);
    bool consecutive = row_span_at(rows, begin + count - 1) - first == count - 1;
    return (row_span){consecutive ? NULL : rows.list + begin, first, count};
}

static const block *operand(const program_job *j, const block *registers, uint32_t number,
                            uint32_t point) {
    bool far = point == AT_INFINITY && number < j->code->cells;
    return &registers[far ? j->code->registers + number : number];
}

// The next block's inputs are asked for a little at a time, so that they come from memory while
// this block is computed. Only consecutive rows are.
typedef struct {
    row_span rows;
    size_t piece; // counted through the inputs, and then through the cells of `toward`
} lookahead;

static void look_ahead(const program_job *j, lookahead *next) {
    const program *code = j->code;
    size_t input = next->piece / BLOCK_PIECES, row = next->piece % BLOCK_PIECES * PIECE_ROWS;
    bool far = input >= code->inputs.count;
    input -= far ? code->inputs.count : 0;
    if (next->rows.list || next->rows.count < BLOCK_ROWS ||
        (far && (!j->toward || input >= code->cells))) {
        return;
    }
    const program_input *wanted = &code->inputs.items[input];
    const fr *column = (far ? j->toward : j->at)->columns[wanted->column];
    row += next->rows.first + wanted->rotation;
    for (size_t i = 0; i < PIECE_ROWS; i += CACHE_LINE / sizeof(fr)) {
        __builtin_prefetch(column + ((row + i) & (code->graph->rows - 1)), 0, 2);
    }
    next->piece++;
}

static void execute(const program_job *j, block *registers, uint32_t point, row_span rows,
                    lookahead *ahead, unsigned worker) {
    const program *code = j->code;
    const fr *scalars = j->scalars + min_size(point, code->points) * code->scalars.count;
    bool all = !j->toward || point == AT_INFINITY;
    for (size_t i = 0; i < code->instructions.count; i++) {
        const program_instruction *next = &code->instructions.items[i];
        if (!all && next->points <= point) {
            continue;
        }
        look_ahead(j, ahead);
        block *out = &registers[next->out];
        const block *a = operand(j, registers, next->a, point);
        switch (next->op) {
        case DO_ADD:
            block_add(out, a, operand(j, registers, next->b, point), rows.count);
            break;
        case DO_SUB:
            block_sub(out, a, operand(j, registers, next->b, point), rows.count);
            break;
        case DO_MUL:
            block_mul(out, a, operand(j, registers, next->b, point), rows.count);
            break;
        case DO_INVERSE:
            block_inverse(out, a, rows.count);
            break;
        case DO_SHIFT:
            block_shift(out, a, scalars[next->b], rows.count);
            break;
        case DO_SHIFT_DOWN:
            block_shift(out, a, fr_neg(scalars[next->b]), rows.count);
            break;
        case DO_SUB_FROM:
            block_sub_from(out, scalars[next->b], a, rows.count);
            break;
        case DO_SCALE:
            block_scale(out, a, scalars[next->b], rows.count);
            break;
        case DO_FILL:
            block_fill(out, scalars[next->b], rows.count);
            break;
        case DO_OUTPUT:
            j->take(j->context, &(program_output){next->b, point, rows, a, worker});
            break;
        }
    }
}

static void load_inputs(const program_job *j, block *into, const bindings *from, size_t count,
                        row_span rows) {
    for (size_t i = 0; i < count; i++) {
        const program_input *input = &j->code->inputs.items[i];
        block_load_rows(&into[i], from->columns[input->column], rows, input->rotation,
                        j->code->graph->rows);
    }
}

static void run_block(const program_job *j, row_span rows, lookahead *ahead, unsigned worker) {
    const program *code = j->code;
    block *registers = j->blocks + worker * j->blocks_each;
    load_inputs(j, registers, j->at, code->inputs.count, rows);
    execute(j, registers, 0, rows, ahead, worker);
    if (!j->toward) {
        return;
    }
    block *direction = registers + code->registers;
    load_inputs(j, direction, j->toward, code->cells, rows);
    for (uint32_t point = 1; point < code->points; point++) {
        for (size_t i = 0; i < code->cells; i++) {
            if (point < code->inputs.items[i].points) {
                block_add(&registers[i], &registers[i], &direction[i], rows.count);
            }
        }
        execute(j, registers, point, rows, ahead, worker);
    }
    execute(j, registers, AT_INFINITY, rows, ahead, worker);
}

static void run_rows(void *context, size_t begin, size_t end, unsigned worker) {
    const program_job *j = context;
    row_span rows = row_span_slice(j->rows, begin, min_size(BLOCK_ROWS, end - begin));
    for (; begin < end; begin += BLOCK_ROWS) {
        size_t after = begin + rows.count;
        lookahead ahead = {0};
        if (after < end) {
            ahead.rows = row_span_slice(j->rows, after, min_size(BLOCK_ROWS, end - after));
        }
        run_block(j, rows, &ahead, worker);
        rows = ahead.rows;
    }
}

static void evaluate_scalars(const program *code, const bindings *at, fr *values) {
    for (size_t i = 0; i < code->scalars.count; i++) {
        values[i] = expr_node_value(code->graph, &code->scalars.items[i], at, 0, values);
    }
}

// The variables among the scalars move along the line by their values at infinity.
static void evaluate_scalars_along(const program_job *j) {
    const program *code = j->code;
    size_t count = code->scalars.count;
    fr *direction = j->scalars + code->points * count;
    evaluate_scalars(code, j->toward, direction);
    for (size_t point = 1; point < code->points; point++) {
        fr *values = j->scalars + point * count;
        const fr *before = values - count;
        for (size_t i = 0; i < count; i++) {
            const expr_node *node = &code->scalars.items[i];
            values[i] = node->op == OP_CHALLENGE || node->op == OP_U
                            ? fr_add(before[i], direction[i])
                            : expr_node_value(code->graph, node, j->at, 0, values);
        }
    }
}

static origami_status run(program_job *j, origami_error *err) {
    SCRATCH(scratch);
    const program *code = j->code;
    size_t passes = j->toward ? code->points + 1 : 1;
    NEW_RAW(&scratch, j->scalars, passes * code->scalars.count);
    evaluate_scalars(code, j->at, j->scalars);
    if (j->toward) {
        evaluate_scalars_along(j);
    }
    size_t operations = passes * (code->instructions.count + code->inputs.count) + 1;
    size_t turns = (size_t)LEAST_TURNS * parallel_width();
    size_t blocks = min_size(BLOCKS_IN_A_TURN, j->rows.count / BLOCK_ROWS / turns);
    size_t grain = BLOCK_ROWS * max_size(blocks, 1 + TASK_OPERATIONS / operations);
    j->blocks_each = code->registers + (j->toward ? code->cells : 0);
    NEW_RAW(&scratch, j->blocks, j->blocks_each * (j->rows.count > grain ? parallel_width() : 1));
    parallel_for(j->rows.count, grain, run_rows, j);
    return ORIGAMI_OK;
}

origami_status program_run(const program *code, const bindings *at, row_span rows,
                           program_output_fn *take, void *context, origami_error *err) {
    return program_run_line(code, at, NULL, rows, take, context, err);
}

origami_status program_run_line(const program *code, const bindings *at, const bindings *toward,
                                row_span rows, program_output_fn *take, void *context,
                                origami_error *err) {
    program_job j = {
        .code = code, .at = at, .toward = toward, .rows = rows, .take = take, .context = context};
    return run(&j, err);
}

static void store_output(void *outputs, const program_output *output) {
    block_store_rows(((fr **)outputs)[output->root], output->values, output->rows);
}

origami_status program_fill(const program *code, const bindings *at, row_span rows,
                            fr *const *outputs, origami_error *err) {
    return program_run(code, at, rows, store_output, (void *)outputs, err);
}
