// Committed instances on the machine: the verifier's side of a step and of a single fold.
// See docs/recursion.md#a-fold-that-is-cheap-to-check.
#pragma once

#include "gadget/hasher.h"
#include "recursion/setup.h"

// Points that are still to be added to an instance's own, each times r.
typedef struct {
    multiplier r;
    const point_var *points;
} instance_addend;

typedef struct {
    const instance_form *form;
    var *scalars, *slack, *values; // one after the other
    point_var *points;
    LIST(instance_addend) addends;
    var digest; // binds all of it
} instance;

// These fail only for memory. The machine keeps what else goes wrong.

// Reads an accumulator, and sets its digest.
MUST_CHECK origami_status instance_read(machine *m, const instance_form *form, instance *x,
                                        origami_error *err);
// Adds the addends to the points, and sets the digest anew.
MUST_CHECK origami_status instance_settle(machine *m, instance *x, origami_error *err);
// As instance_read reads it, once it is settled.
void instance_write(const machine *m, const instance *x, writer *out);

// What every step's transcript has in common.
typedef struct {
    var context, seed;
    var **across; // by part and challenge: those across steps
} run_constants;

MUST_CHECK origami_status run_constants_new(machine *m, const recursion_setup *setup, var context,
                                            var seed, run_constants *run, origami_error *err);

// Receives the rounds of a step, and draws its challenges and weights. The step gets u = 1 and no
// slack: the prover has no say in either. Part `setup->parts` is the recursion circuit. `early`
// gets what the step gives to the seed, where there is one.
MUST_CHECK origami_status instance_replay_step(machine *m, const recursion_setup *setup,
                                               const run_constants *run, uint32_t part_number,
                                               instance *step, var *early, origami_error *err);

hasher instance_start_fold(machine *m, const instance *left, const instance *right);
// The linear part of a fold: left + r right, and beta moved by alpha toward the right's.
void instance_fold_scalars(machine *m, instance *left, const instance *right, var alpha, var r);

// Folds a step into the accumulator if `counts` is 1. If it is 0, only the step's points are added,
// which is a fold with an instance whose scalars are all 0.
MUST_CHECK origami_status instance_fold_step(machine *m, instance *accumulator,
                                             const instance *step, var counts, origami_error *err);
// Folds in another accumulator.
MUST_CHECK origami_status instance_merge(machine *m, instance *left, const instance *right,
                                         origami_error *err);

// The scalars of a link: its values, or the pieces of its commitment, which go into `pieces`.
const var *instance_link(machine *m, const instance *x, size_t link, var pieces[G1_PIECES]);

// All zeros.
MUST_CHECK origami_status instance_new(machine *m, const instance_form *form, instance *x,
                                       origami_error *err);
