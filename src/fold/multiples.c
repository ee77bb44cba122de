// Counts the additions that precomputed multiples would have saved, and builds them once that
// exceeds their cost. No commitment changes by it.
// See docs/msm.md.
#include "fold/multiples.h"

#include "msm/sample.h"

// In additions for each row: a sum of full-size scalars, and the work after which multiples pay.
enum { FULL_SIZE_SUM = 21, PAYS_AFTER = 96 * FULL_SIZE_SUM };

// The additions in the last step's sums of wide scalars, the only ones that gain.
static size_t wide_additions(const part_prover *own) {
    const instance_layout *layout = own->context.layout;
    size_t additions = 0;
    for (size_t i = 0; i < layout->rel->columns.count; i++) {
        if (layout->rel->columns.items[i].role == ROLE_COMMITTED &&
            !own->work.sparse_forms[i].values) {
            msm_scalars scalars = {.values = own->step.columns[i], .count = own->step.live};
            msm_guess guess = msm_sample(&scalars);
            bool wide = !guess.repeats && guess.cost > scalars.count * FULL_SIZE_SUM / 2;
            additions += wide ? guess.cost : 0;
        }
    }
    for (size_t i = 0; !layout->compressed && i < own->context.engine.batches.count; i++) {
        const gate_batch *batch = &own->context.engine.batches.items[i];
        additions +=
            gate_batch_terms(batch, batch->count, false) * batch->rows.count * FULL_SIZE_SUM;
    }
    return additions;
}

void multiples_build_when_due(prover *p, part_prover *own) {
    size_t enough = own->step.live * PAYS_AFTER;
    if (own->wide_additions >= enough) {
        return;
    }
    own->wide_additions += wide_additions(own);
    if (own->wide_additions >= enough) {
        size_t budget = p->table_memory / p->relations.set.count;
        origami_status ignored =
            msm_bases_precompute(own->context.key->bases, own->step.live, budget, &p->tables, NULL);
        (void)ignored;
    }
}

void multiples_release(prover *p) {
    for (size_t i = 0; i < p->relations.set.count; i++) {
        msm_bases_forget(p->parts[i].context.key->bases);
        p->parts[i].wide_additions = 0;
    }
    arena_free(&p->tables);
}
