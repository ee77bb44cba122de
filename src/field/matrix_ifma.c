// A slice of a matrix product, with a row in each lane.
#include "field/matrix_plan.h"

#ifdef __x86_64__
#include "field/ifma.h"

#define R (&FR_MODULUS)

// The addresses are worked out in lanes, so that telling u from x takes no branch.
INLINE lanes values_of(const matrix_product *product, const matrix_term_group *terms) {
    __m512i variables = _mm512_cvtepu32_epi64(_mm256_loadu_epi32(terms->variables));
    __m512i addresses = _mm512_mask_add_epi64(
        ifma_word((uintptr_t)&product->u), _mm512_test_epi64_mask(variables, variables),
        ifma_word((uintptr_t)product->x - sizeof(fr)), _mm512_slli_epi64(variables, 5));
    const void *places[LANES];
    _mm512_storeu_si512(places, addresses);
    return ifma_unpack(ifma_gather(places));
}

// Loose, and below 50p.
static lanes large_sum(const matrix_product *product, const matrix_term_group *steps,
                       size_t count) {
    wide_lanes sum = ifma_wide_zero();
    for (size_t i = 0; i < count; i++) {
        const void *places[LANES];
        UNROLLED for (size_t lane = 0; lane < LANES; lane++) {
            places[lane] = product->plan->table + steps[i].coefficients[lane];
        }
        lanes coefficients = ifma_unpack_16(ifma_gather(places));
        ifma_wide_add_product(&sum, coefficients, values_of(product, &steps[i]));
    }
    return ifma_wide_reduce(sum, R);
}

// A negative coefficient multiplies p - value.
INLINE void add_small_step(wide_lanes *sum, const matrix_product *product,
                           const matrix_term_group *terms) {
    __m512i coefficients = _mm512_cvtepi32_epi64(_mm256_loadu_epi32(terms->coefficients));
    lanes values = values_of(product, terms);
    lanes negated = ifma_sub_loose(ifma_multiple(1, R), values);
    values = ifma_normalize(ifma_select(_mm512_movepi64_mask(coefficients), negated, values));
    EACH_LIMB (i) {
        ifma_wide_add_term(sum, i, values.limb[i], _mm512_abs_epi64(coefficients));
    }
}

void slice_sums_ifma(const matrix_product *product, const matrix_slice *part,
                     const matrix_term_group *steps, void *const places[SLICE_LANES]) {
    wide_lanes sum = ifma_wide_zero();
    for (size_t i = 0; i < part->small_steps; i++) {
        add_small_step(&sum, product, &steps[part->large_steps + i]);
    }
    lanes low = {{sum.limb[0], sum.limb[1], sum.limb[2], sum.limb[3], sum.limb[4]}};
    if (part->large_steps > 0) {
        low = ifma_add_loose(low, ifma_normalize(large_sum(product, steps, part->large_steps)));
    }
    // The sum over 2^250. Carries that wait in the lower limbs are too small to matter.
    __m512i top =
        _mm512_add_epi64(_mm512_slli_epi64(sum.limb[5], 10), _mm512_srli_epi64(low.limb[4], 42));
    __m512i quotient =
        _mm512_madd52hi_epu64(_mm512_setzero_si512(), top, ifma_word(QUOTIENT_FACTOR));
    ifma_scatter(places, ifma_pack(ifma_reduce(ifma_take_off(low, quotient, R), R)));
}
#endif
