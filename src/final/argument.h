// The succinct final proof, "as in Halo2", as far as prover and verifier share it: its polynomials,
// and the one identity that they must satisfy on the domain.
//
//   gates     F = E.
//   weights   Under compression, T is the running sum of P E - tau, where P repeats the weights p.
//             Differences of T, m rows apart, then give the sum of p q F.
//             Logarithmic weights need no E: there T = F + ratio T[1], and T is e on row 0.
//   copies    A grand product, in pieces Z_k of bounded degree.
//   linear    Every other constraint says that an inner product of known weights and some columns
//             has a known value. They are combined, and S is the running sum of the combination.
//
// Nothing here needs a bound on the polynomials' degrees, and KZG gives none.
// See docs/protocol.md#the-final-proof.
#pragma once

#include "commit/opening.h"
#include "final/claim.h"

typedef enum {
    POLY_OPENED,   // committed to, and opened
    POLY_LISTED,   // known: `dense` on the first rows, plus `sparse` on some
    POLY_X,        // known
    POLY_PERIODIC, // known: the weights p, repeated
    POLY_RATIOS,   // known: each row's logarithmic weight divided into the next's; 0 on the last
} argument_polynomial_kind;

typedef struct {
    argument_polynomial_kind kind;
    fr *dense;
    size_t dense_count;
    LIST(uint32_t) sparse_rows;
    LIST(fr) sparse_values;
    uint32_t weights; // the polynomial that holds its weights in the linear claims, or 0
} polynomial;

typedef struct {
    uint32_t first, count;
} argument_poly_range;

typedef struct {
    claim *claim;
    graph *g; // the claim's; polynomials are its columns, and the relation's keep their numbers
    arena *owner;
    LIST(polynomial) polys;

    argument_poly_range sigmas;   // the permutation, from the key
    uint32_t gate_sum;            // E
    uint32_t weighted_sum;        // T, under compression
    argument_poly_range products; // Z_k
    uint32_t running_sum;         // S
    argument_poly_range pieces;   // of the quotient
    uint32_t x, row_weights;

    // What is opened where, in ascending order. The values are filled in last.
    LIST(opening_claim) queries;

    fr tau;
    expr *above, *below; // each product's factors
    expr linear_terms;
    fr linear_total;
    expr identity;
} argument;

MUST_CHECK origami_status argument_init(argument *a, claim *c, arena *owner, origami_error *err);

// The challenges, in order. Each follows some commitments, and says what the next must be to.
// After the maps, E, T and tau: beta and gamma, and the products' factors.
MUST_CHECK origami_status argument_draw_copies(argument *a, transcript *t, origami_error *err);
// After the products: alpha and rho, and the linear claims.
MUST_CHECK origami_status argument_draw_linear(argument *a, transcript *t, origami_error *err);
// After S: lambda, and the identity.
MUST_CHECK origami_status argument_draw_identity(argument *a, transcript *t, origami_error *err);

// Piece k is the quotient on the coset with this shift, reduced to a degree below the rows.
fr argument_piece_shift(size_t k);
// Row j of copied column k has the label argument_label_shift(k) * w^j.
fr argument_label_shift(size_t k);

// Orders opening claims, for qsort and bsearch.
int argument_compare_queries(const void *first, const void *second);

static inline fr argument_row_mean(const argument *a, fr total) {
    return fr_mul(total, fr_inverse(fr_from_u64(a->g->rows)));
}
