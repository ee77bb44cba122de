#include "hash/poseidon2.h"

#include <pthread.h>
#include <string.h>

enum { FIELD_BITS = 254, GRAIN_BITS = 80, GRAIN_WARM_UP = 160 };

// The authors' script searched for these, under conditions on the matrix's minimal polynomial.
static const char *const DIAGONAL[POSEIDON2_WIDTH] = {
    "0x10dc6e9c006ea38b04b1e03b4bd9490c0d03f98929ca1d7fb56821fd19d3b6e7",
    "0x0c28145b6a44df3e0149b3d0a30b3bb599df9756d4dd9b84a86b38cfb45a740b",
    "0x00544b8338791518b2c7645a50392798b21f75bb60e3596170067d00141cac15",
    "0x222c01175718386f2e2e82eb122789e352e105a3b8fa852613bc534433ee428b",
};

// The round constants come from the Grain shift register of the Poseidon paper (ePrint 2019/458).
// Its oldest bit is the highest.
static unsigned grain_step(u128 *grain) {
    static const unsigned taps[] = {0, 13, 23, 38, 51, 62};
    unsigned bit = 0;
    for (size_t i = 0; i < COUNT_OF(taps); i++) {
        bit ^= (unsigned)(*grain >> (GRAIN_BITS - 1 - taps[i])) & 1;
    }
    *grain = *grain << 1 | bit;
    return bit;
}

static u128 grain_start(void) {
    static const struct {
        uint32_t value, bits;
    } fields[] = {
        {1, 2}, // a prime field
        {0, 4}, // a power as the S-box
        {FIELD_BITS, 12},
        {POSEIDON2_WIDTH, 12},
        {POSEIDON2_FULL_ROUNDS, 10},
        {POSEIDON2_PARTIAL_ROUNDS, 10},
        {(1 << 30) - 1, 30},
    };
    u128 grain = 0;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        grain = grain << fields[i].bits | fields[i].value;
    }
    for (size_t i = 0; i < GRAIN_WARM_UP; i++) {
        grain_step(&grain);
    }
    return grain;
}

// Of each pair of bits, the second counts if the first is 1.
static unsigned grain_bit(u128 *grain) {
    while (grain_step(grain) == 0) {
        grain_step(grain);
    }
    return grain_step(grain);
}

static fr grain_scalar(u128 *grain) {
    for (;;) {
        uint8_t bytes[FR_BYTES] = {0};
        for (size_t bit = FIELD_BITS; bit-- > 0;) {
            bytes[bit / 8] |= (uint8_t)(grain_bit(grain) << bit % 8);
        }
        fr scalar;
        if (fr_decode(bytes, &scalar)) {
            return scalar;
        }
    }
}

static poseidon2_constants constants;

static void derive_constants(void) {
    u128 grain = grain_start();
    for (size_t round = 0; round < POSEIDON2_ROUNDS; round++) {
        for (size_t i = 0; i < (poseidon2_is_full(round) ? POSEIDON2_WIDTH : 1); i++) {
            constants.added[round][i] = grain_scalar(&grain);
        }
    }
    for (size_t i = 0; i < POSEIDON2_WIDTH; i++) {
        origami_status ignored =
            fr_parse(DIAGONAL[i], strlen(DIAGONAL[i]), &constants.diagonal[i], NULL);
        (void)ignored;
    }
}

const poseidon2_constants *poseidon2_get_constants(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, derive_constants);
    return &constants;
}

static fr twice(fr x) {
    return fr_add(x, x);
}

// POSEIDON2_MATRIX, by the additions of the paper's appendix B.
void poseidon2_mix(fr x[POSEIDON2_WIDTH]) {
    fr low = fr_add(x[0], x[1]);
    fr high = fr_add(x[2], x[3]);
    fr second = fr_add(twice(x[1]), high);
    fr fourth = fr_add(twice(x[3]), low);
    x[3] = fr_add(twice(twice(high)), fourth);
    x[1] = fr_add(twice(twice(low)), second);
    x[0] = fr_add(fourth, x[1]);
    x[2] = fr_add(second, x[3]);
}

static fr fifth_power(fr x) {
    return fr_mul(fr_square(fr_square(x)), x);
}

void poseidon2_round(fr x[POSEIDON2_WIDTH], size_t round) {
    const poseidon2_constants *c = poseidon2_get_constants();
    if (poseidon2_is_full(round)) {
        for (size_t i = 0; i < POSEIDON2_WIDTH; i++) {
            x[i] = fifth_power(fr_add(x[i], c->added[round][i]));
        }
        poseidon2_mix(x);
        return;
    }
    x[0] = fifth_power(fr_add(x[0], c->added[round][0]));
    fr sum = fr_add(fr_add(x[0], x[1]), fr_add(x[2], x[3]));
    for (size_t i = 0; i < POSEIDON2_WIDTH; i++) {
        x[i] = fr_add(fr_mul(x[i], c->diagonal[i]), sum);
    }
}

void poseidon2_permute(fr x[POSEIDON2_WIDTH]) {
    poseidon2_mix(x);
    for (size_t round = 0; round < POSEIDON2_ROUNDS; round++) {
        poseidon2_round(x, round);
    }
}
