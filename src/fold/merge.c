// The prover's side of joining two shards that were folded apart. For each chain that both have it
// reveals the seam d, with
//
//     (the left shard's last commitment) = (the right shard's first) + d H,
//
// and for each part that both have it does a single fold of the two accumulators.
// See docs/protocol.md#chains.
#include <string.h>

#include "fold/prover.h"

static origami_status check_seam(const prover *p, const shard *later, size_t number,
                                 origami_error *err) {
    const shared_link *named = &p->relations.set.chains.items[number];
    const fr *end = p->run.chains[number].end;
    const fr *start = later->chains[number].start;
    for (size_t k = 0; k < named->count; k++) {
        if (!fr_equal(end[k], start[k])) {
            return FAIL(err, ORIGAMI_FALSE,
                        "the runs do not meet: entry %zu of the chain '%s' is %s after step %llu, "
                        "and the next run starts from %s",
                        k, named->name, fr_signed_decimal(end[k]).text,
                        (unsigned long long)(p->skipped + p->run.steps - 1),
                        fr_signed_decimal(start[k]).text);
        }
    }
    return ORIGAMI_OK;
}

origami_status prover_check_join(const prover *p, const shard *later, origami_error *err) {
    if ((p->run.run_steps > 0 || p->previews.count > 0) &&
        !digest_equal(&p->run.seed, &later->seed)) {
        return FAIL(err, ORIGAMI_INVALID, "the runs have different challenges across steps");
    }
    for (size_t i = 0; p->check && i < p->relations.set.chains.count; i++) {
        if (p->run.chains[i].present && later->chains[i].present) {
            TRY(check_seam(p, later, i, err));
        }
    }
    return ORIGAMI_OK;
}

// The commitments on the two sides of a seam differ by a multiple of H, which is revealed.
static void send_seams(prover *p, const shard *later, origami_digest *history) {
    transcript t;
    history_start_merge(&t, &p->wire, p->run.history, later->history);
    for (size_t i = 0; i < p->relations.set.chains.count; i++) {
        if (p->run.chains[i].present && later->chains[i].present) {
            fr difference = fr_sub(p->run.chains[i].end_blind, later->chains[i].start_blind);
            transcript_send_scalars(&t, "seam", &difference, 1);
        }
    }
    *history = transcript_digest(&t);
}

// Writes the later shard's records and the merge's, and changes nothing else of the run.
static origami_status record_merge(prover *p, const shard *later, pending_fold *folds,
                                   origami_digest *history, arena *scratch, origami_error *err) {
    SECRET_RNG(source);
    TRY(rng_seed(&source, err));
    write_bytes(&p->run.records, later->records.data, later->records.size);
    *history = later->history;
    if (p->run.steps > 0) {
        write_u8(&p->run.records, RECORD_MERGE);
        send_seams(p, later, history);
    }
    for (uint32_t i = 0; i < p->relations.set.count; i++) {
        fold_line line = {.left = &p->run.accumulators[i], .right = &later->accumulators[i]};
        folds[i].line = line;
        if (line.right->live > 0) {
            TRY(prover_ready_accumulator(p, i, err));
        }
        if (line.left->live > 0 && line.right->live > 0) {
            transcript t;
            fold_transcript_start(&t, p->protocol.hash, &p->wire, line.left->digest,
                                  line.right->digest);
            TRY(fold_begin(&p->parts[i].context, &folds[i], &source, &t, scratch, err));
        }
    }
    return channel_flush(&p->wire, err);
}

void prover_join(prover *p, const shard *later) {
    for (size_t i = 0; i < p->relations.set.chains.count; i++) {
        chain_state *c = &p->run.chains[i];
        const chain_state *next = &later->chains[i];
        size_t bytes = p->relations.set.chains.items[i].count * sizeof(fr);
        if (!next->present) {
            continue;
        }
        if (!c->present) {
            memcpy(c->start, next->start, bytes);
            c->start_blind = next->start_blind;
        }
        memcpy(c->end, next->end, bytes);
        c->end_blind = next->end_blind;
        c->end_commitment = next->end_commitment;
        c->present = true;
        p->ends[i] = c->end;
    }
    for (size_t i = 0; i < p->relations.set.tallies.count; i++) {
        tally_state *tally = &p->run.tallies[i];
        tally->value = fr_add(tally->value, later->tallies[i].value);
        tally->blind = fr_add(tally->blind, later->tallies[i].blind);
    }
    p->run.steps += later->steps;
    p->run.last_step = later->last_step;
    p->run.seed = later->seed;
    p->run.run_steps = later->run_steps;
}

origami_status prover_merge(prover *p, const shard *later, origami_error *err) {
    if (later->steps == 0) {
        return ORIGAMI_OK;
    }
    TRY(prover_check_join(p, later, err));
    SECRET_SCRATCH(scratch);
    pending_fold *folds;
    origami_digest history;
    NEW(&scratch, folds, p->relations.set.count);
    size_t recorded = p->run.records.size;
    origami_status status = record_merge(p, later, folds, &history, &scratch, err);
    if (status != ORIGAMI_OK) {
        writer_rewind(&p->run.records, recorded);
        return status;
    }
    for (size_t i = 0; i < p->relations.set.count; i++) {
        const instance_layout *layout = &p->protocol.layouts[i];
        if (folds[i].blinds) {
            fold_apply(layout, &folds[i], &p->run.accumulators[i]);
        } else if (later->accumulators[i].live > 0) {
            relaxed_copy(layout, &p->run.accumulators[i], &later->accumulators[i]);
        }
    }
    prover_join(p, later);
    p->run.history = history;
    return ORIGAMI_OK;
}
