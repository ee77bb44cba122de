#include "poly/domain.h"

#include "field/vector.h"

enum { LARGEST_DOMAIN = 1 << 28 };

// Starts from the root of the largest domain, which is from tools/constants.py.
fr domain_root(size_t size) {
    fr root = {{0x636e735580d13d9c, 0xa22bf3742445ffd6, 0x56452ac01eb203d8, 0x1860ef942963f9e7}};
    for (size_t order = LARGEST_DOMAIN; order > size; order /= 2) {
        root = fr_square(root);
    }
    return root;
}

// L_j(x) = z / (x / w^j - 1) with z = (x^n - 1) / n. Returns 1 / z, or 0 for an x in the domain.
static fr inverse_of_z(size_t size, fr x) {
    return fr_mul(fr_from_u64(size), fr_inverse(fr_sub(fr_pow(x, size), FR_ONE)));
}

// What the x / w^j are to be multiplied by before `finish`.
static fr scale_for(fr over_z) {
    return fr_is_zero(over_z) ? FR_ONE : over_z;
}

static void finish(fr over_z, fr *out, size_t count) {
    if (fr_is_zero(over_z)) {
        for (size_t i = 0; i < count; i++) {
            out[i] = fr_equal(out[i], FR_ONE) ? FR_ONE : FR_ZERO;
        }
        return;
    }
    vec_shift(out, out, fr_neg(over_z), count);
    vec_inverse(out, out, count);
}

void domain_lagrange(size_t size, fr x, fr *out) {
    fr over_z = inverse_of_z(size, x);
    vec_powers(out, fr_mul(x, scale_for(over_z)), fr_inverse(domain_root(size)), size);
    finish(over_z, out, size);
}

void domain_lagrange_at(size_t size, fr x, const uint32_t *rows, size_t count, fr *out) {
    fr over_z = inverse_of_z(size, x), back = fr_inverse(domain_root(size));
    fr value = fr_mul(x, scale_for(over_z));
    // Each row is reached from the one before, which is quick for the usual runs of rows.
    for (size_t i = 0, row = 0; i < count; row = rows[i++]) {
        out[i] = value = fr_mul(value, fr_pow(back, (rows[i] - row) & (size - 1)));
    }
    finish(over_z, out, count);
}
