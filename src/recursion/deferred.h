// What the verifier of a recursive proof leaves to its caller: all that is about points, and the
// sums over matrices. The native verifier checks each claim on its own. A circuit can batch them.
#pragma once

#include "commit/commit.h"
#include "gadget/points.h"
#include "relation/relation.h"

typedef struct {
    var factor;
    point_var point;
} combination_term;

// A sum of multiples of points, which is not worked out yet.
typedef LIST(combination_term) combination;

typedef struct {
    combination sum;
    origami_error *failure; // what it means if the sum is not 0
} zero_claim;

// product = tau point, for the secret of the KZG setup
typedef struct {
    combination point, product;
} pairing_claim;

// With L the Lagrange basis, and M the map's matrix:
//     on_u = sum of L_j(rho) M[j][0],   on_source = sum of L_j(rho) M[j][i + 1] L_i(z).
// The two are hints, which a native verifier has worked out itself.
typedef struct {
    const relation *rel;
    origami_column map;
    var rho, z, on_u, on_source;
} matrix_claim;

typedef struct {
    machine *m;
    point_var blinding, generator;
    LIST(point_var) short_bases;

    LIST(zero_claim) zeros;
    LIST(pairing_claim) pairings;
    LIST(matrix_claim) matrices;
} deferred;

MUST_CHECK origami_status deferred_init(deferred *d, machine *m, size_t short_bases,
                                        origami_error *err);

MUST_CHECK origami_status combination_add(machine *m, combination *sum, var factor, point_var point,
                                          origami_error *err);
MUST_CHECK origami_status combination_add_all(machine *m, combination *sum, var factor,
                                              const combination *other, origami_error *err);
MUST_CHECK origami_status combination_value(const machine *m, const combination *sum, g1 *value,
                                            origami_error *err);

// A check of the verifier: `commitment`, which is without its blinding, must be to these values.
#define REQUIRE_OPENS(d, commitment, values, length, ...)                                          \
    do {                                                                                           \
        if (!CHECK_IS_OFF) {                                                                       \
            TRY(deferred_add_opening(d, commitment, values, length, err));                         \
            error_set((d)->zeros.items[(d)->zeros.count - 1].failure, __VA_ARGS__);                \
        }                                                                                          \
    } while (0)
MUST_CHECK origami_status deferred_add_opening(deferred *d, const combination *commitment,
                                               const var *values, size_t count, origami_error *err);

// Makes the claim's two hints, which are 0 on a machine without input.
MUST_CHECK origami_status deferred_add_matrix(deferred *d, matrix_claim *about, origami_error *err);

// The native reading: first the machine's own checks, and then the claims about points.
MUST_CHECK origami_status deferred_check(const deferred *d, const commit_scheme *commitments,
                                         origami_error *err);
