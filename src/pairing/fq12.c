// The formulas are those of Devegili, O hEigeartaigh, Scott and Dahab, "Multiplication and squaring
// on pairing-friendly fields", ePrint 2006/471.
#include "pairing/fq12.h"

// (w^k)^(q - 1) = xi^(k (q - 1) / 6) for k from 1 to 5, in Montgomery form. From
// tools/constants.py.
static const fq2 FROBENIUS[5] = {
    {{{0xaf9ba69633144907, 0xca6b1d7387afb78a, 0x11bded5ef08a2087, 0x02f34d751a1f3a7c}},
     {{0xa222ae234c492d72, 0xd00f02a4565de15b, 0xdc2ff3a253dfc926, 0x10a75716b3899551}}},
    {{{0xb5773b104563ab30, 0x347f91c8a9aa6454, 0x7a007127242e0991, 0x1956bcd8118214ec}},
     {{0x6e849f1ea0aa4757, 0xaa1c7b6d89f89141, 0xb6e713cdfae0ca3a, 0x26694fbb4e82ebc3}}},
    {{{0xe4bbdd0c2936b629, 0xbb30f162e133bacb, 0x31a9d1b6f9645366, 0x253570bea500f8dd}},
     {{0xa1d77ce45ffe77c7, 0x07affd117826d1db, 0x6d16bd27bb7edc6b, 0x2c87200285defecc}}},
    {{{0x7361d77f843abe92, 0xa5bb2bd3273411fb, 0x9c941f314b3e2399, 0x15df9cddbb9fd3ec}},
     {{0x5dddfd154bd8c949, 0x62cb29a5a4445b60, 0x37bc870a0c7dd2b9, 0x24830a9d3171f0fd}}},
    {{{0xc970692f41690fe7, 0xe240342127694b0b, 0x32bee66b83c459e8, 0x12aabced0ab08841}},
     {{0x0d485d2340aebfa9, 0x05193418ab2fcc57, 0xd3b0a40b8a4910f5, 0x2f21ebb535d2925a}}},
};

static fq6 fq6_add(fq6 a, fq6 b) {
    return (fq6){fq2_add(a.c0, b.c0), fq2_add(a.c1, b.c1), fq2_add(a.c2, b.c2)};
}

static fq6 fq6_sub(fq6 a, fq6 b) {
    return (fq6){fq2_sub(a.c0, b.c0), fq2_sub(a.c1, b.c1), fq2_sub(a.c2, b.c2)};
}

static fq6 fq6_neg(fq6 a) {
    return (fq6){fq2_neg(a.c0), fq2_neg(a.c1), fq2_neg(a.c2)};
}

static fq6 fq6_mul_v(fq6 a) {
    return (fq6){fq2_mul_xi(a.c2), a.c0, a.c1};
}

// a0 b1 + a1 b0 in one product, given a0 b0 and a1 b1.
static fq2 cross(fq2 a0, fq2 a1, fq2 b0, fq2 b1, fq2 low, fq2 high) {
    return fq2_sub(fq2_mul(fq2_add(a0, a1), fq2_add(b0, b1)), fq2_add(low, high));
}

// Karatsuba: six products.
static fq6 fq6_mul(fq6 a, fq6 b) {
    fq2 p0 = fq2_mul(a.c0, b.c0);
    fq2 p1 = fq2_mul(a.c1, b.c1);
    fq2 p2 = fq2_mul(a.c2, b.c2);
    return (fq6){
        fq2_add(p0, fq2_mul_xi(cross(a.c1, a.c2, b.c1, b.c2, p1, p2))),
        fq2_add(cross(a.c0, a.c1, b.c0, b.c1, p0, p1), fq2_mul_xi(p2)),
        fq2_add(cross(a.c0, a.c2, b.c0, b.c2, p0, p2), p1),
    };
}

// The product of a's two other conjugates, divided by the norm.
static fq6 fq6_inverse(fq6 a) {
    fq6 others = {
        fq2_sub(fq2_square(a.c0), fq2_mul_xi(fq2_mul(a.c1, a.c2))),
        fq2_sub(fq2_mul_xi(fq2_square(a.c2)), fq2_mul(a.c0, a.c1)),
        fq2_sub(fq2_square(a.c1), fq2_mul(a.c0, a.c2)),
    };
    return fq6_mul(others, (fq6){.c0 = fq2_inverse(fq6_mul(a, others).c0)});
}

static bool fq6_equal(fq6 a, fq6 b) {
    return fq2_equal(a.c0, b.c0) && fq2_equal(a.c1, b.c1) && fq2_equal(a.c2, b.c2);
}

fq12 fq12_one(void) {
    return (fq12){.c0.c0 = fq2_one()};
}

fq12 fq12_mul(fq12 a, fq12 b) {
    fq6 low = fq6_mul(a.c0, b.c0);
    fq6 high = fq6_mul(a.c1, b.c1);
    fq6 all = fq6_mul(fq6_add(a.c0, a.c1), fq6_add(b.c0, b.c1));
    return (fq12){fq6_add(low, fq6_mul_v(high)), fq6_sub(all, fq6_add(low, high))};
}

// c0^2 + v c1^2 = (c0 + c1)(c0 + v c1) - (1 + v) c0 c1.
fq12 fq12_square(fq12 a) {
    fq6 both = fq6_mul(a.c0, a.c1);
    fq6 all = fq6_mul(fq6_add(a.c0, a.c1), fq6_add(a.c0, fq6_mul_v(a.c1)));
    return (fq12){fq6_sub(all, fq6_add(both, fq6_mul_v(both))), fq6_add(both, both)};
}

fq12 fq12_pow(fq12 a, uint64_t exponent) {
    if (exponent == 0) {
        return fq12_one();
    }
    fq12 power = a;
    for (int bit = 62 - __builtin_clzll(exponent); bit >= 0; bit--) {
        power = fq12_square(power);
        if (exponent >> bit & 1) {
            power = fq12_mul(power, a);
        }
    }
    return power;
}

fq12 fq12_inverse(fq12 a) {
    fq12 other = fq12_conjugate(a);
    return fq12_mul(other, (fq12){.c0 = fq6_inverse(fq12_mul(a, other).c0)});
}

fq12 fq12_conjugate(fq12 a) {
    return (fq12){a.c0, fq6_neg(a.c1)};
}

fq2 fq12_frobenius_term(fq2 a, unsigned power) {
    return fq2_mul(fq2_conjugate(a), FROBENIUS[power - 1]);
}

fq12 fq12_frobenius(fq12 a) {
    return (fq12){
        {fq2_conjugate(a.c0.c0), fq12_frobenius_term(a.c0.c1, 2), fq12_frobenius_term(a.c0.c2, 4)},
        {fq12_frobenius_term(a.c1.c0, 1), fq12_frobenius_term(a.c1.c1, 3),
         fq12_frobenius_term(a.c1.c2, 5)},
    };
}

bool fq12_equal(fq12 a, fq12 b) {
    return fq6_equal(a.c0, b.c0) && fq6_equal(a.c1, b.c1);
}
