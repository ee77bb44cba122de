// The group G1 of BN254: y^2 = x^3 + 3 over Fq.
#pragma once

#include "field/fq.h"
#include "field/fr.h"

// Coordinates in Montgomery form, as a .ptau file has them. All zero bytes are infinity.
typedef struct {
    fq x, y;
} g1_affine;

// Extended Jacobian: (x / zz, y / zzz). All zero bytes are infinity.
typedef struct {
    fq x, y, zz, zzz;
} g1;

// A point as it is sent: x in 32 little-endian bytes, with bit 255 set if y is odd. Infinity is
// bit 254 alone. Each point has one encoding.
typedef struct {
    uint8_t bytes[32];
} g1_bytes;

extern const g1_affine G1_GENERATOR;

// The right side of the curve's equation.
fq g1_y_squared(fq x);

// No point has y = 0, since the order of the group is odd.
INLINE bool g1_affine_is_infinity(const g1_affine *p) {
    return fq_is_zero(p->y);
}

INLINE g1_affine g1_affine_neg(const g1_affine *p) {
    return (g1_affine){p->x, fq_neg(p->y)};
}

g1 g1_from_affine(const g1_affine *p);
g1_affine g1_to_affine(const g1 *p);
void g1_to_affine_many(g1_affine *out, const g1 *points, size_t count);

// These handle every case. `out` may be an input.
void g1_add(g1 *out, const g1 *p, const g1 *q);
void g1_add_affine(g1 *out, const g1 *p, const g1_affine *q);
void g1_double(g1 *out, const g1 *p);
void g1_neg(g1 *out, const g1 *p);
void g1_mul(g1 *out, const g1 *p, fr scalar);

bool g1_is_infinity(const g1 *p);
bool g1_equal(const g1 *p, const g1 *q);
// Are the coordinates reduced, and is the point on the curve or infinity?
bool g1_affine_is_valid(const g1_affine *p);

g1_bytes g1_encode(const g1_affine *p);
// On the vector back end and all threads. Returns the place of the first bad one, or `count`.
MUST_CHECK size_t g1_decode_many(const g1_bytes *bytes, g1_affine *out, size_t count);

// Points `first` and on of the family `label`, whose logarithms nobody knows. Vectorized, threaded.
void g1_hash_many(const char *label, uint64_t first, g1_affine *out, size_t count);
