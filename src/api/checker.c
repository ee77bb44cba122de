// Checking the steps of a run, with challenges drawn at random.
#include "api/options.h"
#include "base/parallel.h"
#include "circuit/check.h"
#include "circuit/check_report.h"
#include "circuit/names.h"
#include "relation/entering.h"
#include "relation/lower.h"

// What is across steps is shared between the parts by its name.
enum { CHALLENGE_NAMES, SHUFFLE_NAMES };

typedef struct {
    const char *name;
    shuffle_balance sides;
} run_shuffle;

struct origami_checker {
    arena memory;
    const origami_circuit *circuit;
    unsigned threads;
    rng source;
    const check_plan **plans; // by part, each made for its first step
    uint64_t steps;

    fr **chain_values; // by chain
    const fr **ends;   // the same, or NULL before the chain's first step
    name_table shared;
    LIST(fr) challenges;
    LIST(run_shuffle) shuffles;
};

static origami_status share_part(origami_checker *self, const part *p, origami_error *err) {
    for (size_t i = 0; i < p->challenges.count; i++) {
        name_key key = name_in(CHALLENGE_NAMES, p->challenges.items[i].name);
        if (p->challenges.items[i].across && name_find(&self->shared, key) == ORIGAMI_NONE) {
            TRY(name_add(&self->shared, &self->memory, key, (uint32_t)self->challenges.count, err));
            PUSH(&self->memory, self->challenges, fr_random(&self->source));
        }
    }
    for (size_t i = 0; i < p->shuffles.count; i++) {
        const shuffle *s = &p->shuffles.items[i];
        name_key key = name_in(SHUFFLE_NAMES, s->name);
        if (s->across && name_find(&self->shared, key) == ORIGAMI_NONE) {
            TRY(name_add(&self->shared, &self->memory, key, (uint32_t)self->shuffles.count, err));
            PUSH(&self->memory, self->shuffles, (run_shuffle){s->name, {.width = s->width}});
        }
    }
    for (size_t i = 0; i < p->chains.count; i++) {
        const chain *c = &p->chains.items[i];
        if (!self->chain_values[c->shared]) {
            NEW(&self->memory, self->chain_values[c->shared], c->count);
        }
    }
    return ORIGAMI_OK;
}

static origami_status start_run(origami_checker *self, origami_error *err) {
    const origami_circuit *circuit = self->circuit;
    TRY(rng_seed(&self->source, err));
    NEW(&self->memory, self->plans, circuit->parts.count);
    NEW(&self->memory, self->chain_values, circuit->chains);
    NEW(&self->memory, self->ends, circuit->chains);
    for (size_t i = 0; i < circuit->parts.count; i++) {
        TRY(share_part(self, &circuit->parts.items[i], err));
    }
    return ORIGAMI_OK;
}

// Refuses the circuits that a prover would refuse.
static origami_status check_chains(const origami_circuit *circuit, const options_in_force *chosen,
                                   origami_error *err) {
    SCRATCH(scratch);
    bool has_challenges = false;
    for (size_t i = 0; i < circuit->parts.count; i++) {
        has_challenges |= circuit->parts.items[i].challenges.count > 0;
    }
    if (chosen->allow_unbound_chains || circuit->chains == 0 || !has_challenges) {
        return ORIGAMI_OK;
    }
    lowered_circuit lowered;
    TRY(lower_circuit(circuit, ORIGAMI_LOOKUP_HALO2, &scratch, &lowered, err));
    return entering_check(&lowered.set, err);
}

origami_status origami_checker_new(const origami_circuit *circuit, const origami_options *options,
                                   origami_checker **checker, origami_error *err) {
    options_in_force chosen;
    arena memory = {.secret = true};
    origami_checker *made;
    *checker = NULL;
    TRY(options_begin(options, &chosen, err));
    TRY(check_chains(circuit, &chosen, err));
    NEW(&memory, made, 1);
    *made = (origami_checker){.memory = memory, .circuit = circuit, .threads = chosen.threads};
    origami_status status = start_run(made, err);
    if (status != ORIGAMI_OK) {
        origami_checker_free(made);
        return status;
    }
    *checker = made;
    return ORIGAMI_OK;
}

void origami_checker_free(origami_checker *self) {
    if (self) {
        arena_free(&self->memory);
    }
}

static origami_status fill_rounds(origami_checker *self, origami_step *step, origami_error *err) {
    const part *p = step->part;
    for (size_t i = 0; i < p->challenges.count; i++) {
        const challenge *x = &p->challenges.items[i];
        step->challenges[i] =
            x->across ? self->challenges
                            .items[name_find(&self->shared, name_in(CHALLENGE_NAMES, x->name))]
                      : fr_random(&self->source);
    }
    for (uint32_t round = 0; round < p->rounds; round++) {
        TRY(step_fill_round(step, round, self->ends, err));
    }
    return ORIGAMI_OK;
}

static shuffle_balance *ledger_of(origami_checker *self, const shuffle *s) {
    return &self->shuffles.items[name_find(&self->shared, name_in(SHUFFLE_NAMES, s->name))].sides;
}

// Enters the step in the ledger of each shuffle across steps or, on a failure, in none.
static origami_status enter_shuffles(origami_checker *self, const check_plan *plan,
                                     const origami_step *step, origami_error *err) {
    SECRET_SCRATCH(scratch);
    const part *p = step->part;
    balance_update *postings;
    NEW(&scratch, postings, p->shuffles.count);
    for (size_t i = 0; i < p->shuffles.count; i++) {
        if (p->shuffles.items[i].across) {
            SECRET_SCRATCH(values);
            const fr *const *left, *const *right;
            TRY(check_plan_shuffled(plan, step, i, &values, &left, &right, err));
            TRY(balance_prepare(ledger_of(self, &p->shuffles.items[i]), &self->memory, left, right,
                                p->usable, &scratch, &postings[i], err));
        }
    }
    for (size_t i = 0; i < p->shuffles.count; i++) {
        if (p->shuffles.items[i].across) {
            balance_apply(ledger_of(self, &p->shuffles.items[i]), postings[i], self->steps);
        }
    }
    return ORIGAMI_OK;
}

static void move_chains(origami_checker *self, const origami_step *step) {
    for (size_t i = 0; i < step->part->chains.count; i++) {
        const chain *c = &step->part->chains.items[i];
        for (size_t k = 0; k < c->count; k++) {
            self->chain_values[c->shared][k] = step_cell(step, c->leave[k]);
        }
        self->ends[c->shared] = self->chain_values[c->shared];
    }
}

origami_status origami_checker_step(origami_checker *self, origami_step *step, origami_error *err) {
    if (step->circuit != self->circuit) {
        return FAIL(err, ORIGAMI_INVALID, "the step belongs to another circuit");
    }
    parallel_use(self->threads);
    const check_plan **plan = &self->plans[step->part_number];
    if (!*plan) {
        TRY(check_plan_new(step->part, &self->memory, plan, err));
    }
    TRY(fill_rounds(self, step, err));
    TRY(check_plan_run(*plan, step, self->steps, self->ends, err));
    TRY(enter_shuffles(self, *plan, step, err));
    move_chains(self, step);
    self->steps++;
    return ORIGAMI_OK;
}

origami_status origami_checker_finish(origami_checker *self, origami_error *err) {
    if (self->steps == 0) {
        return FAIL(err, ORIGAMI_INVALID, "there is no step to check");
    }
    for (size_t i = 0; i < self->shuffles.count; i++) {
        const run_shuffle *s = &self->shuffles.items[i];
        if (s->sides.open > 0) {
            return check_report_shuffle_across(s->name, &s->sides, err);
        }
    }
    return ORIGAMI_OK;
}
