#include "io/number.h"

#include <sodium.h>
#include <string.h>

#include "field/vector.h"

#define DIGITS "0123456789"
#define TYPOGRAPHIC_MINUS "\xe2\x88\x92"

enum { MOST_SHOWN = 90, BATCH = 1024, DIGITS_OF_A_DOUBLE = 15 };

// How many bytes at the start of the text are among `set`.
static size_t run_of(const char *set, const char *text, size_t length) {
    size_t count = 0;
    while (count < length && text[count] != '\0' && strchr(set, text[count])) {
        count++;
    }
    return count;
}

// Why digits that are followed by `rest` are no plain integer, or NULL if it is only ".0" or so.
static const char *fault_after_digits(size_t digits, bool starts_with_zero, const char *rest,
                                      size_t length) {
    bool has_point = rest[0] == '.' || rest[0] == ',';
    size_t decimals = has_point ? run_of(DIGITS, rest + 1, length - 1) : 0;
    size_t end = has_point + decimals;
    if (end + 1 < length && (rest[end] | 0x20) == 'e' &&
        run_of("+-" DIGITS, rest + end + 1, length - end - 1) == length - end - 1) {
        return "has an exponent, so it may have been rounded, as spreadsheets do to long numbers: "
               "write all its digits, in a column formatted as text";
    }
    bool may_be_grouped = digits <= 3 && !starts_with_zero;
    if (may_be_grouped && decimals == 3) {
        return "is ambiguous, since the mark may separate thousands or decimals: write digits only";
    }
    if (!has_point || end < length) {
        return "is not a number: write decimal digits only, or 0x and hex digits";
    }
    return run_of("0", rest + 1, decimals) == decimals ? NULL : "is not a whole number";
}

// Takes 1.234E+03, or NumPy's 7.000000000000000000e+00: every digit down to the units is written
// out, and they are too few to have been rounded.
static bool parse_exact_exponent(const char *text, size_t length, fr *out) {
    bool has_point = length > 1 && text[1] == '.';
    size_t decimals = has_point ? run_of(DIGITS, text + 2, length - 2) : 0;
    const char *tail = text + 1 + has_point + decimals;
    if (tail + 4 != text + length || (tail[0] | 0x20) != 'e' || tail[1] != '+' ||
        run_of(DIGITS, tail + 2, 2) != 2) {
        return false;
    }
    size_t exponent = 10 * (size_t)(tail[2] - '0') + (size_t)(tail[3] - '0');
    if (exponent >= DIGITS_OF_A_DOUBLE || exponent > decimals ||
        run_of("0", text + 2 + exponent, decimals - exponent) != decimals - exponent) {
        return false;
    }
    char whole[DIGITS_OF_A_DOUBLE] = {text[0]};
    memcpy(whole + 1, text + 2, exponent);
    return fr_parse(whole, 1 + exponent, out, NULL) == ORIGAMI_OK;
}

static origami_status parse_size(const char *text, size_t length, fr *out, origami_error *err) {
    size_t digits = run_of(DIGITS, text, length);
    if (digits == 1 && length > 1 && text[0] == '0' && (text[1] | 0x20) == 'x') {
        digits = length;
    }
    if (digits == 0) {
        return FAIL(err, ORIGAMI_INVALID, " is not a number");
    }
    if (parse_exact_exponent(text, length, out)) {
        return ORIGAMI_OK;
    }
    const char *fault =
        digits < length ? fault_after_digits(digits, text[0] == '0', text + digits, length - digits)
                        : NULL;
    if (fault) {
        return FAIL(err, ORIGAMI_INVALID, " %s", fault);
    }
    if (fr_parse(text, digits, out, err) != ORIGAMI_OK) {
        error_prefix(err, ": ");
        return ORIGAMI_INVALID;
    }
    return ORIGAMI_OK;
}

static origami_status parse_unusual(const char *text, size_t length, fr *out, origami_error *err) {
    size_t minus = strlen(TYPOGRAPHIC_MINUS);
    bool typographic = length > minus && memcmp(text, TYPOGRAPHIC_MINUS, minus) == 0;
    bool negative = typographic || (length > 0 && text[0] == '-');
    size_t sign = typographic ? minus : min_size(run_of("+-", text, length), 1);
    TRY(parse_size(text + sign, length - sign, out, err));
    *out = negative ? fr_neg(*out) : *out;
    return ORIGAMI_OK;
}

origami_status number_parse(const char *text, size_t length, fr *out, origami_error *err) {
    if (fr_parse(text, length, out, NULL) == ORIGAMI_OK ||
        parse_unusual(text, length, out, err) == ORIGAMI_OK) {
        return ORIGAMI_OK;
    }
    error_prefix(err, "'%.*s%s'", (int)min_size(length, MOST_SHOWN), text,
                 length > MOST_SHOWN ? "..." : "");
    return ORIGAMI_INVALID;
}

void number_from_integers(fr *values, size_t count) {
    size_t decoded = vec_decode(values, (const uint8_t *)values, count);
    (void)decoded;
}

static void scalars_from_narrow(const uint8_t *bytes, size_t width, fr *values, size_t count) {
    uint64_t numbers[BATCH];
    for (size_t i = 0; i < count; i++) {
        memcpy(&numbers[i], bytes + i * width, sizeof *numbers); // A stream has room for this.
        numbers[i] &= UINT64_MAX >> (64 - 8 * width);
    }
    vec_from_u64(values, numbers, count);
    sodium_memzero(numbers, count * sizeof *numbers);
}

origami_status number_read_scalars(stream *in, size_t width, const char *what, size_t first,
                                   fr *values, size_t count, origami_error *err) {
    for (size_t done = 0; done < count; done += BATCH) {
        size_t batch = min_size(BATCH, count - done);
        size_t offset = stream_offset(in);
        const uint8_t *bytes;
        TRY(stream_view(in, batch * width, &bytes, err));
        if (width < FR_BYTES) {
            scalars_from_narrow(bytes, width, values + done, batch);
            continue;
        }
        size_t decoded = vec_decode(values + done, bytes, batch);
        if (decoded < batch) {
            vec_fill(values + done, FR_ZERO, batch);
            return STREAM_FAULT(in, offset + decoded * width, err,
                                "%s %zu is too large: it reaches the field's modulus", what,
                                first + done + decoded);
        }
    }
    return ORIGAMI_OK;
}
