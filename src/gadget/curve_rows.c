// A running point A is carried from block to block, by the affine formulas
//
//     s (x_P - x_A) = y_P - y_A   or, to double,   2 s y_A = 3 x_A^2,
//     x = s^2 - x_A - x_P,
//     y = s (x_P - x) - y_P.
//
// The next addition can take y from that last line, so y gets a block only where it is needed.
//
// A sum goes through its windows from the highest, with the doublings shared by all terms. For each
// digit it looks up the addend among the odd multiples of the term's point. The digits b_k count
// lambda times, so in each window A is twisted by lambda or its inverse between the two kinds.
// See docs/recursion.md#the-rows.
#include "gadget/curve_rows.h"

#include "base/parallel.h"
#include "curve/glv.h"
#include "expr/program.h"
#include "field/bits.h"
#include "gadget/points.h"

enum { WORDS = COORDINATE_WORDS, MULTIPLES = 1 << (WINDOW_BITS - 1) };

// The second block of an addition has no use for its Y, and keeps these there.
enum { OPERAND_DIGIT = OPERAND_Y, OPERAND_SIGN, OPERAND_GAP_INVERSE };

// A block that holds a multiple has its table's number as its tag, and on the next row which
// multiple it is. An addition has minus the number of the table that it reads. The numbers start
// above the multiples, so that no other row looks like an entry.
enum { FIRST_TABLE = 2 * MULTIPLES };

// A coordinate, and the cells that hold it.
typedef struct {
    fq value;
    uint64_t words[WORDS];
    origami_cell cells[WORDS];
} coordinate;

typedef struct {
    coordinate x, y;
} placed_point;

// What the last two blocks hold of A.
typedef enum { HOLDS_SLOPE_X, HOLDS_X_Y, HOLDS_Y_X } holding;

typedef struct {
    sheet *s;
    size_t row;     // of the next block
    placed_point a; // Its y has cells only where the blocks hold it.
    holding holds;
} pen;

static coordinate coordinate_of(fq value) {
    coordinate made = {.value = value};
    u256 number = fq_integer(value);
    for (unsigned i = 0; i < WORDS; i++) {
        made.words[i] = u256_bits(number, i * WORD_BITS, WORD_BITS);
    }
    return made;
}

static coordinate coordinate_at(const sheet *s, fq value, const var words[WORDS]) {
    coordinate made = {.value = value};
    for (size_t i = 0; i < WORDS; i++) {
        made.words[i] = fr_integer(machine_value(s->m, words[i])).limb[0];
        made.cells[i] = s->b ? s->homes[words[i]] : made.cells[i];
    }
    return made;
}

static placed_point point_at(const sheet *s, point_var point) {
    const machine_point *p = &s->m->points.items[point];
    return (placed_point){coordinate_at(s, p->value.x, p->words[0]),
                          coordinate_at(s, p->value.y, p->words[1])};
}

// Starts a block with this V.
static coordinate write_block(pen *p, coordinate v, foreign_relation relation) {
    foreign_plan_block(p->s, p->row, relation);
    for (size_t i = 0; i < WORDS; i++) {
        sheet_put_word(p->s, p->row + i, v.words[i]);
        v.cells[i] = sheet_cell(SHEET_WORDS, p->row + i);
    }
    p->row += BLOCK_HEIGHT;
    return v;
}

static size_t last_block(const pen *p) {
    return p->row - BLOCK_HEIGHT;
}

static void put_operand(const pen *p, size_t which, const coordinate *c, bool negative) {
    for (size_t i = 0; i < WORDS; i++) {
        int64_t word = (int64_t)c->words[i];
        sheet_put(p->s, SHEET_OPERANDS, last_block(p) + which + i,
                  fr_from_i64(negative ? -word : word));
    }
}

static void copy_operand(const pen *p, size_t which, const coordinate *c) {
    put_operand(p, which, c, false);
    for (size_t i = 0; i < WORDS; i++) {
        sheet_tie(p->s, sheet_cell(SHEET_OPERANDS, last_block(p) + which + i), c->cells[i]);
    }
}

static void copy_operands(const pen *p, const placed_point *point) {
    copy_operand(p, OPERAND_X, &point->x);
    copy_operand(p, OPERAND_Y, &point->y);
}

static void tie_words(const pen *p, const coordinate *c, const var words[WORDS]) {
    for (size_t i = 0; i < WORDS; i++) {
        sheet_tie_var(p->s, c->cells[i], words[i]);
    }
}

// Makes the last block's operands an entry of a table.
static void write_entry(const pen *p, size_t table, size_t multiple, const placed_point *point) {
    copy_operands(p, point);
    sheet_fix(p->s, SHEET_TAGS, last_block(p), fr_from_u64(table));
    sheet_fix(p->s, SHEET_TAGS, last_block(p) + 1, fr_from_u64(multiple));
}

// ---- Operations on A ----

enum { CHECK_BLOCKS = 3, LOAD_BLOCKS = 2, ADD_BLOCKS = 2, DOUBLE_BLOCKS = 2 }; // the others take 1

// y, x and t, with x^2 = t and t x + 3 = y^2.
static void check_on_curve(pen *p, point_var point) {
    static const foreign_relation squares = {{[FOREIGN_ADDEND] = 1}};
    static const foreign_relation on_curve = {
        {[FOREIGN_BY_V1] = 1, [FOREIGN_V2_SQUARED] = -1, [FOREIGN_CONSTANT] = 3}};
    placed_point given = point_at(p->s, point);
    coordinate y = write_block(p, given.y, (foreign_relation){0});
    coordinate x = write_block(p, given.x, squares);
    pen at_x = *p;
    coordinate t = write_block(p, coordinate_of(fq_square(x.value)), on_curve);
    copy_operands(&at_x, &(placed_point){x, t});
    tie_words(p, &x, p->s->m->points.items[point].words[0]);
    tie_words(p, &y, p->s->m->points.items[point].words[1]);
}

static void load(pen *p, point_var point) {
    placed_point given = point_at(p->s, point);
    p->a.x = write_block(p, given.x, (foreign_relation){0});
    p->a.y = write_block(p, given.y, (foreign_relation){0});
    p->holds = HOLDS_X_Y;
    tie_words(p, &p->a.x, p->s->m->points.items[point].words[0]);
    tie_words(p, &p->a.y, p->s->m->points.items[point].words[1]);
}

// Gives y a block.
static void settle(pen *p) {
    static const foreign_relation on_line = {{[FOREIGN_LINE] = 1, [FOREIGN_V] = -1}};
    p->a.y = write_block(p, coordinate_of(p->a.y.value), on_line);
    p->holds = HOLDS_X_Y;
}

// The block after a slope's.
static void follow_slope(pen *p, fq slope, fq addend_x) {
    static const foreign_relation third_point = {
        {[FOREIGN_SQUARE] = 1, [FOREIGN_BY_V1] = 1, [FOREIGN_V] = -1}};
    coordinate before = p->a.x;
    fq x = fq_sub(fq_square(slope), fq_add(before.value, addend_x));
    p->a.y.value = fq_sub(fq_mul(slope, fq_sub(before.value, x)), p->a.y.value);
    p->a.x = write_block(p, coordinate_of(x), third_point);
    p->holds = HOLDS_SLOPE_X;
    copy_operand(p, OPERAND_X, &before);
}

// From HOLDS_X_Y. The group's order is odd, so y is not 0, and the slope is not free.
static void double_point(pen *p) {
    static const foreign_relation tangent = {{[FOREIGN_BY_V1] = 2, [FOREIGN_V2_SQUARED] = -3}};
    fq square = fq_square(p->a.x.value);
    fq slope = fq_mul(fq_add(square, fq_add(square, square)),
                      fq_inverse(fq_add(p->a.y.value, p->a.y.value)));
    write_block(p, coordinate_of(slope), tangent);
    copy_operands(p, &p->a);
    follow_slope(p, slope, p->a.x.value);
}

// From HOLDS_X_Y: multiplies A by lambda, or by its inverse. The relation has the other root:
// V X = V2.
static void twist(pen *p, bool inverse) {
    static const foreign_relation scaled = {{[FOREIGN_ADDEND] = 1, [FOREIGN_V2] = -1}};
    static const var zeros[WORDS] = {VAR_ZERO};
    fq root = inverse ? fq_square(GLV_BETA) : GLV_BETA;
    p->a.x = write_block(p, coordinate_of(fq_mul(root, p->a.x.value)), scaled);
    p->holds = HOLDS_Y_X;
    copy_operands(p,
                  &(placed_point){coordinate_at(p->s, fq_square(root), p->s->m->twists[!inverse]),
                                  coordinate_at(p->s, FQ_ZERO, zeros)});
}

static void note_addition(sheet *s, size_t row) {
    origami_rows only = {(uint32_t)row, (uint32_t)row, 1};
    if (s->b && s->status == ORIGAMI_OK) {
        s->status = list_reserve(s->owner, &s->additions.items, s->additions.count,
                                 &s->additions.capacity, 1, sizeof only, s->err);
    }
    if (s->b && s->status == ORIGAMI_OK) {
        s->additions.items[s->additions.count++] = only;
    }
}

// Adds the digit's multiple from a table. With no table, it adds `multiples[0]`, which then is a
// table of its own.
static void add(pen *p, const placed_point *multiples, size_t table, var digit) {
    static const foreign_relation chords[] = {
        [HOLDS_SLOPE_X] = {{[FOREIGN_ADDEND] = 1, [FOREIGN_BY_V1] = -1, [FOREIGN_LINE] = 1}},
        [HOLDS_X_Y] = {{[FOREIGN_ADDEND] = 1, [FOREIGN_BY_V2] = -1, [FOREIGN_V1] = 1}},
        [HOLDS_Y_X] = {{[FOREIGN_ADDEND] = 1, [FOREIGN_BY_V1] = -1, [FOREIGN_V2] = 1}},
    };
    bool negative;
    uint64_t size = fr_magnitude(machine_value(p->s->m, digit), &negative).limb[0];
    const placed_point *addend = &multiples[size / 2 % MULTIPLES];
    fq rise = fq_sub(negative ? fq_neg(addend->y.value) : addend->y.value, p->a.y.value);
    fq slope = fq_mul(rise, fq_inverse(fq_sub(addend->x.value, p->a.x.value)));
    write_block(p, coordinate_of(slope), chords[p->holds]);
    if (table == 0) {
        table = FIRST_TABLE + last_block(p);
        write_entry(p, table, 1, addend);
    } else {
        put_operand(p, OPERAND_X, &addend->x, false);
        put_operand(p, OPERAND_Y, &addend->y, negative);
    }
    follow_slope(p, slope, addend->x.value);
    size_t row = last_block(p);
    sheet_fix(p->s, SHEET_TAGS, row, fr_neg(fr_from_u64(table)));
    sheet_put_var(p->s, SHEET_OPERANDS, row + OPERAND_DIGIT, digit);
    sheet_put(p->s, SHEET_OPERANDS, row + OPERAND_SIGN, negative ? fr_neg(FR_ONE) : FR_ONE);
    note_addition(p->s, row);
}

// ---- Sums ----

typedef struct {
    size_t number;
    placed_point multiples[MULTIPLES]; // P, 3P, 5P, ...
} odd_multiples;

enum { TABLE_BLOCKS = LOAD_BLOCKS + DOUBLE_BLOCKS + 1 + (MULTIPLES - 1) * (ADD_BLOCKS + 1) };

static void write_table(pen *p, point_var point, odd_multiples *table) {
    table->number = FIRST_TABLE + p->row;
    load(p, point);
    write_entry(p, table->number, 1, &p->a);
    table->multiples[0] = p->a;
    double_point(p);
    settle(p);
    placed_point twice = p->a;
    for (size_t i = 1; i < MULTIPLES; i++) {
        add(p, i == 1 ? &table->multiples[0] : &twice, 0, VAR_ONE);
        settle(p);
        write_entry(p, table->number, 2 * i + 1, &p->a);
        table->multiples[i] = p->a;
    }
}

static size_t sum_blocks(const machine_sum *sum) {
    size_t windows = sum->terms->factor.windows;
    return sum->count * TABLE_BLOCKS + LOAD_BLOCKS + windows * (2 * sum->count * ADD_BLOCKS + 2) +
           (windows - 1) * WINDOW_BITS * (1 + DOUBLE_BLOCKS) + 2 * ADD_BLOCKS + 1;
}

static void add_digits(pen *p, const machine_sum *sum, const odd_multiples *tables, size_t digit) {
    for (size_t i = 0; i < sum->count; i++) {
        add(p, tables[i].multiples, tables[i].number, sum->terms[i].factor.digits + (var)digit);
    }
}

// An even window adds its b_k, twists, and adds its a_k. An odd one goes the other way. So in the
// end each b_k is twisted once, and neither the a_k nor the start is.
static origami_status write_sum(pen *p, const machine_sum *sum, origami_error *err) {
    SECRET_SCRATCH(scratch);
    odd_multiples *tables;
    NEW_RAW(&scratch, tables, sum->count);
    for (size_t i = 0; i < sum->count; i++) {
        write_table(p, sum->terms[i].point, &tables[i]);
    }
    load(p, sum->start);
    for (size_t k = sum->terms->factor.windows; k-- > 0;) {
        add_digits(p, sum, tables, 2 * k + (k % 2 == 0));
        settle(p);
        twist(p, k % 2 == 1);
        add_digits(p, sum, tables, 2 * k + (k % 2 == 1));
        for (size_t i = 0; k > 0 && i < WINDOW_BITS; i++) {
            settle(p);
            double_point(p);
        }
    }
    add(p, (placed_point[]){point_at(p->s, sum->base)}, 0, VAR_ONE);
    add(p, (placed_point[]){point_at(p->s, sum->end)}, 0, VAR_ONE);
    settle(p);
    tie_words(p, &p->a.x, p->s->m->points.items[sum->out].words[0]);
    tie_words(p, &p->a.y, p->s->m->points.items[sum->out].words[1]);
    return ORIGAMI_OK;
}

size_t curve_rows_blocks(const machine *m) {
    size_t blocks = 0;
    for (size_t i = 0; i < m->points.count; i++) {
        blocks += m->points.items[i].is_input ? CHECK_BLOCKS : 0;
    }
    for (size_t i = 0; i < m->sums.count; i++) {
        blocks += sum_blocks(&m->sums.items[i]);
    }
    return blocks;
}

static origami_status write_sum_at(void *pens, size_t number, origami_error *err) {
    pen p = ((const pen *)pens)[number];
    return write_sum(&p, &p.s->m->sums.items[number], err);
}

origami_status curve_rows_write(sheet *s, origami_error *err) {
    SCRATCH(scratch);
    const machine *m = s->m;
    pen next = {.s = s};
    for (point_var i = 0; i < m->points.count; i++) {
        if (m->points.items[i].is_input) {
            check_on_curve(&next, i);
        }
    }
    pen *pens;
    NEW_RAW(&scratch, pens, m->sums.count);
    for (size_t i = 0; i < m->sums.count; i++) {
        pens[i] = next;
        next.row += sum_blocks(&m->sums.items[i]) * BLOCK_HEIGHT;
        TRY(s->b ? write_sum_at(pens, i, err) : ORIGAMI_OK); // The builder takes one thread.
    }
    return s->b ? ORIGAMI_OK : parallel_tasks(m->sums.count, write_sum_at, pens, err);
}

// ---- The constraints of an addition, on its second block ----

// The difference of the two x is below 2q in size. So they are equal modulo q only if it is one of
// -q, 0 and q, and then this is 0.
static expr gap(builder *b) {
    graph *g = builder_graph(b);
    expr base = expr_constant(g, fr_power_of_two(WORD_BITS));
    expr difference = EXPR_ZERO;
    for (size_t i = WORDS; i-- > 0;) {
        expr word = expr_sub(g, foreign_word(b, SHEET_OPERANDS, OPERAND_X - BLOCK_HEIGHT, i),
                             foreign_word(b, SHEET_OPERANDS, OPERAND_X, i));
        difference = expr_add(g, expr_mul(g, base, difference), word);
    }
    expr q_squared = expr_constant(g, fr_square(fr_from_bits(FQ_MODULUS.p, 0, 256)));
    return expr_mul(g, difference, expr_sub(g, expr_mul(g, difference, difference), q_squared));
}

// (table, sign digit, X1, sign Y1) is an entry. A negative addend has the negated words of y.
static origami_status constrain_addend(builder *b, row_set additions, expr sign,
                                       origami_error *err) {
    graph *g = builder_graph(b);
    expr wanted[2 + BLOCK_HEIGHT] = {
        expr_sub(g, EXPR_ZERO, builder_read(b, SHEET_TAGS, 0)),
        expr_mul(g, sign, builder_read(b, SHEET_OPERANDS, OPERAND_DIGIT)),
    };
    expr entry[2 + BLOCK_HEIGHT] = {builder_read(b, SHEET_TAGS, 0), builder_read(b, SHEET_TAGS, 1)};
    for (size_t i = 0; i < BLOCK_HEIGHT; i++) {
        expr word = foreign_word(b, SHEET_OPERANDS, -BLOCK_HEIGHT, i);
        wanted[2 + i] = i < OPERAND_Y ? word : expr_mul(g, sign, word);
        entry[2 + i] = foreign_word(b, SHEET_OPERANDS, 0, i);
    }
    return builder_lookup(b, (lookup){"addend", additions, wanted, entry, COUNT_OF(entry)}, err);
}

origami_status curve_rows_constrain(const sheet *s, expr *gap_inverse, origami_error *err) {
    builder *b = s->b;
    graph *g = builder_graph(b);
    row_set additions = {s->additions.items, s->additions.count};
    *gap_inverse = expr_inverse(g, gap(b));
    if (additions.count == 0) {
        return ORIGAMI_OK;
    }
    expr sign = builder_read(b, SHEET_OPERANDS, OPERAND_SIGN);
    expr product = expr_mul(g, gap(b), builder_read(b, SHEET_OPERANDS, OPERAND_GAP_INVERSE));
    TRY(builder_gate(b, (gate){"sign", additions, expr_mul(g, sign, sign), EXPR_ONE}, err));
    TRY(builder_gate(b, (gate){"distinct", additions, product, EXPR_ONE}, err));
    return constrain_addend(b, additions, sign, err);
}

origami_status curve_rows_fill_gaps(const graph *g, expr gap_inverse, row_set additions,
                                    fr *const *columns, origami_error *err) {
    SCRATCH(scratch);
    const program *code;
    uint32_t *rows;
    NEW_RAW(&scratch, rows, additions.count);
    for (size_t i = 0; i < additions.count; i++) {
        rows[i] = additions.ranges[i].first;
    }
    bindings at = {(const fr *const *)columns, NULL, FR_ONE};
    fr *inverses = columns[SHEET_OPERANDS] + OPERAND_GAP_INVERSE;
    TRY(program_compile(g, &gap_inverse, 1, &scratch, &code, err));
    return program_fill(code, &at, (row_span){rows, .count = additions.count}, &inverses, err);
}
