// What prover and verifier agree on for a recursive proof: two protocols with one context. The
// first folds the user's circuit. The second, which is called "own" throughout, folds the recursion
// circuit, whose steps check the folds of both.
// See docs/recursion.md.
#pragma once

#include "fold/protocol.h"

// An instance as the recursion circuit holds it: the layout's scalars, the slack, some values and
// some points. The values are the public ones, and then those of the plain links. The points are
// the committed columns by slot, and then the other links.
typedef struct {
    const instance_layout *layout;
    size_t values, points;
    size_t *link_places; // of each link, among the values or among the points
} instance_form;

typedef struct {
    protocol user, own;
    instance_form *forms; // of the user's parts, and then of the recursion circuit
    size_t parts;         // the user's
    bool has_list;        // Are there public values, or several parts?
} recursion_setup;

// The recursion circuit pays for each commitment, and LogUp has the fewer.
static inline origami_lookup recursion_lookup(origami_lookup asked) {
    return asked == ORIGAMI_LOOKUP_AUTO ? ORIGAMI_LOOKUP_LOGUP : asked;
}

// `own` is the recursion circuit's relation. The context is right if both sets have their digests.
MUST_CHECK origami_status recursion_setup_init(recursion_setup *s, const relation_set *user,
                                               const relation_set *own, origami_lookup argument,
                                               const commit_scheme *commitments, arena *owner,
                                               origami_error *err);

static inline const instance_form *recursion_own_form(const recursion_setup *s) {
    return &s->forms[s->parts];
}

static inline bool form_link_is_plain(const instance_form *form, size_t link) {
    return layout_link_is_plain(form->layout, form->layout->rel->links.items[link].count);
}
