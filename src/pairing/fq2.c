#include "pairing/fq2.h"

fq2 fq2_one(void) {
    return (fq2){.c0 = FQ_ONE};
}

fq2 fq2_add(fq2 a, fq2 b) {
    return (fq2){fq_add(a.c0, b.c0), fq_add(a.c1, b.c1)};
}

fq2 fq2_sub(fq2 a, fq2 b) {
    return (fq2){fq_sub(a.c0, b.c0), fq_sub(a.c1, b.c1)};
}

fq2 fq2_double(fq2 a) {
    return fq2_add(a, a);
}

fq2 fq2_triple(fq2 a) {
    return fq2_add(fq2_double(a), a);
}

fq2 fq2_neg(fq2 a) {
    return (fq2){fq_neg(a.c0), fq_neg(a.c1)};
}

fq2 fq2_conjugate(fq2 a) {
    return (fq2){a.c0, fq_neg(a.c1)};
}

fq2 fq2_scale(fq2 a, fq factor) {
    return (fq2){fq_mul(a.c0, factor), fq_mul(a.c1, factor)};
}

// Karatsuba: three products.
fq2 fq2_mul(fq2 a, fq2 b) {
    fq low = fq_mul(a.c0, b.c0);
    fq high = fq_mul(a.c1, b.c1);
    fq all = fq_mul(fq_add(a.c0, a.c1), fq_add(b.c0, b.c1));
    return (fq2){fq_sub(low, high), fq_sub(all, fq_add(low, high))};
}

fq2 fq2_square(fq2 a) {
    fq cross = fq_mul(a.c0, a.c1);
    return (fq2){fq_mul(fq_add(a.c0, a.c1), fq_sub(a.c0, a.c1)), fq_add(cross, cross)};
}

fq2 fq2_mul_xi(fq2 a) {
    fq2 nine = fq2_triple(fq2_triple(a));
    return (fq2){fq_sub(nine.c0, a.c1), fq_add(nine.c1, a.c0)};
}

fq2 fq2_inverse(fq2 a) {
    fq norm = fq_add(fq_square(a.c0), fq_square(a.c1));
    return fq2_scale(fq2_conjugate(a), fq_inverse(norm));
}

bool fq2_is_zero(fq2 a) {
    return fq_is_zero(a.c0) && fq_is_zero(a.c1);
}

bool fq2_equal(fq2 a, fq2 b) {
    return fq_equal(a.c0, b.c0) && fq_equal(a.c1, b.c1);
}
