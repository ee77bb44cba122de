// The prover closes a run. One transcript binds the history and every root. On it follow the
// chains' ends, the tallies' blinding factors, and each part's mask, claim and final proof.
// See docs/protocol.md#the-final-proof.
#include "final/proof.h"
#include "final/reveal.h"
#include "final/succinct.h"
#include "final/sumcheck.h"

static void send_ends(const prover *p, transcript *t) {
    const relation_set *set = p->protocol.set;
    for (size_t i = 0; i < set->chains.count; i++) {
        const chain_state *c = &p->run.chains[i];
        if (c->present) {
            transcript_send_scalars(t, "start", c->start, set->chains.items[i].count);
            transcript_send_scalars(t, "blind", &c->start_blind, 1);
            transcript_send_scalars(t, "end", c->end, set->chains.items[i].count);
            transcript_send_scalars(t, "blind", &c->end_blind, 1);
        }
    }
    for (size_t i = 0; i < set->tallies.count; i++) {
        transcript_send_scalars(t, "blind", &p->run.tallies[i].blind, 1);
    }
}

static void discard_maps(const relation *rel, const relaxed *x) {
    for (size_t i = 0; i < rel->columns.count; i++) {
        if (rel->columns.items[i].role == ROLE_MAP) {
            memory_discard(x->columns[i], x->live * sizeof(fr));
        }
    }
}

static origami_status prove_succinctly(const fold_context *context, bool by_sumcheck, claim *c,
                                       relaxed *masked, fr *gate_sums, transcript *t, arena *owner,
                                       origami_error *err) {
    if (by_sumcheck) {
        TRY(sumcheck_prove(c, masked, gate_sums, t, owner, err));
        discard_maps(c->rel, masked);
        arena_release(owner, gate_sums);
    }
    return succinct_prove(c, masked, by_sumcheck ? NULL : gate_sums, context->key, t, err);
}

static origami_status prove_part(const fold_context *context, const relaxed *accumulator,
                                 proof_form form, transcript *t, origami_error *err) {
    SECRET_SCRATCH(scratch);
    SECRET_RNG(source);
    relaxed masked;
    claim c;
    fr *gate_sums;
    TRY(rng_seed(&source, err));
    TRY(fold_mask(context, accumulator, &source, t, &scratch, &masked, err));
    TRY(claim_prove(context->layout, &masked, t, &scratch, &c, &gate_sums, err));
    if (form.final == ORIGAMI_FINAL_REVEAL) {
        reveal_prove(&c, &masked, t);
        return ORIGAMI_OK;
    }
    // The accumulator's maps follow from its other columns, so they make room for a while.
    discard_maps(c.rel, accumulator);
    origami_status status =
        prove_succinctly(context, form.by_sumcheck, &c, &masked, gate_sums, t, &scratch, err);
    arena_free(&scratch);
    relation_fill_maps(context->layout->rel, accumulator->scalars[SCALAR_U], accumulator->columns);
    return status;
}

origami_status proof_close(const prover *p, proof_form form, channel *wire, origami_error *err) {
    size_t parts = p->protocol.set->count;
    transcript t;
    write_u8(wire->out, RECORD_END);
    closing_transcript_start(&t, wire, &p->protocol, form.final, p->run.history);
    for (size_t i = 0; i < parts; i++) {
        closing_transcript_bind_root(&t, p->run.accumulators[i].digest);
    }
    send_ends(p, &t);
    for (size_t i = 0; i < parts; i++) {
        if (p->run.accumulators[i].live > 0) {
            TRY(prove_part(&p->parts[i].context, &p->run.accumulators[i], form, &t, err));
        }
    }
    return channel_flush(wire, err);
}
