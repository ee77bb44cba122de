#include "recursion/summary.h"

#include "base/mutant.h"
#include "field/vector.h"
#include "recursion/listing.h"

static const char TRAIL_LABEL[] = "trail";

static var *take(summary *s, size_t count) {
    s->scalar_count += count;
    return s->scalars + s->scalar_count - count;
}

// With the scalars of no steps.
static origami_status make_summary(const recursion_setup *setup, arena *owner, summary *s,
                                   origami_error *err) {
    const relation_set *set = setup->user.set;
    *s = (summary){.setup = setup, .chain_count = set->chains.count + set->across};
    NEW(owner, s->chains, s->chain_count);
    NEW(owner, s->accumulators, setup->parts + 1);
    NEW(owner, s->scalars,
        1 + s->chain_count * (1 + 2 * LONGEST_PLAIN_LINK) + set->tallies.count + LISTING_ENTRIES);
    s->steps = take(s, 1);
    for (size_t i = 0; i < s->chain_count; i++) {
        shared_link link = i < set->chains.count ? set->chains.items[i] : (shared_link){NULL, 1};
        summary_chain *c = &s->chains[i];
        c->name = link.name;
        c->width = layout_link_is_plain(setup->user.layouts, link.count) ? link.count : G1_PIECES;
        c->present = take(s, 1);
        c->start = take(s, c->width);
        c->end = take(s, c->width);
    }
    s->tallies = take(s, set->tallies.count);
    s->listing = setup->has_list ? take(s, LISTING_ENTRIES) : NULL;
    for (size_t i = 0; s->listing && i < LISTING_ENTRIES; i++) {
        s->listing[i] = LISTING_EMPTY[i];
    }
    return ORIGAMI_OK;
}

origami_status summary_read(machine *m, const recursion_setup *setup, summary *s,
                            origami_error *err) {
    TRY(make_summary(setup, m->owner, s, err));
    for (size_t i = 0; i < s->scalar_count; i++) {
        s->scalars[i] = machine_read(m);
    }
    for (size_t i = 0; i <= setup->parts; i++) {
        TRY(instance_read(m, &setup->forms[i], &s->accumulators[i], err));
    }
    return ORIGAMI_OK;
}

void summary_write(const machine *m, const summary *s, writer *out) {
    for (size_t i = 0; i < s->scalar_count; i++) {
        vec_write(out, (fr[]){machine_value(m, s->scalars[i])}, 1);
    }
    for (size_t i = 0; i <= s->setup->parts; i++) {
        instance_write(m, &s->accumulators[i], out);
    }
}

origami_status summary_write_empty(const recursion_setup *setup, writer *out, origami_error *err) {
    SCRATCH(scratch);
    summary empty;
    TRY(make_summary(setup, &scratch, &empty, err));
    for (size_t i = 0; i < empty.scalar_count; i++) {
        vec_write(out, empty.scalars[i] == VAR_ONE ? &FR_ONE : &FR_ZERO, 1);
    }
    return ORIGAMI_OK;
}

var summary_hash(machine *m, const run_constants *run, const summary *s) {
    hasher h = hasher_start(m, "summary");
    hasher_absorb(&h, MUTANT("context_unsummed") ? VAR_ZERO : run->context);
    hasher_absorb(&h, MUTANT("seed_unsummed") ? VAR_ZERO : run->seed);
    hasher_absorb_all(&h, s->scalars, s->scalar_count);
    for (size_t i = 0; i <= s->setup->parts; i++) {
        hasher_absorb(&h, MUTANT("accumulators_unsummed") ? VAR_ZERO : s->accumulators[i].digest);
    }
    return hasher_draw(&h);
}

void summary_require_empty_unless(machine *m, const summary *s, var counts) {
    for (const var *scalar = s->scalars; scalar < s->scalars + s->scalar_count; scalar++) {
        bool is_listing = s->listing && scalar >= s->listing;
        var empty = is_listing ? LISTING_EMPTY[scalar - s->listing] : VAR_ZERO;
        REQUIRE_EQUAL(m, machine_move(m, empty, *scalar, counts), *scalar,
                      "a summary that no step proves is not empty");
    }
}

// If `present` is 1, the chain goes on from `start` to `end`.
static void extend_chain(machine *m, const summary_chain *c, var present, const var *start,
                         const var *end) {
    var meets = machine_mul(m, *c->present, present);
    var begins = machine_sub(m, present, meets);
    for (size_t i = 0; i < c->width; i++) {
        var gap = machine_mul(m, meets, machine_sub(m, start[i], c->end[i]));
        if (c->name) {
            REQUIRE_EQUAL(m, gap, VAR_ZERO, "the chain '%s' breaks", c->name);
        } else {
            REQUIRE_EQUAL(m, gap, VAR_ZERO, "the steps are not in the order of the first pass");
        }
        c->start[i] = machine_mul_add(m, begins, start[i], c->start[i]);
        c->end[i] = machine_move(m, c->end[i], end[i], present);
    }
    *c->present = machine_add(m, *c->present, begins);
}

// A chain's leaving link follows its entering one.
static void take_links(machine *m, const summary *s, const instance *step, var counts) {
    const relation *rel = step->form->layout->rel;
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        var pieces[2][G1_PIECES];
        const var *scalars = instance_link(m, step, i, pieces[0]);
        if (link->kind == LINK_TALLY) {
            var *tally = &s->tallies[link->shared];
            *tally = machine_mul_add(m, counts, *scalars, *tally);
        } else if (link->kind == LINK_ENTER) {
            extend_chain(m, &s->chains[link->shared], counts, scalars,
                         instance_link(m, step, i + 1, pieces[1]));
        }
    }
}

fr summary_next_trail(fr trail, origami_digest early) {
    sponge h = sponge_start(TRAIL_LABEL);
    sponge_absorb(&h, trail);
    sponge_absorb(&h, transcript_digest_scalar(early));
    return sponge_draw(&h);
}

static void extend_trail(machine *m, const summary *s, var before, var early, var counts) {
    hasher h = hasher_start(m, TRAIL_LABEL);
    hasher_absorb(&h, before);
    hasher_absorb(&h, early);
    extend_chain(m, &s->chains[s->chain_count - 1], counts, &before, (var[]){hasher_draw(&h)});
}

origami_status summary_add_step(machine *m, const run_constants *run, summary *s,
                                uint32_t part_number, var counts, origami_error *err) {
    bool across = s->setup->user.set->across;
    var trail = across ? machine_read(m) : VAR_ZERO;
    var early = VAR_ZERO;
    instance step;
    TRY(instance_replay_step(m, s->setup, run, part_number, &step, &early, err));
    TRY(instance_fold_step(m, &s->accumulators[part_number], &step, counts, err));
    *s->steps = machine_add(m, *s->steps, counts);
    take_links(m, s, &step, counts);
    if (across) {
        extend_trail(m, s, trail, early, counts);
    }
    if (s->listing) {
        listing_add_step(m, s->listing, part_number, step.values,
                         step.form->layout->rel->public_values, counts);
    }
    return ORIGAMI_OK;
}

origami_status summary_join(machine *m, summary *s, const summary *later, origami_error *err) {
    // A shard can be joined to itself, so the count could otherwise wrap around the field.
    *s->steps = machine_add(m, *s->steps, *later->steps);
    REQUIRE_EQUAL(m, *s->steps, machine_word(m, machine_value(m, *s->steps)),
                  "the run has 2^52 steps or more");
    for (size_t i = 0; i < s->chain_count; i++) {
        const summary_chain *next = &later->chains[i];
        extend_chain(m, &s->chains[i], *next->present, next->start, next->end);
    }
    for (size_t i = 0; i < s->setup->user.set->tallies.count; i++) {
        s->tallies[i] = machine_add(m, s->tallies[i], later->tallies[i]);
    }
    if (s->listing) {
        listing_join(m, s->listing, later->listing);
    }
    for (size_t i = 0; i <= s->setup->parts; i++) {
        TRY(instance_merge(m, &s->accumulators[i], &later->accumulators[i], err));
    }
    return ORIGAMI_OK;
}
