// The optimal ate pairing e: G1 x G2 -> Fq12. The points must have been checked to lie in their
// groups; infinity is fine.
#pragma once

#include "curve/g1.h"
#include "pairing/fq12.h"
#include "pairing/g2.h"

// The product of the e(p[i], q[i]).
fq12 pairing_product(const g1_affine *p, const g2_affine *q, size_t count);
// Is that product 1?
bool pairing_check(const g1_affine *p, const g2_affine *q, size_t count);
