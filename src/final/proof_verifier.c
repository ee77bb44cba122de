// The whole verifier, in order: replay the records, check the chains' ends and the tallies, and for
// each part fold in the mask, compute the root, and check its final proof (the decider).
// See docs/protocol.md#the-final-proof.
#include "final/proof.h"
#include "final/reveal.h"
#include "final/succinct.h"
#include "final/sumcheck.h"
#include "fold/verifier.h"

static origami_status verify_part(const replayed_run *run, fold_tree *tree, proof_form form,
                                  const proof_part_key *keys, transcript *t, origami_error *err) {
    SCRATCH(scratch);
    tree_root masked;
    claim c;
    claim_commitments commitments = {0};
    TRY(tree_fold_mask(tree, t, run->owner, err));
    TRY(tree_fold_root(tree, &scratch, &masked, err));
    TRY(claim_verify(&masked, &run->protocol->shorts, t, &scratch, &c, &commitments, err));
    TRY(form.by_sumcheck ? sumcheck_verify(&c, t, &scratch, err) : ORIGAMI_OK);
    return form.final == ORIGAMI_FINAL_REVEAL
               ? reveal_verify(&c, &commitments, keys->key, t, err)
               : succinct_verify(&c, &commitments, keys->preprocessed, keys->key, t, err);
}

origami_status proof_verify(const protocol *p, proof_form form, const proof_part_key *keys,
                            channel *wire, origami_statement *statement, origami_error *err) {
    SCRATCH(scratch);
    replayed_run run;
    REQUIRE(!form.by_sumcheck || sumcheck_serves(p, form.final),
            "the proof has format version %d, which is not for this kind of proof or circuit",
            SUMCHECK_PROOF_VERSION);
    TRY(replay_run(p, wire, &scratch, &run, err));

    const replayed_shard *whole = &run.shards.items[0];
    transcript t;
    closing_transcript_start(&t, wire, p, form.final, whole->history);
    for (size_t i = 0; i < p->set->count; i++) {
        closing_transcript_bind_root(&t, whole->roots[i].digest);
    }
    TRY(replay_verify_ends(&run, &t, statement, err));
    for (size_t i = 0; i < p->set->count; i++) {
        if (whole->roots[i].node != ORIGAMI_NONE) {
            TRY(verify_part(&run, &run.trees[i], form, &keys[i], &t, err));
        }
    }
    return replay_list_steps(&run, statement, err);
}
