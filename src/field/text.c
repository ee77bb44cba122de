// Scalars as text.
#include "field/fr.h"

#include <string.h>

// The most digits whose base, raised to their number, fits in a limb.
enum { DECIMAL_RUN = 19, HEX_RUN = 15 };

// At least 16 for what is no digit.
static unsigned digit_value(char c) {
    if (c >= '0' && c <= '9') {
        return (unsigned)(c - '0');
    }
    int lower = c | 0x20;
    return lower >= 'a' && lower <= 'f' ? (unsigned)(lower - 'a' + 10) : 16;
}

// Eight decimal digits at once, by merging neighbours three times. False if one is no digit.
static bool eight_digits(const char *text, uint64_t *value) {
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
    word ^= 0x3030303030303030;
    if ((word | (word + 0x7676767676767676)) & 0x8080808080808080) {
        return false;
    }
    word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
    word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
    *value = (word * 10000 + (word >> 32)) & 0xffffffff;
    return true;
}

// number = number * scale + value; false if that overflows.
INLINE bool append_run(u256 *number, uint64_t scale, uint64_t value) {
    UNROLLED for (int i = 0; i < 4; i++) {
        u128 sum = (u128)number->limb[i] * scale + value;
        number->limb[i] = (uint64_t)sum;
        value = (uint64_t)(sum >> 64);
    }
    return value == 0;
}

static origami_status parse_digits(const char *text, size_t length, unsigned base, u256 *out,
                                   origami_error *err) {
    u256 number = {{0}};
    bool fits = true;
    for (size_t at = 0; at < length;) {
        size_t end = min_size(at + (base == 10 ? DECIMAL_RUN : HEX_RUN), length);
        uint64_t value = 0, scale = 1, eight = 0;
        for (; base == 10 && at + 8 <= end && eight_digits(text + at, &eight); at += 8) {
            value = value * 100000000 + eight;
            scale *= 100000000;
        }
        for (; at < end; at++) {
            unsigned digit = digit_value(text[at]);
            if (digit >= base) {
                return FAIL(err, ORIGAMI_INVALID, "not a number: '%c' is no %s digit",
                            text[at] ? text[at] : '?', base == 10 ? "decimal" : "hex");
            }
            value = value * base + digit;
            scale *= base;
        }
        fits &= append_run(&number, scale, value);
    }
    if (!fits || !u256_less(number, FR_MODULUS.p)) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the number is too large: it reaches the field's modulus");
    }
    *out = number;
    return ORIGAMI_OK;
}

origami_status fr_parse(const char *text, size_t length, fr *out, origami_error *err) {
    if (length == 1 && (text[0] == '0' || text[0] == '1')) {
        *out = fr_of_limbs(u256_masked(FR_MODULUS.one, -(uint64_t)(text[0] - '0')));
        return ORIGAMI_OK;
    }
    bool negative = length > 0 && text[0] == '-';
    size_t at = negative || (length > 0 && text[0] == '+') ? 1 : 0;
    bool hex = length - at >= 2 && text[at] == '0' && (text[at + 1] | 0x20) == 'x';
    at += hex ? 2 : 0;
    if (at == length) {
        return FAIL(err, ORIGAMI_INVALID, "not a number: it has no digits");
    }
    u256 number;
    TRY(parse_digits(text + at, length - at, hex ? 16 : 10, &number, err));
    fr value = fr_mul(fr_of_limbs(FR_MODULUS.one_squared), fr_of_limbs(number));
    *out = negative ? fr_neg(value) : value;
    return ORIGAMI_OK;
}

// Divides by 10^19, and returns the remainder.
static uint64_t take_run(u256 *number) {
    const uint64_t scale = UINT64_C(10000000000000000000);
    uint64_t rest = 0;
    for (int i = 3; i >= 0; i--) {
        u128 part = (u128)rest << 64 | number->limb[i];
        number->limb[i] = (uint64_t)(part / scale);
        rest = (uint64_t)part - number->limb[i] * scale;
    }
    return rest;
}

static fr_text decimal(u256 number, bool negative) {
    char digits[ORIGAMI_VALUE_DIGITS];
    size_t at = sizeof digits;
    for (bool last = false; !last;) {
        uint64_t run = take_run(&number);
        last = u256_is_zero(number);
        size_t padded = at - (last ? 1 : DECIMAL_RUN);
        for (; run != 0 || at > padded; run /= 10) {
            digits[--at] = (char)('0' + run % 10);
        }
    }
    if (negative) {
        digits[--at] = '-';
    }
    fr_text out = {{0}};
    memcpy(out.text, digits + at, sizeof digits - at);
    return out;
}

fr_text fr_decimal(fr a) {
    return decimal(mont_to_integer(fr_limbs(a), &FR_MODULUS), false);
}

fr_text fr_signed_decimal(fr a) {
    u256 size = mont_to_integer(fr_limbs(fr_neg(a)), &FR_MODULUS);
    bool negative = !fr_is_zero(a) && (size.limb[2] | size.limb[3]) == 0;
    return negative ? decimal(size, true) : fr_decimal(a);
}
