// The hashes that both sides compute. Each binds the ones before it:
//
//     context -> a step's challenges -> its digest -> each fold's r -> root -> final challenges
//
// On another path, the steps' early digests give the seed, and their digests give the history.
// See docs/protocol.md#fiatshamir.
#include "fold/protocol.h"

#include <string.h>

origami_status short_key_new(size_t length, arena *owner, short_key *key, origami_error *err) {
    g1_affine blinding = commit_blinding_base();
    g1_affine *points;
    length = max_size(length, 1);
    NEW(owner, points, length);
    commit_short_bases(points, length);
    TRY(g1_table_new(&blinding, owner, &key->blinding, err));
    TRY(g1_table_new(points, owner, &key->first, err));
    return msm_bases_new(points, length, owner, &key->bases, err);
}

origami_status short_commit(const short_key *key, const fr *values, size_t count, fr blind,
                            g1 *commitment, origami_error *err) {
    *commitment = (g1){0};
    if (count == 1) {
        g1_table_add(key->first, values[0], commitment);
    } else if (count > 1) {
        TRY(msm_many(key->bases, &(msm_scalars){.values = values, .count = count}, 1, commitment,
                     err));
    }
    g1_table_add(key->blinding, blind, commitment);
    return ORIGAMI_OK;
}

origami_status protocol_init(protocol *p, const relation_set *set, origami_scheme scheme,
                             origami_lookup argument, const commit_scheme *commitments,
                             arena *owner, origami_error *err) {
    *p = (protocol){.set = set,
                    .scheme = scheme,
                    .lookup = argument,
                    .commitments = commitments->kind,
                    .hash = TRANSCRIPT_BLAKE2B,
                    .step_label = "step"};
    NEW(owner, p->layouts, set->count);
    for (size_t i = 0; i < set->count; i++) {
        p->layouts[i] = layout_of(&set->parts[i], scheme);
    }
    SCRATCH_WRITER(setup);
    commit_scheme_write(&setup, commitments);
    TRY(writer_status(&setup, err));
    transcript t;
    transcript_start(&t, NULL, "context");
    transcript_bind_u64(&t, "version", FORMAT_VERSION);
    transcript_bind_digest(&t, "circuit", set->digest);
    transcript_bind_u64(&t, "scheme", scheme);
    transcript_bind_u64(&t, "lookup", argument);
    transcript_bind(&t, "commitments", setup.data, setup.size);
    p->context = transcript_digest(&t);
    return short_key_new(set->longest_link, owner, &p->shorts, err);
}

void step_transcript_start(step_transcript *s, const protocol *p, uint32_t part_number,
                           channel *wire, origami_digest seed, fr *challenges) {
    *s = (step_transcript){.protocol = p, .layout = &p->layouts[part_number], .seed = seed};
    s->challenges = challenges;
    transcript_start_with(&s->t, p->hash, wire, p->step_label);
    transcript_bind_digest(&s->t, "context", p->context);
    transcript_bind_u64(&s->t, "part", part_number);
}

origami_status step_transcript_draw(step_transcript *s, uint32_t round, origami_error *err) {
    const relation *rel = s->layout->rel;
    if (s->protocol->set->across && round == rel->across_round) {
        s->early = transcript_digest(&s->t);
        transcript_bind_digest(&s->t, "seed", s->seed);
    }
    for (size_t i = 0; i < rel->challenges.count; i++) {
        const relation_challenge *c = &rel->challenges.items[i];
        if (c->round == round && c->scope == SCOPE_STEP) {
            TRY(transcript_challenge(&s->t, c->name, &s->challenges[i], err));
        } else if (c->round == round) {
            s->challenges[i] = across_challenge(s->protocol->hash, s->seed, c);
        }
    }
    if (round + 1 == rel->rounds) {
        if (s->layout->compressed) {
            TRY(transcript_challenge(&s->t, "gate weights", &s->weights.gates, err));
            TRY(transcript_challenge(&s->t, "row weights", &s->weights.rows, err));
        }
        s->digest = transcript_digest(&s->t);
    }
    return ORIGAMI_OK;
}

origami_digest across_seed(const protocol *p, const origami_digest *early, size_t steps) {
    transcript t;
    transcript_start(&t, NULL, "seed");
    transcript_bind_digest(&t, "context", p->context);
    transcript_bind_u64(&t, "steps", steps);
    transcript_bind(&t, "digests", early, steps * sizeof *early);
    return transcript_digest(&t);
}

fr across_challenge(transcript_hash hash, origami_digest seed, const relation_challenge *c) {
    transcript t;
    transcript_start_with(&t, hash, NULL, "across");
    transcript_bind_digest(&t, "seed", seed);
    transcript_bind_u64(&t, "scope", c->scope);
    if (hash == TRANSCRIPT_POSEIDON2) { // which hashes no label
        transcript_bind(&t, "name", c->name, strlen(c->name));
    }
    return transcript_hash_challenge(&t, c->name);
}

static void start_pair(transcript *t, transcript_hash hash, channel *wire, const char *label,
                       origami_digest left, origami_digest right) {
    transcript_start_with(t, hash, wire, label);
    transcript_bind_digest(t, "left", left);
    transcript_bind_digest(t, "right", right);
}

void fold_transcript_start(transcript *t, transcript_hash hash, channel *wire, origami_digest left,
                           origami_digest right) {
    start_pair(t, hash, wire, "fold", left, right);
}

origami_digest history_add_step(origami_digest history, origami_digest step) {
    transcript t;
    start_pair(&t, TRANSCRIPT_BLAKE2B, NULL, "history", history, step);
    return transcript_digest(&t);
}

void history_start_merge(transcript *t, channel *wire, origami_digest left, origami_digest right) {
    start_pair(t, TRANSCRIPT_BLAKE2B, wire, "merge", left, right);
}

void closing_transcript_start(transcript *t, channel *wire, const protocol *p, origami_final final,
                              origami_digest history) {
    transcript_start(t, wire, "closing");
    transcript_bind_digest(t, "context", p->context);
    transcript_bind_u64(t, "final", final);
    transcript_bind_digest(t, "history", history);
}

void closing_transcript_bind_root(transcript *t, origami_digest root) {
    transcript_bind_digest(t, "root", root);
}
