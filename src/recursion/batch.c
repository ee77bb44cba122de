// The input of a step of the recursion circuit is written in the order in which program.c reads it.
// See docs/formats/recursive.md#the-recursion-circuits-input.
#include "recursion/batch.h"

#include "field/vector.h"
#include "final/claim.h"
#include "fold/row_weights.h"
#include "fold/step_prover.h"
#include "recursion/idle.h"

static reader reader_on(const writer *bytes) {
    reader in = reader_of(bytes->data, bytes->size, "the recursion circuit's input");
    in.fault = ORIGAMI_FALSE;
    return in;
}

// The prover's own input is false only if its steps were not checked, or its state was forged.
static origami_status judge(const recursive_prover *p, const machine *m, origami_error *err) {
    origami_status status = machine_status(m, err);
    if (status == ORIGAMI_FALSE && p->user->check) {
        error_prefix(err, "the run does not agree with itself: ");
        return ORIGAMI_INVALID;
    }
    return status == ORIGAMI_FALSE ? ORIGAMI_OK : status;
}

static origami_status write_accumulator(const recursive_prover *p, size_t number, const relaxed *x,
                                        writer *out, origami_error *err) {
    SECRET_SCRATCH(scratch);
    const fold_context *context = batch_context(p, number);
    const instance_form *form = &p->setup.forms[number];
    const relation *rel = form->layout->rel;
    claim tied = {.rel = rel};
    fr *gate_sums;
    fr slack = FR_ZERO;
    bool is_blank = fr_is_zero(x->scalars[SCALAR_U]); // as a run starts
    TRY(is_blank ? ORIGAMI_OK
                 : row_weights_slack(&context->engine, x, &scratch, &gate_sums, &slack, err));
    TRY(claim_read_ties(x, &scratch, &tied, err));
    vec_write(out, x->scalars, form->layout->scalars);
    vec_write(out, &slack, 1);
    vec_write(out, tied.public_values, rel->public_values);
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        vec_write(out, tied.link_values + link->offset,
                  form_link_is_plain(form, i) ? link->count : 0);
    }
    transcript unused;
    transcript_start(&unused, &(channel){.out = out}, "");
    TRY(fold_send_columns(context, x, ORIGAMI_NONE, NULL, &unused, err));
    for (size_t i = 0; i < rel->links.count; i++) {
        g1_bytes commitment;
        if (!form_link_is_plain(form, i)) {
            TRY(fold_commit_link(context, x, i, &commitment, err));
            write_bytes(out, &commitment, sizeof commitment);
        }
    }
    return ORIGAMI_OK;
}

// By form.
static origami_status digests_in(const recursive_prover *p, const writer *bytes,
                                 origami_digest *digests, origami_error *err) {
    SECRET_SCRATCH(scratch);
    reader in = reader_on(bytes);
    machine *m;
    summary s;
    TRY(machine_new(&in, &scratch, &m, err));
    TRY(summary_read(m, &p->setup, &s, err));
    for (size_t i = 0; i <= p->setup.parts; i++) {
        digests[i] = transcript_scalar_digest(machine_value(m, s.accumulators[i].digest));
    }
    return judge(p, m, err);
}

origami_status batch_start_empty(const recursive_prover *p, run_view run, origami_error *err) {
    SCRATCH(scratch);
    writer *out = &run.recursion->summary;
    origami_digest *digests;
    NEW(&scratch, digests, p->setup.parts + 1);
    TRY(summary_write_empty(&p->setup, out, err));
    for (size_t i = 0; i <= p->setup.parts; i++) {
        TRY(write_accumulator(p, i, run_accumulator(p, run, i), out, err));
    }
    TRY(writer_status(out, err));
    TRY(digests_in(p, out, digests, err));
    for (size_t i = 0; i <= p->setup.parts; i++) {
        run_accumulator(p, run, i)->digest = digests[i];
    }
    return ORIGAMI_OK;
}

origami_status batch_skip_slot(const recursive_prover *p, run_view run, origami_error *err) {
    uint32_t number = (uint32_t)(run.recursion->slots % p->setup.parts);
    writer *out = &run.user->records;
    size_t recorded = out->size;
    for (size_t i = 0; i <= p->setup.user.set->across; i++) {
        vec_write(out, &FR_ZERO, 1); // It does not count, and has no trail.
    }
    origami_status status =
        idle_fold_step(&p->setup.user, number, &p->setup.forms[number], run.user->seed,
                       &run.user->accumulators[number], out, err);
    if (status != ORIGAMI_OK) {
        writer_rewind(out, recorded);
    }
    run.recursion->slots += status == ORIGAMI_OK;
    return status;
}

// Leaves the machine in p->ran.
static origami_status run_program(recursive_prover *p, const writer *input, summary *left_with,
                                  origami_error *err) {
    reader in = reader_on(input);
    machine *m;
    arena_free(&p->ran.memory);
    p->ran.memory.secret = true;
    p->ran.m = NULL;
    TRY(machine_new(&in, &p->ran.memory, &m, err));
    TRY(recursion_run(m, &p->setup, p->circuit.size.slots, left_with, err));
    TRY(judge(p, m, err));
    m->in = NULL;
    p->ran.m = m;
    p->ran.input = digest_of(input->data, input->size);
    return ORIGAMI_OK;
}

origami_status batch_send_own_step(recursive_prover *p, const writer *input, channel *wire,
                                   origami_error *err) {
    summary unused;
    step_transcript s;
    double since = clock_seconds();
    origami_digest wanted = digest_of(input->data, input->size);
    bool has_run = p->ran.m && digest_equal(&p->ran.input, &wanted);
    TRY(has_run ? ORIGAMI_OK : run_program(p, input, &unused, err));
    TRY(machine_circuit_fill(&p->circuit.rows, p->ran.m, p->step, err));
    prover_charge_phase(&p->own, PHASE_WITNESS, &since);
    uint32_t rounds = p->setup.own.set->parts->rounds;
    return prover_send_rounds(&p->own, p->step, rounds, NULL, wire, &s, err);
}

static origami_status fold_in_circuit(const fold_context *context, relaxed *left,
                                      const relaxed *right, bool of_accumulators, writer *out,
                                      origami_error *err) {
    SECRET_SCRATCH(scratch);
    transcript t;
    pending_fold fold = {.line = {.left = left, .right = right},
                         .in_circuit = true,
                         .of_accumulators = of_accumulators};
    fold_transcript_start(&t, TRANSCRIPT_POSEIDON2, &(channel){.out = out}, left->digest,
                          right->digest);
    TRY(fold_begin(context, &fold, &(rng){0}, &t, &scratch, err)); // It draws no blinding factor.
    fold_apply(context->layout, &fold, left);
    return ORIGAMI_OK;
}

// `last` is empty, or NULL, for a summary that does not count.
static origami_status fold_own_step(recursive_prover *p, const writer *last, relaxed *own,
                                    writer *out, origami_error *err) {
    if (!last || last->size == 0) {
        return idle_fold_step(&p->setup.own, 0, recursion_own_form(&p->setup), (origami_digest){0},
                              own, out, err);
    }
    TRY(batch_send_own_step(p, last, &(channel){.out = out}, err));
    double since = clock_seconds();
    TRY(fold_in_circuit(&p->own.parts->context, own, &p->own.parts->step, false, out, err));
    prover_charge_phase(&p->own, PHASE_CROSS_TERMS, &since);
    return ORIGAMI_OK;
}

static void write_entering(const recursive_run *run, writer *out) {
    vec_write(out, run->last.size > 0 ? &FR_ONE : &FR_ZERO, 1);
    write_bytes(out, run->summary.data, run->summary.size);
}

static origami_status write_idle_summary(const recursive_prover *p, run_view run, writer *out,
                                         origami_digest *digests, origami_error *err) {
    SCRATCH_RUN(idle);
    TRY(summary_write_empty(&p->setup, &idle.summary, err));
    for (size_t i = 0; i <= p->setup.parts; i++) {
        idle_write_accumulator(&p->setup.forms[i], run_accumulator(p, run, i), &idle.summary);
    }
    TRY(writer_status(&idle.summary, err));
    write_entering(&idle, out);
    return digests_in(p, &idle.summary, digests, err);
}

static origami_status write_input(recursive_prover *p, run_view run, const run_view *later,
                                  writer *out, origami_error *err) {
    SCRATCH(scratch);
    size_t own = p->setup.parts;
    origami_digest *idle_digests;
    NEW(&scratch, idle_digests, own + 1);
    vec_write(out, (fr[]){transcript_digest_scalar(p->setup.user.context)}, 1);
    vec_write(out, (fr[]){transcript_digest_scalar(run.user->seed)}, 1);
    write_entering(run.recursion, out);
    write_bytes(out, run.user->records.data, run.user->records.size);
    if (later) {
        write_entering(later->recursion, out);
    } else {
        TRY(write_idle_summary(p, run, out, idle_digests, err));
    }
    for (size_t i = 0; i <= own; i++) {
        relaxed *left = run_accumulator(p, run, i);
        TRY(later ? fold_in_circuit(batch_context(p, i), left, run_accumulator(p, *later, i), true,
                                    out, err)
                  : idle_merge(&p->setup.forms[i], idle_digests[i], left, out, err));
    }
    TRY(fold_own_step(p, &run.recursion->last, &run.recursion->own, out, err));
    TRY(fold_own_step(p, later ? &later->recursion->last : NULL, &run.recursion->own, out, err));
    return writer_status(out, err);
}

origami_status batch_close(recursive_prover *p, run_view run, const run_view *later,
                           origami_error *err) {
    SCRATCH_WRITER(input);
    recursive_run *r = run.recursion;
    while (r->slots < p->circuit.size.slots) {
        TRY(batch_skip_slot(p, run, err));
    }
    TRY(write_input(p, run, later, &input, err));

    summary left_with;
    TRY(run_program(p, &input, &left_with, err));
    machine *m = p->ran.m;
    for (size_t i = 0; i <= p->setup.parts; i++) {
        run_accumulator(p, run, i)->digest =
            transcript_scalar_digest(machine_value(m, left_with.accumulators[i].digest));
    }
    writer_rewind(&r->summary, 0);
    summary_write(m, &left_with, &r->summary);
    writer_rewind(&r->last, 0);
    write_bytes(&r->last, input.data, input.size);
    writer_rewind(&run.user->records, 0);
    r->slots = 0;
    TRY(writer_status(&r->summary, err));
    return writer_status(&r->last, err);
}

static origami_status copy_bytes(writer *to, const writer *from, origami_error *err) {
    writer_rewind(to, 0);
    write_bytes(to, from->data, from->size);
    return writer_status(to, err);
}

origami_status batch_copy_run(const recursive_prover *p, run_view to, run_view from,
                              origami_error *err) {
    for (size_t i = 0; i <= p->setup.parts; i++) {
        relaxed_copy(p->setup.forms[i].layout, run_accumulator(p, to, i),
                     run_accumulator(p, from, i));
    }
    to.user->seed = from.user->seed;
    to.recursion->slots = from.recursion->slots;
    TRY(copy_bytes(&to.user->records, &from.user->records, err));
    TRY(copy_bytes(&to.recursion->summary, &from.recursion->summary, err));
    return copy_bytes(&to.recursion->last, &from.recursion->last, err);
}
