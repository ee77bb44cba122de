// The prover's side of the paper's Full Protocol with Verifier Input: a run of steps.
// See docs/protocol.md#folding.
#pragma once

#include "circuit/step.h"
#include "fold/single_fold.h"
#include "relation/lower.h"

typedef struct {
    bool present; // some step of the shard has this chain
    fr *start, *end;
    fr start_blind, end_blind;
    g1_bytes end_commitment;
} chain_state;

typedef struct {
    fr value, blind;
} tally_state;

// Some consecutive steps, folded: all that a state file holds.
typedef struct {
    uint64_t steps;
    writer records; // the proof so far
    origami_digest history;
    relaxed *accumulators; // by part; `live` is 0 until it has a step
    chain_state *chains;
    tally_state *tallies;
    uint64_t last_step; // its fingerprint, or 0 if that is not known

    // Across steps, once the first pass is over:
    origami_digest seed;
    uint64_t run_steps; // in all shards together; 0 before then
} shard;

// An empty one. Its records are the caller's to release.
MUST_CHECK origami_status shard_init(shard *s, const protocol *p, arena *owner, origami_error *err);

typedef struct {
    fold_context context;
    recipe_list *recipes;
    relaxed step; // the circuit's own columns are those of the step at hand
    recipe_workspace work;
    g1_bytes *links;       // the commitments to its links
    size_t wide_additions; // see multiples.h
} part_prover;

typedef enum { PHASE_WITNESS, PHASE_COMMIT, PHASE_CROSS_TERMS, PHASE_FOLD, PHASES } prover_phase;

typedef struct {
    arena memory, secrets, tables;
    const origami_circuit *circuit;
    lowered_circuit relations;
    protocol protocol;
    part_prover *parts;
    bool check;
    size_t table_memory;

    shard run;
    channel wire;     // into the run's records
    const fr **ends;  // by chain: what the last step left with, or NULL
    uint64_t skipped; // steps before the run's first

    // Across steps, what the first pass leaves for the second: each step's early digest, and the
    // seed of the blinding factors in it.
    LIST(rng) early_seeds;
    LIST(origami_digest) previews;
    uint64_t previews_used;

    double seconds[PHASES];
} prover;

// The caller has set everything down to `protocol`, and `check` and `table_memory`.
// `keys` has one for each part.
MUST_CHECK origami_status prover_init(prover *p, const commit_key *const *keys, origami_error *err);
void prover_free(prover *p);

// On failure these leave the run as it was.
MUST_CHECK origami_status prover_fold(prover *p, origami_step *step, origami_error *err);
MUST_CHECK origami_status prover_merge(prover *p, const shard *later, origami_error *err);

// The parts of a merge that fold nothing: whether the two shards meet, and taking over the later
// one's chains, tallies and count.
MUST_CHECK origami_status prover_check_join(const prover *p, const shard *later,
                                            origami_error *err);
void prover_join(prover *p, const shard *later);

// Across steps.
MUST_CHECK origami_status prover_preview(prover *p, origami_step *step, origami_digest *early,
                                         origami_error *err);
void prover_seal(prover *p, const origami_digest *early, size_t steps);
MUST_CHECK origami_status prover_skip(prover *p, origami_step *step, origami_error *err);

// Allocates an accumulator that has not been used yet.
MUST_CHECK origami_status prover_ready_accumulator(prover *p, uint32_t part_number,
                                                   origami_error *err);
