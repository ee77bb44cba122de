// Cheating provers under recursion: see support/cheat.h.
#pragma once

#include <string.h>

#include "fold/header.h"
#include "recursion/batch.h"
#include "recursion/stand_in.h"
#include "support/cheat.h"

enum { ELEMENT = FR_BYTES }; // A point takes as many bytes.

static const char COUNTER[] =
    "rows 2\nwitness a\ngate next on 0: a[1] = a + 1\nchain n: a@0 -> a@1\npublic p = a@1\n";
// The same, with a chain that is too long to be sent as its values.
static const char LONG_COUNTER[] = "rows 32\nwitness a, b\ngate next: b = a + 1\n"
                                   "chain n: a@0..16 -> b@0..16\n";
static const char SHUFFLE[] = "rows 2\nwitness a, b\nshuffle s across steps: a = b\n";

static inline duel recursive_duel_with(origami_circuit *circuit, bool kzg) {
    duel d = {.options = recursive_options_for((variant){.kzg = kzg}, false), .circuit = circuit};
    d.prover = accomplice(&d);
    d.verifier = verifier_for(d.circuit, d.options);
    (void)program_verdict();
    return d;
}

static inline duel recursive_duel(const char *text) {
    return recursive_duel_with(circuit_of(text), false);
}

// Folds the steps of either counter from `from` to `to`.
static inline void count(const duel *d, origami_prover *by, uint64_t from, uint64_t to) {
    origami_step *step = step_of(d->circuit, 0, "");
    bool is_long = step->part->rows > 2;
    for (; from < to; from++) {
        for (size_t row = 0; row < step->part->rows; row++) {
            step->columns[0][row] = fr_from_u64(from + (is_long ? 0 : row));
            if (is_long) {
                step->columns[1][row] = fr_from_u64(from + 1);
            }
        }
        assert_ok(origami_prover_fold(by, step, &error));
    }
}

static inline run_view run_of(origami_prover *p) {
    return (run_view){&p->core.run, &p->recursion->run};
}

// Closes the open batch, and joins the run of `later`, which may be NULL, with no question asked.
static inline void close_batch(origami_prover *p, origami_prover *later) {
    run_view joined = later ? run_of(later) : (run_view){0};
    assert_ok(batch_close(p->recursion, run_of(p), later ? &joined : NULL, &error));
}

// Makes a scalar another scalar, and a point another point.
static inline void change_element(uint8_t *element) {
    g1_affine point;
    bool was_point = g1_decode_many((const g1_bytes *)element, &point, 1) == 1;
    do {
        element[0]++;
    } while (was_point && g1_decode_many((const g1_bytes *)element, &point, 1) == 0);
}

// The program rejects for this reason, and so the proof's step of the recursion circuit is false.
#define assert_program_rejects(d, words)                                                           \
    do {                                                                                           \
        assert_loses(d, "the recursion circuit does not hold");                                    \
        assert_fails(program_verdict(), ORIGAMI_FALSE, words);                                     \
    } while (0)

// The program has nothing against it, and it is the last verifier that rejects.
#define assert_closing_rejects(d, words)                                                           \
    do {                                                                                           \
        assert_loses(d, words);                                                                    \
        assert_ok(program_verdict());                                                              \
    } while (0)

#define FALSE_IDENTITY "their identity is not a multiple of X^n - 1"
