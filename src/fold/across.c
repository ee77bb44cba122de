// The prover's first pass, for circuits with challenges across steps. Each step sends its early
// rounds into a digest and nowhere else. The seed is the hash of all those digests, so the second
// pass can draw challenges that follow the commitments of every step.
// See docs/protocol.md#challenges-across-steps.
#include "base/mutant.h"
#include "fold/step_prover.h"

// An entering link of the first pass is the commitment that the step before left with, as in the
// second. No link of the first pass enters a chain that any step leaves in the second.
static void keep_leaving_links(prover *p, const part_prover *own) {
    const relation *rel = own->context.layout->rel;
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        if (link->kind == LINK_LEAVE && link->round <= rel->across_round) {
            chain_state *c = &p->run.chains[link->shared];
            c->end_commitment = own->links[i];
            c->present = true;
        }
    }
}

origami_status prover_preview(prover *p, origami_step *step, origami_digest *early,
                              origami_error *err) {
    SCRATCH_WRITER(unsent);
    channel wire = {.out = &unsent};
    uint32_t rounds = step->part->across_round + 1;
    step_transcript s;
    SECRET_RNG(seed);
    if (!MUTANT("steps_share_blinds")) {
        TRY(rng_seed(&seed, err));
    }
    TRY(prover_send_rounds(p, step, rounds, &seed, &wire, &s, err));
    RESERVE(&p->memory, p->previews, 1); // so that both lists grow, or neither
    PUSH(&p->secrets, p->early_seeds, seed);
    PUSH(&p->memory, p->previews, s.early);
    prover_carry_chains(p, step);
    keep_leaving_links(p, &p->parts[step->part_number]);
    *early = s.early;
    return ORIGAMI_OK;
}

void prover_seal(prover *p, const origami_digest *early, size_t steps) {
    p->run.seed = across_seed(&p->protocol, early, steps);
    p->run.run_steps = steps;
    p->skipped = 0;
    for (size_t i = 0; i < p->relations.set.chains.count; i++) {
        p->ends[i] = NULL;
        p->run.chains[i].present = false;
    }
}

// What a step carries cannot depend on its own challenges if another prover is to go on from it,
// so those may be anything here.
origami_status prover_skip(prover *p, origami_step *step, origami_error *err) {
    const relation *rel = &p->relations.set.parts[step->part_number];
    if (p->circuit->carries) {
        bool first_pass = p->circuit->across && p->run.run_steps == 0;
        uint32_t rounds =
            (uint32_t)min_size(step->part->rounds, first_pass ? rel->across_round + 1 : SIZE_MAX);
        for (size_t i = 0; i < step->part->challenges.count; i++) {
            step->challenges[i] =
                across_challenge(p->protocol.hash, p->run.seed, &rel->challenges.items[i]);
        }
        for (uint32_t round = 0; round < rounds; round++) {
            TRY(step_fill_round(step, round, p->ends, err));
        }
        prover_carry_chains(p, step);
    }
    p->skipped++;
    return ORIGAMI_OK;
}
