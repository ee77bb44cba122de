// Short transforms, with a line in each lane. Elements keep the form of scalars, and twiddles are
// in the form for chains, below 2p.
#include "poly/lines.h"

#include "field/lanes.h"

#define R (&FR_MODULUS)

static void make_twiddles(const ntt_line_batch *batch, const fr *shifts, lanes *twiddles) {
    lanes shift = lanes_shrink(lanes_load_16(shifts, LANES), R);
    for (size_t half = batch->length / 2; half > 0; half /= 2) {
        twiddles[half] = shift;
        for (size_t j = half + 1; j < 2 * half; j++) {
            twiddles[j] = lanes_mul(shift, lanes_broadcast_16(fr_limbs(batch->roots[j]), R), R);
        }
        shift = lanes_square(shift, R);
    }
}

// Where the first element of a layer's pair lies.
static size_t first_of(size_t pair, size_t half) {
    return 2 * pair - (pair & (half - 1));
}

// Each layer adds 2p to the bound, which ends at 15p or less. A pair's sums are
// taken while the product of the next is under way, which hides the wait for their carries.
static void forward(lanes *line, size_t length, const lanes *twiddles) {
    for (size_t half = 1; half < length; half *= 2) {
        lanes product = lanes_mul_loose(line[half], twiddles[half], R);
        for (size_t pair = 1; pair <= length / 2; pair++) {
            size_t at = first_of(pair - 1, half);
            const lanes last = product;
            if (pair < length / 2) {
                product = lanes_mul_loose(line[first_of(pair, half) + half],
                                          twiddles[half + (pair & (half - 1))], R);
            }
            line[at + half] = lanes_sub(line[at], last, 2, R);
            line[at] = lanes_add(line[at], last);
        }
    }
}

// Leaves out the division by `length`, and ends below `length` times p. Each layer doubles the
// bound, so sums are shrunk at 32p: up to there a product with a twiddle is below 2p.
static void backward(lanes *line, size_t length, const lanes *twiddles) {
    uint64_t bound = 1;
    for (size_t half = length / 2; half > 0; half /= 2) {
        bool shrink = 2 * bound == 32;
        for (size_t pair = 0; pair < length / 2; pair++) {
            size_t at = first_of(pair, half);
            lanes a = line[at], b = line[at + half], sum = lanes_add(a, b);
            line[at] = shrink ? lanes_shrink(sum, R) : sum;
            line[at + half] =
                lanes_mul(lanes_sub(a, b, bound, R), twiddles[half + (pair & (half - 1))], R);
        }
        bound = shrink ? 2 : 2 * bound;
    }
}

static void load_bundle(const ntt_line_batch *batch, const fr *first, lanes *line) {
    for (size_t i = 0; i < batch->length; i++) {
        const void *places[LANES];
        UNROLLED for (size_t k = 0; k < LANES; k++) {
            places[k] = first + i * batch->element_step + k * batch->line_step;
        }
        line[i] = lanes_unpack(packed_gather(places));
    }
}

static void store_bundle(const ntt_line_batch *batch, fr *first, const lanes *line) {
    const lane_word over_length = word_of((UINT64_C(1) << LANE_LIMB_BITS) / batch->length);
    for (size_t i = 0; i < batch->length; i++) {
        void *places[LANES];
        UNROLLED for (size_t k = 0; k < LANES; k++) {
            places[k] = first + i * batch->element_step + k * batch->line_step;
        }
        lanes value =
            batch->backward ? lanes_mul_word(line[i], over_length, R) : lanes_shrink(line[i], R);
        packed_scatter(places, lanes_pack(lanes_reduce(value, R)));
    }
}

void LANES_NAME(ntt_lines_fma, ntt_lines_ifma)(const ntt_line_batch *batch) {
    LANES_BEGIN;
    lanes twiddles[LONGEST_LINE], line[LONGEST_LINE];
    for (size_t k = 0; k < BUNDLE_LINES; k += LANES) {
        make_twiddles(batch, batch->shifts + k, twiddles);
        for (size_t bundle = 0; bundle < batch->bundles; bundle++) {
            size_t first = k * batch->line_step + bundle * batch->bundle_step;
            load_bundle(batch, batch->in + first, line);
            (batch->backward ? backward : forward)(line, batch->length, twiddles);
            store_bundle(batch, batch->out + first, line);
        }
    }
}
