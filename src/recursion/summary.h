// What the recursion circuit knows of some consecutive steps. Each of its own steps enters with
// summaries, and its one public value is the hash of the summary that it leaves with.
// See docs/recursion.md#the-recursion-circuit.
#pragma once

#include "recursion/instance.h"

// Until a step has the chain, all of it is 0.
typedef struct {
    const char *name;
    size_t width; // of an end: the chain's values, or the pieces of a commitment to them
    var *present, *start, *end;
} summary_chain;

typedef struct {
    const recursion_setup *setup;
    var *scalars; // The pointers below lead into these.
    size_t scalar_count;

    var *steps;
    // The user's chains and, across steps, the trail: the chain of hashes that comes to the seed.
    summary_chain *chains;
    size_t chain_count;
    var *tallies;
    var *listing; // see listing.h; NULL where there is nothing to list

    instance *accumulators; // by form
} summary;

// These fail only for memory. The machine keeps what else goes wrong.

MUST_CHECK origami_status summary_read(machine *m, const recursion_setup *setup, summary *s,
                                       origami_error *err);
void summary_write(const machine *m, const summary *s, writer *out);
// Its accumulators must be settled.
var summary_hash(machine *m, const run_constants *run, const summary *s);

// If `counts` is 0, it must be the summary of no steps. Its accumulators may be anything.
void summary_require_empty_unless(machine *m, const summary *s, var counts);
// The scalars of such a summary, without the accumulators.
MUST_CHECK origami_status summary_write_empty(const recursion_setup *setup, writer *out,
                                              origami_error *err);

// Reads a step of this part and its fold, and appends it if `counts` is 1.
MUST_CHECK origami_status summary_add_step(machine *m, const run_constants *run, summary *s,
                                           uint32_t part_number, var counts, origami_error *err);
// Appends the steps of a later summary, and reads the folds of the two's accumulators.
MUST_CHECK origami_status summary_join(machine *m, summary *s, const summary *later,
                                       origami_error *err);

// The trail after one more step. The first step starts from 0.
fr summary_next_trail(fr trail, origami_digest early);
