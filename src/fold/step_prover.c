// One step's messages. In each round the prover sends, in this order, its commitments to that
// round's columns, its public values and its links, and then draws that round's challenges.
// receive_round in verifier.c is the other side.
// See docs/protocol.md#folding.
#include "fold/step_prover.h"

#include <string.h>
#include <time.h>

#include "base/mutant.h"
#include "circuit/check.h"
#include "field/vector.h"
#include "fold/foresee.h"

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void prover_charge_phase(prover *p, prover_phase phase, double *since) {
    double now = clock_seconds();
    p->seconds[phase] += now - *since;
    *since = now;
}

static origami_status adopt_step(prover *p, const origami_step *step, origami_error *err) {
    part_prover *own = &p->parts[step->part_number];
    const instance_layout *layout = own->context.layout;
    size_t given = step->part->columns.count;
    if (!own->step.columns) {
        NEW(&p->memory, own->work.sparse_forms, layout->rel->columns.count);
        NEW(&p->memory, own->links, layout->rel->links.count);
        TRY(relaxed_new(layout, given, &p->secrets, &own->step, err));
        own->step.live = own->recipes->live;
        own->step.scalars[SCALAR_U] = FR_ONE;
        own->work.owner = &p->secrets;
        own->work.columns = own->step.columns;
        own->work.challenges = own->step.scalars + SCALAR_CHALLENGES;
    }
    memcpy((void *)own->step.columns, (const void *)step->columns, given * sizeof(fr *));
    own->work.lookup_failed = false;
    return ORIGAMI_OK;
}

static origami_status fill_round(prover *p, origami_step *step, uint32_t round,
                                 origami_error *err) {
    part_prover *own = &p->parts[step->part_number];
    if (round < step->part->rounds) {
        TRY(step_fill_round(step, round, p->ends, err));
    }
    for (size_t i = 0; i < own->recipes->all.count; i++) {
        const recipe *r = &own->recipes->all.items[i];
        if (r->round == round) {
            TRY(r->fill(r->data, &own->work, err));
        }
    }
    return ORIGAMI_OK;
}

static origami_status send_publics(const part_prover *own, uint32_t round, transcript *t,
                                   origami_error *err) {
    SCRATCH(scratch);
    const relation *rel = own->context.layout->rel;
    bindings at = relaxed_bindings(&own->step);
    for (size_t i = 0; i < rel->publics.count; i++) {
        const relation_public *one = &rel->publics.items[i];
        if (one->round == round) {
            fr *values;
            NEW_RAW(&scratch, values, one->count);
            relation_public_values(rel, &at, one, values);
            transcript_send_scalars(t, "public", values, one->count);
        }
    }
    return ORIGAMI_OK;
}

// Under recursion every link is sent, and the circuit compares the ends of a chain. A commitment
// has the blinding factor 1, so that equal values give equal points, and never infinity.
static origami_status send_link_to_circuit(const prover *p, part_prover *own, size_t number,
                                           transcript *t, origami_error *err) {
    const relation *rel = own->context.layout->rel;
    const relation_link *link = &rel->links.items[number];
    const chain_state *before = link->kind == LINK_ENTER ? &p->run.chains[link->shared] : NULL;
    bool goes_on = before && before->present;
    bool plain = layout_link_is_plain(own->context.layout, link->count);
    own->step.blinds[rel->committed + number] = FR_ONE;
    if (!goes_on && (before || !plain)) { // foresee_confirm compares these
        TRY(fold_commit_link(&own->context, &own->step, number, &own->links[number], err));
    }
    if (!plain) {
        transcript_send_encoded(t, "link", goes_on ? &before->end_commitment : &own->links[number],
                                1);
        return ORIGAMI_OK;
    }
    fr values[LONGEST_PLAIN_LINK];
    bindings at = relaxed_bindings(&own->step);
    relation_cell_values(rel, &at, link->cells, link->count, values);
    transcript_send_scalars(t, "link", goes_on ? before->end : values, link->count);
    return ORIGAMI_OK;
}

// A step enters a chain with the very commitment that the last left with, which is not sent again.
static origami_status send_links(const prover *p, part_prover *own, uint32_t round, transcript *t,
                                 origami_error *err) {
    const relation *rel = own->context.layout->rel;
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        if (link->round != round) {
            continue;
        }
        if (protocol_is_recursive(&p->protocol)) {
            TRY(send_link_to_circuit(p, own, i, t, err));
        } else if (link->kind == LINK_ENTER && p->run.chains[link->shared].present) {
            const chain_state *before = &p->run.chains[link->shared];
            own->step.blinds[rel->committed + i] = before->end_blind;
            transcript_bind_points(t, "link", &before->end_commitment, 1);
        } else {
            TRY(fold_commit_link(&own->context, &own->step, i, &own->links[i], err));
            transcript_send_encoded(t, "link", &own->links[i], 1);
        }
    }
    return ORIGAMI_OK;
}

// Each call asks the system anew, so that a prover and a forked copy of it share no factors but
// those of the commitments that the first pass has hashed already.
static origami_status draw_blinds(part_prover *own, const origami_step *step, const rng *early_seed,
                                  origami_error *err) {
    const relation *rel = own->context.layout->rel;
    SECRET_RNG(source);
    TRY(rng_seed(&source, err));
    vec_random(own->step.blinds, &source,
               MUTANT("step_unblinded") ? 0 : own->context.layout->points);
    if (!early_seed) {
        return ORIGAMI_OK;
    }
    source = *early_seed;
    for (size_t i = 0; i < rel->columns.count; i++) {
        const relation_column *c = &rel->columns.items[i];
        if (c->role == ROLE_COMMITTED && c->round <= step->part->across_round) {
            own->step.blinds[c->slot] = fr_random(&source);
        }
    }
    for (size_t i = 0; i < rel->links.count; i++) {
        if (rel->links.items[i].round <= step->part->across_round) {
            own->step.blinds[rel->committed + i] = fr_random(&source);
        }
    }
    return ORIGAMI_OK;
}

origami_status prover_send_rounds(prover *p, origami_step *step, uint32_t rounds,
                                  const rng *early_seed, channel *wire, step_transcript *s,
                                  origami_error *err) {
    part_prover *own = &p->parts[step->part_number];
    double since = clock_seconds();
    TRY(adopt_step(p, step, err));
    TRY(draw_blinds(own, step, early_seed, err));
    step_transcript_start(s, &p->protocol, step->part_number, wire, p->run.seed,
                          own->work.challenges);
    if (early_seed && protocol_is_recursive(&p->protocol)) {
        // The proof shows the seed, and the early rounds may have no blinded commitment.
        SECRET_RNG(source);
        source = *early_seed;
        source.stream++; // The blinding factors have the first.
        fr salt = MUTANT("early_rounds_unsalted") ? FR_ZERO : fr_random(&source);
        transcript_send_scalars(&s->t, "salt", &salt, 1);
    }
    for (uint32_t round = 0; round < rounds; round++) {
        TRY(fill_round(p, step, round, err));
        TRY(foresee_entering(p, step, round, err));
        prover_charge_phase(p, PHASE_WITNESS, &since);
        TRY(fold_send_columns(&own->context, &own->step, round, own->work.sparse_forms, &s->t,
                              err));
        TRY(send_publics(own, round, &s->t, err));
        TRY(send_links(p, own, round, &s->t, err));
        TRY(step_transcript_draw(s, round, err));
        memcpy(step->challenges, own->work.challenges, step->part->challenges.count * sizeof(fr));
        prover_charge_phase(p, PHASE_COMMIT, &since);
    }
    layout_spread_weights(own->context.layout, s->weights, FR_ONE, own->step.scalars);
    own->step.digest = s->digest;
    return writer_status(wire->out, err); // The digests lack what could not be written.
}

bool prover_ties_hold(const prover *p, const origami_step *step) {
    return !p->parts[step->part_number].work.lookup_failed &&
           step_check_ties(step, p->ends, NULL) == ORIGAMI_OK;
}

void prover_carry_chains(prover *p, const origami_step *step) {
    const relation *rel = &p->relations.set.parts[step->part_number];
    bindings at = step_bindings(step);
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        if (link->kind == LINK_LEAVE) {
            relation_cell_values(rel, &at, link->cells, link->count,
                                 p->run.chains[link->shared].end);
            p->ends[link->shared] = p->run.chains[link->shared].end;
        }
    }
}
