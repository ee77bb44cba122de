// Counts what closing.c reads, in its order. Scalars and points are of one size.
#include "recursion/proof_size.h"

#include "final/argument.h"
#include "fold/header.h"
#include "recursion/summary.h"

static origami_status count_final_proof(const instance_layout *layout, commit_kind commitments,
                                        size_t *items, origami_error *err) {
    SCRATCH(scratch);
    const relation *rel = layout->rel;
    claim shape = {.layout = layout, .rel = rel, .exprs = rel->exprs};
    argument a;
    TRY(argument_init(&a, &shape, &scratch, err));
    for (size_t i = 0; i < rel->columns.count; i++) {
        *items += rel->columns.items[i].role == ROLE_MAP;
    }
    size_t running_sums = 2;
    size_t halvings = commitments == COMMIT_KZG ? 0 : (size_t)__builtin_ctzll(rel->rows);
    size_t to_open = 2 + 2 * halvings;
    *items += running_sums + a.products.count + a.pieces.count + a.queries.count + to_open;
    return ORIGAMI_OK;
}

// The last step, the two folds, and what unblinds the points and the slack.
static size_t count_own_folds(const instance_form *own) {
    size_t terms = layout_term_count(own->layout, false) + layout_term_count(own->layout, true);
    return own->values + 3 * own->points + layout_betas(own->layout) + terms + 2;
}

static size_t count_long_chains(const protocol *user) {
    size_t items = 0;
    for (size_t i = 0; i < user->set->chains.count; i++) {
        size_t count = user->set->chains.items[i].count;
        items += layout_link_is_plain(user->layouts, count) ? 0 : 2 * (1 + count);
    }
    return items;
}

static size_t count_openings(const instance_form *form) {
    const relation *rel = form->layout->rel;
    size_t items = form->points;
    for (size_t i = 0; i < rel->links.count; i++) {
        items += form_link_is_plain(form, i) ? 0 : rel->links.items[i].count;
    }
    return items;
}

origami_status proof_size_of(const recursion_setup *setup, commit_kind commitments, size_t *bytes,
                             origami_error *err) {
    SCRATCH_WRITER(scalars);
    TRY(summary_write_empty(setup, &scalars, err));
    TRY(writer_status(&scalars, err));
    size_t items = setup->user.set->across + scalars.size / FR_BYTES +
                   count_own_folds(recursion_own_form(setup)) + count_long_chains(&setup->user);
    for (size_t i = 0; i <= setup->parts; i++) {
        const instance_form *form = &setup->forms[i];
        items += form->layout->scalars + 1 + form->values + form->points;
        items += i < setup->parts ? count_openings(form) : 0;
        TRY(count_final_proof(form->layout, commitments, &items, err));
    }
    *bytes = ENVELOPE_BYTES + HEADER_BYTES + 1 + items * FR_BYTES;
    return ORIGAMI_OK;
}
