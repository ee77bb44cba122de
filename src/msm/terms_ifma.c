// Lanes that are kept are moved to the front of a register, and the whole of it is stored. No more
// are kept than were read, so the store stays inside its array.
#include "msm/terms.h"

#include "field/lanes.h"

#define R (&FR_MODULUS)

INLINE __m512i each_lane(uint64_t word) {
    return (__m512i)word_of(word);
}

// Twice the distance from 0.
INLINE lanes doubled_magnitude(lanes stored, lane_mask *negative) {
    lanes up = lanes_wide_reduce(lanes_widen(stored), R); // at most r
    up = lanes_add(up, up);
    *negative = ~lanes_below(up, 1, R);
    return lanes_select(*negative, lanes_sub(lanes_multiple(0, R), up, 2, R), up);
}

void terms_measure_ifma(terms_unsorted *out, const fr *scalars, size_t count) {
    const __m128i steps =
        _mm_mullo_epi16(_mm_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7), _mm_set1_epi16(sizeof(g1_affine)));
    size_t kept = 0;
    for (size_t at = 0; at < count; at += LANES) {
        lanes stored = lanes_load_16(scalars + at, count - at);
        lane_mask keep = ~lanes_equal(stored, lanes_multiple(0, R)), negative = 0;
        if (!keep) {
            continue;
        }
        lanes doubled = doubled_magnitude(stored, &negative);
        __m512i length = _mm512_setzero_si512();
        UNROLLED for (unsigned i = 0; i < 4; i++) {
            __m512i word = (__m512i)(doubled.limb[i] >> 12 * i | doubled.limb[i + 1]
                                                                     << (LANE_LIMB_BITS - 12 * i));
            length = _mm512_mask_sub_epi64(length, _mm512_test_epi64_mask(word, word),
                                           each_lane(64 * i + 63), _mm512_lzcnt_epi64(word));
            _mm512_storeu_si512(&out->limb[i][kept], _mm512_maskz_compress_epi64(keep, word));
        }
        __m128i offset = _mm_add_epi16(steps, _mm_set1_epi16((short)(at * sizeof(g1_affine))));
        offset = _mm_mask_add_epi16(offset, negative, offset, _mm_set1_epi16(1));
        _mm_storeu_epi16(&out->offset[kept], _mm_maskz_compress_epi16(keep, offset));
        _mm_storeu_si64(&out->length[kept],
                        _mm512_cvtepi64_epi8(_mm512_maskz_compress_epi64(keep, length)));
        kept += (size_t)__builtin_popcount(keep);
    }
    out->count = kept;
}

void terms_digits_ifma(const terms_window_bits *bits, g1_ref bases, bucket_run run,
                       bucket_arrivals *list) {
    const terms_window_bits in = *bits;
    const __m512i shift = each_lane(in.shift), unused_bits = each_lane(63 - run.width);
    const __m512i one = each_lane(1), before_first = each_lane((uint64_t)run.first - 1);
    size_t kept = 0;
    for (size_t at = 0; at < in.count; at += LANES) {
        lane_mask present = mask_first(in.count - at);
        __m512i window = _mm512_shrdv_epi64(_mm512_maskz_loadu_epi64(present, in.low + at),
                                            _mm512_maskz_loadu_epi64(present, in.high + at), shift);
        window = _mm512_srav_epi64(_mm512_sllv_epi64(window, unused_bits), unused_bits);
        __m512i digit = _mm512_srai_epi64(_mm512_add_epi64(window, one), 1);
        lane_mask keep = _mm512_test_epi64_mask(digit, digit);
        __m512i offset = _mm512_cvtepu16_epi64(_mm_maskz_loadu_epi16(present, in.offset + at));
        __m512i point = _mm512_add_epi64(each_lane((uintptr_t)bases),
                                         _mm512_xor_si512(offset, _mm512_srli_epi64(digit, 63)));
        __m256i bucket =
            _mm512_cvtepi64_epi32(_mm512_add_epi64(_mm512_abs_epi64(digit), before_first));
        _mm512_storeu_si512(&list->point[kept], _mm512_maskz_compress_epi64(keep, point));
        _mm256_storeu_epi32(&list->bucket[kept], _mm256_maskz_compress_epi32(keep, bucket));
        kept += (size_t)__builtin_popcount(keep);
    }
    list->count = kept;
}
