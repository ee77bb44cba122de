// A slice of a matrix product, with a row in each lane.
#include "field/matrix_plan.h"

#include "field/lanes.h"

#include <string.h>

#define R (&FR_MODULUS)

// The addresses are worked out in lanes, so that telling u from x takes no branch. Here and below,
// `first` is the first of the slice's lanes that are at hand.
INLINE lanes values_of(const matrix_product *product, const matrix_term_group *terms,
                       size_t first) {
    lane_word variables = word_read_u32(terms->variables + first);
    lane_word addresses = word_select(word_is_zero(variables), word_of((uintptr_t)&product->u),
                                      (variables << 5) + ((uintptr_t)product->x - sizeof(fr)));
    const void *places[LANES];
    memcpy((void *)places, &addresses, sizeof places);
    return lanes_unpack(packed_gather(places));
}

// Loose, and below 50p.
static lanes large_sum(const matrix_product *product, const matrix_term_group *steps, size_t count,
                       size_t first) {
    wide_lanes sum = lanes_wide_zero();
    for (size_t i = 0; i < count; i++) {
        const void *places[LANES];
        UNROLLED for (size_t lane = 0; lane < LANES; lane++) {
            places[lane] = product->plan->table + steps[i].coefficients[first + lane];
        }
        lanes coefficients = lanes_unpack_16(packed_gather(places));
        lanes_wide_add_product(&sum, coefficients, values_of(product, &steps[i], first));
    }
    return lanes_wide_reduce(sum, R);
}

// A negative coefficient multiplies p - value.
INLINE void add_small_step(wide_lanes *sum, const matrix_product *product,
                           const matrix_term_group *terms, size_t first) {
    lane_word coefficients = word_read_i32(terms->coefficients + first);
    lane_mask negative = word_is_negative(coefficients);
    lanes values = values_of(product, terms, first);
    lanes negated = lanes_sub_loose(lanes_multiple(1, R), values);
    values = lanes_normalize(lanes_select(negative, negated, values));
    EACH_LIMB (i) {
        lanes_wide_add_term(sum, i, values.limb[i],
                            word_select(negative, -coefficients, coefficients));
    }
}

INLINE lanes sums_of(const matrix_product *product, const matrix_slice *part,
                     const matrix_term_group *steps, size_t first) {
    wide_lanes sum = lanes_wide_zero();
    for (size_t i = 0; i < part->small_steps; i++) {
        add_small_step(&sum, product, &steps[part->large_steps + i], first);
    }
    lanes low = lanes_wide_part(&sum, 0);
    if (part->large_steps > 0) {
        low = lanes_add_loose(low,
                              lanes_normalize(large_sum(product, steps, part->large_steps, first)));
    }
    // The sum over 2^250. Carries that wait in the lower limbs are too small to matter.
    lane_word top = (lanes_wide_limb(&sum, 5) << 10) + (low.limb[4] >> 42);
    lane_word quotient = word_add_high(word_of(0), top, word_of(QUOTIENT_FACTOR));
    return lanes_reduce(lanes_take_off(low, quotient, R), R);
}

void LANES_NAME(matrix_slice_sums_fma, matrix_slice_sums_ifma)(const matrix_product *product,
                                                               const matrix_slice *part,
                                                               const matrix_term_group *steps,
                                                               void *const places[SLICE_LANES]) {
    LANES_BEGIN;
    for (size_t first = 0; first < SLICE_LANES; first += LANES) {
        packed_scatter(places + first, lanes_pack(sums_of(product, part, steps, first)));
    }
}
