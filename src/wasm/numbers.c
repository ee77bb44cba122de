#include "wasm/numbers.h"

#include <inttypes.h>

enum { DIGIT_BITS = 7, MORE = 0x80 };

static origami_status read_digits(reader *in, uint64_t *value, unsigned *bits, origami_error *err) {
    *value = 0;
    *bits = 0;
    for (uint8_t digit = MORE; digit & MORE; *bits += DIGIT_BITS) {
        if (*bits >= 64 || reader_left(in) == 0) {
            return READ_FAULT(in, err, "a number does not end");
        }
        digit = in->data[in->at++];
        *value |= (uint64_t)(digit & ~MORE) << *bits;
    }
    return ORIGAMI_OK;
}

origami_status wasm_read_signed(reader *in, int64_t *value, origami_error *err) {
    uint64_t digits;
    unsigned bits;
    TRY(read_digits(in, &digits, &bits, err));
    bool is_negative = bits < 64 && digits >> (bits - 1);
    *value = (int64_t)(is_negative ? digits | UINT64_MAX << bits : digits);
    return ORIGAMI_OK;
}

origami_status wasm_read_below(reader *in, uint64_t bound, uint32_t *value, origami_error *err) {
    uint64_t digits;
    unsigned bits;
    TRY(read_digits(in, &digits, &bits, err));
    if (digits >= bound || digits > UINT32_MAX) {
        return READ_FAULT(in, err, "the number %" PRIu64 " is too large for its place", digits);
    }
    *value = (uint32_t)digits;
    return ORIGAMI_OK;
}
