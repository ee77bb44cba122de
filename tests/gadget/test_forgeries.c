// Forged traces of small programs. Each claims something false, and is true to all constraints but
// the one that its test names. tools/mutants.py takes out each constraint that the first test
// lists, and a test here must then fail.
#include <stdio.h>

#include "circuit/check.h"
#include "curve/glv.h"
#include "field/bits.h"
#include "gadget/curve_rows.h"
#include "gadget/hasher.h"
#include "gadget/mutant.h"
#include "gadget/rows.h"
#include "support/points.h"

enum { WORDS = COORDINATE_WORDS, QUOTIENT_WORDS = 2, SPARE_BITS = 120 };

// The program at hand, and its trace.
static struct {
    arena memory;
    reader in;
    machine_circuit circuit;
    origami_step *step;
} held;

static int release_trace(void **state) {
    (void)state;
    origami_step_free(held.step);
    origami_circuit_free(held.circuit.circuit);
    held.step = NULL;
    held.circuit.circuit = NULL;
    return 0;
}

static int release_programs(void **state) {
    arena_free(&held.memory);
    return release_trace(state);
}

static machine *new_machine(void) {
    machine *m;
    assert_ok(machine_new(&held.in, &held.memory, &m, &error));
    return m;
}

static fr *const *lay_out(const machine *m) {
    release_trace(NULL);
    assert_ok(machine_circuit_new(m, MACHINE_LEAST_ROWS, &held.circuit, &error));
    assert_ok(step_new(held.circuit.circuit, 0, &held.step, &error));
    assert_ok(machine_circuit_fill(&held.circuit, m, held.step, &error));
    return held.step->columns;
}

static origami_status check_trace(void) {
    return step_check(held.step, 0, NULL, &error);
}

static void assert_only_failure(const char *name) {
    assert_fails(check_trace(), ORIGAMI_FALSE, strstr(name, "_to_") ? "a copy fails" : name);
    if (IS_SANITIZED) {
        return;
    }
    mutant_drop_constraint(held.circuit.circuit->parts.items, name);
    assert_ok(check_trace());
}

// ---- Forging a program's values ----

static g1_affine some_point(uint64_t logarithm) {
    g1 point = times(&G1_GENERATOR, fr_inverse(fr_from_u64(logarithm)));
    return g1_to_affine(&point);
}

static void set_words(machine *m, const var *words, size_t count, u256 number, unsigned first_bit) {
    for (unsigned i = 0; i < count; i++) {
        unsigned bits = i + 1 < count ? WORD_BITS : 64;
        m->values.items[words[i]] = fr_from_u64(u256_bits(number, first_bit + i * WORD_BITS, bits));
    }
}

static void set_point(machine *m, point_var point, g1_affine value) {
    machine_point *p = &m->points.items[point];
    p->value = value;
    set_words(m, p->words[0], WORDS, fq_integer(value.x), 0);
    set_words(m, p->words[1], WORDS, fq_integer(value.y), 0);
}

// An input that goes past the native reader, and so need not be on the curve.
static point_var given_point(machine *m, g1_affine value) {
    m->in = NULL;
    point_var point = point_read(m);
    m->in = &held.in;
    set_point(m, point, value);
    return point;
}

static u256 plus_modulus(u256 number, const modulus *of) {
    u128 carry = 0;
    for (size_t i = 0; i < COUNT_OF(number.limb); i++, carry >>= 64) {
        carry += (u128)number.limb[i] + of->p.limb[i];
        number.limb[i] = (uint64_t)carry;
    }
    return number;
}

// Gives x the words of x + multiple q.
static void unreduce(machine *m, point_var point, size_t multiple) {
    const machine_point *p = &m->points.items[point];
    u256 number = fq_integer(p->value.x);
    while (multiple-- > 0) {
        number = plus_modulus(number, &FQ_MODULUS);
    }
    set_words(m, p->words[0], WORDS, number, 0);
}

// So that the gates hold again after a hint was changed.
static void rerun_gates(machine *m) {
    for (const machine_gate *g = m->gates.items; g < m->gates.items + m->gates.count; g++) {
        fr on_a = fr_add(fr_mul(g->k[0], machine_value(m, g->b)), g->k[1]);
        fr rest = fr_add(fr_mul(g->k[2], machine_value(m, g->c)), g->k[3]);
        m->values.items[g->out] = fr_add(fr_mul(on_a, machine_value(m, g->a)), rest);
    }
}

// ---- Forging a trace ----

static void add_to(fr *cell, fr amount) {
    *cell = fr_add(*cell, amount);
}

static fr evaluate(expr e, size_t row) {
    bindings at = step_bindings(held.step);
    fr value;
    assert_ok(expr_evaluate(&held.step->part->exprs, e, &at, row, &value, &error));
    return value;
}

static bool is_set(sheet_column fixed, size_t row) {
    return !fr_is_zero(held.step->columns[fixed][row]);
}

// With its limbs, which are the lowest bits if `cut`, and else all 0.
static void put_word(size_t row, fr word, bool cut) {
    held.step->columns[SHEET_WORDS][row] = word;
    for (unsigned i = 0; i + 1 < WORD_LIMBS; i++) {
        held.step->columns[SHEET_LIMBS + i][row] =
            cut ? fr_from_bits(fr_integer(word), i * LIMB_BITS, LIMB_BITS) : FR_ZERO;
    }
}

// Makes quotient `which` of the block at `row` any scalar. What does not fit in its words goes to
// its limb on the block's last row.
static void put_quotient(size_t row, unsigned which, fr quotient) {
    unsigned bits = QUOTIENT_WORDS * WORD_BITS;
    u256 shifted = fr_integer(fr_add(quotient, fr_power_of_two(bits + LIMB_BITS - 1)));
    for (unsigned i = 0; i < QUOTIENT_WORDS; i++) {
        put_word(row + WORDS + (size_t)QUOTIENT_WORDS * which + i,
                 fr_from_bits(shifted, i * WORD_BITS, WORD_BITS), true);
    }
    fr *limb = &held.step->columns[SHEET_LIMBS + which][row + BLOCK_HEIGHT - 1];
    fr top = fr_from_bits(shifted, bits, 256 - bits);
    add_to(&held.step->columns[SHEET_WORDS][row + BLOCK_HEIGHT - 1],
           fr_mul(fr_sub(top, *limb), fr_power_of_two(which * LIMB_BITS)));
    *limb = top;
}

// The quotients that make the block's two gates hold in the field.
static void solve_block(size_t row) {
    for (unsigned which = 0; which < 2; which++) {
        put_quotient(row, which, evaluate(held.circuit.quotients[which], row));
    }
}

// ---- The list ----

TEST(lists_the_constraints) {
    machine *m = new_machine();
    machine_term term = {multiplier_short(m, VAR_ONE), given_point(m, some_point(2))};
    var pieces[G1_PIECES];
    point_pieces(m, point_sum(m, term.point, &term, 1), pieces);
    lay_out(m);
    assert_ok(check_trace());
    part *p = held.circuit.circuit->parts.items;
    while (p->gates.count + p->lookups.count + p->copies.count > 0) {
        const char *name = p->gates.count > 0     ? p->gates.items->name
                           : p->lookups.count > 0 ? p->lookups.items->name
                                                  : NULL;
        mutant_copy_kind kind = mutant_kind_of(p, *p->copies.items);
        print_message("constraint %s\n", name ? name : kind.text);
        mutant_drop_constraint(p, name ? name : kind.text);
    }
}

// ---- Scalars ----

TEST(a_false_product) {
    machine *m = new_machine();
    var a = machine_hint(m, fr_from_u64(3));
    m->values.items[machine_mul(m, a, a)] = fr_from_u64(10);
    lay_out(m);
    assert_only_failure("gate_0");
}

TEST(a_variable_with_two_values) {
    machine *m = new_machine();
    var a = machine_hint(m, fr_from_u64(3));
    machine_mul(m, a, a);
    fr *last_gate = lay_out(m)[SHEET_SCALARS] + machine_height_of(m).scalars - 4;
    last_gate[1] = fr_from_u64(4);
    last_gate[3] = fr_from_u64(12);
    assert_only_failure("scalars_to_scalars");
}

TEST(a_public_value_that_the_program_did_not_publish) {
    machine *m = new_machine();
    machine_publish(m, VAR_ONE);
    lay_out(m)[SHEET_SCALARS][0] = FR_ZERO;
    assert_only_failure("scalars_to_scalars");
}

TEST(a_flag_of_two) {
    machine *m = new_machine();
    held.in = reader_of((uint8_t[FR_BYTES]){2}, FR_BYTES, "the input");
    machine_read_bit(m);
    assert_fails(machine_status(m, &error), ORIGAMI_FALSE, "neither 0 nor 1");
    lay_out(m);
    assert_only_failure("scalars_to_scalars");
}

TEST(a_division_by_zero) {
    machine *m = new_machine();
    machine_divide(m, VAR_ONE, machine_hint(m, FR_ZERO));
    assert_fails(machine_status(m, &error), ORIGAMI_FALSE, "denominator");
    lay_out(m);
    assert_only_failure("scalars_to_scalars");
}

// The gates of a permutation are named "layer_i", and each gives the cell 4 + i rows on.
static const struct {
    const char *name;
    sheet_column selector;
    size_t gates;
} LAYERS[] = {
    {"mix", SHEET_IS_MIX, POSEIDON2_WIDTH},
    {"full_round", SHEET_IS_FULL_ROUND, POSEIDON2_WIDTH},
    {"partial_rounds", SHEET_IS_PARTIAL_ROUNDS, POSEIDON2_WIDTH + 7},
};

// What the gate's cell lacks for the gate to hold.
static fr shortfall(const char *name, size_t row) {
    const part *p = held.step->part;
    for (const gate *g = p->gates.items; g < p->gates.items + p->gates.count; g++) {
        if (strcmp(g->name, name) == 0) {
            return evaluate(g->left, row);
        }
    }
    return FR_ZERO;
}

// Computes the permutation anew, with an error wherever that gate applies.
static void forge_permutation(size_t rows, const char *false_gate) {
    for (size_t row = 0; row < rows; row++) {
        for (size_t k = 0; k < COUNT_OF(LAYERS); k++) {
            for (size_t i = 0; is_set(LAYERS[k].selector, row) && i < LAYERS[k].gates; i++) {
                char name[64];
                (void)snprintf(name, sizeof name, "%s_%zu", LAYERS[k].name, i);
                add_to(&held.step->columns[SHEET_SCALARS][row + POSEIDON2_WIDTH + i],
                       fr_add(shortfall(name, row), fr_from_u64(strcmp(name, false_gate) == 0)));
            }
        }
    }
}

TEST(a_permutation_with_one_false_cell_in_a_layer) {
    machine *m = new_machine();
    machine_permute(m, (var[POSEIDON2_WIDTH]){VAR_ONE});
    for (size_t k = 0; k < COUNT_OF(LAYERS); k++) {
        for (size_t i = 0; i < (IS_SANITIZED ? 1 : LAYERS[k].gates); i++) {
            char name[64];
            (void)snprintf(name, sizeof name, "%s_%zu", LAYERS[k].name, i);
            lay_out(m);
            forge_permutation(machine_height_of(m).scalars, name);
            assert_only_failure(name);
        }
    }
}

// ---- Words ----

static const char *const RANGES[WORD_LIMBS] = {"range_0", "range_1", "range_2", "range_3"};

TEST(a_word_of_53_bits_with_any_one_limb_out_of_range) {
    machine *m = new_machine();
    machine_word(m, FR_ZERO);
    for (unsigned i = 0; i < WORD_LIMBS; i++) {
        fr *const *columns = lay_out(m);
        put_word(0, fr_power_of_two(WORD_BITS), false);
        if (i + 1 < WORD_LIMBS) {
            columns[SHEET_LIMBS + i][0] = fr_power_of_two(WORD_BITS - i * LIMB_BITS);
        }
        assert_only_failure(RANGES[i]);
    }
}

TEST(signed_limbs_that_cancel) {
    machine *m = new_machine();
    machine_word(m, FR_ZERO);
    for (unsigned i = 0; i + 1 < WORD_LIMBS; i++) {
        fr *const *columns = lay_out(m);
        columns[SHEET_LIMBS + i][0] = fr_from_i64(-(1 << LIMB_BITS));
        if (i + 2 < WORD_LIMBS) {
            columns[SHEET_LIMBS + i + 1][0] = FR_ONE;
        }
        assert_only_failure(RANGES[i]);
    }
}

TEST(a_word_that_is_in_range_only_where_that_is_checked) {
    machine *m = new_machine();
    var word = machine_word(m, FR_ZERO);
    m->values.items[word] = fr_power_of_two(64);
    machine_mul(m, word, word);
    lay_out(m);
    assert_only_failure("words_to_scalars");
}

// ---- Points ----

enum { ON_CURVE_ROW = 2 * BLOCK_HEIGHT }; // of the block that checks y^2 = x^3 + 3

// A trace that checks a point with x^3 + 3 - y^2 = gap.
static void lay_out_off_curve(u256 gap) {
    machine *m = new_machine();
    fq constant = fq_sub(fq_add(FQ_ONE, fq_add(FQ_ONE, FQ_ONE)),
                         fq_of_limbs(mont_from_integer(gap, &FQ_MODULUS)));
    g1_affine point = some_point(2);
    while (!fq_sqrt(fq_add(fq_mul(fq_square(point.x), point.x), constant), &point.y)) {
        point.x = fq_add(point.x, FQ_ONE);
    }
    given_point(m, point);
    lay_out(m);
}

TEST(a_point_that_is_on_the_curve_only_modulo_r) {
    lay_out_off_curve(FR_MODULUS.p);
    assert_only_failure("block_1");
}

TEST(a_point_that_is_on_the_curve_only_modulo_the_power_of_two) {
    lay_out_off_curve((u256){{0, UINT64_C(1) << (SPARE_BITS - 64)}});
    fr by_q = fr_inverse(fr_from_bits(FQ_MODULUS.p, 0, 256));
    fr k = evaluate(held.circuit.quotients[0], ON_CURVE_ROW);
    fr v = evaluate(held.circuit.quotients[1], ON_CURVE_ROW);
    put_quotient(ON_CURVE_ROW, 0, fr_sub(k, fr_mul(fr_power_of_two(SPARE_BITS), by_q)));
    put_quotient(ON_CURVE_ROW, 1,
                 fr_add(v, fr_mul(fr_from_bits(FQ_MODULUS.p, 0, SPARE_BITS), by_q)));
    assert_only_failure("block_0");
}

TEST(a_point_off_the_curve_with_quotients_out_of_range) {
    lay_out_off_curve(FR_MODULUS.p);
    solve_block(ON_CURVE_ROW);
    assert_only_failure("range_1");

    lay_out_off_curve((u256){{1}});
    solve_block(ON_CURVE_ROW);
    assert_fails(check_trace(), ORIGAMI_FALSE, "range_");
    mutant_drop_constraint(held.circuit.circuit->parts.items, "range_1");
    assert_only_failure("range_0");
}

TEST(the_native_reader_refuses_infinity_and_points_off_the_curve) {
    g1_bytes refused[2] = {{{0}}, {{4}}}; // 4^3 + 3 is not a square.
    refused[0] = g1_encode(&(g1_affine){0});
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        machine *m = new_machine();
        held.in = reader_of(&refused[i], sizeof *refused, "the input");
        held.in.fault = ORIGAMI_FALSE;
        point_read(m);
        assert_fails(machine_status(m, &error), ORIGAMI_FALSE, i ? "not on the curve" : "infinity");
    }
}

// The native hash takes infinity as (0, 0).
TEST(infinity_is_no_point_of_the_circuit) {
    machine *m = new_machine();
    given_point(m, (g1_affine){0});
    lay_out(m);
    assert_fails(check_trace(), ORIGAMI_FALSE, "gate 'block_");
}

TEST(x_plus_q_passes_until_it_is_hashed_or_compared) {
    machine *m = new_machine();
    var pieces[G1_PIECES];
    point_var point = given_point(m, G1_GENERATOR);
    unreduce(m, point, 1);
    lay_out(m);
    assert_ok(check_trace());

    point_pieces(m, point, pieces);
    assert_fails(machine_status(m, &error), ORIGAMI_FALSE, "not reduced");
    lay_out(m);
    assert_only_failure("scalars_to_scalars");
}

// An addition could not tell it from x.
TEST(x_plus_2q_never_passes) {
    machine *m = new_machine();
    unreduce(m, given_point(m, G1_GENERATOR), 2);
    lay_out(m);
    assert_only_failure("range_3");
}

// ---- Multipliers ----

// The bits of challenge + r, with the one check that they cannot pass left undone.
TEST(the_second_bit_string_of_a_challenge) {
    machine *m = new_machine();
    multiplier r = multiplier_short(m, machine_hint(m, fr_from_u64(5)));
    u256 number = plus_modulus((u256){{5}}, &FR_MODULUS);
    for (unsigned i = 0; i < 2 * SHORT_WINDOWS; i++) {
        uint64_t window = u256_bits(number, i % 2 * 64 + i / 2 * WINDOW_BITS, WINDOW_BITS);
        m->values.items[r.digits + i] = fr_from_i64(2 * (int64_t)window - 15);
    }
    // The first three words are the high bits, and the next three the room above them: here -1.
    const var *room = m->words.items + 3;
    set_words(m, m->words.items, 3, number, 128);
    set_words(m, room, 3, (u256){{0}}, 0);
    rerun_gates(m);
    lay_out(m);
    assert_only_failure("scalars_to_scalars");

    m->values.items[*room] = fr_neg(FR_ONE);
    rerun_gates(m);
    lay_out(m);
    put_word(3, fr_neg(FR_ONE), false);
    assert_only_failure("range_3");
}

TEST(the_digits_of_another_scalar) {
    multiplier (*const kinds[])(machine *, var) = {multiplier_short, multiplier_full};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        machine *m = new_machine();
        var scalar = machine_hint(m, fr_from_u64(5));
        machine_publish(m, scalar);
        kinds[i](m, scalar);
        m->values.items[scalar] = fr_from_u64(6);
        lay_out(m);
        assert_only_failure("scalars_to_scalars");
    }
}

// ---- Sums ----

// base + r point. No gate reads the digits, which are all 1, or the result.
typedef struct {
    machine *m;
    machine_term term;
    point_var base, out;
} free_sum;

static free_sum sum_of(g1_affine point) {
    free_sum s = {.m = new_machine()};
    s.term.factor = (multiplier){.digits = (var)s.m->values.count, .windows = SHORT_WINDOWS};
    for (size_t i = 0; i < 2 * (size_t)SHORT_WINDOWS; i++) {
        machine_hint(s.m, FR_ONE);
    }
    fr half = fr_from_u64(UINT64_C(0x1111111111111111));
    s.term.factor.value = machine_hint(s.m, fr_add(half, fr_mul(GLV_LAMBDA, half)));
    s.term.point = given_point(s.m, point);
    s.base = given_point(s.m, some_point(7));
    s.out = point_sum(s.m, s.base, &s.term, 1);
    return s;
}

// The rows of a free_sum's trace, in this order.
typedef struct {
    size_t table, windows, end;
} sum_rows;

static bool holds_multiple(size_t row, uint64_t multiple) {
    return fr_equal(held.step->columns[SHEET_TAGS][row + 1], fr_from_u64(multiple));
}

static sum_rows rows_of(const free_sum *s) {
    sum_rows rows = {.end = curve_rows_blocks(s->m) * BLOCK_HEIGHT};
    while (!holds_multiple(rows.table + BLOCK_HEIGHT, 1)) {
        rows.table += BLOCK_HEIGHT;
    }
    for (rows.windows = rows.table + BLOCK_HEIGHT;
         !holds_multiple(rows.windows - BLOCK_HEIGHT, 15);) {
        rows.windows += BLOCK_HEIGHT;
    }
    return rows;
}

// The columns of the blocks, from another trace.
typedef struct {
    fr *columns[SHEET_WITNESSES];
} kept_trace;

static kept_trace keep_trace(const machine *m) {
    fr *const *columns = lay_out(m);
    kept_trace kept;
    for (size_t i = 0; i < SHEET_WITNESSES; i++) {
        kept.columns[i] = allocate(&held.memory, MACHINE_LEAST_ROWS, sizeof(fr));
        memcpy(kept.columns[i], columns[i], MACHINE_LEAST_ROWS * sizeof(fr));
    }
    return kept;
}

static void splice(const kept_trace *from, size_t first, size_t end) {
    for (size_t i = SHEET_WORDS; i < SHEET_WITNESSES; i++) {
        memcpy(held.step->columns[i] + first, from->columns[i] + first, (end - first) * sizeof(fr));
    }
}

// The trace of `s` but for the windows, which add multiples of another point.
static sum_rows lay_out_with_windows_of(const free_sum *s, const kept_trace *other) {
    lay_out(s->m);
    sum_rows rows = rows_of(s);
    splice(other, rows.windows, rows.end);
    return rows;
}

TEST(a_result_that_the_blocks_did_not_compute) {
    free_sum s = sum_of(some_point(2));
    var pieces[G1_PIECES];
    lay_out(s.m);
    assert_ok(check_trace());
    set_point(s.m, s.out, some_point(3));
    point_pieces(s.m, s.out, pieces);
    lay_out(s.m);
    assert_only_failure("words_to_scalars");
}

TEST(a_table_of_another_point_than_the_one_that_was_checked) {
    kept_trace other = keep_trace(sum_of(some_point(3)).m);
    free_sum s = sum_of(some_point(2));
    sum_rows rows = lay_out_with_windows_of(&s, &other);
    splice(&other, rows.table, rows.windows);
    assert_only_failure("words_to_words");
}

TEST(entries_that_are_not_the_multiples_that_were_computed) {
    kept_trace other = keep_trace(sum_of(some_point(3)).m);
    free_sum s = sum_of(some_point(2));
    size_t entry = lay_out_with_windows_of(&s, &other).table + BLOCK_HEIGHT;
    memcpy(held.step->columns[SHEET_OPERANDS] + entry, other.columns[SHEET_OPERANDS] + entry,
           BLOCK_HEIGHT * sizeof(fr));
    assert_only_failure("operands_to_words");
}

TEST(an_addend_that_is_no_entry) {
    kept_trace other = keep_trace(sum_of(some_point(3)).m);
    free_sum s = sum_of(some_point(2));
    lay_out_with_windows_of(&s, &other);
    assert_only_failure("addend");
}

TEST(a_digit_that_is_even_or_too_large) {
    const int64_t digits[] = {0, 2, 17, -17};
    for (size_t i = 0; i < (IS_SANITIZED ? 1 : COUNT_OF(digits)); i++) {
        free_sum s = sum_of(some_point(2));
        s.m->values.items[s.term.factor.digits] = fr_from_i64(digits[i]);
        lay_out(s.m);
        assert_only_failure("addend");
    }
}

TEST(a_digit_that_is_not_the_multipliers) {
    free_sum s = sum_of(some_point(2));
    machine_mul(s.m, s.term.factor.digits, s.term.factor.digits);
    kept_trace honest = keep_trace(s.m);
    s.m->values.items[s.term.factor.digits] = fr_from_u64(3);
    fr *scalars = lay_out(s.m)[SHEET_SCALARS];
    memcpy(scalars, honest.columns[SHEET_SCALARS], MACHINE_LEAST_ROWS * sizeof(fr));
    assert_only_failure("operands_to_scalars");
}

// With the sign 1/2, the digit 2 finds the entry (x, y) for the addend (x, 2y).
TEST(a_sign_that_is_neither_1_nor_minus_1) {
    enum { DIGIT = OPERAND_Y, SIGN };
    g1_affine point = some_point(2);
    kept_trace other = keep_trace(sum_of((g1_affine){point.x, fq_add(point.y, point.y)}).m);
    free_sum s = sum_of(point);
    sum_rows rows = lay_out_with_windows_of(&s, &other);
    fr *operands = held.step->columns[SHEET_OPERANDS];
    const fr *tags = held.step->columns[SHEET_TAGS];
    size_t entry = rows.table + BLOCK_HEIGHT;
    for (size_t row = rows.windows; row < rows.end; row += BLOCK_HEIGHT) {
        if (fr_equal(tags[row], fr_neg(tags[entry]))) {
            operands[row + DIGIT] = fr_from_u64(2);
            operands[row + SIGN] = fr_inverse(fr_from_u64(2));
            for (size_t i = OPERAND_Y; i < BLOCK_HEIGHT; i++) {
                operands[row - BLOCK_HEIGHT + i] = fr_add(operands[entry + i], operands[entry + i]);
            }
        }
    }
    for (size_t row = rows.windows; row < rows.end; row += BLOCK_HEIGHT) {
        solve_block(row);
    }
    assert_only_failure("sign");
}

// A cheat picks the base, and so can make it `sign` times the point that it is added to.
static free_sum sum_that_meets_its_base(fr sign, uint64_t seed) {
    free_sum s = sum_of(some_point(seed));
    g1 running =
        times(&s.m->points.items[s.term.point].value, machine_value(s.m, s.term.factor.value));
    g1 start = times(&s.m->points.items[s.m->sums.items->end].value, fr_neg(FR_ONE));
    g1_add(&running, &running, &start);
    g1_mul(&running, &running, sign);
    set_point(s.m, s.base, g1_to_affine(&running));
    return s;
}

// Any slope fits, and the trace has 0.
TEST(p_plus_p_with_a_free_slope) {
    for (size_t multiple = 0; multiple < 2; multiple++) {
        free_sum s;
        uint64_t seed = 2;
        do { // until x + q fits in five words
            s = sum_that_meets_its_base(FR_ONE, seed++);
        } while (u256_bits(fq_integer(point_value(s.m, s.base).x), 251, 5) != 0);
        unreduce(s.m, s.base, multiple);
        lay_out(s.m);
        assert_only_failure("distinct");
    }
}

TEST(p_minus_p_has_no_slope) {
    lay_out(sum_that_meets_its_base(fr_neg(FR_ONE), 2).m);
    mutant_drop_constraint(held.circuit.circuit->parts.items, "distinct");
    assert_fails(check_trace(), ORIGAMI_FALSE, "gate 'block_");
}

TEST(a_sum_that_is_infinity) {
    machine *m = new_machine();
    g1_affine point = some_point(2);
    machine_term term = {multiplier_short(m, VAR_ONE), given_point(m, point)};
    g1 opposite = times(&point, fr_neg(machine_value(m, term.factor.value)));
    point_sum(m, given_point(m, g1_to_affine(&opposite)), &term, 1);
    assert_fails(machine_status(m, &error), ORIGAMI_FALSE, "infinity");
    lay_out(m);
    assert_fails(check_trace(), ORIGAMI_FALSE, "gate '");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_the_constraints),
        cmocka_unit_test(a_false_product),
        cmocka_unit_test(a_variable_with_two_values),
        cmocka_unit_test(a_public_value_that_the_program_did_not_publish),
        cmocka_unit_test(a_flag_of_two),
        cmocka_unit_test(a_division_by_zero),
        cmocka_unit_test(a_permutation_with_one_false_cell_in_a_layer),
        cmocka_unit_test(a_word_of_53_bits_with_any_one_limb_out_of_range),
        cmocka_unit_test(signed_limbs_that_cancel),
        cmocka_unit_test(a_word_that_is_in_range_only_where_that_is_checked),
        cmocka_unit_test(a_point_that_is_on_the_curve_only_modulo_r),
        cmocka_unit_test(a_point_that_is_on_the_curve_only_modulo_the_power_of_two),
        cmocka_unit_test(a_point_off_the_curve_with_quotients_out_of_range),
        cmocka_unit_test(the_native_reader_refuses_infinity_and_points_off_the_curve),
        cmocka_unit_test(infinity_is_no_point_of_the_circuit),
        cmocka_unit_test(x_plus_q_passes_until_it_is_hashed_or_compared),
        cmocka_unit_test(x_plus_2q_never_passes),
        cmocka_unit_test(the_second_bit_string_of_a_challenge),
        cmocka_unit_test(the_digits_of_another_scalar),
        cmocka_unit_test(a_result_that_the_blocks_did_not_compute),
        cmocka_unit_test(a_table_of_another_point_than_the_one_that_was_checked),
        cmocka_unit_test(entries_that_are_not_the_multiples_that_were_computed),
        cmocka_unit_test(an_addend_that_is_no_entry),
        cmocka_unit_test(a_digit_that_is_even_or_too_large),
        cmocka_unit_test(a_digit_that_is_not_the_multipliers),
        cmocka_unit_test(a_sign_that_is_neither_1_nor_minus_1),
        cmocka_unit_test(p_plus_p_with_a_free_slope),
        cmocka_unit_test(p_minus_p_has_no_slope),
        cmocka_unit_test(a_sum_that_is_infinity),
    };
    return cmocka_run_group_tests(tests, NULL, release_programs);
}
