// The verifier of the succinct final proof (the decider) for logarithmic weights, on the machine.
// final/argument.h has the argument, and succinct_prove is the prover.
// See docs/recursion.md#the-proof.
#pragma once

#include "final/argument.h"
#include "final/proof.h"
#include "gadget/hasher.h"
#include "recursion/deferred.h"

// A masked instance, with all that was revealed of it.
typedef struct {
    const instance_layout *layout;
    const var *scalars, *public_values, *link_values;
    var slack;
    const combination *columns; // by slot, without their blinding
} decider_claim;

// The prover offsets each point that it sends by H. Under Pedersen the inner-product argument is
// checked at once, so then the machine must have its input. Fails for that, and for memory.
MUST_CHECK origami_status decider_verify(const decider_claim *c, const proof_part_key *key,
                                         hasher *h, deferred *later, origami_error *err);

// ---- Between its files ----

typedef struct {
    machine *m;
    const decider_claim *claim;
    argument shape;           // only its polynomials and queries
    combination *commitments; // by polynomial
    var *values;              // by query
    var beta, gamma, alpha, rho, lambda, z;
    var vanishing; // z^n - 1
} decider;

// Checks the identity at z.
MUST_CHECK origami_status decider_check_identity(const decider *d, deferred *later,
                                                 origami_error *err);
