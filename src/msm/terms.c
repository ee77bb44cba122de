#include "msm/terms.h"

#include <stdlib.h>
#include <string.h>

// Terms that are on average within so many bits of the longest are not worth sorting.
enum { NEAR_TOP = 3 };

_Static_assert(TERMS_CAPACITY * sizeof(g1_affine) <= UINT16_MAX + 1, "offsets fit");

static void measure(terms_unsorted *out, const fr *scalars, size_t count) {
#ifdef __x86_64__
    if (cpu_backend == BACKEND_IFMA) {
        terms_measure_ifma(out, scalars, count);
        return;
    }
#endif
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (fr_is_zero(scalars[i])) {
            continue;
        }
        bool negative = false;
        u256 magnitude =
            fr_equal(scalars[i], FR_ONE) ? (u256){{1}} : fr_magnitude(scalars[i], &negative);
        u256 doubled = u256_add(magnitude, magnitude);
        UNROLLED for (int j = 0; j < 4; j++) {
            out->limb[j][kept] = doubled.limb[j];
        }
        out->offset[kept] = (uint16_t)(i * sizeof(g1_affine) + negative);
        out->length[kept++] = (uint8_t)digits_bit_length(magnitude);
    }
    out->count = kept;
}

// A counting sort, longest first.
static void sort_by_length(terms *out, const terms_unsorted *found) {
    uint32_t next[SCALAR_BITS] = {0};
    for (size_t i = 0; i < found->count; i++) {
        next[found->length[i]]++;
    }
    for (uint32_t length = out->top + 1, longer = 0; length-- > 0;) {
        out->reach[length] = (uint16_t)(longer + next[length]);
        next[length] = longer;
        longer = out->reach[length];
    }
    uint16_t place[TERMS_CAPACITY];
    for (size_t i = 0; i < found->count; i++) {
        place[i] = (uint16_t)next[found->length[i]]++;
        out->offset[place[i]] = found->offset[i];
    }
    for (size_t j = 0; j <= out->top / 64; j++) {
        for (size_t i = 0; i < found->count; i++) {
            out->limb[j][place[i]] = found->limb[j][i];
        }
    }
}

static void keep_order(terms *out, const terms_unsorted *found) {
    for (size_t bit = 0; bit <= out->top; bit++) {
        out->reach[bit] = (uint16_t)found->count;
    }
    memcpy(out->offset, found->offset, found->count * sizeof *out->offset);
    for (size_t j = 0; j <= out->top / 64; j++) {
        memcpy(out->limb[j], found->limb[j], found->count * sizeof(uint64_t));
    }
}

void terms_from(terms *out, const fr *scalars, size_t count) {
    terms_unsorted found;
    measure(&found, scalars, count);
    uint8_t top = 0;
    uint32_t all_bits = 0;
    for (size_t i = 0; i < found.count; i++) {
        top = found.length[i] > top ? found.length[i] : top;
        all_bits += found.length[i];
    }
    out->top = top;
    memset(out->reach, 0, sizeof out->reach);
    if (all_bits + NEAR_TOP * found.count >= top * found.count) {
        keep_order(out, &found);
    } else {
        sort_by_length(out, &found);
    }
}

static void list_digits(const terms_window_bits *bits, g1_ref bases, bucket_run run,
                        bucket_arrivals *list) {
#ifdef __x86_64__
    if (cpu_backend == BACKEND_IFMA) {
        terms_digits_ifma(bits, bases, run, list);
        return;
    }
#endif
    size_t kept = 0;
    for (size_t i = 0; i < bits->count; i++) {
        int32_t digit =
            digits_booth(digits_bits_from(bits->low[i], bits->high[i], bits->shift), run.width);
        list->bucket[kept] = run.first + (uint32_t)abs(digit) - 1;
        list->point[kept] = bases + (bits->offset[i] ^ (digit < 0));
        kept += digit != 0;
    }
    list->count = kept;
}

void terms_window(const terms *from, const g1_affine *bases, unsigned start, bucket_run run,
                  bucket_arrivals *list) {
    static const uint64_t zeros[TERMS_CAPACITY] = {0};
    unsigned limb = start / 64, shift = start % 64;
    bool goes_on = shift + run.width >= 64 && limb < from->top / 64;
    terms_window_bits bits = {from->limb[limb], goes_on ? from->limb[limb + 1] : zeros,
                              from->offset, from->reach[start], shift};
    list_digits(&bits, g1_ref_to(bases, false), run, list);
}
