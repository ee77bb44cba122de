#include "curve/glv.h"

#include "curve/digits.h"

#include <stdlib.h>

#define WIDE(high, low) ((u128)(high) << 64 | (low))

// (A, -B) and (C, A) span the pairs (s, t) with s + lambda t = 0 modulo r = A^2 + BC. They, beta
// and lambda are from tools/constants.py. See Gallant, Lambert and Vanstone, "Faster point
// multiplication on elliptic curves with efficient endomorphisms", Crypto 2001, section 4.
static const u128 A = 0x89d3256894d213e3;
static const u128 B = WIDE(0x6f4d8248eeb859fc, 0x8211bbeb7d4f1128);
static const u128 C = WIDE(0x6f4d8248eeb859fd, 0x0be4e1541221250b);
// Times 2^256, rounded down.
static const u256 A_OVER_R = {{0xd91d232ec7e0b3d7, 2}};
static const u256 B_OVER_R = {{0x7a7bd9d4391eb18d, 0x4ccef014a773d2cf, 2}};

// a * b / 2^256, which must be below 2^128.
static u128 high_product(u256 a, u256 b) {
    uint64_t product[8] = {0};
    for (int i = 0; i < 4; i++) {
        u128 sum = 0;
        for (int j = 0; j < 4; j++) {
            sum = (sum >> 64) + (u128)a.limb[i] * b.limb[j] + product[i + j];
            product[i + j] = (uint64_t)sum;
        }
        product[i + 4] = (uint64_t)(sum >> 64);
    }
    return WIDE(product[5], product[4]);
}

// Takes off, at each odd remainder, the digit that clears its five lowest bits.
static void recode_half(glv_scalar *out, int half, u128 rest, bool negative) {
    for (size_t at = 0; rest != 0; at++) {
        uint64_t low = (uint64_t)rest;
        if (low % 2 == 0) {
            unsigned zeros = low ? (unsigned)__builtin_ctzll(low) : 64;
            rest >>= zeros;
            at += zeros - 1;
            continue;
        }
        int digit = (int)((low + 2 * GLV_MULTIPLES) % (4 * GLV_MULTIPLES)) - 2 * GLV_MULTIPLES;
        rest = (rest >> 1) - (u128)((digit - 1) / 2);
        out->digit[at][half] = (int8_t)(negative ? -digit : digit);
        out->length = (uint8_t)max_size(out->length, at + 1);
        out->multiples = (uint8_t)max_size(out->multiples, (size_t)abs(digit) / 2 + 1);
    }
}

void glv_split(fr scalar, u128 halves[2]) {
    bool negative = false;
    u256 k = fr_magnitude(scalar, &negative);
    u128 s = WIDE(k.limb[1], k.limb[0]), t = 0;
    if (digits_bit_length(k) > 127) {
        // (k, 0) = kA/r (A, -B) + kB/r (C, A). Each quotient comes out less than 9/8 too small,
        // so what is left has 0 <= s < 2^127 and |t| < 2^127, and can be found modulo 2^128.
        u128 first = high_product(k, A_OVER_R), second = high_product(k, B_OVER_R);
        s -= first * A + second * C;
        t = first * B - second * A;
    }
    halves[0] = negative ? -s : s;
    halves[1] = negative ? -t : t;
}

void glv_recode(glv_scalar *out, fr scalar) {
    *out = (glv_scalar){0};
    u128 halves[2];
    glv_split(scalar, halves);
    for (int half = 0; half < 2; half++) {
        bool negative = halves[half] >> 127;
        recode_half(out, half, negative ? -halves[half] : halves[half], negative);
    }
}

void g1_mul(g1 *out, const g1 *p, fr scalar) {
    glv_scalar k;
    glv_recode(&k, scalar);
    g1 odd[GLV_MULTIPLES] = {*p}, step, sum = {0};
    g1_double(&step, p);
    for (size_t i = 1; i < k.multiples; i++) {
        g1_add(&odd[i], &odd[i - 1], &step);
    }
    for (size_t at = k.length; at-- > 0;) {
        g1_double(&sum, &sum);
        for (int half = 0; half < 2; half++) {
            int8_t digit = k.digit[at][half];
            if (digit != 0) {
                g1 term = odd[abs(digit) / 2];
                term.x = half ? fq_mul(term.x, GLV_BETA) : term.x;
                term.y = digit < 0 ? fq_neg(term.y) : term.y;
                g1_add(&sum, &sum, &term);
            }
        }
    }
    *out = sum;
}
