// Domains: the n-th roots of unity, with row j at w^j. The root is snarkjs's, 5^((r - 1) / n).
// A polynomial of degree below n is usually held as its n values there, in the order of the rows.
#pragma once

#include "field/fr.h"

// `size` is a power of two, at most 2^28.
fr domain_root(size_t size);

// out[j] = L_j(x), so that a polynomial's value at x is the inner product of `out` and its values.
// Any x will do, also one in the domain.
void domain_lagrange(size_t size, fr x, fr *out);
// out[i] = L_rows[i](x), in time that does not grow with `size` but for its logarithm.
void domain_lagrange_at(size_t size, fr x, const uint32_t *rows, size_t count, fr *out);
