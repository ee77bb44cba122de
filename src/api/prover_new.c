// Making a prover, and its states: resuming, merging and saving.
#include <math.h>
#include <string.h>

#include "api/bases.h"
#include "api/prover.h"
#include "fold/cost.h"
#include "relation/entering.h"
#include "setup/srs.h"
#include "store/state.h"

// Each column but the fixed ones is held for the step and for the accumulator. A final proof adds
// it for the mask. The succinct one also adds every column on a coset, and some of its own.
enum { BASES_IN_COLUMNS = 4, SUCCINCT_COLUMNS = 16 };
// The same sum for the recursion circuit, with the copies that finishing takes.
enum { RECURSION_IN_COLUMNS = 130 };

typedef struct {
    double folding, closing; // bytes: for the whole run, and on top of that to finish
} memory_need;

static memory_need memory_need_of(const relation_set *set, origami_final final) {
    memory_need need = {0};
    for (size_t i = 0; i < set->count; i++) {
        const relation *rel = &set->parts[i];
        size_t variable = 0;
        for (size_t k = 0; k < rel->columns.count; k++) {
            variable += rel->columns.items[k].role != ROLE_FIXED;
        }
        size_t own = final != ORIGAMI_FINAL_REVEAL ? rel->columns.count + SUCCINCT_COLUMNS : 0;
        double bytes = (double)rel->rows * sizeof(fr);
        need.folding += bytes * (double)(BASES_IN_COLUMNS + rel->columns.count + variable);
        need.closing = fmax(need.closing, bytes * (double)(variable + own));
    }
    return need;
}

// A state goes on in the form that it was folded in, which may be that of 1.0.0.
static origami_status follow_state(prover *p, const proof_header *held,
                                   const commit_scheme *commitments, const options_in_force *chosen,
                                   origami_error *err) {
    relation_set *set = &p->relations.set;
    if (!digest_equal(&held->context, &p->protocol.context)) {
        TRY(entering_other_form(set, &p->memory, set, err));
        TRY(protocol_init(&p->protocol, set, chosen->scheme, chosen->lookup, commitments,
                          &p->memory, err));
    }
    origami_error why;
    if (!chosen->allow_unbound_chains && digest_equal(&held->context, &p->protocol.context) &&
        entering_check(set, &why) == ORIGAMI_INVALID) {
        warning(&chosen->warnings, "this state's proofs will be rejected: %s", why.message);
    }
    return ORIGAMI_OK;
}

static origami_status check_evm_choices(const options_in_force *chosen, origami_error *err) {
    if (!chosen->recursive || !chosen->srs) {
        return FAIL(err, ORIGAMI_INVALID,
                    "--final evm needs a run that is folded with --recursive and a setup (--srs)");
    }
    if (chosen->shown_is_set && chosen->shown == ORIGAMI_PUBLIC_LIST) {
        return FAIL(err, ORIGAMI_INVALID,
                    "a proof for the EVM shows only the digest: leave out --public list");
    }
    return options_refuse_risks_on_evm(chosen, err);
}

// One for each part, and one more if `extra_rows` is not 0. The largest comes first, so that a
// setup that is too small is refused at once, and with the size that would do.
static origami_status get_keys(prover *p, bases_store *store, size_t extra_rows,
                               const commit_key ***keys, origami_error *err) {
    const relation_set *set = &p->relations.set;
    size_t most = extra_rows;
    for (size_t i = 0; i < set->count; i++) {
        most = max_size(most, set->parts[i].rows);
    }
    NEW(&p->memory, *keys, set->count + 1);
    TRY(bases_get(store, most, &p->memory, *keys, err));
    for (size_t i = 0; i < set->count + (extra_rows > 0); i++) {
        size_t rows = i < set->count ? set->parts[i].rows : extra_rows;
        TRY(bases_get(store, rows, &p->memory, *keys + i, err));
    }
    return ORIGAMI_OK;
}

// `held` is the header of the state to go on from, or NULL.
static origami_status set_up(origami_prover *self, const origami_circuit *circuit,
                             options_in_force chosen, const proof_header *held,
                             origami_error *err) {
    prover *p = &self->core;
    self->final = chosen.final;
    self->threads = chosen.threads;
    self->progress = chosen.progress;
    PROGRESS_TO(self->progress);
    p->circuit = circuit;
    p->check = chosen.check;
    TRY(options_settle_recursion(&chosen, err));
    TRY(chosen.final == ORIGAMI_FINAL_EVM ? check_evm_choices(&chosen, err) : ORIGAMI_OK);
    if (!chosen.recursive && chosen.shown == ORIGAMI_PUBLIC_DIGEST) {
        return FAIL(err, ORIGAMI_INVALID, "--public digest is for recursive proofs: %s",
                    held ? "this state was folded without --recursive" : "give --recursive too");
    }
    TRY(cost_choose(circuit, &chosen.scheme, &chosen.lookup, err));
    TRY(lower_circuit(circuit, chosen.lookup, &p->memory, &p->relations, err));
    relation_set *set = &p->relations.set;
    if (chosen.allow_unbound_chains) {
        TRY(entering_place_links(set, false, err));
    } else if (!held || chosen.recursive) {
        TRY(entering_check(set, err));
    }
    recursion_size size = {0};
    TRY(chosen.recursive ? recursion_size_for(set, &size, err) : ORIGAMI_OK);
    if (chosen.final == ORIGAMI_FINAL_EVM) {
        TRY(evm_size_for(set, size, &self->evm, err));
        TRY(srs_require_rows(chosen.srs, self->evm.most_rows, err));
    }
    memory_need need = memory_need_of(set, chosen.final);
    double for_recursion = (double)size.rows * RECURSION_IN_COLUMNS * sizeof(fr);
    TRY(memory_require(need.folding + need.closing + for_recursion, "proving this circuit", err));
    p->table_memory = min_size(chosen.table_memory, (size_t)need.closing);
    const commit_key **keys;
    TRY(chosen.srs ? arena_string(&p->memory, chosen.srs, strlen(chosen.srs), &self->bases.srs, err)
                   : ORIGAMI_OK);
    TRY(get_keys(p, &self->bases, size.rows, &keys, err));
    TRY(lower_finish(circuit, &p->memory, &p->relations, err));
    if (chosen.recursive) {
        NEW(&p->memory, self->recursion, 1);
        self->recursion->run.lists = chosen.shown == ORIGAMI_PUBLIC_LIST;
        return recursive_prover_init(self->recursion, p, size, chosen.lookup, keys, err);
    }
    TRY(protocol_init(&p->protocol, set, chosen.scheme, chosen.lookup, &keys[0]->scheme, &p->memory,
                      err));
    TRY(held ? follow_state(p, held, &keys[0]->scheme, &chosen, err) : ORIGAMI_OK);
    return prover_init(p, keys, err);
}

// Makes `*self` non-NULL as soon as there is something to free.
static origami_status make(const origami_circuit *circuit, const options_in_force *chosen,
                           const proof_header *held, origami_prover **self, origami_error *err) {
    arena memory = {0};
    NEW(&memory, *self, 1);
    (*self)->core.memory = memory;
    return set_up(*self, circuit, *chosen, held, err);
}

static origami_status keep_if_ok(origami_status status, origami_prover **self) {
    if (status != ORIGAMI_OK) {
        origami_prover_free(*self);
        *self = NULL;
    }
    return status;
}

origami_status origami_prover_new(const origami_circuit *circuit, const origami_options *options,
                                  origami_prover **self, origami_error *err) {
    options_in_force chosen;
    *self = NULL;
    TRY(options_begin(options, &chosen, err));
    return keep_if_ok(make(circuit, &chosen, NULL, self, err), self);
}

void origami_prover_free(origami_prover *self) {
    if (self && self->recursion) {
        recursive_prover_release(self->recursion);
    }
    if (self) {
        prover_free(&self->core);
    }
}

static origami_status check_choices(const proof_header *header, origami_scheme scheme,
                                    origami_lookup argument, commit_kind commitments,
                                    bool recursive, origami_error *err) {
    if (header_is_recursive(header) != recursive) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the state was folded %s --recursive, so it cannot be part of a run that is %s",
                    recursive ? "without" : "with", recursive ? "recursive" : "not");
    }
    if (header->scheme != scheme || header->lookup != argument) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the state was folded with the scheme %s and the lookup %s, not %s and %s",
                    header_scheme_name(header->scheme), header_lookup_name(header->lookup),
                    header_scheme_name(scheme), header_lookup_name(argument));
    }
    if (header->commitments != commitments) {
        return FAIL(err, ORIGAMI_INVALID, "the state was folded %s",
                    header->commitments == COMMIT_KZG ? "with KZG: give the same setup (--srs)"
                                                      : "without a setup: leave out --srs");
    }
    return ORIGAMI_OK;
}

// With `follows`, the prover shows the digest if the state has no list.
static origami_status merge_recursive(recursive_prover *p, reader *in, const proof_header *header,
                                      bool follows, origami_error *err) {
    SECRET_SCRATCH(scratch);
    SCRATCH_RUN(more);
    shard later = {0};
    origami_status status = state_read_recursive(in, header, p, &scratch, &later, &more, err);
    p->run.lists = follows ? more.lists : p->run.lists;
    status = status == ORIGAMI_OK ? recursive_merge(p, &later, &more, err) : status;
    writer_free(&later.records);
    return status;
}

static origami_status merge_state(origami_prover *self, reader *in, const proof_header *header,
                                  bool follows, origami_error *err) {
    prover *p = &self->core;
    SECRET_SCRATCH(scratch);
    shard later;
    if (!digest_equal(&header->context, &p->protocol.context)) {
        return FAIL(err, ORIGAMI_INVALID, "the state is of another circuit%s",
                    header->commitments == COMMIT_KZG ? " or setup" : "");
    }
    if (self->recursion) {
        return merge_recursive(self->recursion, in, header, follows, err);
    }
    TRY(state_read(in, header, &p->protocol, &scratch, &later, err));
    return prover_merge(p, &later, err);
}

origami_status origami_prover_resume(const origami_circuit *circuit, const origami_options *options,
                                     const uint8_t *state, size_t size, origami_prover **self,
                                     origami_error *err) {
    options_in_force chosen;
    proof_header header;
    reader in = reader_of(state, size, "the state");
    *self = NULL;
    TRY(options_begin(options, &chosen, err));
    TRY(state_read_header(&in, &header, err));
    chosen.scheme = chosen.scheme == ORIGAMI_SCHEME_AUTO ? header.scheme : chosen.scheme;
    chosen.lookup = chosen.lookup == ORIGAMI_LOOKUP_AUTO ? header.lookup : chosen.lookup;
    chosen.final = chosen.final_is_set ? chosen.final : header.final;
    chosen.recursive |= header_is_recursive(&header);
    TRY(check_choices(&header, chosen.scheme, chosen.lookup,
                      chosen.srs ? COMMIT_KZG : COMMIT_PEDERSEN, chosen.recursive, err));
    TRY(keep_if_ok(make(circuit, &chosen, &header, self, err), self));
    return keep_if_ok(merge_state(*self, &in, &header, !chosen.shown_is_set, err), self);
}

origami_status origami_prover_merge(origami_prover *self, const uint8_t *state, size_t size,
                                    origami_error *err) {
    const protocol *p = &self->core.protocol;
    proof_header header;
    reader in = reader_of(state, size, "the state");
    TRY(prover_enter(self, NULL, err));
    TRY(prover_refuse_interactive(self, "merge", err));
    TRY(state_read_header(&in, &header, err));
    TRY(check_choices(&header, p->scheme, p->lookup, p->commitments, self->recursion, err));
    return merge_state(self, &in, &header, false, err);
}

origami_status origami_prover_save(const origami_prover *self, origami_buffer *state,
                                   origami_error *err) {
    SCRATCH_WRITER(out);
    *state = (origami_buffer){0};
    TRY(prover_enter(self, NULL, err));
    TRY(prover_refuse_interactive(self, "save a state", err));
    if (self->recursion) {
        state_write_recursive(&out, self->recursion, self->final);
    } else {
        state_write(&out, &self->core.protocol, self->final, &self->core.run);
    }
    return writer_hand_over(&out, state, err);
}
