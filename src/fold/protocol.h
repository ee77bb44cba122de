// What prover and verifier agree on: the layout of an instance, and how each challenge is drawn.
// See docs/protocol.md#fiatshamir.
#pragma once

#include "commit/commit.h"
#include "fold/layout.h"
#include "transcript/transcript.h"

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
    transcript_hash hash;   // Poseidon2 just for recursion
    const char *step_label; // that starts each step's transcript
    origami_digest
        context; // binds the relations, these choices, the setup and the format's version
    instance_layout *layouts; // by part
    short_key shorts;
} protocol;

MUST_CHECK origami_status protocol_init(protocol *p, const relation_set *set, origami_scheme scheme,
                                        origami_lookup argument, const commit_scheme *commitments,
                                        arena *owner, origami_error *err);

static inline bool protocol_is_recursive(const protocol *p) {
    return p->hash == TRANSCRIPT_POSEIDON2;
}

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
    origami_digest early; // of the rounds up to the across round, for that seed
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
fr across_challenge(transcript_hash hash, origami_digest seed, const relation_challenge *c);

void fold_transcript_start(transcript *t, transcript_hash hash, channel *wire, origami_digest left,
                           origami_digest right);

// A shard's history binds the order of its steps, whatever their parts, and its seams.
origami_digest history_add_step(origami_digest history, origami_digest step);
void history_start_merge(transcript *t, channel *wire, origami_digest left, origami_digest right);

// The transcript of all that follows the last record. Each part's root must be bound next.
void closing_transcript_start(transcript *t, channel *wire, const protocol *p, origami_final final,
                              origami_digest history);
// With all zero bytes for a part that has no step.
void closing_transcript_bind_root(transcript *t, origami_digest root);
