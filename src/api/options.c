#include "api/options.h"

#include <string.h>

#include "base/cpu.h"
#include "base/parallel.h"

struct origami_options {
    arena memory;
    options_in_force chosen;
    LIST(const char *) chain_signals;
};

static const options_in_force defaults = {.check = true, .table_memory = (size_t)256 << 20};

origami_status origami_options_new(origami_options **options, origami_error *err) {
    arena memory = {0};
    NEW(&memory, *options, 1);
    **options = (origami_options){.memory = memory, .chosen = defaults};
    return ORIGAMI_OK;
}

void origami_options_free(origami_options *options) {
    if (options) {
        arena_free(&options->memory);
    }
}

void origami_options_set_scheme(origami_options *options, origami_scheme scheme) {
    options->chosen.scheme = scheme;
}

void origami_options_set_lookup(origami_options *options, origami_lookup lookup) {
    options->chosen.lookup = lookup;
}

void origami_options_set_final(origami_options *options, origami_final final_proof) {
    options->chosen.final = final_proof;
    options->chosen.final_is_set = true;
}

void origami_options_set_recursive(origami_options *options, bool recursive) {
    options->chosen.recursive = recursive;
}

void origami_options_set_public(origami_options *options, origami_public shown) {
    options->chosen.shown = shown;
    options->chosen.shown_is_set = true;
}

origami_status origami_options_set_srs(origami_options *options, const char *path,
                                       origami_error *err) {
    const char *copy = NULL;
    if (path) {
        TRY(arena_string(&options->memory, path, strlen(path), &copy, err));
    }
    arena_release(&options->memory, (void *)options->chosen.srs);
    options->chosen.srs = copy;
    return ORIGAMI_OK;
}

void origami_options_set_threads(origami_options *options, unsigned threads) {
    options->chosen.threads = threads;
}

void origami_options_set_check(origami_options *options, bool check) {
    options->chosen.check = check;
}

void origami_options_set_chain(origami_options *options, bool chain) {
    options->chosen.chain = chain;
}

origami_status origami_options_add_chain_signal(origami_options *options, const char *pair,
                                                origami_error *err) {
    size_t split = strcspn(pair, "=");
    if (split == 0 || !pair[split] || !pair[split + 1]) {
        return FAIL(err, ORIGAMI_INVALID, "a chain's signals are given as OUT=IN, not as '%s'",
                    pair);
    }
    const char *copy;
    TRY(arena_string(&options->memory, pair, strlen(pair), &copy, err));
    PUSH(&options->memory, options->chain_signals, copy);
    options->chosen.chain_signals = options->chain_signals.items;
    options->chosen.chain_signal_count = options->chain_signals.count;
    return ORIGAMI_OK;
}

void origami_options_set_allow_unbound_chains(origami_options *options, bool allow) {
    options->chosen.allow_unbound_chains = allow;
}

void origami_options_set_table_memory(origami_options *options, size_t bytes) {
    options->chosen.table_memory = bytes;
}

void origami_options_set_warnings(origami_options *options, origami_warning_fn *warn, void *user) {
    options->chosen.warnings = (warnings){warn, user};
}

void origami_options_set_progress(origami_options *options, origami_progress_fn *report,
                                  void *user) {
    options->chosen.progress = (progress_sink){report, user};
}

origami_status options_begin(const origami_options *options, options_in_force *out,
                             origami_error *err) {
    *out = options ? options->chosen : defaults;
    if ((unsigned)out->scheme > ORIGAMI_SCHEME_PROTOSTAR ||
        (unsigned)out->lookup > ORIGAMI_LOOKUP_LOGUP || (unsigned)out->final > ORIGAMI_FINAL_EVM) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the options name an unknown scheme, lookup or final proof");
    }
    if ((unsigned)out->shown > ORIGAMI_PUBLIC_DIGEST) {
        return FAIL(err, ORIGAMI_INVALID, "the options ask for neither the list nor the digest");
    }
    TRY(cpu_check_choice(err));
    parallel_use(out->threads);
    return ORIGAMI_OK;
}
