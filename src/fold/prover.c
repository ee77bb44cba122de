// The prover's side of one step: it sends the step's rounds, commits to the cross terms with the
// accumulator, draws r, and only then sets
//
//     accumulator = accumulator + r step.
//
// All that can fail comes before that, so a step that the check finds false leaves the run as it
// was. See docs/protocol.md#folding.
#include "fold/prover.h"

#include "circuit/check.h"
#include "fold/foresee.h"
#include "fold/multiples.h"
#include "fold/step_prover.h"

origami_status shard_init(shard *s, const protocol *p, arena *owner, origami_error *err) {
    const relation_set *set = p->set;
    *s = (shard){0};
    NEW(owner, s->accumulators, set->count);
    NEW(owner, s->tallies, set->tallies.count);
    NEW(owner, s->chains, set->chains.count);
    for (size_t i = 0; i < set->chains.count; i++) {
        NEW(owner, s->chains[i].start, set->chains.items[i].count);
        NEW(owner, s->chains[i].end, set->chains.items[i].count);
    }
    return ORIGAMI_OK;
}

origami_status prover_init(prover *p, const commit_key *const *keys, origami_error *err) {
    relation_set *set = &p->relations.set;
    p->secrets.secret = true;
    p->wire.out = &p->run.records;
    TRY(shard_init(&p->run, &p->protocol, &p->secrets, err));
    NEW(&p->memory, p->ends, set->chains.count);
    NEW(&p->memory, p->parts, set->count);
    for (size_t i = 0; i < set->count; i++) {
        fold_context *context = &p->parts[i].context;
        *context = (fold_context){
            .protocol = &p->protocol, .layout = &p->protocol.layouts[i], .key = keys[i]};
        TRY(gate_engine_init(&context->engine, context->layout, &set->parts[i], &p->memory, err));
        p->parts[i].recipes = &p->relations.recipe_lists[i];
    }
    return ORIGAMI_OK;
}

void prover_free(prover *p) {
    writer_free(&p->run.records);
    arena_free(&p->tables);
    arena_free(&p->secrets);
    arena_free(&p->memory);
}

origami_status prover_ready_accumulator(prover *p, uint32_t part_number, origami_error *err) {
    relaxed *accumulator = &p->run.accumulators[part_number];
    return accumulator->columns
               ? ORIGAMI_OK
               : relaxed_new(&p->protocol.layouts[part_number], 0, &p->secrets, accumulator, err);
}

static origami_status explain_failure(const prover *p, const origami_step *step,
                                      origami_error *err) {
    uint64_t number = p->skipped + p->run.steps;
    TRY(step_check(step, number, p->ends, err));
    return FAIL(err, ORIGAMI_FALSE, "step %llu: a challenge made a denominator 0",
                (unsigned long long)number);
}

// Writes the step's record, and changes nothing else of the run.
static origami_status record_step(prover *p, origami_step *step, pending_fold *fold, arena *scratch,
                                  origami_error *err) {
    part_prover *own = &p->parts[step->part_number];
    bool across = p->circuit->across;
    SECRET_RNG(source);
    TRY(rng_seed(&source, err));
    fold->in_circuit = protocol_is_recursive(&p->protocol);
    if (!fold->in_circuit) { // There each slot is for one part.
        write_u8(&p->run.records, p->run.steps == 0 ? RECORD_FIRST_STEP : RECORD_STEP);
    }
    if (!fold->in_circuit && p->relations.set.count > 1) {
        write_u32(&p->run.records, step->part_number);
    }
    step_transcript s;
    const rng *early_seed = across ? &p->early_seeds.items[p->previews_used] : NULL;
    TRY(prover_send_rounds(p, step, own->context.layout->rel->rounds, early_seed, &p->wire, &s,
                           err));
    TRY(foresee_confirm(p, step, err));
    if (across && !digest_equal(&s.early, &p->previews.items[p->previews_used])) {
        return FAIL(err, ORIGAMI_INVALID, "step %llu is not what it was in the first pass",
                    (unsigned long long)(p->skipped + p->run.steps));
    }

    double since = clock_seconds();
    fold->line =
        (fold_line){&p->run.accumulators[step->part_number], &own->step, .right_holds = true};
    if (fold->line.left->live > 0) {
        transcript t;
        fold_transcript_start(&t, p->protocol.hash, &p->wire, fold->line.left->digest,
                              own->step.digest);
        TRY(fold_begin(&own->context, fold, &source, &t, scratch, err));
    } else if (p->check) {
        TRY(gate_engine_check(&own->context.engine, &own->step, &fold->line.right_holds, err));
    }
    if (p->check && !(fold->line.right_holds && prover_ties_hold(p, step))) {
        return explain_failure(p, step, err);
    }
    prover_charge_phase(p, PHASE_CROSS_TERMS, &since);
    return channel_flush(&p->wire, err);
}

static void take_links(prover *p, const origami_step *step) {
    const part_prover *own = &p->parts[step->part_number];
    const relation *rel = own->context.layout->rel;
    bindings at = relaxed_bindings(&own->step);
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        fr blind = own->step.blinds[rel->committed + i];
        if (link->kind == LINK_TALLY) {
            tally_state *tally = &p->run.tallies[link->shared];
            tally->value = fr_add(tally->value, relation_cell_value(rel, &at, link->cells[0]));
            tally->blind = fr_add(tally->blind, blind);
            continue;
        }
        chain_state *c = &p->run.chains[link->shared];
        if (link->kind == LINK_LEAVE) {
            c->end_blind = blind;
            c->end_commitment = own->links[i];
            c->present = true;
        } else if (!c->present) {
            relation_cell_values(rel, &at, link->cells, link->count, c->start);
            c->start_blind = blind;
        }
    }
    prover_carry_chains(p, step);
}

origami_status prover_fold(prover *p, origami_step *step, origami_error *err) {
    SECRET_SCRATCH(scratch);
    part_prover *own = &p->parts[step->part_number];
    relaxed *accumulator = &p->run.accumulators[step->part_number];
    TRY(prover_ready_accumulator(p, step->part_number, err));
    size_t recorded = p->run.records.size;
    pending_fold fold = {0};
    origami_status status = record_step(p, step, &fold, &scratch, err);
    if (status != ORIGAMI_OK) {
        writer_rewind(&p->run.records, min_size(recorded, p->run.records.size));
        return status;
    }

    double since = clock_seconds();
    if (accumulator->live > 0) {
        fold_apply(own->context.layout, &fold, accumulator);
    } else {
        relaxed_copy(own->context.layout, accumulator, &own->step);
    }
    take_links(p, step);
    p->run.history = history_add_step(p->run.history, own->step.digest);
    p->run.steps++;
    p->run.last_step = 0;
    p->previews_used += p->circuit->across;
    prover_charge_phase(p, PHASE_FOLD, &since);
    multiples_build_when_due(p, own);
    return ORIGAMI_OK;
}
