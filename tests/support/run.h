// Runs of steps through the public API, with little ceremony. All that these functions hand out is
// released when the group of tests ends, or by `release_all`.
#pragma once

#include "base/bytes.h"
#include "support/test.h"

typedef struct {
    origami_scheme scheme;
    origami_lookup lookup;
    origami_final final;
    bool kzg;
} variant;

enum { VARIANTS = 16, SETUP_ROWS = 256 };

// The first four differ in scheme and final proof, and use LogUp and Pedersen commitments.
variant variant_at(unsigned number);

// For `main` to return. The tests run in an empty folder, with a setup for KZG.
#define run_with_setup(tests) cmocka_run_group_tests(tests, begin_runs, end_runs)
int begin_runs(void **state);
int end_runs(void **state);
void release_all(void);

// With one thread, which is quickest for small circuits.
origami_options *options_for(variant v, bool check);
origami_circuit *circuit_of(const char *text);
origami_prover *prover_for(const origami_circuit *circuit, const origami_options *options);
origami_verifier *verifier_for(const origami_circuit *circuit, const origami_options *options);
// A verifier that has only a key.
origami_verifier *verifier_by_key(const origami_circuit *circuit, const origami_options *options);

// `columns` is like "x 1 2 -3  y 4 5": names, each with its first rows. Other cells are 0.
origami_step *step_of(const origami_circuit *circuit, uint32_t part, const char *columns);
// Folds a step of the first part.
void fold_step(origami_prover *prover, const origami_circuit *circuit, const char *columns);

origami_buffer proof_of(origami_prover *prover);
origami_buffer state_of(const origami_prover *prover);
origami_prover *resumed(const origami_circuit *circuit, const origami_options *options,
                        origami_buffer state);
void merge_into(origami_prover *prover, const origami_prover *later);
// A copy, with room for `more` zero bytes after it.
origami_buffer copy_of(origami_buffer bytes, size_t more);

// `statement` may be NULL.
origami_status verdict_on(origami_verifier *verifier, origami_buffer proof,
                          const origami_statement **statement);
#define assert_accepted(verifier, proof) assert_ok(verdict_on(verifier, proof, NULL))
#define assert_rejected(verifier, proof, words)                                                    \
    assert_fails(verdict_on(verifier, proof, NULL), ORIGAMI_FALSE, words)

// The two ends of the interactive form. Challenges come from `script`, which is like
// "r 100  beta 7", in its order. A label that is not next there gets a value that depends on how
// many were drawn before.
typedef struct {
    writer sent;
    size_t received;
    const char *script, *next;
    uint64_t drawn;
} dialogue;

dialogue *dialogue_with(origami_prover *prover, const char *script);
// Plays what the prover sent to a verifier, with the same challenges.
origami_status verdict_on_dialogue(origami_verifier *verifier, dialogue *d);

// Runs the statement that follows once for each of the first `count` variants, as `v`.
#define FOR_VARIANTS(count)                                                                        \
    for (unsigned number = 0; number < (count); number++, release_all())                           \
        for (variant v = variant_at(number), *once = &v; once; once = NULL)
