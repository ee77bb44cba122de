#include "transcript/words.h"

#include "field/bits.h"

static void reverse(uint8_t *to, const uint8_t *from) {
    for (size_t i = 0; i < WORD_BYTES; i++) {
        to[i] = from[WORD_BYTES - 1 - i];
    }
}

void words_write_number(writer *out, u256 number) {
    uint8_t word[WORD_BYTES];
    reverse(word, (const uint8_t *)number.limb);
    write_bytes(out, word, sizeof word);
}

void words_write_scalars(writer *out, const fr *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        words_write_number(out, fr_integer(values[i]));
    }
}

void words_write_points(writer *out, const g1_affine *points, size_t count) {
    for (size_t i = 0; i < count; i++) {
        words_write_number(out, fq_integer(points[i].x));
        words_write_number(out, fq_integer(points[i].y));
    }
}

static origami_status read_little_endian(reader *in, uint8_t *bytes, origami_error *err) {
    const uint8_t *word;
    TRY(read_view(in, WORD_BYTES, &word, err));
    reverse(bytes, word);
    return ORIGAMI_OK;
}

origami_status words_read_scalars(reader *in, fr *values, size_t count, origami_error *err) {
    for (size_t i = 0; i < count; i++) {
        uint8_t bytes[WORD_BYTES];
        TRY(read_little_endian(in, bytes, err));
        READ_REQUIRE(in, fr_decode(bytes, &values[i]), "a scalar is not reduced");
    }
    return ORIGAMI_OK;
}

origami_status words_read_points(reader *in, g1_affine *points, size_t count, origami_error *err) {
    for (g1_affine *p = points; p < points + count; p++) {
        uint8_t x[WORD_BYTES], y[WORD_BYTES];
        TRY(read_little_endian(in, x, err));
        TRY(read_little_endian(in, y, err));
        READ_REQUIRE(in, fq_decode(x, &p->x) && fq_decode(y, &p->y), "a coordinate is not reduced");
        READ_REQUIRE(in, fq_equal(fq_square(p->y), g1_y_squared(p->x)),
                     "a point is not on the curve");
    }
    return ORIGAMI_OK;
}

fr words_reduce(const uint8_t word[WORD_BYTES]) {
    uint8_t wide[2 * FR_BYTES] = {0};
    reverse(wide, word);
    return fr_from_wide(wide);
}
