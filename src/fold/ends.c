// The verifier's checks of a whole run. The first commitment of each chain must open to the start
// that the proof states, and the last to its end. For each shuffle across steps, the sum of the
// steps' tally commitments must open to 0.
// See docs/protocol.md#chains.
#include "field/vector.h"
#include "fold/verifier.h"

static origami_status open_end(const replayed_run *run, const shared_link *named, const char *which,
                               const g1_bytes *commitment, transcript *t, arena *owner,
                               const origami_value **opened, origami_error *err) {
    SCRATCH(scratch);
    fr *values;
    origami_value *plain;
    fr blind;
    g1 point;
    bool opens;
    NEW(&scratch, values, named->count);
    NEW(owner, plain, named->count);
    TRY(transcript_receive_scalars(t, which, values, named->count, err));
    TRY(transcript_receive_scalars(t, "blind", &blind, 1, err));
    TRY(replay_decode_point(commitment, &point, err));
    TRY(short_opens(&run->protocol->shorts, &point, values, named->count, blind, &opens, err));
    REQUIRE(opens, "the chain '%s' does not %s where the proof says", named->name, which);
    vec_encode((uint8_t *)plain, values, named->count);
    *opened = plain;
    return ORIGAMI_OK;
}

static origami_status verify_tally(const replayed_run *run, size_t number, transcript *t,
                                   origami_error *err) {
    SCRATCH(scratch);
    const point_list *shares = &run->tallies[number];
    g1_affine *points;
    g1 sum = {0};
    fr blind;
    bool opens;
    TRY(transcript_receive_scalars(t, "blind", &blind, 1, err));
    TRY(tree_decode_points(shares->items, shares->count, &scratch, &points, err));
    for (size_t i = 0; i < shares->count; i++) {
        g1_add_affine(&sum, &sum, &points[i]);
    }
    TRY(short_opens(&run->protocol->shorts, &sum, NULL, 0, blind, &opens, err));
    REQUIRE(opens, "the shuffle '%s' does not balance across the steps",
            run->protocol->set->tallies.items[number].name);
    return ORIGAMI_OK;
}

origami_status replay_verify_ends(const replayed_run *run, transcript *t,
                                  origami_statement *statement, origami_error *err) {
    const relation_set *set = run->protocol->set;
    arena *owner = &statement->memory;
    for (size_t i = 0; i < set->chains.count; i++) {
        const replayed_chain *c = &run->shards.items[0].chains[i];
        const shared_link *named = &set->chains.items[i];
        statement_chain shown = {.count = named->count};
        TRY(statement_name(statement, named->name, &shown.name, err));
        if (!c->present) {
            PUSH(owner, statement->idle_chains, shown.name);
        } else {
            TRY(open_end(run, named, "start", &c->start, t, owner, &shown.start, err));
            TRY(open_end(run, named, "end", &c->end, t, owner, &shown.end, err));
            PUSH(owner, statement->chains, shown);
        }
    }
    for (size_t i = 0; i < set->tallies.count; i++) {
        TRY(verify_tally(run, i, t, err));
    }
    return ORIGAMI_OK;
}
