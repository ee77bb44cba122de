// The verifier's side of the Full Protocol: it replays a proof's records, and draws every challenge
// itself. Start here. A proof is accepted if:
//
//   1. the records parse, and each seam between shards joins equal values (verifier.c);
//   2. the chains open to the stated starts and ends, and the tallies add up to 0 (ends.c);
//   3. the steps, folded with the verifier's own challenges, give a root (tree.c) for which the
//      final proof shows a witness (src/final).
//
// proof_verify, in final/proof_verifier.c, calls these in that order. The last challenges bind
// every root. The final proof checks all that is linear too: the copies, the sums, and that the
// public values and links equal their cells.
//
// A *part* is one of several circuits in a run. A *chain* is some cells that a step enters with,
// and that the step before left with. A *tally* is a step's share of a shuffle across steps. A
// *link* is a commitment to the cells of a tally or of one end of a chain. When a link must be
// hashed is a rule of its own, which the caller checks: see relation/entering.h.
//
// protocol.c says what each challenge hashes, and statement.h what an accepted proof states.
// See docs/protocol.md#folding.
#pragma once

#include "fold/statement.h"
#include "fold/tree.h"

typedef struct {
    bool present;
    g1_bytes start, end;
} replayed_chain;

typedef struct {
    origami_digest history;
    subtree *roots; // by part
    replayed_chain *chains;
} replayed_shard;

typedef LIST(g1_bytes) point_list;

// A run, as its records tell it.
typedef struct {
    const protocol *protocol;
    channel *wire;
    arena *owner;
    origami_digest seed;

    fold_tree *trees;            // by part
    point_list *tallies;         // each one's commitments
    LIST(replayed_shard) shards; // a stack, of which one is left in the end
    LIST(uint32_t) parts;        // of the steps
    LIST(origami_digest) early;
} replayed_run;

// Reads the records, up to and including the last. Across steps it reads them twice: first for what
// the seed binds.
MUST_CHECK origami_status replay_run(const protocol *p, channel *wire, arena *owner,
                                     replayed_run *run, origami_error *err);

// Receives the chains' starts and ends, which go into the statement, and checks the tallies.
MUST_CHECK origami_status replay_verify_ends(const replayed_run *run, transcript *t,
                                             origami_statement *statement, origami_error *err);
// Adds the parts, with the names of their public values.
MUST_CHECK origami_status statement_add_parts(origami_statement *statement, const relation_set *set,
                                              origami_error *err);
// Adds the steps, with their parts and public values.
MUST_CHECK origami_status replay_list_steps(const replayed_run *run, origami_statement *statement,
                                            origami_error *err);

// Is `commitment` one to these values, with this blinding factor?
MUST_CHECK origami_status short_opens(const short_key *key, const g1 *commitment, const fr *values,
                                      size_t count, fr blind, bool *opens, origami_error *err);
MUST_CHECK origami_status replay_decode_point(const g1_bytes *bytes, g1 *point, origami_error *err);
