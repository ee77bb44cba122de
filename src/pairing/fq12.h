// The rest of the tower: Fq6 = Fq2[v] / (v^3 - xi) and Fq12 = Fq6[w] / (w^2 - v), so w^6 = xi.
#pragma once

#include "pairing/fq2.h"

// c0 + c1 v + c2 v^2.
typedef struct {
    fq2 c0, c1, c2;
} fq6;

// c0 + c1 w.
typedef struct {
    fq6 c0, c1;
} fq12;

fq12 fq12_one(void);
fq12 fq12_mul(fq12 a, fq12 b);
fq12 fq12_square(fq12 a);
fq12 fq12_pow(fq12 a, uint64_t exponent);
fq12 fq12_inverse(fq12 a);
// a^(q^6): the inverse, for an element whose order divides q^6 + 1.
fq12 fq12_conjugate(fq12 a);
// a^q.
fq12 fq12_frobenius(fq12 a);
// The same for one term: (a w^power)^q / w^power, for a power from 1 to 5.
fq2 fq12_frobenius_term(fq2 a, unsigned power);
bool fq12_equal(fq12 a, fq12 b);
