// What prover and verifier agree on: the layout of an instance, and how each challenge is drawn.
// See docs/protocol.md#fiatshamir.
#pragma once

#include "commit/commit.h"
#include "relation/relation.h"
#include "transcript/transcript.h"

// Where things lie in a relaxed instance of one relation.
//
// The paper's scheme has a slack vector for each gate. Compression has one scalar slack, for
//
//     sum over gates i and rows j of  w[i] p[j mod m] q[j div m] u^(degree - d_i) f_i(row j),
//
// whose weights w, p and q are scalars of the instance.
typedef struct {
    const relation *rel;
    bool compressed;
    uint32_t degree; // the highest of any gate, and at least 1

    size_t points; // the committed columns by slot, and then the links
    size_t slacks;
    size_t cross_terms; // of one fold: d - 1 for each slack of degree d

    // The scalars: u, the challenges and, under compression, the weights.
    size_t scalars, w, p, q;
    size_t period; // m
} instance_layout;

enum { SCALAR_U, SCALAR_CHALLENGES };

// Compression multiplies each gate by three variables, w, p and q, which raises its degree by that.
enum { WEIGHT_DEGREE = 3 };

instance_layout layout_of(const relation *rel, origami_scheme scheme);

static inline uint32_t layout_slack_degree(const instance_layout *layout, size_t slack) {
    return layout->compressed ? layout->degree + WEIGHT_DEGREE
                              : relation_gate_degree(layout->rel, slack);
}

// The mask has a slack of its own, which is sent as one more term after each slack's cross terms.
static inline size_t layout_term_count(const instance_layout *layout, bool of_mask) {
    return layout->cross_terms + (of_mask ? layout->slacks : 0);
}

// A step's weights are the powers of two challenges.
typedef struct {
    fr gates, rows;
} weight_seeds;

// Writes `factor` times the weights to their places among the scalars.
void layout_spread_weights(const instance_layout *layout, weight_seeds seeds, fr factor,
                           fr *scalars);

// Blinding, and commitments to short vectors.
typedef struct {
    const g1_table *blinding, *first;
    msm_bases *bases;
} short_key;

MUST_CHECK origami_status short_key_new(size_t length, arena *owner, short_key *key,
                                        origami_error *err);
MUST_CHECK origami_status short_commit(const short_key *key, const fr *values, size_t count,
                                       fr blind, g1 *commitment, origami_error *err);

typedef struct {
    const relation_set *set;
    origami_scheme scheme;
    origami_lookup lookup;
    commit_kind commitments;
    origami_digest context;   // binds all of the above, the setup and the format's version
    instance_layout *layouts; // by part
    short_key shorts;
} protocol;

MUST_CHECK origami_status protocol_init(protocol *p, const relation_set *set, origami_scheme scheme,
                                        origami_lookup argument, const commit_scheme *commitments,
                                        arena *owner, origami_error *err);

// A proof is a program for a stack of shards, each with an accumulator for each part.
typedef enum {
    RECORD_FIRST_STEP = 1, // starts a new shard
    RECORD_STEP,           // folds into the top shard
    RECORD_MERGE,          // joins the two top shards
    RECORD_END,
} record_kind;

// The transcript of one step.
typedef struct {
    transcript t;
    const protocol *protocol;
    const instance_layout *layout;
    origami_digest seed;  // of the challenges across steps
    origami_digest early; // what this step gives to that seed
    fr *challenges;
    weight_seeds weights;
    origami_digest digest;
} step_transcript;

void step_transcript_start(step_transcript *s, const protocol *p, uint32_t part_number,
                           channel *wire, origami_digest seed, fr *challenges);
// Draws the challenges that follow a round's messages, and after the last, the weights and digest.
MUST_CHECK origami_status step_transcript_draw(step_transcript *s, uint32_t round,
                                               origami_error *err);

origami_digest across_seed(const protocol *p, const origami_digest *early, size_t steps);
fr across_challenge(origami_digest seed, const relation_challenge *c);

void fold_transcript_start(transcript *t, channel *wire, origami_digest left, origami_digest right);

// A shard's history binds the order of its steps, whatever their parts, and its seams.
origami_digest history_add_step(origami_digest history, origami_digest step);
void history_start_merge(transcript *t, channel *wire, origami_digest left, origami_digest right);

// The transcript of all that follows the last record. Each part's root must be bound next.
void closing_transcript_start(transcript *t, channel *wire, const protocol *p, origami_final final,
                              origami_digest history);
// With all zero bytes for a part that has no step.
void closing_transcript_bind_root(transcript *t, origami_digest root);
