// The optimal ate pairing, as in Vercauteren, "Optimal pairings", ePrint 2008/096, section 4.
#include "pairing/pairing.h"

// The curve's parameter: q = 36 x^4 + 36 x^3 + 24 x^2 + 6 x + 1, and r = q - 6 x^2.
static const uint64_t BN_X = 0x44e992b44a6909f1;
// Where the leading digit of 6 x + 2 lies, in non-adjacent form.
enum { TOP_DIGIT = 65 };

// A point (x, y) of the twist stands for (x w^2, y w^3) on the curve over Fq12. Lines are right up
// to a factor in a subfield, which the final exponentiation removes.
static fq12 times_line(fq12 f, g2_line line, const g1_affine *p) {
    fq12 value = {
        .c0.c0 = fq2_scale(line.of_y, p->y),
        .c1.c0 = fq2_scale(line.of_x, p->x),
        .c1.c1 = line.constant,
    };
    return fq12_mul(f, value);
}

static g2_affine frobenius(const g2_affine *q) {
    return (g2_affine){fq12_frobenius_term(q->x, 2), fq12_frobenius_term(q->y, 3)};
}

// Miller's function of 6 x + 2, and the two lines that lead on to 6 x + 2 + q - q^2 + q^3 = 0 mod
// r.
static fq12 miller_loop(const g1_affine *p, const g2_affine *q) {
    // Digit i of n's non-adjacent form is bit i + 1 of 3 n minus bit i + 1 of n.
    unsigned __int128 once = (unsigned __int128)BN_X * 6 + 2;
    unsigned __int128 thrice = 3 * once;
    g2_affine minus_q = g2_neg(q);
    g2 multiple = {q->x, q->y, fq2_one()};
    fq12 f = fq12_one();
    for (int bit = TOP_DIGIT; bit > 0; bit--) {
        f = times_line(fq12_square(f), g2_double(&multiple), p);
        if ((once ^ thrice) >> bit & 1) {
            f = times_line(f, g2_add(&multiple, thrice >> bit & 1 ? q : &minus_q), p);
        }
    }
    g2_affine first = frobenius(q);
    g2_affine minus_first = g2_neg(&first);
    g2_affine minus_second = frobenius(&minus_first);
    f = times_line(f, g2_add(&multiple, &first), p);
    return times_line(f, g2_add(&multiple, &minus_second), p);
}

// To the power (q^6 - 1)(q^2 + 1). From here on, conjugates are inverses.
static fq12 easy_part(fq12 f) {
    f = fq12_mul(fq12_conjugate(f), fq12_inverse(f));
    return fq12_mul(fq12_frobenius(fq12_frobenius(f)), f);
}

// To the power (q^4 - q^2 + 1) / r = q^3 + (6 x^2 + 1) q^2 + (1 - s) q - (s + 12 x^2 + 6 x + 2),
// where s = 36 x^3 + 18 x^2 + 12 x.
static fq12 hard_part(fq12 f) {
    fq12 x1 = fq12_pow(fq12_pow(f, BN_X), 6); // f^(6 x), f^(6 x^2) and f^(6 x^3)
    fq12 x2 = fq12_pow(x1, BN_X);
    fq12 x3 = fq12_pow(x2, BN_X);
    fq12 s = fq12_mul(fq12_mul(fq12_pow(x3, 6), fq12_pow(x2, 3)), fq12_square(x1));
    fq12 digits[] = {
        fq12_mul(x2, f),
        fq12_mul(f, fq12_conjugate(s)),
        fq12_conjugate(fq12_mul(fq12_mul(s, x1), fq12_square(fq12_mul(x2, f)))),
    };
    for (size_t i = 0; i < COUNT_OF(digits); i++) {
        f = fq12_mul(fq12_frobenius(f), digits[i]);
    }
    return f;
}

fq12 pairing_product(const g1_affine *p, const g2_affine *q, size_t count) {
    fq12 product = fq12_one();
    for (size_t i = 0; i < count; i++) {
        // No point of G1 but infinity has y = 0.
        if (!fq_is_zero(p[i].y) && !g2_is_infinity(&q[i])) {
            product = fq12_mul(product, miller_loop(&p[i], &q[i]));
        }
    }
    return hard_part(easy_part(product));
}

bool pairing_check(const g1_affine *p, const g2_affine *q, size_t count) {
    return fq12_equal(pairing_product(p, q, count), fq12_one());
}
