#include "field/montgomery.h"

#include <string.h>

// (t, top) = t + x * y. Returns top.
INLINE uint64_t add_row(u256 *t, u256 x, uint64_t y) {
    uint64_t carry = 0;
    UNROLLED for (int i = 0; i < 4; i++) {
        u128 product = (u128)x.limb[i] * y;
        uint64_t low = (uint64_t)product, high = (uint64_t)(product >> 64);
        high += __builtin_add_overflow(low, t->limb[i], &low);
        carry = high + __builtin_add_overflow(low, carry, &t->limb[i]);
    }
    return carry;
}

u256 mont_mul_plain(u256 a, u256 b, const modulus *m) {
    u256 t = {{0}};
    UNROLLED for (int i = 0; i < 4; i++) {
        uint64_t top = add_row(&t, a, b.limb[i]);
        top += add_row(&t, m->p, t.limb[0] * m->negated_inverse);
        t = (u256){{t.limb[1], t.limb[2], t.limb[3], top}};
    }
    return u256_reduce(t, m->p);
}

u256 mont_pow(u256 a, u256 exponent, const modulus *m) {
    u256 power = m->one;
    bool started = false;
    for (int bit = 255; bit >= 0; bit--) {
        if (started) {
            power = mont_mul(power, power, m);
        }
        if (exponent.limb[bit / 64] >> bit % 64 & 1) {
            power = started ? mont_mul(power, a, m) : a;
            started = true;
        }
    }
    return power;
}

u256 mont_from_integer(u256 number, const modulus *m) {
    return mont_mul(m->one_squared, number, m);
}

u256 mont_to_integer(u256 a, const modulus *m) {
    return mont_mul(a, (u256){{1}}, m);
}

bool mont_decode(const uint8_t *bytes, uint64_t limbs[4], const modulus *m) {
    u256 number;
    memcpy(&number, bytes, sizeof number);
    if (!u256_less(number, m->p)) {
        return false;
    }
    u256 value = mont_from_integer(number, m);
    memcpy(limbs, &value, sizeof value);
    return true;
}

void mont_encode(u256 a, uint8_t *bytes, const modulus *m) {
    u256 number = mont_to_integer(a, m);
    memcpy(bytes, &number, sizeof number);
}

u256 mont_from_wide(const uint8_t bytes[64], const modulus *m) {
    u256 halves[2];
    memcpy(halves, bytes, sizeof halves);
    u256 high = mont_from_integer(mont_from_integer(halves[1], m), m);
    return mont_add(mont_from_integer(halves[0], m), high, m);
}
