#include "field/montgomery.h"

#include <string.h>

u256 mont_mul_plain(u256 a, u256 b, const modulus *m) {
    return mont_dot(&a, &b, 1, m, BACKEND_PORTABLE);
}

u256 mont_dot_4(const u256 a[4], const u256 b[4], const modulus *m) {
    return cpu_backend == BACKEND_PORTABLE ? mont_dot(a, b, 4, m, BACKEND_PORTABLE)
                                           : mont_dot(a, b, 4, m, BACKEND_ADX);
}

u256 mont_pow(u256 a, u256 exponent, const modulus *m) {
    u256 power = m->one;
    bool started = false;
    bool is_short = (exponent.limb[1] | exponent.limb[2] | exponent.limb[3]) == 0;
    for (int bit = is_short ? 63 : 255; bit >= 0; bit--) {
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
