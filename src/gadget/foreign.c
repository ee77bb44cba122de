// Let B = 2^52. Multiplied out word by word, a block's relation is the sum of c_i B^i, for i up to
// 8. Replacing each B^i by its residue modulo q gives an integer P that is 0 modulo q just when the
// relation holds, and that is far smaller than the product. The block shows P = k q twice:
//
//     modulo r:      sum of c_i (B^i mod q)  =  k q,
//     modulo 2^120:  sum of c_i (B^i mod q mod 2^120)  =  k (q mod 2^120) + v 2^120.
//
// Bounds. Every word, copied or looked up, is below B in size. The coefficients are such that the
// c_i add up to less than 2^111 in size (see fits). The quotients k and v are at most 2^116 in
// size.
//   - In the second equation each side is below 2^238 < r / 2, so it holds between integers.
//   - So P - k q is a multiple of r 2^120 > 2^373. As it is below 2^365 + 2^370 in size, it is 0.
//   - Honest quotients fit: |k| < 2^111, and |v| < 2^112.
//
// The last word of a value has only 46 bits, and a little slack. So a value is below 2q.
// See docs/recursion.md#the-rows.
#include "gadget/foreign.h"

#include <stdio.h>
#include <stdlib.h>

#include "expr/program.h"
#include "field/bits.h"
#include "field/vector.h"

enum {
    WORDS = COORDINATE_WORDS,
    SUMS = 2 * WORDS - 1, // the c_i
    SPARE_MODULUS_BITS = 120,
    SUM_BITS = 111,
    // A quotient is two words and a limb of the block's last row, less half their range.
    QUOTIENT_BITS = 2 * WORD_BITS + LIMB_BITS,
    LAST_WORD_BITS = 46,
    TOP_LIMB_SHIFT = WORD_BITS - LIMB_BITS,
    LAST_TOP_LIMB_SHIFT = LAST_WORD_BITS - LIMB_BITS,
    FIELD_BITS = 254, // q and r have as many
};

_Static_assert(SUM_BITS + 2 < QUOTIENT_BITS - 1, "honest quotients fit");
_Static_assert(QUOTIENT_BITS + 1 + SPARE_MODULUS_BITS < FIELD_BITS - 2, "nothing wraps around r");
_Static_assert(QUOTIENT_BITS + FIELD_BITS < FIELD_BITS - 1 + SPARE_MODULUS_BITS,
               "the two moduli cover P - k q");
_Static_assert((WORDS - 1) * WORD_BITS + LAST_WORD_BITS == FIELD_BITS, "a value is below 2q");

// Each product has 25 terms below B^2 for each unit of its coefficients. One unit more covers all
// that is linear.
static bool fits(foreign_relation r) {
    int units = abs(r.of[FOREIGN_ADDEND]) + abs(r.of[FOREIGN_BY_V1]) + abs(r.of[FOREIGN_BY_V2]) +
                2 * abs(r.of[FOREIGN_LINE]) + abs(r.of[FOREIGN_V2_SQUARED]);
    return (r.of[FOREIGN_SQUARE] & ~1) == 0 &&
           WORDS * WORDS * units + 1 <= 1 << (SUM_BITS - 2 * WORD_BITS);
}

void foreign_plan_block(sheet *s, size_t row, foreign_relation relation) {
    if (!s->b) {
        return;
    }
    if (!fits(relation) && s->status == ORIGAMI_OK) {
        s->status = FAIL(s->err, ORIGAMI_INVALID, "the relation on row %zu is out of bounds", row);
    }
    sheet_fix(s, SHEET_IS_BLOCK, row, FR_ONE);
    for (size_t i = 0; i < BLOCK_HEIGHT; i++) {
        sheet_fix(s, SHEET_COEFFICIENTS, row + i, fr_from_i64(relation.of[i]));
    }
}

static expr times(graph *g, fr factor, expr e) {
    return expr_mul(g, expr_constant(g, factor), e);
}

// sum + the coefficient times e
static expr plus(builder *b, expr sum, foreign_coefficient which, expr e) {
    graph *g = builder_graph(b);
    return expr_add(g, sum, expr_mul(g, builder_read(b, SHEET_COEFFICIENTS, which), e));
}

static void multiply_out(builder *b, expr sums[SUMS]) {
    graph *g = builder_graph(b);
    expr factors[4][WORDS];
    for (size_t i = 0; i < WORDS; i++) {
        expr v[3], x[3], y[3];
        for (int back = 0; back < 3; back++) {
            v[back] = foreign_word(b, SHEET_WORDS, -back * BLOCK_HEIGHT, i);
            x[back] = foreign_word(b, SHEET_OPERANDS, OPERAND_X - back * BLOCK_HEIGHT, i);
            y[back] = foreign_word(b, SHEET_OPERANDS, OPERAND_Y - back * BLOCK_HEIGHT, i);
        }
        factors[0][i] = plus(b, v[0], FOREIGN_SQUARE, expr_sub(g, v[1], v[0]));
        factors[1][i] = plus(b, EXPR_ZERO, FOREIGN_ADDEND, x[0]);
        factors[1][i] = plus(b, plus(b, factors[1][i], FOREIGN_BY_V1, v[1]), FOREIGN_BY_V2, v[2]);
        factors[2][i] = v[2];
        factors[3][i] = plus(b, EXPR_ZERO, FOREIGN_LINE, expr_sub(g, x[2], v[1]));
        factors[3][i] = plus(b, factors[3][i], FOREIGN_V2_SQUARED, v[2]);

        expr added = plus(b, EXPR_ZERO, FOREIGN_CONSTANT, i == 0 ? EXPR_ONE : EXPR_ZERO);
        for (int back = 0; back < 3; back++) {
            added = plus(b, added, FOREIGN_V + back, v[back]);
        }
        expr taken = plus(b, plus(b, EXPR_ZERO, FOREIGN_ADDEND, y[0]), FOREIGN_LINE, y[2]);
        sums[i] = expr_sub(g, added, plus(b, taken, FOREIGN_SQUARE, expr_add(g, x[0], x[1])));
    }
    for (size_t i = 0; i < WORDS; i++) {
        for (size_t k = 0; k < WORDS; k++) {
            expr both = expr_add(g, expr_mul(g, factors[0][i], factors[1][k]),
                                 expr_mul(g, factors[2][i], factors[3][k]));
            sums[i + k] = expr_add(g, sums[i + k], both);
        }
    }
}

// The sum of c_i times the lowest `bits` bits of B^i mod q.
static expr weigh_sums(graph *g, const expr sums[SUMS], unsigned bits) {
    fq base = fq_of_limbs(mont_from_integer((u256){{UINT64_C(1) << WORD_BITS}}, &FQ_MODULUS));
    fq power = FQ_ONE;
    expr total = EXPR_ZERO;
    for (size_t i = 0; i < SUMS; i++, power = fq_mul(power, base)) {
        total = expr_add(g, total, times(g, fr_from_bits(fq_integer(power), 0, bits), sums[i]));
    }
    return total;
}

static expr read_quotient(builder *b, int which) {
    graph *g = builder_graph(b);
    expr sum = builder_read(b, SHEET_LIMBS + which, BLOCK_HEIGHT - 1);
    for (size_t i = 2; i-- > 0;) {
        sum = expr_add(g, times(g, fr_power_of_two(WORD_BITS), sum),
                       foreign_word(b, SHEET_WORDS, WORDS + 2 * which, i));
    }
    return expr_sub(g, sum, expr_constant(g, fr_power_of_two(QUOTIENT_BITS - 1)));
}

static origami_status constrain_blocks(builder *b, expr quotients[2], origami_error *err) {
    graph *g = builder_graph(b);
    expr sums[SUMS] = {0};
    multiply_out(b, sums);
    fr q = fr_from_bits(FQ_MODULUS.p, 0, 256);
    fr low_q = fr_from_bits(FQ_MODULUS.p, 0, SPARE_MODULUS_BITS);
    fr spare = fr_power_of_two(SPARE_MODULUS_BITS);
    expr whole = weigh_sums(g, sums, 256);
    expr low = weigh_sums(g, sums, SPARE_MODULUS_BITS);
    quotients[0] = times(g, fr_inverse(q), whole);
    quotients[1] = times(g, fr_inverse(spare), expr_sub(g, low, times(g, low_q, quotients[0])));

    expr k = read_quotient(b, 0);
    expr low_multiple = expr_add(g, times(g, low_q, k), times(g, spare, read_quotient(b, 1)));
    TRY(sheet_add_gate(b, "block", 0, SHEET_IS_BLOCK, whole, times(g, q, k), err));
    return sheet_add_gate(b, "block", 1, SHEET_IS_BLOCK, low, low_multiple, err);
}

static origami_status constrain_words(builder *b, origami_error *err) {
    graph *g = builder_graph(b);
    expr limbs[WORD_LIMBS];
    expr rest = builder_read(b, SHEET_WORDS, 0);
    for (unsigned i = 0; i + 1 < WORD_LIMBS; i++) {
        limbs[i] = builder_read(b, SHEET_LIMBS + i, 0);
        rest = expr_sub(g, rest, times(g, fr_power_of_two(i * LIMB_BITS), limbs[i]));
    }
    fr usual = fr_inverse(fr_power_of_two(TOP_LIMB_SHIFT));
    fr last = fr_inverse(fr_power_of_two(LAST_TOP_LIMB_SHIFT));
    expr is_last = builder_read(b, SHEET_IS_BLOCK, 1 - WORDS);
    expr scale = expr_add(g, expr_constant(g, usual), times(g, fr_sub(last, usual), is_last));
    limbs[WORD_LIMBS - 1] = expr_mul(g, scale, rest);

    expr range = builder_read(b, SHEET_RANGE, 0);
    for (size_t i = 0; i < WORD_LIMBS; i++) {
        char name[32];
        (void)snprintf(name, sizeof name, "range_%zu", i);
        TRY(builder_lookup(b, (lookup){name, .input = &limbs[i], .table = &range, .width = 1},
                           err));
    }
    return ORIGAMI_OK;
}

origami_status foreign_constrain(builder *b, expr quotients[2], origami_error *err) {
    TRY(constrain_blocks(b, quotients, err));
    return constrain_words(b, err);
}

static void put_quotient(uint64_t *block_words, unsigned which, fr shifted) {
    u256 number = fr_integer(shifted);
    block_words[WORDS + 2 * which] = u256_bits(number, 0, WORD_BITS);
    block_words[WORDS + 2 * which + 1] = u256_bits(number, WORD_BITS, WORD_BITS);
    uint64_t limb = u256_bits(number, 2 * WORD_BITS, LIMB_BITS);
    block_words[BLOCK_HEIGHT - 1] =
        which ? block_words[BLOCK_HEIGHT - 1] | limb << LIMB_BITS : limb;
}

// The first two columns of limbs hold the quotients until their own turn comes.
static origami_status fill_quotients(const graph *g, const expr quotients[2], size_t blocks,
                                     uint64_t *words, fr *const *columns, origami_error *err) {
    SCRATCH(scratch);
    const program *code;
    uint32_t *rows;
    NEW_RAW(&scratch, rows, blocks);
    for (uint32_t i = 0; i < blocks; i++) {
        rows[i] = i * BLOCK_HEIGHT;
    }
    vec_from_u64(columns[SHEET_WORDS], words, blocks * BLOCK_HEIGHT);
    bindings at = {(const fr *const *)columns, NULL, FR_ONE};
    TRY(program_compile(g, quotients, 2, &scratch, &code, err));
    TRY(program_fill(code, &at, (row_span){rows, .count = blocks}, columns + SHEET_LIMBS, err));
    fr shift = fr_power_of_two(QUOTIENT_BITS - 1);
    for (size_t i = 0; i < blocks; i++) {
        for (unsigned which = 0; which < 2; which++) {
            put_quotient(words + rows[i], which,
                         fr_add(columns[SHEET_LIMBS + which][rows[i]], shift));
        }
    }
    return ORIGAMI_OK;
}

origami_status foreign_fill(const graph *g, const expr quotients[2], size_t blocks, uint64_t *words,
                            fr *const *columns, origami_error *err) {
    SECRET_SCRATCH(scratch);
    uint64_t *limbs;
    NEW_RAW(&scratch, limbs, g->rows);
    TRY(fill_quotients(g, quotients, blocks, words, columns, err));
    vec_from_u64(columns[SHEET_WORDS], words, g->rows);
    for (unsigned i = 0; i + 1 < WORD_LIMBS; i++) {
        for (size_t row = 0; row < g->rows; row++) {
            bool is_last = row < blocks * BLOCK_HEIGHT && row % BLOCK_HEIGHT == WORDS - 1;
            uint64_t below_top = (UINT64_C(1) << (is_last ? LAST_TOP_LIMB_SHIFT : TOP_LIMB_SHIFT));
            limbs[row] = ((words[row] & (below_top - 1)) >> i * LIMB_BITS) % (1 << LIMB_BITS);
        }
        vec_from_u64(columns[SHEET_LIMBS + i], limbs, g->rows);
    }
    return ORIGAMI_OK;
}
