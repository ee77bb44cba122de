// Integers of 256 bits. Carry chains are in assembly on x86-64, where compilers handle them
// badly; each has a plain twin for other machines.
#pragma once

#include "base/error.h"

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")

typedef unsigned __int128 u128;

// Little-endian.
typedef struct {
    uint64_t limb[4];
} u256;

// The four limbs of `value` as another type that has four.
#define LIMBS_AS(type, value)                                                                      \
    ((type){{(value).limb[0], (value).limb[1], (value).limb[2], (value).limb[3]}})

INLINE bool u256_is_zero(u256 a) {
    return (a.limb[0] | a.limb[1] | a.limb[2] | a.limb[3]) == 0;
}

INLINE bool u256_equal(u256 a, u256 b) {
    return ((a.limb[0] ^ b.limb[0]) | (a.limb[1] ^ b.limb[1]) | (a.limb[2] ^ b.limb[2]) |
            (a.limb[3] ^ b.limb[3])) == 0;
}

// Each limb of `a`, ANDed with `mask`.
INLINE u256 u256_masked(u256 a, uint64_t mask) {
    return (u256){{a.limb[0] & mask, a.limb[1] & mask, a.limb[2] & mask, a.limb[3] & mask}};
}

INLINE u256 u256_add_plain(u256 a, u256 b) {
    u128 sum = 0;
    UNROLLED for (int i = 0; i < 4; i++) {
        sum = (sum >> 64) + a.limb[i] + b.limb[i];
        a.limb[i] = (uint64_t)sum;
    }
    return a;
}

INLINE u256 u256_sub_plain(u256 a, u256 b, uint64_t *borrow) {
    *borrow = 0;
    UNROLLED for (int i = 0; i < 4; i++) {
        u128 difference = (u128)a.limb[i] - b.limb[i] - (*borrow & 1);
        a.limb[i] = (uint64_t)difference;
        *borrow = (uint64_t)(difference >> 64);
    }
    return a;
}

INLINE u256 u256_reduce_plain(u256 a, u256 bound) {
    uint64_t borrow = 0;
    u256 less = u256_sub_plain(a, bound, &borrow);
    UNROLLED for (int i = 0; i < 4; i++) {
        less.limb[i] ^= (less.limb[i] ^ a.limb[i]) & borrow;
    }
    return less;
}

#define ASM_CHANGED(x)                                                                             \
    [x##0] "+&r"((x).limb[0]), [x##1] "+&r"((x).limb[1]), [x##2] "+&r"((x).limb[2]),               \
        [x##3] "+&r"((x).limb[3])
#define ASM_READ(x)                                                                                \
    [x##0] "rm"((x).limb[0]), [x##1] "rm"((x).limb[1]), [x##2] "rm"((x).limb[2]),                  \
        [x##3] "rm"((x).limb[3])

// Modulo 2^256.
INLINE u256 u256_add(u256 a, u256 b) {
#ifdef __x86_64__
    __asm__("add %[b0], %[a0]; adc %[b1], %[a1]; adc %[b2], %[a2]; adc %[b3], %[a3]"
            : ASM_CHANGED(a)
            : ASM_READ(b)
            : "cc");
    return a;
#else
    return u256_add_plain(a, b);
#endif
}

// Modulo 2^256. `borrow` becomes all ones if a < b, and 0 if not.
INLINE u256 u256_sub(u256 a, u256 b, uint64_t *borrow) {
#ifdef __x86_64__
    uint64_t mask = 0;
    __asm__("sub %[b0], %[a0]; sbb %[b1], %[a1]; sbb %[b2], %[a2]; sbb %[b3], %[a3];"
            "sbb %[mask], %[mask]"
            : ASM_CHANGED(a), [mask] "+r"(mask)
            : ASM_READ(b)
            : "cc");
    *borrow = mask;
    return a;
#else
    return u256_sub_plain(a, b, borrow);
#endif
}

// a - bound, unless that is negative: then a.
INLINE u256 u256_reduce(u256 a, u256 bound) {
#ifdef __x86_64__
    u256 less = a;
    __asm__("sub %[bound0], %[less0]; sbb %[bound1], %[less1];"
            "sbb %[bound2], %[less2]; sbb %[bound3], %[less3];"
            "cmovc %[a0], %[less0]; cmovc %[a1], %[less1];"
            "cmovc %[a2], %[less2]; cmovc %[a3], %[less3]"
            : ASM_CHANGED(less)
            : ASM_READ(a), ASM_READ(bound)
            : "cc");
    return less;
#else
    return u256_reduce_plain(a, bound);
#endif
}

INLINE bool u256_less(u256 a, u256 b) {
    uint64_t borrow = 0;
    u256_sub(a, b, &borrow);
    return borrow != 0;
}
