#include "recursion/idle.h"

#include "field/vector.h"

static void send_zeros(transcript *t, size_t count) {
    for (size_t i = 0; i < count; i++) {
        transcript_send_scalars(t, "zero", &FR_ZERO, 1);
    }
}

static g1_bytes idle_point(void) {
    return g1_encode((g1_affine[]){commit_blinding_base()});
}

static origami_status fold_idle(const instance_form *form, origami_digest digest,
                                bool of_accumulators, relaxed *accumulator, writer *out,
                                origami_error *err) {
    const instance_layout *layout = form->layout;
    transcript t;
    fold_transcript_start(&t, TRANSCRIPT_POSEIDON2, &(channel){.out = out}, accumulator->digest,
                          digest);
    transcript_bind_u64(&t, "counts", of_accumulators);
    send_zeros(&t, (1 + of_accumulators) * layout_betas(layout));
    transcript_hash_challenge(&t, "alpha");
    send_zeros(&t, layout->cross_terms);
    fr r = transcript_shorten(transcript_hash_challenge(&t, "r"));
    TRY(writer_status(out, err));
    vec_shift(accumulator->blinds, accumulator->blinds, r, layout->points);
    accumulator->digest = transcript_digest(&t);
    return ORIGAMI_OK;
}

static void send_round(const instance_form *form, uint32_t round, const g1_bytes *point,
                       transcript *t) {
    const relation *rel = form->layout->rel;
    for (size_t i = 0; i < rel->columns.count; i++) {
        const relation_column *c = &rel->columns.items[i];
        transcript_send_encoded(t, "columns", point,
                                c->role == ROLE_COMMITTED && c->round == round);
    }
    for (size_t i = 0; i < rel->publics.count; i++) {
        send_zeros(t, rel->publics.items[i].round == round ? rel->publics.items[i].count : 0);
    }
    for (size_t i = 0; i < rel->links.count; i++) {
        if (rel->links.items[i].round == round && form_link_is_plain(form, i)) {
            send_zeros(t, rel->links.items[i].count);
        } else if (rel->links.items[i].round == round) {
            transcript_send_encoded(t, "link", point, 1);
        }
    }
}

origami_status idle_fold_step(const protocol *p, uint32_t part_number, const instance_form *form,
                              origami_digest seed, relaxed *accumulator, writer *out,
                              origami_error *err) {
    SCRATCH(scratch);
    const relation *rel = form->layout->rel;
    g1_bytes point = idle_point();
    channel wire = {.out = out};
    step_transcript s;
    fr *challenges;
    NEW(&scratch, challenges, rel->challenges.count);
    step_transcript_start(&s, p, part_number, &wire, seed, challenges);
    send_zeros(&s.t, p->set->across); // the salt
    for (uint32_t round = 0; round < rel->rounds; round++) {
        send_round(form, round, &point, &s.t);
        TRY(step_transcript_draw(&s, round, err));
    }
    return fold_idle(form, s.digest, false, accumulator, out, err);
}

void idle_write_accumulator(const instance_form *form, const relaxed *left, writer *out) {
    const instance_layout *layout = form->layout;
    g1_bytes point = idle_point();
    for (size_t i = 0; i < layout->scalars + 1 + form->values; i++) {
        vec_write(out, i >= layout->beta && i < layout->scalars ? &left->scalars[i] : &FR_ZERO, 1);
    }
    for (size_t i = 0; i < form->points; i++) {
        write_bytes(out, &point, sizeof point);
    }
}

origami_status idle_merge(const instance_form *form, origami_digest digest, relaxed *accumulator,
                          writer *out, origami_error *err) {
    return fold_idle(form, digest, true, accumulator, out, err);
}
