// circom's operators on elements of the field. Most values are bits, counters and words, so an
// element is a signed 64-bit number where it can be. A larger one stays in the form that its last
// operation gave it: Montgomery's for products, a plain integer for shifts, masks and remainders.
#pragma once

#include "field/fr.h"

#define ELEMENT_PLAIN INT64_MIN
#define ELEMENT_MONTGOMERY (INT64_MIN + 1)

// A value may have any form that can hold it.
typedef struct {
    int64_t small; // or one of the two marks above
    u256 wide;     // then the value, below the modulus
} element;

// Comparisons and shifts take the upper half of the field as negative. Division by 0 gives 0.
typedef enum {
    ELEMENT_ADD,
    ELEMENT_SUBTRACT,
    ELEMENT_MULTIPLY,
    ELEMENT_DIVIDE,
    ELEMENT_POWER,
    ELEMENT_QUOTIENT,
    ELEMENT_REMAINDER,
    ELEMENT_SHIFT_LEFT,
    ELEMENT_SHIFT_RIGHT,
    ELEMENT_BIT_AND,
    ELEMENT_BIT_OR,
    ELEMENT_BIT_XOR,
    ELEMENT_NEGATE, // These three ignore their second operand.
    ELEMENT_COMPLEMENT,
    ELEMENT_NOT, // From here on the result is 0 or 1.
    ELEMENT_AND,
    ELEMENT_OR,
    ELEMENT_EQUAL,
    ELEMENT_UNEQUAL,
    ELEMENT_LESS,
    ELEMENT_GREATER,
    ELEMENT_AT_MOST,
    ELEMENT_AT_LEAST,
    ELEMENT_OPERATORS
} element_operator;

static inline bool element_operator_is_unary(element_operator op) {
    return op >= ELEMENT_NEGATE && op <= ELEMENT_NOT;
}

// Does circom's calculator stop if the second operand is 0?
static inline bool element_operator_refuses_zero(element_operator op) {
    return op == ELEMENT_QUOTIENT || op == ELEMENT_REMAINDER;
}

INLINE bool element_is_small(const element *x) {
    return x->small > ELEMENT_MONTGOMERY;
}

INLINE bool element_is_zero(const element *x) {
    return element_is_small(x) ? x->small == 0 : u256_is_zero(x->wide);
}

// From an integer below the modulus, as a small element if it can be one.
void element_set_integer(element *out, u256 number);
u256 element_integer(const element *x);
fr element_to_fr(const element *x);
// The low 32 bits, of the negative number if it is one: what circom takes as an index.
uint32_t element_index(const element *x);

// False where the result is not small, or takes more thought.
INLINE bool element_apply_small(element_operator op, int64_t a, int64_t b, int64_t *out) {
    switch (op) {
    case ELEMENT_ADD:
        return !__builtin_add_overflow(a, b, out) && *out > ELEMENT_MONTGOMERY;
    case ELEMENT_SUBTRACT:
        return !__builtin_sub_overflow(a, b, out) && *out > ELEMENT_MONTGOMERY;
    case ELEMENT_MULTIPLY:
        return !__builtin_mul_overflow(a, b, out) && *out > ELEMENT_MONTGOMERY;
    case ELEMENT_NEGATE:
        return (*out = -a) > ELEMENT_MONTGOMERY;
    case ELEMENT_QUOTIENT:
        return a >= 0 && b > 0 && (*out = a / b, true);
    case ELEMENT_REMAINDER:
        return a >= 0 && b > 0 && (*out = a % b, true);
    case ELEMENT_SHIFT_LEFT:
        return (uint64_t)b < 63 && (uint64_t)a >> (63 - b) == 0 && (*out = a << b, true);
    case ELEMENT_SHIFT_RIGHT:
        return (a | b) >= 0 && (*out = a >> (b < 63 ? b : 63), true);
    case ELEMENT_BIT_AND:
        return *out = a & b, (a | b) >= 0;
    case ELEMENT_BIT_OR:
        return *out = a | b, (a | b) >= 0;
    case ELEMENT_BIT_XOR:
        return *out = a ^ b, (a | b) >= 0;
    case ELEMENT_NOT:
        return *out = a == 0, true;
    case ELEMENT_AND:
        return *out = (a != 0) & (b != 0), true;
    case ELEMENT_OR:
        return *out = (a | b) != 0, true;
    case ELEMENT_EQUAL:
        return *out = a == b, true;
    case ELEMENT_UNEQUAL:
        return *out = a != b, true;
    case ELEMENT_LESS:
        return *out = a < b, true;
    case ELEMENT_GREATER:
        return *out = a > b, true;
    case ELEMENT_AT_MOST:
        return *out = a <= b, true;
    case ELEMENT_AT_LEAST:
        return *out = a >= b, true;
    default:
        return false;
    }
}

// Any operands. `out` may be one of them.
typedef void element_fn(const element *a, const element *b, element *out);
extern element_fn *const element_wide_operators[ELEMENT_OPERATORS];

INLINE void element_apply(element_operator op, const element *a, const element *b, element *out) {
    int64_t result;
    if (element_is_small(a) && element_is_small(b) &&
        element_apply_small(op, a->small, b->small, &result)) {
        out->small = result;
    } else {
        element_wide_operators[op](a, b, out);
    }
}
