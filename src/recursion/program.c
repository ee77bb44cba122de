// The recursion circuit's program. It takes a summary, appends a batch of the user's steps, and
// appends a second summary, which is how shards are merged and how the masks come in.
//
// Each of the two summaries either counts, or is that of no steps. One that counts is proved by an
// earlier step of this very circuit, whose public value is its hash. That step, and both summaries'
// own accumulators, are folded into the own accumulator that this step leaves with. So if that one
// holds, then so did all steps of this circuit before, and each fold that they checked.
// See docs/recursion.md#the-recursion-circuit.
#include "recursion/circuit.h"

origami_status recursion_replay_own(machine *m, const recursion_setup *setup,
                                    const run_constants *run, var hash, var counts, instance *step,
                                    origami_error *err) {
    TRY(instance_replay_step(m, setup, run, (uint32_t)setup->parts, step, NULL, err));
    REQUIRE_EQUAL(m, machine_mul(m, counts, machine_sub(m, step->values[0], hash)), VAR_ZERO,
                  "the summary is not the one that the recursion circuit left with");
    return ORIGAMI_OK;
}

typedef struct {
    var counts, hash;
} entered;

static origami_status enter(machine *m, const recursion_setup *setup, const run_constants *run,
                            summary *s, entered *how, origami_error *err) {
    how->counts = machine_read_bit(m);
    TRY(summary_read(m, setup, s, err));
    summary_require_empty_unless(m, s, how->counts);
    how->hash = summary_hash(m, run, s);
    return ORIGAMI_OK;
}

static origami_status fold_own_step(machine *m, const run_constants *run, const summary *into,
                                    entered how, origami_error *err) {
    instance step;
    TRY(recursion_replay_own(m, into->setup, run, how.hash, how.counts, &step, err));
    return instance_fold_step(m, &into->accumulators[into->setup->parts], &step, how.counts, err);
}

origami_status recursion_run(machine *m, const recursion_setup *setup, size_t slots, summary *out,
                             origami_error *err) {
    // Both are in every hash, so they pass from step to step. The last verifier knows the context.
    var context = machine_read(m);
    var seed = machine_read(m);
    run_constants run;
    TRY(run_constants_new(m, setup, context, seed, &run, err));

    summary later;
    entered first, second;
    TRY(enter(m, setup, &run, out, &first, err));
    for (size_t slot = 0; slot < slots; slot++) {
        TRY(summary_add_step(m, &run, out, (uint32_t)(slot % setup->parts), machine_read_bit(m),
                             err));
    }
    TRY(enter(m, setup, &run, &later, &second, err));
    TRY(summary_join(m, out, &later, err));
    TRY(fold_own_step(m, &run, out, first, err));
    TRY(fold_own_step(m, &run, out, second, err));

    for (size_t i = 0; i <= setup->parts; i++) {
        TRY(instance_settle(m, &out->accumulators[i], err));
    }
    machine_publish(m, summary_hash(m, &run, out));
    return m->exhausted ? OUT_OF_MEMORY(err) : ORIGAMI_OK;
}
