// Short transforms, one line at a time, for the portable and ADX back ends.
#include "poly/lines.h"

#include "field/vector_kernels.h"

static void make_twiddles(const ntt_line_batch *batch, fr shift, fr *twiddles) {
    for (size_t half = batch->length / 2; half > 0; half /= 2) {
        VECTOR_SCALAR.scale(&(vec_span){twiddles + half, batch->roots + half, NULL, shift, half});
        shift = fr_square(shift);
    }
}

static void forward(fr *line, size_t length, const fr *twiddles) {
    for (size_t half = 1; half < length; half *= 2) {
        for (size_t pair = 0; pair < length / 2; pair++) {
            size_t j = pair & (half - 1), at = 2 * pair - j;
            fr a = line[at], product = fr_mul(line[at + half], twiddles[half + j]);
            line[at] = fr_add(a, product);
            line[at + half] = fr_sub(a, product);
        }
    }
}

// Leaves out the division by `length`.
static void backward(fr *line, size_t length, const fr *twiddles) {
    for (size_t half = length / 2; half > 0; half /= 2) {
        for (size_t pair = 0; pair < length / 2; pair++) {
            size_t j = pair & (half - 1), at = 2 * pair - j;
            fr a = line[at], b = line[at + half];
            line[at] = fr_add(a, b);
            line[at + half] = fr_mul(fr_sub(a, b), twiddles[half + j]);
        }
    }
}

// a / 2^bits, for 1 to 63 bits: adds the multiple of p that makes the division exact.
INLINE fr halved(fr a, int bits) {
    u256 sum = fr_limbs(a);
    uint64_t multiple = a.limb[0] * FR_MODULUS.negated_inverse & ((UINT64_C(1) << bits) - 1);
    uint64_t top = mont_plain_add_row(&sum, FR_MODULUS.p, multiple);
    UNROLLED for (int i = 0; i < 4; i++) {
        a.limb[i] = sum.limb[i] >> bits | (i < 3 ? sum.limb[i + 1] : top) << (64 - bits);
    }
    return a;
}

void ntt_lines_scalar(const ntt_line_batch *batch) {
    const size_t length = batch->length;
    const int bits = batch->backward ? __builtin_ctzll(length) : 0;
    fr twiddles[LONGEST_LINE], line[LONGEST_LINE];
    for (size_t k = 0; k < batch->lines; k++) {
        make_twiddles(batch, batch->shifts[k], twiddles);
        for (size_t bundle = 0; bundle < batch->bundles; bundle++) {
            size_t first = k * batch->line_step + bundle * batch->bundle_step;
            for (size_t i = 0; i < length; i++) {
                line[i] = batch->in[first + i * batch->element_step];
            }
            (batch->backward ? backward : forward)(line, length, twiddles);
            for (size_t i = 0; i < length; i++) {
                batch->out[first + i * batch->element_step] =
                    bits ? halved(line[i], bits) : line[i];
            }
        }
    }
}
