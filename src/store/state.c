#include "store/state.h"

#include "field/vector.h"

static void write_accumulator(writer *out, const instance_layout *layout, const relaxed *x) {
    write_u32(out, (uint32_t)x->live);
    if (x->live == 0) {
        return;
    }
    write_bytes(out, &x->digest, sizeof x->digest);
    vec_write(out, x->scalars, layout->scalars);
    vec_write(out, x->blinds, layout->points + layout->slacks);
    for (size_t i = 0; i < layout->rel->columns.count; i++) {
        column_role role = layout->rel->columns.items[i].role;
        if (role == ROLE_PUBLIC || role == ROLE_COMMITTED) {
            vec_write(out, x->columns[i], x->live);
        }
    }
}

static origami_status read_accumulator(reader *in, const instance_layout *layout, arena *owner,
                                       relaxed *x, origami_error *err) {
    uint32_t live;
    TRY(read_below(in, layout->rel->rows + 1, &live, err));
    if (live == 0) {
        return ORIGAMI_OK;
    }
    TRY(relaxed_new(layout, 0, owner, x, err));
    x->live = live;
    TRY(read_bytes(in, &x->digest, sizeof x->digest, err));
    TRY(vec_read(in, x->scalars, layout->scalars, err));
    TRY(vec_read(in, x->blinds, layout->points + layout->slacks, err));
    for (size_t i = 0; i < layout->rel->columns.count; i++) {
        column_role role = layout->rel->columns.items[i].role;
        if (role == ROLE_PUBLIC || role == ROLE_COMMITTED) {
            TRY(vec_read(in, x->columns[i], live, err));
        }
    }
    relation_fill_maps(layout->rel, x->scalars[SCALAR_U], x->columns);
    return ORIGAMI_OK;
}

static void write_chain(writer *out, const chain_state *c, size_t count) {
    write_u32(out, c->present);
    if (c->present) {
        vec_write(out, c->start, count);
        vec_write(out, &c->start_blind, 1);
        vec_write(out, c->end, count);
        vec_write(out, &c->end_blind, 1);
        write_bytes(out, &c->end_commitment, sizeof c->end_commitment);
    }
}

static origami_status read_chain(reader *in, chain_state *c, size_t count, origami_error *err) {
    uint32_t present;
    TRY(read_below(in, 2, &present, err));
    c->present = present;
    if (c->present) {
        TRY(vec_read(in, c->start, count, err));
        TRY(vec_read(in, &c->start_blind, 1, err));
        TRY(vec_read(in, c->end, count, err));
        TRY(vec_read(in, &c->end_blind, 1, err));
        TRY(read_bytes(in, &c->end_commitment, sizeof c->end_commitment, err));
    }
    return ORIGAMI_OK;
}

// A run with nothing across steps has no seed, and keeps this in its place. Release 1.0.0 copies
// the field as it folds more steps, which `steps` gives away.
typedef struct {
    uint64_t steps, fingerprint, zeros[2];
} last_step_mark;

static void write_seed_or_mark(writer *out, const protocol *p, const shard *run) {
    if (p->set->across) {
        write_bytes(out, &run->seed, sizeof run->seed);
        return;
    }
    last_step_mark mark = {.steps = run->last_step ? run->steps : 0, .fingerprint = run->last_step};
    write_bytes(out, &mark, sizeof mark);
}

static origami_status read_seed_or_mark(reader *in, const protocol *p, shard *run,
                                        origami_error *err) {
    if (p->set->across) {
        return read_bytes(in, &run->seed, sizeof run->seed, err);
    }
    last_step_mark mark;
    TRY(read_bytes(in, &mark, sizeof mark, err));
    run->last_step = mark.steps == run->steps ? mark.fingerprint : 0;
    return ORIGAMI_OK;
}

static void write_shard(writer *out, const protocol *p, origami_final final, const shard *run) {
    envelope_begin(out, FILE_STATE);
    header_write(out, p, final, run->steps);
    write_bytes(out, &run->history, sizeof run->history);
    write_seed_or_mark(out, p, run);
    write_u64(out, run->run_steps);
    write_u64(out, run->records.size);
    write_bytes(out, run->records.data, run->records.size);
    for (size_t i = 0; i < p->set->chains.count; i++) {
        write_chain(out, &run->chains[i], p->set->chains.items[i].count);
    }
    for (size_t i = 0; i < p->set->tallies.count; i++) {
        vec_write(out, &run->tallies[i].value, 1);
        vec_write(out, &run->tallies[i].blind, 1);
    }
    for (size_t i = 0; i < p->set->count; i++) {
        write_accumulator(out, &p->layouts[i], &run->accumulators[i]);
    }
}

void state_write(writer *out, const protocol *p, origami_final final, const shard *run) {
    write_shard(out, p, final, run);
    envelope_seal(out);
}

static void write_sized(writer *out, const writer *bytes) {
    write_u64(out, bytes->size);
    write_bytes(out, bytes->data, bytes->size);
}

void state_write_recursive(writer *out, const recursive_prover *p, origami_final final) {
    const recursive_run *more = &p->run;
    write_shard(out, &p->setup.user, final, &p->user->run);
    write_u32(out, (uint32_t)more->slots);
    write_u32(out, more->lists);
    vec_write(out, (fr[]){more->trail_start, more->trail_end}, 2);
    write_sized(out, &more->summary);
    write_sized(out, &more->last);
    write_sized(out, &more->list);
    write_accumulator(out, p->setup.own.layouts, &more->own);
    envelope_seal(out);
}

origami_status state_read_header(reader *in, proof_header *header, origami_error *err) {
    TRY(envelope_open_sealed(in, FILE_STATE, err));
    return header_read(in, header, err);
}

static origami_status read_shard(reader *in, const proof_header *header, const protocol *p,
                                 arena *owner, shard *run, origami_error *err) {
    uint64_t size;
    const uint8_t *records;
    TRY(shard_init(run, p, owner, err));
    run->steps = header->steps;
    TRY(read_bytes(in, &run->history, sizeof run->history, err));
    TRY(read_seed_or_mark(in, p, run, err));
    TRY(read_u64(in, &run->run_steps, err));
    TRY(read_u64(in, &size, err));
    TRY(read_view(in, size, &records, err));
    run->records = (writer){.data = (uint8_t *)records, .size = size};
    for (size_t i = 0; i < p->set->chains.count; i++) {
        TRY(read_chain(in, &run->chains[i], p->set->chains.items[i].count, err));
    }
    for (size_t i = 0; i < p->set->tallies.count; i++) {
        TRY(vec_read(in, &run->tallies[i].value, 1, err));
        TRY(vec_read(in, &run->tallies[i].blind, 1, err));
    }
    for (size_t i = 0; i < p->set->count; i++) {
        TRY(read_accumulator(in, &p->layouts[i], owner, &run->accumulators[i], err));
    }
    return ORIGAMI_OK;
}

origami_status state_read(reader *in, const proof_header *header, const protocol *p, arena *owner,
                          shard *run, origami_error *err) {
    TRY(read_shard(in, header, p, owner, run, err));
    return read_end(in, err);
}

static origami_status read_sized(reader *in, writer *bytes, origami_error *err) {
    uint64_t size;
    const uint8_t *view;
    TRY(read_u64(in, &size, err));
    TRY(read_view(in, size, &view, err));
    write_bytes(bytes, view, size);
    return writer_status(bytes, err);
}

origami_status state_read_recursive(reader *in, const proof_header *header,
                                    const recursive_prover *p, arena *owner, shard *run,
                                    recursive_run *more, origami_error *err) {
    shard viewed;
    TRY(read_shard(in, header, &p->setup.user, owner, &viewed, err));
    *run = viewed;
    run->records = (writer){0};
    write_bytes(&run->records, viewed.records.data, viewed.records.size);
    TRY(writer_status(&run->records, err));

    uint32_t slots, lists;
    TRY(read_below(in, p->circuit.size.slots + 1, &slots, err));
    TRY(read_below(in, 2, &lists, err));
    more->slots = slots;
    more->lists = lists;
    TRY(vec_read(in, &more->trail_start, 1, err));
    TRY(vec_read(in, &more->trail_end, 1, err));
    TRY(read_sized(in, &more->summary, err));
    TRY(read_sized(in, &more->last, err));
    TRY(read_sized(in, &more->list, err));
    TRY(read_accumulator(in, p->setup.own.layouts, owner, &more->own, err));
    for (size_t i = 0; i <= p->setup.parts; i++) {
        if ((i < p->setup.parts ? run->accumulators[i].live : more->own.live) == 0) {
            return READ_FAULT(in, err, "an accumulator is missing");
        }
    }
    return read_end(in, err);
}
