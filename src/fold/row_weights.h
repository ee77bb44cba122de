// Logarithmic weights, after ProtoGalaxy: row j weighs the product of beta[b] over the bits b of j.
//
// Two instances can be folded only once they have the same beta. Along the line
// beta_left + X (beta_right - beta_left), each one's weighted sum is a polynomial of degree log n
// in X, which is its slack at one end. The prover sends these polynomials, and both instances move
// to the point X = alpha, for a challenge alpha. A step's polynomial is 0, and is not sent. See
// docs/recursion.md#a-fold-that-is-cheap-to-check.
#pragma once

#include "fold/cross_terms.h"

// The weights as p and then q, with the layout's period.
MUST_CHECK origami_status row_weights_spread(const instance_layout *layout, const fr *betas,
                                             arena *owner, const fr **p_and_q, origami_error *err);
// On each row, the next row's weight divided by its own; 0 on the last.
void row_weights_fill_ratios(const instance_layout *layout, const fr *betas, fr *ratios);

// The sum of the instance's weighted gates on each row, in `owner`, and its slack: the weighted sum
// of those.
MUST_CHECK origami_status row_weights_slack(const gate_engine *engine, const relaxed *x,
                                            arena *owner, fr **gate_sums, fr *slack,
                                            origami_error *err);

// The coefficients of X^1 to X^(log n) in the instance's sum with the weights betas + X slopes.
MUST_CHECK origami_status row_weights_terms(const gate_engine *engine, const relaxed *x,
                                            const fr *betas, const fr *slopes, fr *terms,
                                            origami_error *err);
