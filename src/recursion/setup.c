#include "recursion/setup.h"

#include "recursion/listing.h"

// Changes with the recursion circuit's program or rows, and with all that is hashed.
enum { RECURSION_VERSION = 1 };

static origami_status make_form(const instance_layout *layout, arena *owner, instance_form *form,
                                origami_error *err) {
    const relation *rel = layout->rel;
    *form = (instance_form){layout, .values = rel->public_values, .points = rel->committed};
    NEW(owner, form->link_places, rel->links.count);
    for (size_t i = 0; i < rel->links.count; i++) {
        bool plain = form_link_is_plain(form, i);
        form->link_places[i] = plain ? form->values : form->points++;
        form->values += plain ? rel->links.items[i].count : 0;
    }
    return ORIGAMI_OK;
}

static origami_status hash_context(const relation_set *user, const relation_set *own,
                                   origami_lookup argument, const commit_scheme *commitments,
                                   origami_digest *context, origami_error *err) {
    SCRATCH_WRITER(setup);
    commit_scheme_write(&setup, commitments);
    TRY(writer_status(&setup, err));
    transcript t;
    transcript_start(&t, NULL, "recursive context");
    transcript_bind_u64(&t, "version", RECURSION_VERSION);
    transcript_bind_u64(&t, "hash", TRANSCRIPT_POSEIDON2);
    transcript_bind_digest(&t, "circuit", user->digest);
    transcript_bind_digest(&t, "recursion circuit", own->digest);
    transcript_bind_u64(&t, "lookup", argument);
    transcript_bind(&t, "commitments", setup.data, setup.size);
    *context = transcript_digest(&t);
    return ORIGAMI_OK;
}

static origami_status add_parts(protocol *p, const relation_set *set, instance_form *forms,
                                arena *owner, origami_error *err) {
    p->set = set;
    NEW(owner, p->layouts, set->count);
    for (size_t i = 0; i < set->count; i++) {
        p->layouts[i] = layout_for_recursion(&set->parts[i]);
        TRY(make_form(&p->layouts[i], owner, &forms[i], err));
    }
    return ORIGAMI_OK;
}

origami_status recursion_setup_init(recursion_setup *s, const relation_set *user,
                                    const relation_set *own, origami_lookup argument,
                                    const commit_scheme *commitments, arena *owner,
                                    origami_error *err) {
    *s = (recursion_setup){.parts = user->count, .has_list = listing_is_needed(user)};
    s->user = (protocol){.scheme = ORIGAMI_SCHEME_PROTOSTAR,
                         .lookup = argument,
                         .commitments = commitments->kind,
                         .hash = TRANSCRIPT_POSEIDON2,
                         .step_label = "step"};
    TRY(hash_context(user, own, argument, commitments, &s->user.context, err));
    TRY(short_key_new(user->longest_link, owner, &s->user.shorts, err));
    s->own = s->user;
    s->own.lookup = ORIGAMI_LOOKUP_LOGUP;
    s->own.step_label = "own step";
    NEW(owner, s->forms, user->count + 1);
    TRY(add_parts(&s->user, user, s->forms, owner, err));
    return add_parts(&s->own, own, s->forms + user->count, owner, err);
}
