// Cheating provers, made of the real one's parts so that their proofs are well formed.
#pragma once

#include "api/prover.h"
#include "support/run.h"

// A prover that checks nothing, and an honest verifier for the same circuit.
typedef struct {
    variant v;
    origami_options *options;
    origami_circuit *circuit;
    origami_prover *prover;
    origami_verifier *verifier;
} duel;

duel duel_over(const char *text, variant v);
// The prover works on `own`, a circuit with the same columns, under the context of the verifier's.
duel duel_with_impostor(const char *text, const char *own, variant v);
// One more prover for the duel.
origami_prover *accomplice(const duel *d);

// Runs `fill` on each step of the first part, after the honest recipes of that round.
void tamper_in_round(origami_prover *cheat, uint32_t round, recipe_fn *fill, void *data);
// The number of a column or a challenge in the first part's relation.
origami_column column_called(const origami_prover *cheat, const char *name);
uint32_t challenge_called(const origami_prover *cheat, const char *name);

// The words with which a verifier rejects a prover that follows the protocol on false gates,
const char *words_for_false_gates(variant v);
// on columns that are not the ones that it committed to,
const char *words_for_false_columns(variant v);
// on such columns where a gate reads them,
const char *words_for_other_instance(variant v);
// or with challenges that are not the verifier's.
const char *words_for_other_challenges(variant v);
// The same for a broken linear constraint, given what the verifier of `reveal` says.
const char *words_for_linear(variant v, const char *revealed);

#define assert_wins(d) assert_accepted((d).verifier, proof_of((d).prover))
#define assert_loses(d, words) assert_rejected((d).verifier, proof_of((d).prover), words)
