// Where things lie in a relaxed instance of one relation.
//
// The paper's scheme has a slack vector for each gate. Compression has one scalar slack, for
//
//     sum over gates i and rows j of  w[i] (the weight of row j) u^(degree - d_i) f_i(row j).
//
// The weight of row j is p[j mod m] q[j div m], where w, p and q fold like any other scalars. For
// recursion, which cannot afford 2 sqrt(n) of them, it is the product of beta[b] over the bits b
// of j, and the log n scalars beta fold by a rule of their own: see row_weights.h.
// See docs/protocol.md#compression.
#pragma once

#include "relation/relation.h"

typedef struct {
    const relation *rel;
    bool compressed;
    bool logarithmic; // compressed, with the weights beta
    uint32_t degree;  // the highest of any gate, and at least 1

    size_t points; // the committed columns by slot, and then the links
    size_t slacks;
    size_t cross_terms; // of one fold: d - 1 for each slack of degree d

    // The scalars: u, the challenges and, under compression, w and then p and q, or beta. These are
    // their count, and where each kind starts.
    size_t scalars, w, p, q;
    size_t beta;   // All scalars before this one fold linearly.
    size_t period; // m
} instance_layout;

enum { SCALAR_U, SCALAR_CHALLENGES };

// Compression multiplies each gate by three variables, w, p and q, which raises its degree by that.
// With logarithmic weights only w is a variable.
enum { WEIGHT_DEGREE = 3 };

instance_layout layout_of(const relation *rel, origami_scheme scheme);
instance_layout layout_for_recursion(const relation *rel);

static inline uint32_t layout_slack_degree(const instance_layout *layout, size_t slack) {
    if (!layout->compressed) {
        return relation_gate_degree(layout->rel, slack);
    }
    return layout->degree + (layout->logarithmic ? 1 : WEIGHT_DEGREE);
}

static inline size_t layout_betas(const instance_layout *layout) {
    return layout->scalars - layout->beta;
}

// The mask has a slack of its own, which is sent as one more term after each slack's cross terms.
static inline size_t layout_term_count(const instance_layout *layout, bool of_mask) {
    return layout->cross_terms + (of_mask ? layout->slacks : 0);
}

// A recursive proof hides all that its steps send. So there a short link is sent as its values,
// which cost the recursion circuit less than a commitment.
enum { LONGEST_PLAIN_LINK = 16 };

static inline bool layout_link_is_plain(const instance_layout *layout, size_t values) {
    return layout->logarithmic && values <= LONGEST_PLAIN_LINK;
}

// Does a step send any?
bool layout_has_commitments(const instance_layout *layout);

// A step's weights are the powers of two challenges.
typedef struct {
    fr gates, rows;
} weight_seeds;

// Writes `factor` times the weights to their places among the scalars. For beta the factor is 1.
void layout_spread_weights(const instance_layout *layout, weight_seeds seeds, fr factor,
                           fr *scalars);

// The sum of p[j mod m] q[j div m] values[j] over the rows, where q follows p.
fr layout_weigh_rows(const instance_layout *layout, const fr *p, const fr *values);
