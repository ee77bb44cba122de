// The group G2 of BN254: the points of order r on the twist y^2 = x^3 + 3 / xi over Fq2.
#pragma once

#include "field/fr.h"
#include "pairing/fq2.h"

// Coordinates in Montgomery form, as a .ptau file has them. All zero bytes are infinity.
typedef struct {
    fq2 x, y;
} g2_affine;

// x.c0, x.c1, y.c0 and y.c1, each a plain number in 32 little-endian bytes.
typedef struct {
    uint8_t bytes[4][32];
} g2_bytes;

// Projective: (x / z, y / z). Infinity has z = 0.
typedef struct {
    fq2 x, y, z;
} g2;

// The line of the points with of_y * y + of_x * x + constant = 0.
typedef struct {
    fq2 of_y, of_x, constant;
} g2_line;

// That of EIP-197 and of snarkjs.
g2_affine g2_generator(void);

g2_affine g2_neg(const g2_affine *p);
// The group law, in place and for every case. Each returns the line that it drew, for the pairing.
g2_line g2_double(g2 *p);
g2_line g2_add(g2 *p, const g2_affine *q);
// For a point on the twist. Takes a time that depends on the scalar.
g2_affine g2_mul(const g2_affine *p, fr scalar);

bool g2_is_infinity(const g2_affine *p);
bool g2_equal(const g2_affine *p, const g2_affine *q);
// Are the coordinates reduced, and is the point on the twist or infinity?
bool g2_is_on_twist(const g2_affine *p);
// Is a point on the twist of order r, or infinity? Nearly all are not.
bool g2_is_in_subgroup(const g2_affine *p);

g2_bytes g2_encode(const g2_affine *p);
// False unless the bytes are a point of G2.
MUST_CHECK bool g2_decode(const g2_bytes *bytes, g2_affine *out);
