// Replays a proof's records: steps, and merges of shards. For each step the verifier hashes the
// messages round by round, draws the challenges, and notes the fold in its part's tree (tree.c).
//
// Little is checked here. A step enters a chain with the commitment that the step before left with,
// so chains hold by construction, and only the seams between shards need a check. The ends of the
// chains are checked in ends.c, and the steps themselves by the final proof of the root.
//
// Challenges across steps come from a seed that hashes every step's early messages, so the records
// are read twice. The first reading can use any seed: neither an early digest nor a record's length
// depends on it. The bytes could change in between, so the second reading must give the same seed.
// See docs/protocol.md#folding.
#include "fold/verifier.h"

enum { MAX_STEPS = 1 << 30 }; // so that the nodes of a tree can be numbered

origami_status short_opens(const short_key *key, const g1 *commitment, const fr *values,
                           size_t count, fr blind, bool *opens, origami_error *err) {
    g1 expected;
    TRY(short_commit(key, values, count, blind, &expected, err));
    *opens = g1_equal(commitment, &expected);
    return ORIGAMI_OK;
}

origami_status replay_decode_point(const g1_bytes *bytes, g1 *point, origami_error *err) {
    SCRATCH(scratch);
    g1_affine *affine;
    TRY(tree_decode_points(bytes, 1, &scratch, &affine, err));
    *point = g1_from_affine(affine);
    return ORIGAMI_OK;
}

static replayed_shard *top_shard(const replayed_run *run) {
    return &run->shards.items[run->shards.count - 1];
}

static origami_status open_shard(replayed_run *run, origami_error *err) {
    const relation_set *set = run->protocol->set;
    replayed_shard made = {0};
    NEW(run->owner, made.roots, set->count);
    NEW(run->owner, made.chains, set->chains.count);
    for (size_t i = 0; i < set->count; i++) {
        made.roots[i].node = ORIGAMI_NONE;
    }
    PUSH(run->owner, run->shards, made);
    return ORIGAMI_OK;
}

// Where the messages of the step at hand go.
typedef struct {
    const relation *rel;
    g1_bytes *points;
    fr *public_values;
    g1_bytes *buffer; // for the commitments of one round
} step_slots;

static origami_status receive_columns(const step_slots *slots, uint32_t round, transcript *t,
                                      origami_error *err) {
    const relation *rel = slots->rel;
    size_t count = 0;
    for (size_t i = 0; i < rel->columns.count; i++) {
        count +=
            rel->columns.items[i].role == ROLE_COMMITTED && rel->columns.items[i].round == round;
    }
    TRY(transcript_receive_encoded(t, "columns", slots->buffer, count, err));
    const g1_bytes *next = slots->buffer;
    for (size_t i = 0; i < rel->columns.count; i++) {
        const relation_column *c = &rel->columns.items[i];
        if (c->role == ROLE_COMMITTED && c->round == round) {
            slots->points[c->slot] = *next++;
        }
    }
    return ORIGAMI_OK;
}

static origami_status receive_round(const replayed_run *run, const step_slots *slots,
                                    uint32_t round, transcript *t, origami_error *err) {
    const relation *rel = slots->rel;
    TRY(receive_columns(slots, round, t, err));
    for (size_t i = 0; i < rel->publics.count; i++) {
        const relation_public *one = &rel->publics.items[i];
        if (one->round == round) {
            TRY(transcript_receive_scalars(t, "public", slots->public_values + one->offset,
                                           one->count, err));
        }
    }
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        g1_bytes *point = &slots->points[rel->committed + i];
        if (link->round != round) {
            continue;
        }
        if (link->kind == LINK_ENTER && top_shard(run)->chains[link->shared].present) {
            *point = top_shard(run)->chains[link->shared].end;
            transcript_bind_points(t, "link", point, 1);
        } else {
            TRY(transcript_receive_encoded(t, "link", point, 1, err));
        }
    }
    return ORIGAMI_OK;
}

// Lowering gives each chain an entering link, and right after it a leaving one.
static origami_status take_links(replayed_run *run, const step_slots *slots, origami_error *err) {
    const relation *rel = slots->rel;
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        g1_bytes point = slots->points[rel->committed + i];
        if (link->kind == LINK_TALLY) {
            PUSH(run->owner, run->tallies[link->shared], point);
            continue;
        }
        replayed_chain *c = &top_shard(run)->chains[link->shared];
        if (link->kind == LINK_LEAVE) {
            c->end = point;
            c->present = true;
        } else if (!c->present) {
            c->start = point;
        }
    }
    return ORIGAMI_OK;
}

static origami_status replay_step(replayed_run *run, uint32_t number, origami_error *err) {
    SCRATCH(scratch);
    fold_tree *tree = &run->trees[number];
    const relation *rel = tree->layout->rel;
    size_t scalars = rel->challenges.count + rel->public_values;
    RESERVE(run->owner, tree->points, tree->layout->points + 1);
    RESERVE(run->owner, tree->scalars, scalars + 1);
    fr *challenges = tree->scalars.items + tree->scalars.count;
    step_slots slots = {rel, tree->points.items + tree->points.count,
                        challenges + rel->challenges.count, NULL};
    tree->points.count += tree->layout->points;
    tree->scalars.count += scalars;
    NEW_RAW(&scratch, slots.buffer, rel->committed);

    step_transcript s;
    step_transcript_start(&s, run->protocol, number, run->wire, run->seed, challenges);
    for (uint32_t round = 0; round < rel->rounds; round++) {
        TRY(receive_round(run, &slots, round, &s.t, err));
        TRY(step_transcript_draw(&s, round, err));
    }
    TRY(take_links(run, &slots, err));
    PUSH(run->owner, run->parts, number);
    PUSH(run->owner, run->early, s.early);
    PUSH(run->owner, tree->weights, s.weights);

    // The step is a new leaf. Its fold with the shard so far draws r from both their digests.
    subtree leaf = {(uint32_t)tree->nodes.count, s.digest};
    PUSH(run->owner, tree->nodes, (tree_node){.left = ORIGAMI_NONE});
    replayed_shard *top = top_shard(run);
    top->history = history_add_step(top->history, s.digest);
    return tree_fold(tree, &top->roots[number], leaf, run->wire, run->owner, err);
}

static origami_status replay_step_record(replayed_run *run, origami_error *err) {
    uint32_t number = 0;
    REQUIRE(run->shards.count > 0, "the proof has a step before its first");
    if (run->parts.count == MAX_STEPS) {
        return FAIL(err, ORIGAMI_INVALID, "the proof has more than 2^30 steps");
    }
    if (run->protocol->set->count != 1) {
        TRY(channel_read(run->wire, &number, sizeof number, err));
    }
    REQUIRE(number < run->protocol->set->count, "a step names a circuit that there is not");
    return replay_step(run, number, err);
}

// Two commitments to the same values differ by a multiple of H, and two to different values do not.
static origami_status verify_seam(const replayed_run *run, const replayed_chain *left,
                                  const replayed_chain *right, const char *name, transcript *t,
                                  origami_error *err) {
    fr difference;
    g1 end, start;
    TRY(transcript_receive_scalars(t, "seam", &difference, 1, err));
    TRY(replay_decode_point(&left->end, &end, err));
    TRY(replay_decode_point(&right->start, &start, err));
    g1_table_add(run->protocol->shorts.blinding, difference, &start);
    REQUIRE(g1_equal(&end, &start), "the chain '%s' breaks where two runs were merged", name);
    return ORIGAMI_OK;
}

static origami_status replay_merge(replayed_run *run, origami_error *err) {
    const relation_set *set = run->protocol->set;
    REQUIRE(run->shards.count >= 2, "the proof merges runs that it does not have");
    replayed_shard right = run->shards.items[--run->shards.count];
    replayed_shard *left = top_shard(run);
    transcript t;
    history_start_merge(&t, run->wire, left->history, right.history);
    for (size_t i = 0; i < set->chains.count; i++) {
        replayed_chain *c = &left->chains[i];
        if (!c->present) {
            *c = right.chains[i];
        } else if (right.chains[i].present) {
            TRY(verify_seam(run, c, &right.chains[i], set->chains.items[i].name, &t, err));
            c->end = right.chains[i].end;
        }
    }
    left->history = transcript_digest(&t);
    for (size_t i = 0; i < set->count; i++) {
        TRY(tree_fold(&run->trees[i], &left->roots[i], right.roots[i], run->wire, run->owner, err));
    }
    arena_release(run->owner, right.roots);
    arena_release(run->owner, right.chains);
    return ORIGAMI_OK;
}

static origami_status replay_records(replayed_run *run, origami_error *err) {
    const relation_set *set = run->protocol->set;
    NEW(run->owner, run->trees, set->count);
    NEW(run->owner, run->tallies, set->tallies.count);
    for (size_t i = 0; i < set->count; i++) {
        run->trees[i].layout = &run->protocol->layouts[i];
    }
    for (;;) {
        uint8_t kind;
        TRY(channel_read(run->wire, &kind, sizeof kind, err));
        if (kind == RECORD_FIRST_STEP) {
            TRY(open_shard(run, err));
        }
        if (kind == RECORD_FIRST_STEP || kind == RECORD_STEP) {
            TRY(replay_step_record(run, err));
        } else if (kind == RECORD_MERGE) {
            TRY(replay_merge(run, err));
        } else {
            REQUIRE(kind == RECORD_END, "the proof has a record of the unknown kind %u", kind);
            REQUIRE(run->shards.count == 1, "the proof ends with %zu runs, not one",
                    run->shards.count);
            return ORIGAMI_OK;
        }
    }
}

origami_status replay_run(const protocol *p, channel *wire, arena *owner, replayed_run *run,
                          origami_error *err) {
    *run = (replayed_run){.protocol = p, .wire = wire, .owner = owner};
    if (p->set->across) {
        SCRATCH(scratch);
        reader again = *wire->in;
        replayed_run first = {.protocol = p, .wire = &(channel){.in = &again}, .owner = &scratch};
        TRY(replay_records(&first, err));
        run->seed = across_seed(p, first.early.items, first.early.count);
    }
    TRY(replay_records(run, err));
    if (p->set->across) {
        origami_digest seed = across_seed(p, run->early.items, run->early.count);
        REQUIRE(digest_equal(&seed, &run->seed), "the proof changed while it was read");
    }
    return ORIGAMI_OK;
}
