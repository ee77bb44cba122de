// Inversion by the division steps of Bernstein and Yang ("Fast constant-time gcd computation and
// modular inversion"), stopping as soon as the gcd is found.
#include "field/montgomery.h"

enum { STEPS = 62, DIGITS = 5 };
static const uint64_t DIGIT_MASK = (UINT64_C(1) << STEPS) - 1;

// An integer in base 2^62. The last digit bears the sign.
typedef struct {
    int64_t digit[DIGITS];
} signed_limbs;

// 62 steps take (f, g) to (uf + vg, qf + rg) / 2^62. Both |u| + |v| and |q| + |r| are at most 2^62.
typedef struct {
    int64_t u, v, q, r;
} transition;

static signed_limbs integer_of(u256 a) {
    signed_limbs x = {{(int64_t)(a.limb[0] & DIGIT_MASK), 0, 0, 0, (int64_t)(a.limb[3] >> 56)}};
    for (int i = 1; i < 4; i++) {
        x.digit[i] = (int64_t)((a.limb[i - 1] >> (64 - 2 * i) | a.limb[i] << 2 * i) & DIGIT_MASK);
    }
    return x;
}

static u256 limbs_of(const signed_limbs *x) {
    u256 a;
    for (int i = 0; i < 4; i++) {
        a.limb[i] = (uint64_t)x->digit[i] >> 2 * i | (uint64_t)x->digit[i + 1] << (STEPS - 2 * i);
    }
    return a;
}

// The next 62 steps depend only on the lowest digits of f, which is odd, and g.
static transition next_steps(int64_t *delta, uint64_t f, uint64_t g) {
    uint64_t u = 1, v = 0, q = 0, r = 1;
    for (int left = STEPS;;) {
        int zeros = __builtin_ctzll(g | UINT64_C(1) << left);
        g >>= zeros, u <<= zeros, v <<= zeros;
        *delta += zeros, left -= zeros;
        if (left == 0) {
            return (transition){(int64_t)u, (int64_t)v, (int64_t)q, (int64_t)r};
        }
        if (*delta > 0) {
            uint64_t old_f = f, old_u = u, old_v = v;
            f = g, u = q, v = r;
            g = -old_f, q = -old_u, r = -old_v;
            *delta = -*delta;
        }
        // No swap comes in the next 1 - delta steps, so one multiple of f clears that many bits
        // of g. We take at most six, since f (f^2 - 2) = -1 / f modulo 2^6.
        size_t bits = min_size(min_size((size_t)(1 - *delta), (size_t)left), 6);
        uint64_t multiple = g * f * (f * f - 2) & ((UINT64_C(1) << bits) - 1);
        g += multiple * f, q += multiple * u, r += multiple * v;
    }
}

// (ax + by + cz) / 2^62, which must be whole.
INLINE signed_limbs combine(int64_t a, const signed_limbs *x, int64_t b, const signed_limbs *y,
                            int64_t c, const signed_limbs *z) {
    signed_limbs out;
    __int128 sum = 0;
    UNROLLED for (int i = 0; i < DIGITS; i++) {
        sum += (__int128)a * x->digit[i] + (__int128)b * y->digit[i] + (__int128)c * z->digit[i];
        if (i > 0) {
            out.digit[i - 1] = (int64_t)((uint64_t)sum & DIGIT_MASK);
        }
        sum >>= STEPS;
    }
    out.digit[DIGITS - 1] = (int64_t)sum;
    return out;
}

// (ax + by) / 2^62 modulo p. With |a| + |b| <= 2^62, it stays above -2p and below p if x and y do.
INLINE signed_limbs combine_modulo(int64_t a, const signed_limbs *x, int64_t b,
                                   const signed_limbs *y, const signed_limbs *p,
                                   uint64_t negated_inverse) {
    // Adding p to each negative one makes the sum less than 2^62 p in size. The multiple of p
    // that then clears the lowest digit is taken off, so the result is above -2p and below p.
    int64_t lift = (x->digit[DIGITS - 1] < 0 ? a : 0) + (y->digit[DIGITS - 1] < 0 ? b : 0);
    uint64_t low = (uint64_t)a * (uint64_t)x->digit[0] + (uint64_t)b * (uint64_t)y->digit[0];
    int64_t excess = (int64_t)(((uint64_t)lift - low * negated_inverse) & DIGIT_MASK);
    return combine(a, x, b, y, lift - excess, p);
}

static bool is_zero(const signed_limbs *x) {
    return (x->digit[0] | x->digit[1] | x->digit[2] | x->digit[3] | x->digit[4]) == 0;
}

// Throughout, (d, e) = (f, g) * 2^512 / a modulo p. At the end f is 1 or -1, unless a is 0.
u256 mont_inverse(u256 a, const modulus *m) {
    const signed_limbs p = integer_of(m->p);
    signed_limbs f = p, g = integer_of(a), d = {{0}}, e = integer_of(m->one_squared);
    for (int64_t delta = 1; !is_zero(&g);) {
        transition t = next_steps(&delta, (uint64_t)f.digit[0], (uint64_t)g.digit[0]);
        signed_limbs next_f = combine(t.u, &f, t.v, &g, 0, &p);
        signed_limbs next_d = combine_modulo(t.u, &d, t.v, &e, &p, m->negated_inverse);
        g = combine(t.q, &f, t.r, &g, 0, &p);
        e = combine_modulo(t.q, &d, t.r, &e, &p, m->negated_inverse);
        f = next_f, d = next_d;
    }
    u256 twice_p = u256_add(m->p, m->p);
    u256 inverse = u256_reduce(u256_reduce(u256_add(limbs_of(&d), twice_p), twice_p), m->p);
    return f.digit[DIGITS - 1] < 0 ? mont_sub((u256){{0}}, inverse, m) : inverse;
}
