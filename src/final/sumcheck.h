// The sumcheck (Lund, Fortnow, Karloff and Nisan, 1992), used as in Spartan (Setty, 2020). It takes
// the gates out of the succinct proof of an R1CS, which then commits to none of the maps, E or T.
//
// Read each column, and the weights p and q, as a multilinear polynomial in the bits of the row.
// The claim is that p q F sums to e over all rows. Each round replaces one bit, from the highest
// down, by a challenge. What is left are the columns' values at that point: linear claims.
// See docs/protocol.md#the-sumcheck.
#pragma once

#include "final/claim.h"

// May a proof use it? If so it has SUMCHECK_PROOF_VERSION.
bool sumcheck_serves(const protocol *p, origami_final final);

// Both leave a claim that has evaluations, and no gates. The prover uses up the maps of `masked`,
// and `gate_sums`.
MUST_CHECK origami_status sumcheck_prove(claim *c, const relaxed *masked, fr *gate_sums,
                                         transcript *t, arena *owner, origami_error *err);
MUST_CHECK origami_status sumcheck_verify(claim *c, transcript *t, arena *owner,
                                          origami_error *err);

// ---- What the two sides share ----

// A multilinear polynomial, by its values on what is left of the rows.
typedef struct {
    fr *values;
    size_t count;
} multilinear;

typedef struct {
    claim_evaluations *result; // filled in as the rounds go
    size_t rounds;
    size_t degree; // of a round's polynomial
    multilinear p, q;
} sumcheck;

MUST_CHECK origami_status sumcheck_init(sumcheck *s, const claim *c, arena *owner,
                                        origami_error *err);

// The weights that depend on the next bit.
static inline multilinear *sumcheck_next_weights(sumcheck *s) {
    return s->q.count > 1 ? &s->q : &s->p;
}

// Sets the highest bit to 0. The values' slopes in that bit follow them.
void multilinear_halve(multilinear *m);
// Adds `distance` to the bit that was last set.
void multilinear_move(const multilinear *m, fr distance);

MUST_CHECK origami_status sumcheck_replace_gates(const sumcheck *s, claim *c, arena *owner,
                                                 origami_error *err);
