// Commitments to columns: the sum of v[i] * G[i], plus a blinding multiple of H. Under Pedersen
// the G[i] are hashed to the curve; under KZG they are the Lagrange form of a setup's powers.
// Either way a commitment stands for the polynomial that takes the column's values on the domain.
#pragma once

#include "msm/msm.h"
#include "pairing/g2.h"

typedef enum { COMMIT_PEDERSEN = 1, COMMIT_KZG = 2 } commit_kind;

// Which commitments: all that a KZG verifier needs, and all that a transcript binds.
typedef struct {
    commit_kind kind;
    g2_affine tau; // KZG: tau * G2, checked to lie in the subgroup
} commit_scheme;

// The kind as one byte and, for KZG, tau. The reader checks all that it reads.
void commit_scheme_write(writer *out, const commit_scheme *scheme);
MUST_CHECK origami_status commit_scheme_read(reader *in, commit_scheme *scheme, origami_error *err);

// The bases for columns of `rows` rows, a power of two from 1.
typedef struct {
    commit_scheme scheme;
    size_t rows;
    const g1_affine *points;
    msm_bases *bases;
} commit_key;

// Hashes the bases to the curve, or takes them from the cache.
MUST_CHECK origami_status commit_key_pedersen(size_t rows, arena *owner, commit_key *key,
                                              origami_error *err);

// Points hashed to the curve under both schemes.
g1_affine commit_blinding_base(void);                  // H
void commit_short_bases(g1_affine *out, size_t count); // for chains, and for single scalars
g1_affine commit_product_base(void);                   // U, of the inner-product argument

// A key on `points`, which must outlive it.
MUST_CHECK origami_status commit_key_of(const commit_scheme *scheme, const g1_affine *points,
                                        size_t rows, arena *owner, commit_key *key,
                                        origami_error *err);
// The commitment to key->rows values, without blinding.
MUST_CHECK origami_status commit_values(const commit_key *key, const fr *values, g1 *commitment,
                                        origami_error *err);
