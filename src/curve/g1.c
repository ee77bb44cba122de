// The group law, one point at a time. The formulas are Sutherland's for XYZZ coordinates, named
// below as in Bernstein and Lange's Explicit-Formulas Database. M counts products in Fq.
#include "curve/g1.h"

// (1, 2), as in EIP-196. From tools/constants.py.
const g1_affine G1_GENERATOR = {
    {{0xd35d438dc58f0d9d, 0x0a78eb28f5c70b3d, 0x666ea36f7879462c, 0x0e0a77c19a07df2f}},
    {{0xa6ba871b8b1e1b3a, 0x14f1d651eb8e167b, 0xccdd46def0f28c58, 0x1c14ef83340fbe5e}},
};

INLINE fq twice(fq a) {
    return fq_add(a, a);
}

fq g1_y_squared(fq x) {
    return fq_add(fq_mul(fq_square(x), x), fq_add(twice(FQ_ONE), FQ_ONE));
}

bool g1_is_infinity(const g1 *p) {
    return fq_is_zero(p->zz);
}

bool g1_equal(const g1 *p, const g1 *q) {
    if (g1_is_infinity(p) || g1_is_infinity(q)) {
        return g1_is_infinity(p) && g1_is_infinity(q);
    }
    return fq_equal(fq_mul(p->x, q->zz), fq_mul(q->x, p->zz)) &&
           fq_equal(fq_mul(p->y, q->zzz), fq_mul(q->y, p->zzz));
}

bool g1_affine_is_valid(const g1_affine *p) {
    if (!u256_less(fq_limbs(p->x), FQ_MODULUS.p) || !u256_less(fq_limbs(p->y), FQ_MODULUS.p)) {
        return false;
    }
    return (fq_is_zero(p->x) && fq_is_zero(p->y)) || fq_equal(fq_square(p->y), g1_y_squared(p->x));
}

g1 g1_from_affine(const g1_affine *p) {
    return g1_affine_is_infinity(p) ? (g1){0} : (g1){p->x, p->y, FQ_ONE, FQ_ONE};
}

g1_affine g1_to_affine(const g1 *p) {
    g1_affine out;
    g1_to_affine_many(&out, p, 1);
    return out;
}

// One inversion serves all. Meanwhile out[i].x holds the product of the zzz before it.
void g1_to_affine_many(g1_affine *out, const g1 *points, size_t count) {
    fq product = FQ_ONE;
    for (size_t i = 0; i < count; i++) {
        out[i].x = product;
        if (!g1_is_infinity(&points[i])) {
            product = fq_mul(product, points[i].zzz);
        }
    }
    fq inverse = fq_inverse(product);
    for (size_t i = count; i-- > 0;) {
        const g1 *p = &points[i];
        if (g1_is_infinity(p)) {
            out[i] = (g1_affine){0};
            continue;
        }
        fq over_zzz = fq_mul(inverse, out[i].x);
        inverse = fq_mul(inverse, p->zzz);
        out[i] =
            (g1_affine){fq_mul(p->x, fq_square(fq_mul(p->zz, over_zzz))), fq_mul(p->y, over_zzz)};
    }
}

void g1_neg(g1 *out, const g1 *p) {
    *out = (g1){p->x, fq_neg(p->y), p->zz, p->zzz};
}

// dbl-2008-s-1, 9M. Infinity stays infinity.
void g1_double(g1 *out, const g1 *p) {
    fq run = twice(p->y), xx = fq_square(p->x), run2 = fq_square(run);
    fq rise = fq_add(twice(xx), xx), run3 = fq_mul(run2, run), old_x = fq_mul(p->x, run2);
    fq x = fq_sub(fq_square(rise), twice(old_x));
    fq zz = fq_mul(p->zz, run2), zzz = fq_mul(p->zzz, run3), old_y = fq_mul(p->y, run3);
    *out = (g1){x, fq_sub(fq_mul(rise, fq_sub(old_x, x)), old_y), zz, zzz};
}

// Adds to p the finite point (x, y), given over the same z. 8M.
static void add_aligned(g1 *out, const g1 *p, fq x, fq y) {
    fq run = fq_sub(x, p->x), rise = fq_sub(y, p->y);
    if (fq_is_zero(run)) {
        if (fq_is_zero(rise)) {
            g1_double(out, p);
        } else {
            *out = (g1){0};
        }
        return;
    }
    fq run2 = fq_square(run), rise2 = fq_square(rise);
    fq run3 = fq_mul(run2, run), old_x = fq_mul(p->x, run2), zz = fq_mul(p->zz, run2);
    fq old_y = fq_mul(p->y, run3), zzz = fq_mul(p->zzz, run3);
    fq new_x = fq_sub(fq_sub(rise2, run3), twice(old_x));
    *out = (g1){new_x, fq_sub(fq_mul(rise, fq_sub(old_x, new_x)), old_y), zz, zzz};
}

// madd-2008-s, 10M.
void g1_add_affine(g1 *out, const g1 *p, const g1_affine *q) {
    if (g1_affine_is_infinity(q)) {
        *out = *p;
    } else if (g1_is_infinity(p)) {
        *out = g1_from_affine(q);
    } else {
        add_aligned(out, p, fq_mul(q->x, p->zz), fq_mul(q->y, p->zzz));
    }
}

// add-2008-s, 14M.
void g1_add(g1 *out, const g1 *p, const g1 *q) {
    if (g1_is_infinity(p) || g1_is_infinity(q)) {
        *out = g1_is_infinity(p) ? *q : *p;
        return;
    }
    g1 aligned = {fq_mul(p->x, q->zz), fq_mul(p->y, q->zzz), fq_mul(p->zz, q->zz),
                  fq_mul(p->zzz, q->zzz)};
    add_aligned(out, &aligned, fq_mul(q->x, p->zz), fq_mul(q->y, p->zzz));
}
