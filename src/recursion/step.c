// A step's transcript, on the machine. It mirrors prover_send_rounds and step_transcript_draw: in
// each round the columns, the public values and the links, and then that round's challenges.
// See docs/formats/recursive.md#a-step.
#include <string.h>

#include "recursion/instance.h"

static var draw_across(machine *m, var seed, const relation_challenge *c) {
    hasher h = hasher_start(m, "across");
    fr name = transcript_digest_scalar(digest_of(c->name, strlen(c->name)));
    hasher_absorb(&h, seed);
    hasher_absorb(&h, machine_constant(m, fr_from_u64(c->scope)));
    hasher_absorb(&h, machine_constant(m, name));
    return hasher_draw(&h);
}

origami_status run_constants_new(machine *m, const recursion_setup *setup, var context, var seed,
                                 run_constants *run, origami_error *err) {
    *run = (run_constants){.context = context, .seed = seed};
    NEW(m->owner, run->across, setup->parts);
    for (size_t number = 0; number < setup->parts; number++) {
        const relation *rel = setup->forms[number].layout->rel;
        NEW(m->owner, run->across[number], rel->challenges.count);
        for (size_t i = 0; i < rel->challenges.count; i++) {
            if (rel->challenges.items[i].scope != SCOPE_STEP) {
                run->across[number][i] = draw_across(m, seed, &rel->challenges.items[i]);
            }
        }
    }
    return ORIGAMI_OK;
}

static void receive_round(hasher *h, const instance *step, uint32_t round) {
    const relation *rel = step->form->layout->rel;
    for (size_t i = 0; i < rel->columns.count; i++) {
        const relation_column *c = &rel->columns.items[i];
        if (c->role == ROLE_COMMITTED && c->round == round) {
            step->points[c->slot] = hasher_receive_point(h);
        }
    }
    for (size_t i = 0; i < rel->publics.count; i++) {
        const relation_public *one = &rel->publics.items[i];
        hasher_receive_all(h, step->values + one->offset, one->round == round ? one->count : 0);
    }
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        size_t place = step->form->link_places[i];
        if (link->round == round && form_link_is_plain(step->form, i)) {
            hasher_receive_all(h, step->values + place, link->count);
        } else if (link->round == round) {
            step->points[place] = hasher_receive_point(h);
        }
    }
}

// The gates weigh 1, a, a^2, ..., and beta is b, b^2, b^4, ..., so that row j weighs b^j.
static void draw_weights(hasher *h, const instance *step) {
    const instance_layout *layout = step->form->layout;
    var *scalars = step->scalars;
    var a = hasher_draw(h);
    var b = hasher_draw(h);
    for (size_t i = layout->w; i < layout->beta; i++) {
        scalars[i] = i == layout->w ? VAR_ONE : machine_mul(h->m, scalars[i - 1], a);
    }
    for (size_t i = layout->beta; i < layout->scalars; i++) {
        scalars[i] = i == layout->beta ? b : machine_mul(h->m, scalars[i - 1], scalars[i - 1]);
    }
}

origami_status instance_replay_step(machine *m, const recursion_setup *setup,
                                    const run_constants *run, uint32_t part_number, instance *step,
                                    var *early, origami_error *err) {
    bool is_own = part_number == setup->parts;
    const protocol *p = is_own ? &setup->own : &setup->user;
    const relation *rel = setup->forms[part_number].layout->rel;
    TRY(instance_new(m, &setup->forms[part_number], step, err));
    step->scalars[SCALAR_U] = VAR_ONE;
    var *challenges = step->scalars + SCALAR_CHALLENGES;

    hasher h = hasher_start(m, p->step_label);
    hasher_absorb(&h, run->context);
    hasher_absorb(&h, machine_constant(m, fr_from_u64(is_own ? 0 : part_number)));
    if (p->set->across) {
        hasher_receive(&h); // the salt
    }
    for (uint32_t round = 0; round < rel->rounds; round++) {
        receive_round(&h, step, round);
        if (p->set->across && round == rel->across_round) {
            *early = hasher_digest(h);
            hasher_absorb(&h, run->seed);
        }
        for (size_t i = 0; i < rel->challenges.count; i++) {
            const relation_challenge *c = &rel->challenges.items[i];
            if (c->round == round) {
                challenges[i] =
                    c->scope == SCOPE_STEP ? hasher_draw(&h) : run->across[part_number][i];
            }
        }
    }
    draw_weights(&h, step);
    step->digest = hasher_digest(h);
    return ORIGAMI_OK;
}
