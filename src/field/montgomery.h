// Arithmetic modulo a prime p of about 2^253.6, on x * 2^256 mod p. Both fields are made of it.
// Arguments and results are below p, unless a function says otherwise.
#pragma once

#include "base/cpu.h"
#include "field/u256.h"

typedef struct {
    u256 p;
    u256 one;                 // 2^256 mod p
    u256 one_squared;         // 2^512 mod p
    uint64_t negated_inverse; // -1 / p mod 2^64
} modulus;

INLINE u256 mont_add(u256 a, u256 b, const modulus *m) {
    return u256_reduce(u256_add(a, b), m->p);
}

INLINE u256 mont_sub(u256 a, u256 b, const modulus *m) {
    uint64_t borrow = 0;
    u256 difference = u256_sub(a, b, &borrow);
    return u256_add(difference, u256_masked(m->p, borrow));
}

#ifdef __x86_64__
// (t, top) = x * y. Returns top.
INLINE uint64_t mont_adx_first_row(u256 *t, u256 x, uint64_t y) {
    uint64_t t0 = 0, t1 = 0, t2 = 0, t3 = 0, top = 0, low = 0;
    __asm__("mulx %[x0], %[t0], %[t1];"
            "mulx %[x1], %[low], %[t2]; add %[low], %[t1];"
            "mulx %[x2], %[low], %[t3]; adc %[low], %[t2];"
            "mulx %[x3], %[low], %[top]; adc %[low], %[t3]; adc $0, %[top]"
            : [t0] "=&r"(t0), [t1] "=&r"(t1), [t2] "=&r"(t2), [t3] "=&r"(t3), [top] "=&r"(top),
              [low] "=&r"(low)
            : ASM_READ(x), "d"(y)
            : "cc");
    *t = (u256){{t0, t1, t2, t3}};
    return top;
}

// (t, top) = t + x * y, with the low halves on one carry chain and the high halves on the other.
INLINE uint64_t mont_adx_add_row(u256 *sum, u256 x, uint64_t y) {
    u256 t = *sum;
    uint64_t top = 0, low = 0;
    __asm__("xor %k[low], %k[low];"
            "mulx %[x0], %[low], %[top]; adox %[low], %[t0]; adcx %[top], %[t1];"
            "mulx %[x1], %[low], %[top]; adox %[low], %[t1]; adcx %[top], %[t2];"
            "mulx %[x2], %[low], %[top]; adox %[low], %[t2]; adcx %[top], %[t3];"
            "mulx %[x3], %[low], %[top]; adox %[low], %[t3];"
            "mov $0, %k[low]; adcx %[low], %[top]; adox %[low], %[top]"
            : ASM_CHANGED(t), [top] "=&r"(top), [low] "=&r"(low)
            : ASM_READ(x), "d"(y)
            : "cc");
    *sum = t;
    return top;
}

#endif

// (t, top) = t + x * y. Returns top.
INLINE uint64_t mont_plain_add_row(u256 *t, u256 x, uint64_t y) {
    uint64_t carry = 0;
    UNROLLED for (int i = 0; i < 4; i++) {
        u128 product = (u128)x.limb[i] * y;
        uint64_t low = (uint64_t)product, high = (uint64_t)(product >> 64);
        high += __builtin_add_overflow(low, t->limb[i], &low);
        carry = high + __builtin_add_overflow(low, carry, &t->limb[i]);
    }
    return carry;
}

// The same on back end `which`, a constant. `first` promises that t is 0.
INLINE uint64_t mont_add_row(u256 *t, u256 x, uint64_t y, bool first, backend which) {
#ifdef __x86_64__
    if (which != BACKEND_PORTABLE) {
        return first ? mont_adx_first_row(t, x, y) : mont_adx_add_row(t, x, y);
    }
#endif
    (void)first, (void)which;
    return mont_plain_add_row(t, x, y);
}

// The sum of a[k] * b[k] / 2^256 over one to four terms. For each limb of the b[k], it adds those
// multiples of the a[k] and the multiple of p that clears the lowest limb, which it drops. The sum
// stays below 5p < 2^256, and ends below 2p. With one term, `b` may be any 256 bits.
INLINE u256 mont_dot(const u256 *a, const u256 *b, int terms, const modulus *m, backend which) {
    u256 t = {{0}};
    UNROLLED for (int i = 0; i < 4; i++) {
        uint64_t top = 0;
        UNROLLED for (int k = 0; k < terms; k++) {
            top += mont_add_row(&t, a[k], b[k].limb[i], i == 0 && k == 0, which);
        }
        top += mont_add_row(&t, m->p, t.limb[0] * m->negated_inverse, false, which);
        t = (u256){{t.limb[1], t.limb[2], t.limb[3], top}};
    }
    return u256_reduce(t, m->p);
}

u256 mont_mul_plain(u256 a, u256 b, const modulus *m);

// Keeps the compiler from holding limbs in vector registers for the sake of a call's copies, which
// would slow the inline path too.
INLINE u256 mont_limb_by_limb(u256 a) {
    UNROLLED for (int i = 0; i < 4; i++) {
        __asm__("" : "+r"(a.limb[i]));
    }
    return a;
}

// a * b / 2^256, where `b` may be any 256 bits.
INLINE u256 mont_mul(u256 a, u256 b, const modulus *m) {
#ifdef __x86_64__
    if (__builtin_expect(cpu_backend != BACKEND_PORTABLE, 1)) {
        return mont_dot(&a, &b, 1, m, BACKEND_ADX);
    }
#endif
    u256 product = mont_mul_plain(mont_limb_by_limb(a), mont_limb_by_limb(b), m);
    return mont_limb_by_limb(product);
}

// a[0] * b[0] + ... + a[3] * b[3], with one reduction.
u256 mont_dot_4(const u256 a[4], const u256 b[4], const modulus *m);

// These two take a time that depends on their arguments. The inverse of 0 is 0.
u256 mont_pow(u256 a, u256 exponent, const modulus *m);
u256 mont_inverse(u256 a, const modulus *m);

// From any 256 bits, and back.
u256 mont_from_integer(u256 number, const modulus *m);
u256 mont_to_integer(u256 a, const modulus *m);
// From 32 little-endian bytes into `limbs`; false if they reach p.
MUST_CHECK bool mont_decode(const uint8_t *bytes, uint64_t limbs[4], const modulus *m);
void mont_encode(u256 a, uint8_t *bytes, const modulus *m);
u256 mont_from_wide(const uint8_t bytes[64], const modulus *m);
