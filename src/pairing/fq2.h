// Fq2 = Fq[u] / (u^2 + 1): the coordinates of G2, and the first floor of the pairing's tower.
#pragma once

#include "field/fq.h"

// c0 + c1 u.
typedef struct {
    fq c0, c1;
} fq2;

fq2 fq2_one(void);
fq2 fq2_add(fq2 a, fq2 b);
fq2 fq2_sub(fq2 a, fq2 b);
fq2 fq2_double(fq2 a);
fq2 fq2_triple(fq2 a);
fq2 fq2_neg(fq2 a);
// a^q.
fq2 fq2_conjugate(fq2 a);
fq2 fq2_scale(fq2 a, fq factor);
fq2 fq2_mul(fq2 a, fq2 b);
fq2 fq2_square(fq2 a);
// Times xi = 9 + u, which is neither a square nor a cube.
fq2 fq2_mul_xi(fq2 a);
// The inverse of 0 is 0.
fq2 fq2_inverse(fq2 a);
bool fq2_is_zero(fq2 a);
bool fq2_equal(fq2 a, fq2 b);
