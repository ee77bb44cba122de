// The options, and what each public function does with them first.
#pragma once

#include "base/memory.h"
#include "base/progress.h"

// A plain value, apart from its text: keep a copy of that if it is needed after the call.
typedef struct {
    origami_scheme scheme;
    origami_lookup lookup;
    origami_final final;
    bool final_is_set;
    bool recursive;
    origami_public shown;
    bool shown_is_set;
    const char *srs; // or NULL
    unsigned threads;
    bool check;
    bool chain;
    const char *const *chain_signals; // each is "OUT=IN"
    size_t chain_signal_count;
    bool allow_unbound_chains;
    size_t table_memory;
    warnings warnings;
    progress_sink progress;
} options_in_force;

// A contract has no options, so it must not carry a risk that one could accept.
MUST_CHECK origami_status options_refuse_risks_on_evm(const options_in_force *chosen,
                                                      origami_error *err);

// Takes the options or the defaults, checks them and the back end, and sets the threads. A handle
// that keeps its settings calls parallel_use again in each function that does heavy work.
MUST_CHECK origami_status options_begin(const origami_options *options, options_in_force *out,
                                        origami_error *err);
// With `recursive`, replaces `auto` by what recursion takes, and refuses what it cannot take.
MUST_CHECK origami_status options_settle_recursion(options_in_force *chosen, origami_error *err);
