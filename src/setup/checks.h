// The mathematics of a KZG setup: checks that points are what they claim to be, and the Lagrange
// form of powers. All points must be on the curve. A failed check is ORIGAMI_INVALID.
#pragma once

#include "commit/commit.h"

// No domain, and no root of unity whose order is a power of two, has more bits.
enum { SETUP_MOST_BITS = 28 };

// That `tau_g1` is tau * G1 for no tau with tau^(2^bits) = 1. It takes about 2^(bits / 2)
// multiplications.
MUST_CHECK origami_status setup_check_order(const g1_affine *tau_g1, unsigned bits,
                                            origami_error *err);
// That powers[i] = tau^i G1, for 2 or more of them. One MSM and two pairings.
MUST_CHECK origami_status setup_check_powers(const commit_scheme *scheme, const g1_affine *powers,
                                             size_t count, origami_error *err);
// That key->points[j] = L_j(tau) G1, for a tau outside the domain. One MSM and two pairings.
MUST_CHECK origami_status setup_check_lagrange(const commit_key *key, origami_error *err);

// Turns `rows` checked powers into their Lagrange form, or takes that from the cache.
MUST_CHECK origami_status setup_to_lagrange(const commit_scheme *scheme, g1_affine *points,
                                            size_t rows, origami_error *err);
