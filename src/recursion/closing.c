// A recursive proof opens the last summary, and the step of the recursion circuit that left with
// it. The verifier checks
//
//   1. that the summary is one of a whole run: it has steps, its tallies balance, and its trail
//      comes to the seed;
//   2. that step, folded into the summary's own accumulator, by a final proof;
//   3. each of the user's accumulators, by a final proof.
//
// The user's accumulators were masked inside the last step. The own one is masked here, and the two
// folds send their scalars as blinded commitments, since no circuit hides them.
// See docs/recursion.md#the-proof.
#include "recursion/closing.h"

#include "recursion/circuit.h"
#include "recursion/decider.h"
#include "recursion/listing.h"

static void require_whole_run(machine *m, const run_constants *run, const summary *last) {
    const relation_set *set = last->setup->user.set;
    var inverse = machine_hint(m, fr_inverse(machine_value(m, *last->steps)));
    REQUIRE_EQUAL(m, machine_mul(m, *last->steps, inverse), VAR_ONE, "the proof has no step");
    for (size_t i = 0; i < set->tallies.count; i++) {
        REQUIRE_EQUAL(m, last->tallies[i], VAR_ZERO,
                      "the shuffle '%s' does not balance across the steps",
                      set->tallies.items[i].name);
    }
    if (set->across) {
        const summary_chain *trail = &last->chains[last->chain_count - 1];
        REQUIRE_EQUAL(m, *trail->start, VAR_ZERO, "the run lacks the first pass's first steps");
        REQUIRE_EQUAL(m, *trail->end, run->seed, "the seed is not the hash of these steps");
    }
}

// Receives the blinding factor of a commitment, and takes it off.
static origami_status unblind(hasher *h, const deferred *later, combination *commitment,
                              origami_error *err) {
    var blind = machine_sub(h->m, VAR_ZERO, hasher_receive(h));
    return combination_add(h->m, commitment, blind, later->blinding, err);
}

// Receives `count` points, and adds them to `sum` times x, x^2, ... The hasher then draws that x.
static origami_status receive_terms(hasher *h, size_t count, combination *sum, var *x,
                                    origami_error *err) {
    size_t first = sum->count;
    for (size_t i = 0; i < count; i++) {
        TRY(combination_add(h->m, sum, VAR_ZERO, hasher_receive_point(h), err));
    }
    *x = hasher_draw(h);
    for (size_t i = first; i < sum->count; i++) {
        sum->items[i].factor = i == first ? *x : machine_mul(h->m, sum->items[i - 1].factor, *x);
    }
    return ORIGAMI_OK;
}

static origami_status add_points(machine *m, combination *sums, var factor, const point_var *points,
                                 size_t count, origami_error *err) {
    for (size_t i = 0; i < count; i++) {
        TRY(combination_add(m, &sums[i], factor, points[i], err));
    }
    return ORIGAMI_OK;
}

// Folds the last step and then a mask into the own accumulator, whose points and slack go to
// `columns` and `slack`.
static origami_status fold_last(hasher *h, const deferred *later, instance *own,
                                const instance *step, combination *columns, combination *slack,
                                origami_error *err) {
    machine *m = h->m;
    const instance_form *form = own->form;
    var alpha, r;
    TRY(combination_add(m, slack, *own->slack, later->short_bases.items[0], err));
    TRY(add_points(m, columns, VAR_ONE, own->points, form->points, err));
    TRY(receive_terms(h, layout_betas(form->layout), slack, &alpha, err));
    TRY(receive_terms(h, layout_term_count(form->layout, false), slack, &r, err));
    TRY(add_points(m, columns, r, step->points, form->points, err));
    instance_fold_scalars(m, own, step, alpha, r);

    point_var *mask; // All its scalars are 0.
    NEW(m->owner, mask, form->points);
    for (size_t i = 0; i < form->points; i++) {
        mask[i] = hasher_receive_point(h);
    }
    TRY(receive_terms(h, layout_term_count(form->layout, true), slack, &r, err));
    return add_points(m, columns, r, mask, form->points, err);
}

static origami_status verify_own(hasher *h, deferred *later, instance *own, const instance *step,
                                 const proof_part_key *key, origami_error *err) {
    combination *columns;
    combination slack = {0};
    NEW(h->m->owner, columns, own->form->points);
    TRY(fold_last(h, later, own, step, columns, &slack, err));
    for (size_t i = 0; i < own->form->points; i++) {
        TRY(unblind(h, later, &columns[i], err));
    }
    TRY(unblind(h, later, &slack, err));
    var e = hasher_receive(h);
    REQUIRE_OPENS(later, &slack, &e, 1,
                  "the recursion circuit does not hold: the slack is not the one that was folded");
    decider_claim c = {own->form->layout, own->scalars, own->values, NULL, e, columns};
    return decider_verify(&c, key, h, later, err);
}

static origami_status verify_part(hasher *h, deferred *later, const instance *x,
                                  const proof_part_key *key, origami_error *err) {
    const relation *rel = x->form->layout->rel;
    combination *commitments;
    var *links;
    NEW(h->m->owner, commitments, x->form->points);
    NEW(h->m->owner, links, rel->link_values);
    TRY(add_points(h->m, commitments, VAR_ONE, x->points, x->form->points, err));
    for (size_t i = 0; i < x->form->points; i++) {
        TRY(unblind(h, later, &commitments[i], err));
    }
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        size_t place = x->form->link_places[i];
        bool plain = form_link_is_plain(x->form, i);
        for (size_t k = 0; k < link->count; k++) {
            links[link->offset + k] = plain ? x->values[place + k] : hasher_receive(h);
        }
        if (!plain) {
            REQUIRE_OPENS(later, &commitments[place], links + link->offset, link->count,
                          "the steps' cells of '%s' are not the values that link them", link->name);
        }
    }
    decider_claim c = {x->form->layout, x->scalars, x->values, links, *x->slack, commitments};
    return decider_verify(&c, key, h, later, err);
}

// The summary holds an end of a long chain as the pieces of a commitment, with the blinding
// factor 1.
static origami_status open_end(hasher *h, deferred *later, const summary_chain *c, size_t count,
                               const char *which, const var **end, origami_error *err) {
    machine *m = h->m;
    var pieces[G1_PIECES];
    var *values;
    NEW(m->owner, values, count);
    point_var point = hasher_receive_point(h);
    hasher_receive_all(h, values, count);
    point_pieces(m, point, pieces);
    for (size_t i = 0; i < G1_PIECES; i++) {
        REQUIRE_EQUAL(m, machine_mul(m, *c->present, pieces[i]), (*end)[i],
                      "the commitment to the %s of the chain '%s' is not the run's", which,
                      c->name);
    }
    combination commitment = {0};
    TRY(combination_add(m, &commitment, VAR_ONE, point, err));
    TRY(combination_add(m, &commitment, machine_constant(m, fr_neg(FR_ONE)), later->blinding, err));
    REQUIRE_OPENS(later, &commitment, values, count,
                  "the chain '%s' does not %s where the proof says", c->name, which);
    *end = values;
    return ORIGAMI_OK;
}

static origami_status open_chains(hasher *h, const summary *last, closing_result *out,
                                  origami_error *err) {
    const protocol *p = &last->setup->user;
    NEW(h->m->owner, out->chains, p->set->chains.count);
    for (size_t i = 0; i < p->set->chains.count; i++) {
        const summary_chain *c = &last->chains[i];
        size_t count = p->set->chains.items[i].count;
        out->chains[i] = (closing_chain){*c->present, c->start, c->end};
        if (!layout_link_is_plain(p->layouts, count)) {
            TRY(open_end(h, &out->later, c, count, "start", &out->chains[i].start, err));
            TRY(open_end(h, &out->later, c, count, "end", &out->chains[i].end, err));
        }
    }
    return ORIGAMI_OK;
}

origami_status closing_verify(machine *m, const recursion_setup *setup, const proof_part_key *keys,
                              closing_result *out, origami_error *err) {
    const relation_set *set = setup->user.set;
    TRY(deferred_init(&out->later, m, max_size(set->longest_link, 1), err));
    run_constants run = {
        .context = machine_constant(m, transcript_digest_scalar(setup->user.context)),
        .seed = set->across ? machine_read(m) : VAR_ZERO,
    };
    summary last;
    instance step;
    TRY(summary_read(m, setup, &last, err));
    TRY(recursion_replay_own(m, setup, &run, summary_hash(m, &run, &last), VAR_ONE, &step, err));
    require_whole_run(m, &run, &last);
    out->steps = *last.steps;
    out->digest = last.listing ? listing_digest(m, *last.steps, last.listing) : VAR_ZERO;

    // The step's digest binds its public value, and so the context and the whole summary.
    instance *own = &last.accumulators[setup->parts];
    hasher h = instance_start_fold(m, own, &step);
    TRY(verify_own(&h, &out->later, own, &step, &keys[setup->parts], err));
    TRY(open_chains(&h, &last, out, err));
    for (size_t i = 0; i < setup->parts; i++) {
        TRY(verify_part(&h, &out->later, &last.accumulators[i], &keys[i], err));
    }
    return m->exhausted ? OUT_OF_MEMORY(err) : ORIGAMI_OK;
}
