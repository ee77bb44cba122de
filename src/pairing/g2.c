#include "pairing/g2.h"

#include <sodium.h>

// 3 / xi, in Montgomery form. It and the generator, which is EIP-197's, are from
// tools/constants.py.
static const fq2 TWIST_B = {
    {{0x3bf938e377b802a8, 0x020b1b273633535d, 0x26b7edf049755260, 0x2514c6324384a86d}},
    {{0x38e7ecccd1dcff67, 0x65f0b37d93ce0d3e, 0xd749d0dd22ac00aa, 0x0141b9ce4a688d4d}}};

g2_affine g2_generator(void) {
    return (g2_affine){
        {{{0x8e83b5d102bc2026, 0xdceb1935497b0172, 0xfbb8264797811adf, 0x19573841af96503b}},
         {{0xafb4737da84c6140, 0x6043dd5a5802d8c4, 0x09e950fc52a02f86, 0x14fef0833aea7b6b}}},
        {{{0x619dfa9d886be9f6, 0xfe7fd297f59e9b78, 0xff9e1a62231b7dfe, 0x28fd7eebae9e4206}},
         {{0x64095b56c71856ee, 0xdc57f922327d3cbb, 0x55f935be33351076, 0x0da4a0e693fd6482}}},
    };
}

g2_affine g2_neg(const g2_affine *p) {
    return (g2_affine){p->x, fq2_neg(p->y)};
}

// The tangent has the slope 3 x^2 / (2 y z), and the curve's equation takes x^3 out of the rest.
// The twist has odd order, so y is never 0.
g2_line g2_double(g2 *p) {
    fq2 yy = fq2_square(p->y);
    fq2 yz2 = fq2_double(fq2_mul(p->y, p->z));
    fq2 bzz3 = fq2_triple(fq2_mul(TWIST_B, fq2_square(p->z)));
    fq2 bzz9 = fq2_triple(bzz3);
    g2_line tangent = {yz2, fq2_neg(fq2_triple(fq2_square(p->x))), fq2_sub(yy, bzz3)};
    p->x = fq2_mul(fq2_double(fq2_mul(p->x, p->y)), fq2_sub(yy, bzz9));
    p->y = fq2_sub(fq2_square(fq2_add(yy, bzz9)), fq2_triple(fq2_square(fq2_double(bzz3))));
    p->z = fq2_mul(fq2_double(yy), fq2_double(yz2));
    return tangent;
}

// The chord has the slope rise / run. For q = -p the run is 0, and so is the new z.
g2_line g2_add(g2 *p, const g2_affine *q) {
    if (g2_is_infinity(q)) {
        return (g2_line){.constant = fq2_one()};
    }
    if (fq2_is_zero(p->z)) {
        *p = (g2){q->x, q->y, fq2_one()};
        return (g2_line){.constant = fq2_one()};
    }
    fq2 rise = fq2_sub(p->y, fq2_mul(q->y, p->z));
    fq2 run = fq2_sub(p->x, fq2_mul(q->x, p->z));
    if (fq2_is_zero(rise) && fq2_is_zero(run)) {
        return g2_double(p);
    }
    fq2 run2 = fq2_square(run);
    fq2 run3 = fq2_mul(run2, run);
    fq2 old_x = fq2_mul(p->x, run2);
    fq2 new_x = fq2_sub(fq2_add(fq2_mul(p->z, fq2_square(rise)), run3), fq2_double(old_x));
    p->x = fq2_mul(run, new_x);
    p->y = fq2_sub(fq2_mul(rise, fq2_sub(old_x, new_x)), fq2_mul(p->y, run3));
    p->z = fq2_mul(p->z, run3);
    return (g2_line){run, fq2_neg(rise), fq2_sub(fq2_mul(rise, q->x), fq2_mul(run, q->y))};
}

g2_affine g2_mul(const g2_affine *p, fr scalar) {
    uint8_t bits[FR_BYTES];
    fr_encode(scalar, bits);
    g2 sum = {.y = fq2_one()};
    for (size_t bit = 8 * sizeof bits; bit-- > 0;) {
        g2_double(&sum);
        if (bits[bit / 8] >> bit % 8 & 1) {
            g2_add(&sum, p);
        }
    }
    sodium_memzero(bits, sizeof bits);
    fq2 inverse = fq2_inverse(sum.z);
    return (g2_affine){fq2_mul(sum.x, inverse), fq2_mul(sum.y, inverse)};
}

bool g2_is_infinity(const g2_affine *p) {
    return fq2_is_zero(p->x) && fq2_is_zero(p->y);
}

bool g2_equal(const g2_affine *p, const g2_affine *q) {
    return fq2_equal(p->x, q->x) && fq2_equal(p->y, q->y);
}

static bool is_reduced(fq2 a) {
    return u256_less(fq_limbs(a.c0), FQ_MODULUS.p) && u256_less(fq_limbs(a.c1), FQ_MODULUS.p);
}

bool g2_is_on_twist(const g2_affine *p) {
    if (!is_reduced(p->x) || !is_reduced(p->y)) {
        return false;
    }
    fq2 right = fq2_add(fq2_mul(fq2_square(p->x), p->x), TWIST_B);
    return g2_is_infinity(p) || fq2_equal(fq2_square(p->y), right);
}

// r p = 0 just when (r - 1) p = -p.
bool g2_is_in_subgroup(const g2_affine *p) {
    g2_affine multiple = g2_mul(p, fr_neg(FR_ONE));
    g2_affine negative = g2_neg(p);
    return g2_equal(&multiple, &negative);
}

g2_bytes g2_encode(const g2_affine *p) {
    g2_bytes out;
    fq_encode(p->x.c0, out.bytes[0]);
    fq_encode(p->x.c1, out.bytes[1]);
    fq_encode(p->y.c0, out.bytes[2]);
    fq_encode(p->y.c1, out.bytes[3]);
    return out;
}

bool g2_decode(const g2_bytes *bytes, g2_affine *out) {
    return fq_decode(bytes->bytes[0], &out->x.c0) && fq_decode(bytes->bytes[1], &out->x.c1) &&
           fq_decode(bytes->bytes[2], &out->y.c0) && fq_decode(bytes->bytes[3], &out->y.c1) &&
           g2_is_on_twist(out) && g2_is_in_subgroup(out);
}
