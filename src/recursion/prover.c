#include "recursion/prover.h"

#include "field/vector.h"
#include "recursion/batch.h"

void recursive_run_release(recursive_run *run) {
    writer_free(&run->summary);
    writer_free(&run->last);
    writer_free(&run->list);
}

static run_view view_of(recursive_prover *p) {
    return (run_view){&p->user->run, &p->run};
}

// A run starts from accumulators that are all zeros, whose points are H.
static origami_status start_run(recursive_prover *p, origami_error *err) {
    for (size_t i = 0; i <= p->setup.parts; i++) {
        const instance_layout *layout = p->setup.forms[i].layout;
        relaxed *x = run_accumulator(p, view_of(p), i);
        TRY(relaxed_new(layout, 0, &p->user->secrets, x, err));
        x->live = i < p->setup.parts ? 1 : layout->rel->rows; // so that states have one size
        vec_fill(x->blinds, FR_ONE, layout->points);
    }
    return batch_start_empty(p, view_of(p), err);
}

origami_status recursive_prover_init(recursive_prover *p, prover *user, recursion_size size,
                                     origami_lookup argument, const commit_key *const *keys,
                                     origami_error *err) {
    const relation_set *set = &user->relations.set;
    p->user = user;
    TRY(recursion_circuit_init(&p->circuit, set, size, &p->own.memory, err));
    p->own.circuit = p->circuit.rows.circuit;
    p->own.relations = p->circuit.relations;
    TRY(recursion_setup_init(&p->setup, set, &p->own.relations.set, argument, &keys[0]->scheme,
                             &p->own.memory, err));
    user->protocol = p->setup.user;
    p->own.protocol = p->setup.own;
    TRY(prover_init(user, keys, err));
    TRY(prover_init(&p->own, keys + set->count, err));
    TRY(step_new(p->own.circuit, 0, &p->step, err));
    return start_run(p, err);
}

void recursive_prover_release(recursive_prover *p) {
    recursive_run_release(&p->run);
    if (p->step) {
        arena_free(&p->step->memory);
    }
    arena_free(&p->ran.memory);
    prover_free(&p->own);
    recursion_circuit_release(&p->circuit);
}

origami_status recursive_require_whole(const recursive_prover *p, origami_error *err) {
    return p->broken ? FAIL(err, ORIGAMI_INVALID,
                            "this prover failed while it closed a batch, and cannot go on")
                     : ORIGAMI_OK;
}

// Closing changes the accumulators as it goes, so a failure cannot be undone.
static origami_status close_own_batch(recursive_prover *p, const run_view *later,
                                      origami_error *err) {
    origami_status status = batch_close(p, view_of(p), later, err);
    p->broken = status != ORIGAMI_OK;
    return status;
}

static origami_status reach_slot(recursive_prover *p, uint32_t part_number, origami_error *err) {
    for (;;) {
        if (p->run.slots == p->circuit.size.slots) {
            TRY(close_own_batch(p, NULL, err));
        }
        if (p->run.slots % p->setup.parts == part_number) {
            return ORIGAMI_OK;
        }
        TRY(batch_skip_slot(p, view_of(p), err));
    }
}

static void list_step(const recursive_prover *p, uint32_t part_number, fr *values, uint8_t *entry) {
    const relation *rel = &p->setup.user.set->parts[part_number];
    bindings at = relaxed_bindings(&p->user->parts[part_number].step);
    for (size_t i = 0; i < rel->publics.count; i++) {
        relation_public_values(rel, &at, &rel->publics.items[i],
                               values + rel->publics.items[i].offset);
    }
    vec_encode(entry, values, rel->public_values);
}

static origami_status fold_in_slot(recursive_prover *p, origami_step *step, origami_error *err) {
    SCRATCH(scratch);
    prover *user = p->user;
    size_t count = p->setup.user.set->parts[step->part_number].public_values;
    fr *values;
    NEW(&scratch, values, count);
    if (p->run.lists && p->setup.parts > 1) {
        write_u32(&p->run.list, step->part_number);
    }
    uint8_t *entry = p->run.lists ? write_space(&p->run.list, count * FR_BYTES) : NULL;
    TRY(writer_status(&p->run.list, err));
    vec_write(&user->run.records, &FR_ONE, 1);
    vec_write(&user->run.records, &p->run.trail_end, user->circuit->across);
    TRY(prover_fold(user, step, err));

    if (entry) {
        list_step(p, step->part_number, values, entry);
    }
    if (user->circuit->across) {
        p->run.trail_end =
            summary_next_trail(p->run.trail_end, user->previews.items[user->previews_used - 1]);
    }
    p->run.slots++;
    return ORIGAMI_OK;
}

origami_status recursive_fold(recursive_prover *p, origami_step *step, origami_error *err) {
    TRY(reach_slot(p, step->part_number, err));
    size_t recorded = p->user->run.records.size;
    size_t listed = p->run.list.size;
    origami_status status = fold_in_slot(p, step, err);
    if (status != ORIGAMI_OK) {
        writer_rewind(&p->user->run.records, recorded);
        writer_rewind(&p->run.list, listed);
    }
    return status;
}

static origami_status check_merge(const recursive_prover *p, const shard *later_shard,
                                  const recursive_run *later, origami_error *err) {
    TRY(prover_check_join(p->user, later_shard, err));
    if (p->run.lists && !later->lists && p->setup.has_list) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the state keeps only the digest of its public values: give --public digest");
    }
    if (p->user->check && p->user->run.steps > 0 &&
        !fr_equal(p->run.trail_end, later->trail_start)) {
        return FAIL(err, ORIGAMI_FALSE, "the runs are not in the order of the first pass");
    }
    if (later_shard->steps >= (UINT64_C(1) << WORD_BITS) - p->user->run.steps) {
        return FAIL(err, ORIGAMI_INVALID, "the run is past the limit of 2^52 steps");
    }
    return ORIGAMI_OK;
}

origami_status recursive_merge(recursive_prover *p, shard *later_shard, recursive_run *later,
                               origami_error *err) {
    run_view joined = {later_shard, later};
    bool is_first = p->user->run.steps == 0;
    if (later_shard->steps == 0) {
        return ORIGAMI_OK;
    }
    TRY(check_merge(p, later_shard, later, err));
    TRY(!is_first && later->slots > 0 ? batch_close(p, joined, NULL, err) : ORIGAMI_OK);

    p->broken = true;
    write_bytes(&p->run.list, later->list.data, p->run.lists ? later->list.size : 0);
    TRY(writer_status(&p->run.list, err));
    TRY(is_first ? batch_copy_run(p, view_of(p), joined, err) : close_own_batch(p, &joined, err));
    p->broken = false;
    prover_join(p->user, later_shard);
    p->run.trail_start = is_first ? later->trail_start : p->run.trail_start;
    p->run.trail_end = later->trail_end;
    return ORIGAMI_OK;
}

// The prover's own steps start where their first digest stands. The salts make the digests
// distinct.
origami_status recursive_seal(recursive_prover *p, const origami_digest *early, size_t steps,
                              origami_error *err) {
    const prover *user = p->user;
    bool found = user->previews.count == 0;
    fr trail = FR_ZERO;
    for (size_t i = 0; i < steps; i++) {
        if (!found && digest_equal(&early[i], user->previews.items)) {
            p->run.trail_start = p->run.trail_end = trail;
            found = true;
        }
        trail = summary_next_trail(trail, early[i]);
    }
    if (!found) {
        return FAIL(err, ORIGAMI_INVALID, "the digests lack those of this prover's steps");
    }
    prover_seal(p->user, early, steps);
    p->user->run.seed = transcript_scalar_digest(trail);
    return ORIGAMI_OK;
}
