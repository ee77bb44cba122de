// GMP ends the process when an allocation fails, so it is never left to allocate: every result goes
// to limbs on the stack, which the size of the operands shows to be enough.
#include "ori/integer.h"

#include <gmp.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(GMP_NUMB_BITS == 64, "limbs are words");

enum { MAX_DIGITS = MAX_INTEGER_BITS / 4, RESULT_LIMBS = 2 * MAX_INTEGER_BITS / 64 + 16 };

#define RESULT(name)                                                                               \
    mp_limb_t name##_limbs[RESULT_LIMBS];                                                          \
    mpz_t name = {{._mp_alloc = RESULT_LIMBS, ._mp_d = name##_limbs}}

typedef struct {
    mp_limb_t limb;
    mpz_t number;
} operand;

size_t integer_limbs(integer a) {
    return a.big ? (size_t)abs(a.big->size) : 1;
}

uint64_t integer_limb(integer a, size_t place) {
    if (a.big) {
        return a.big->limbs[place];
    }
    return a.small < 0 ? -(uint64_t)a.small : (uint64_t)a.small;
}

static mpz_srcptr view(integer a, operand *room) {
    if (a.big) {
        return mpz_roinit_n(room->number, a.big->limbs, a.big->size);
    }
    room->limb = integer_limb(a, 0);
    return mpz_roinit_n(room->number, &room->limb, a.small < 0 ? -1 : 1);
}

static mpz_srcptr view_modulus(operand *room) {
    return mpz_roinit_n(room->number, FR_MODULUS.p.limb, 4);
}

static origami_status too_large(origami_error *err) {
    return FAIL(err, ORIGAMI_INVALID, "this integer is too large: the limit is %d bits",
                MAX_INTEGER_BITS);
}

static origami_status keep(mpz_srcptr value, arena *owner, integer *out, origami_error *err) {
    if (mpz_fits_slong_p(value)) {
        *out = integer_of(mpz_get_si(value));
        return ORIGAMI_OK;
    }
    if (mpz_sizeinbase(value, 2) > MAX_INTEGER_BITS) {
        return too_large(err);
    }
    size_t bytes = mpz_size(value) * sizeof(mp_limb_t);
    big_integer *big = arena_alloc(owner, 1, sizeof *big + bytes, false);
    if (!big) {
        return OUT_OF_MEMORY(err);
    }
    big->size = mpz_sgn(value) * (int)mpz_size(value);
    memcpy(big->limbs, mpz_limbs_read(value), bytes);
    *out = (integer){0, big};
    return ORIGAMI_OK;
}

origami_status integer_parse(const char *text, size_t length, bool hex, arena *owner, integer *out,
                             origami_error *err) {
    size_t skipped = length > 2 && text[0] == '0' && (text[1] | 0x20) == 'x' ? 2 : 0;
    int base = hex || skipped > 0 ? 16 : 10;
    size_t count = length - skipped;
    if (count > MAX_DIGITS) {
        return too_large(err);
    }
    RESULT(number); // It is read a word at a time, since GMP's own reader allocates.
    uint64_t word = 0;
    uint64_t scale = 1;
    for (size_t i = 0; i < count; i++) {
        char c = text[skipped + i];
        unsigned char digit = (unsigned char)(c <= '9' ? c - '0' : (c | 0x20) - 'a' + 10);
        if (digit >= base) {
            return FAIL(err, ORIGAMI_INVALID, "not a number: '%c' is no %s digit", c,
                        base == 10 ? "decimal" : "hex");
        }
        word = word * (uint64_t)base + digit;
        scale *= (uint64_t)base;
        if (scale >> 56 != 0 || i + 1 == count) {
            mpz_mul_ui(number, number, scale);
            mpz_add_ui(number, number, word);
            word = 0;
            scale = 1;
        }
    }
    return keep(number, owner, out, err);
}

// `order` is below, at or above 0 as the left side is below, at or above the right.
static bool compares(token_kind op, int order) {
    switch (op) {
    case TOKEN_EQUAL:
        return order == 0;
    case TOKEN_UNEQUAL:
        return order != 0;
    case TOKEN_AT_MOST:
        return order <= 0;
    case TOKEN_AT_LEAST:
        return order >= 0;
    case TOKEN_LESS:
        return order < 0;
    default:
        return order > 0;
    }
}

// The operators whose right side is a count. Past `most`, only a count's parity can matter.
static origami_status apply_count(token_kind op, mpz_ptr result, mpz_srcptr a, mpz_srcptr b,
                                  origami_error *err) {
    const unsigned long most = 2UL * MAX_INTEGER_BITS;
    if (mpz_sgn(b) < 0) {
        return FAIL(err, ORIGAMI_INVALID, "%s of an integer cannot be negative",
                    op == TOKEN_POWER ? "the exponent" : "a shift");
    }
    unsigned long count = mpz_cmp_ui(b, most) < 0 ? mpz_get_ui(b) : most + (mpz_get_ui(b) & 1);
    size_t bits = mpz_sizeinbase(a, 2);
    if (op == TOKEN_RIGHT_SHIFT) {
        mpz_fdiv_q_2exp(result, a, count);
    } else if (op == TOKEN_POWER && bits == 1) {
        mpz_pow_ui(result, a, count == 0 ? 0 : 2 - count % 2);
    } else if (op == TOKEN_POWER && (bits - 1) * count < MAX_INTEGER_BITS) {
        mpz_pow_ui(result, a, count);
    } else if (op == TOKEN_LEFT_SHIFT && count < MAX_INTEGER_BITS) {
        mpz_mul_2exp(result, a, count);
    } else if (mpz_sgn(a) != 0) {
        return too_large(err);
    }
    return ORIGAMI_OK;
}

static origami_status apply_big(token_kind op, integer a, integer b, arena *owner, integer *out,
                                origami_error *err) {
    static void (*const functions[TOKEN_KINDS])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {
        [TOKEN_PLUS] = mpz_add,     [TOKEN_MINUS] = mpz_sub,      [TOKEN_TIMES] = mpz_mul,
        [TOKEN_SLASH] = mpz_fdiv_q, [TOKEN_PERCENT] = mpz_fdiv_r, [TOKEN_AND] = mpz_and,
        [TOKEN_OR] = mpz_ior,       [TOKEN_XOR] = mpz_xor,
    };
    operand room[2];
    mpz_srcptr left = view(a, &room[0]);
    mpz_srcptr right = view(b, &room[1]);
    RESULT(result);
    if (token_compares(op)) {
        mpz_set_ui(result, compares(op, mpz_cmp(left, right)));
    } else if ((op == TOKEN_SLASH || op == TOKEN_PERCENT) && mpz_sgn(right) == 0) {
        return FAIL(err, ORIGAMI_INVALID, "division by zero");
    } else if (functions[op]) {
        functions[op](result, left, right);
    } else {
        TRY(apply_count(op, result, left, right, err));
    }
    return keep(result, owner, out, err);
}

static bool small_power(int64_t base, int64_t exponent, int64_t *out) {
    bool fits = exponent >= 0;
    for (*out = 1; fits && exponent > 0; exponent >>= 1) {
        fits = !(exponent & 1 && __builtin_mul_overflow(*out, base, out)) &&
               !(exponent > 1 && __builtin_mul_overflow(base, base, &base));
    }
    return fits;
}

// False where the result does not fit, or the case is a rare one.
static bool apply_small(token_kind op, int64_t a, int64_t b, int64_t *out) {
    switch (op) {
    case TOKEN_PLUS:
        return !__builtin_add_overflow(a, b, out);
    case TOKEN_MINUS:
        return !__builtin_sub_overflow(a, b, out);
    case TOKEN_TIMES:
        return !__builtin_mul_overflow(a, b, out);
    case TOKEN_SLASH:
        *out = b > 0 ? a / b - (a % b < 0) : 0;
        return b > 0;
    case TOKEN_PERCENT:
        *out = b > 0 ? a % b + (a % b < 0 ? b : 0) : 0;
        return b > 0;
    case TOKEN_POWER:
        return small_power(a, b, out);
    case TOKEN_LEFT_SHIFT:
        return b >= 0 && b < 63 && !__builtin_mul_overflow(a, INT64_C(1) << b, out);
    case TOKEN_RIGHT_SHIFT:
        *out = a >> min_size((size_t)b, 63);
        return b >= 0;
    case TOKEN_AND:
        *out = a & b;
        return true;
    case TOKEN_OR:
        *out = a | b;
        return true;
    case TOKEN_XOR:
        *out = a ^ b;
        return true;
    default:
        *out = compares(op, (a > b) - (a < b));
        return true;
    }
}

origami_status integer_apply(token_kind op, integer a, integer b, arena *owner, integer *out,
                             origami_error *err) {
    int64_t small = 0;
    if (!a.big && !b.big && apply_small(op, a.small, b.small, &small)) {
        *out = integer_of(small);
        return ORIGAMI_OK;
    }
    return apply_big(op, a, b, owner, out, err);
}

origami_status integer_entry(integer_list list, integer place, integer *out, origami_error *err) {
    if (place.big || place.small < 0 || (size_t)place.small >= list.count) {
        return FAIL(err, ORIGAMI_INVALID, "there is no entry %s: the list has %zu, from entry 0 on",
                    fr_signed_decimal(integer_reduced(place)).text, list.count);
    }
    *out = list.items[place.small];
    return ORIGAMI_OK;
}

fr integer_reduced(integer a) {
    if (!a.big) {
        fr size = fr_from_u64(integer_limb(a, 0));
        return a.small < 0 ? fr_neg(size) : size;
    }
    operand room[2];
    RESULT(rest);
    mpz_fdiv_r(rest, view(a, &room[0]), view_modulus(&room[1]));
    uint8_t wide[2 * FR_BYTES] = {0};
    memcpy(wide, mpz_limbs_read(rest), mpz_size(rest) * sizeof(mp_limb_t));
    return fr_from_wide(wide);
}

bool integer_fits_field(integer a) {
    operand room[2];
    return !a.big || mpz_cmpabs(view(a, &room[0]), view_modulus(&room[1])) < 0;
}
