#include "gadget/machine.h"

#include <stdarg.h>
#include <stdio.h>

#include "field/bits.h"
#include "field/vector.h"

void machine_fail(machine *m, origami_status status, const char *format, ...) {
    if (m->status != ORIGAMI_OK || (!m->in && status == ORIGAMI_FALSE)) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(m->failure.message, sizeof m->failure.message, format, arguments);
    va_end(arguments);
    m->status = status;
}

origami_status machine_status(const machine *m, origami_error *err) {
    if (m->exhausted) {
        return OUT_OF_MEMORY(err);
    }
    return m->status == ORIGAMI_OK ? ORIGAMI_OK : FAIL(err, m->status, "%s", m->failure.message);
}

bool machine_has_room(machine *m, void *items, size_t count, size_t *capacity, size_t size) {
    m->exhausted = m->exhausted || count == UINT32_MAX ||
                   list_reserve(m->owner, items, count, capacity, 1, size, NULL) != ORIGAMI_OK;
    return !m->exhausted;
}

var machine_hint(machine *m, fr value) {
    MACHINE_PUSH(m, m->values, value);
    return m->exhausted ? VAR_ZERO : (var)m->values.count - 1;
}

origami_status machine_new(reader *in, arena *owner, machine **m, origami_error *err) {
    NEW(owner, *m, 1);
    **m = (machine){.owner = owner, .in = in};
    machine_constant(*m, FR_ZERO);
    machine_constant(*m, FR_ONE);
    RESERVE(owner, (*m)->points, 1); // Point 0 can be read even once memory has run out.
    (*m)->points.items[0] = (machine_point){.value = G1_GENERATOR};
    return machine_status(*m, err);
}

var machine_word(machine *m, fr value) {
    var word = machine_hint(m, fr_from_u64(u256_bits(fr_integer(value), 0, WORD_BITS)));
    MACHINE_PUSH(m, m->words, word);
    return word;
}

var machine_read(machine *m) {
    fr value = FR_ZERO;
    origami_error why;
    origami_status status = m->in ? vec_read(m->in, &value, 1, &why) : ORIGAMI_OK;
    if (status != ORIGAMI_OK) {
        machine_fail(m, status, "%s", why.message);
        value = FR_ZERO;
    }
    return machine_hint(m, value);
}

var machine_read_bit(machine *m) {
    var bit = machine_read(m);
    REQUIRE_EQUAL(m, machine_mul(m, bit, bit), bit, "a flag is neither 0 nor 1");
    return bit;
}

void machine_publish(machine *m, var a) {
    MACHINE_PUSH(m, m->publics, a);
}

static var add_gate(machine *m, machine_gate g) {
    fr a = machine_value(m, g.a);
    fr on_a = fr_add(fr_mul(g.k[0], machine_value(m, g.b)), g.k[1]);
    fr rest = fr_add(fr_mul(g.k[2], machine_value(m, g.c)), g.k[3]);
    g.out = machine_hint(m, fr_add(fr_mul(on_a, a), rest));
    MACHINE_PUSH(m, m->gates, g);
    return g.out;
}

typedef struct {
    const machine *m;
    fr value;
} constant_key;

static bool is_constant(const void *context, uint32_t item) {
    const constant_key *key = context;
    return fr_equal(machine_value(key->m, item), key->value);
}

var machine_constant(machine *m, fr value) {
    uint64_t hash = hash_bytes(0, &value, sizeof value);
    var known = index_find(&m->constants, hash, is_constant, &(constant_key){m, value});
    if (known != ORIGAMI_NONE) {
        return known;
    }
    var out = machine_hint(m, value);
    MACHINE_PUSH(m, m->gates, (machine_gate){.k[3] = value, .out = out});
    m->exhausted =
        m->exhausted || index_add(&m->constants, m->owner, hash, out, NULL) != ORIGAMI_OK;
    return out;
}

var machine_scale_add(machine *m, fr factor, var a, var c) {
    if (a == VAR_ZERO || fr_is_zero(factor)) {
        return c;
    }
    if (c == VAR_ZERO && fr_equal(factor, FR_ONE)) {
        return a;
    }
    return add_gate(m, (machine_gate){.k = {[1] = factor, [2] = FR_ONE}, .a = a, .c = c});
}

var machine_mul_add(machine *m, var a, var b, var c) {
    if (a <= VAR_ONE || b <= VAR_ONE) {
        return machine_scale_add(m, machine_value(m, a < b ? a : b), a < b ? b : a, c);
    }
    return add_gate(m, (machine_gate){.k = {[0] = FR_ONE, [2] = FR_ONE}, .a = a, .b = b, .c = c});
}

var machine_affine(machine *m, fr factor, var a, fr constant) {
    return add_gate(m, (machine_gate){.k = {[1] = factor, [3] = constant}, .a = a});
}

var machine_add(machine *m, var a, var b) {
    return machine_scale_add(m, FR_ONE, b, a);
}

var machine_sub(machine *m, var a, var b) {
    return machine_scale_add(m, fr_neg(FR_ONE), b, a);
}

var machine_mul(machine *m, var a, var b) {
    return machine_mul_add(m, a, b, VAR_ZERO);
}

var machine_move(machine *m, var from, var to, var how_far) {
    return machine_mul_add(m, how_far, machine_sub(m, to, from), from);
}

var machine_pow(machine *m, var a, uint64_t exponent) {
    var power = VAR_ONE;
    for (unsigned bit = 64; bit-- > 0;) {
        power = machine_mul(m, power, power);
        power = exponent >> bit & 1 ? machine_mul(m, power, a) : power;
    }
    return power;
}

var machine_divide(machine *m, var a, var b) {
    var inverse = machine_hint(m, fr_inverse(machine_value(m, b)));
    REQUIRE_EQUAL(m, machine_mul(m, inverse, b), VAR_ONE, "a challenge makes a denominator 0");
    return machine_mul(m, a, inverse);
}

void machine_permute(machine *m, var state[POSEIDON2_WIDTH]) {
    machine_permutation made;
    fr values[POSEIDON2_WIDTH];
    for (size_t i = 0; i < POSEIDON2_WIDTH; i++) {
        made.in[i] = state[i];
        values[i] = machine_value(m, state[i]);
    }
    poseidon2_permute(values);
    for (size_t i = 0; i < POSEIDON2_WIDTH; i++) {
        made.out[i] = state[i] = machine_hint(m, values[i]);
    }
    MACHINE_PUSH(m, m->permutations, made);
}

bool machine_equate(machine *m, var a, var b) {
    if (a != b) {
        MACHINE_PUSH(m, m->equalities, (machine_equality){a, b});
    }
    return fr_equal(machine_value(m, a), machine_value(m, b));
}
