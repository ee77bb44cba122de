// A machine that records a straight-line program as it runs it.
//
// A verifier that is written against these functions has two readings. Run on its input, it is the
// native verifier: each operation is done at once, and the first check that fails is kept. And what
// it recorded is a circuit, with its witness: see rows.h. Nothing that a program does may depend on
// a value, so that every input gives the same circuit.
// See docs/recursion.md#the-machine.
#pragma once

#include "base/index.h"
#include "curve/pieces.h"
#include "hash/poseidon2.h"

// A scalar of the program.
typedef uint32_t var;

enum { VAR_ZERO, VAR_ONE };

// A word has 52 bits, and a coordinate five words.
enum { WORD_BITS = 52, COORDINATE_WORDS = 5 };

// out = k[0] a b + k[1] a + k[2] c + k[3]
typedef struct {
    fr k[4];
    var a, b, c, out;
} machine_gate;

typedef struct {
    var in[POSEIDON2_WIDTH], out[POSEIDON2_WIDTH];
} machine_permutation;

typedef struct {
    var a, b;
} machine_equality;

// A point of the program, by its number. None is infinity. See points.h.
typedef uint32_t point_var;

typedef struct {
    g1_affine value;
    var words[2][COORDINATE_WORDS]; // of x and of y
    var pieces[G1_PIECES];          // VAR_ZERO until it is hashed or compared
    bool is_input;
} machine_point;

// A scalar that multiplies points: the sum of 16^k (a_k + lambda b_k) over the windows k. The
// digits a_k and b_k are the variables digits + 2k and digits + 2k + 1.
typedef struct {
    var value, digits;
    uint32_t windows;
} multiplier;

typedef struct {
    multiplier factor;
    point_var point;
} machine_term;

// out = base + the terms. It starts from `start`, and `end` takes that off again.
typedef struct {
    const machine_term *terms;
    size_t count;
    point_var base, start, end, out;
} machine_sum;

typedef struct {
    arena *owner;
    reader *in; // NULL to record only: inputs are then 0 or the generator, and no check fails

    LIST(fr) values; // by variable
    LIST(machine_gate) gates;
    LIST(machine_permutation) permutations;
    LIST(machine_equality) equalities;
    LIST(var) words; // that must be below 2^52
    LIST(var) publics;
    LIST(machine_point) points;
    LIST(machine_sum) sums;

    hash_index constants;
    var twists[2][COORDINATE_WORDS]; // beta and its square, once there is a sum

    origami_status status; // of the first failure
    origami_error failure;
    bool exhausted; // Memory ran out, so the record is not whole.
} machine;

// The machine goes on after a failure, so ask machine_status at the end.
MUST_CHECK origami_status machine_new(reader *in, arena *owner, machine **m, origami_error *err);
MUST_CHECK origami_status machine_status(const machine *m, origami_error *err);
void machine_fail(machine *m, origami_status status, const char *format, ...) PRINTF_LIKE(3);

static inline fr machine_value(const machine *m, var a) {
    return m->values.items[a];
}

// A variable that the prover is free to choose, and whose honest value is this.
var machine_hint(machine *m, fr value);
// The same, but only below 2^52. Its honest value is the lowest bits of this.
var machine_word(machine *m, fr value);
// The next scalar of the input.
var machine_read(machine *m);
// The same, but only 0 or 1.
var machine_read_bit(machine *m);
// Makes it the circuit's next public value.
void machine_publish(machine *m, var a);

var machine_constant(machine *m, fr value);
var machine_add(machine *m, var a, var b);
var machine_sub(machine *m, var a, var b);
var machine_mul(machine *m, var a, var b);
// a b + c
var machine_mul_add(machine *m, var a, var b, var c);
// factor a + c
var machine_scale_add(machine *m, fr factor, var a, var c);
// factor a + constant
var machine_affine(machine *m, fr factor, var a, fr constant);
// from + how_far (to - from), which for a bit picks one of the two.
var machine_move(machine *m, var from, var to, var how_far);
var machine_pow(machine *m, var a, uint64_t exponent);
// a / b. The input is rejected if b is 0.
var machine_divide(machine *m, var a, var b);
void machine_permute(machine *m, var state[POSEIDON2_WIDTH]);

// A check of the program: the input is rejected unless the two are equal. See REQUIRE.
#define REQUIRE_EQUAL(m, a, b, ...)                                                                \
    (CHECK_IS_OFF || machine_equate(m, a, b) ? (void)0                                             \
                                             : machine_fail(m, ORIGAMI_FALSE, __VA_ARGS__))
bool machine_equate(machine *m, var a, var b);

// Appends to one of the machine's lists, unless memory has run out.
#define MACHINE_PUSH(m, list, ...)                                                                 \
    (machine_has_room(m, &(list).items, (list).count, &(list).capacity, sizeof *(list).items)      \
         ? (void)((list).items[(list).count++] = (__VA_ARGS__))                                    \
         : (void)0)
bool machine_has_room(machine *m, void *items, size_t count, size_t *capacity, size_t size);
