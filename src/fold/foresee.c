// Only a shard's first step commits to what it enters with, and only it has to look ahead. Those
// values cannot depend on the challenges that bind them, so the columns are filled once with
// stand-ins for the challenges, and again in their own rounds.
// See docs/protocol.md#what-a-step-enters-with.
#include "fold/foresee.h"

#include <string.h>

static bool is_foreseen(const prover *p, const relation *rel, const relation_link *link) {
    return link->kind == LINK_ENTER && !p->run.chains[link->shared].present &&
           link->round < relation_cells_round(rel, link);
}

origami_status foresee_entering(const prover *p, origami_step *step, uint32_t round,
                                origami_error *err) {
    const relation *rel = &p->relations.set.parts[step->part_number];
    size_t last = round;
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        if (link->round == round && is_foreseen(p, rel, link)) {
            last = max_size(last, relation_cells_round(rel, link));
        }
    }
    for (size_t i = 0; last > round && i < step->part->challenges.count; i++) {
        if (rel->challenges.items[i].round >= round) {
            step->challenges[i] =
                across_challenge(p->protocol.hash, (origami_digest){0}, &rel->challenges.items[i]);
        }
    }
    for (uint32_t later = round + 1; later <= last; later++) {
        TRY(step_fill_round(step, later, p->ends, err));
    }
    return ORIGAMI_OK;
}

origami_status foresee_confirm(const prover *p, const origami_step *step, origami_error *err) {
    const part_prover *own = &p->parts[step->part_number];
    const relation *rel = own->context.layout->rel;
    for (size_t i = 0; i < rel->links.count; i++) {
        if (!is_foreseen(p, rel, &rel->links.items[i])) {
            continue;
        }
        g1_bytes again;
        TRY(fold_commit_link(&own->context, &own->step, i, &again, err));
        if (memcmp(&again, &own->links[i], sizeof again) != 0) {
            return FAIL(err, ORIGAMI_INVALID,
                        "step %llu enters the chain '%s' with a value that depends on a challenge, "
                        "which must itself follow that value. Start the chain from another value, "
                        "or accept the risk of false steps with --allow-unbound-chains",
                        (unsigned long long)(p->skipped + p->run.steps), rel->links.items[i].name);
        }
    }
    return ORIGAMI_OK;
}
