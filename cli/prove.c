// The commands that take a whole run at once: check and prove.
#include <inttypes.h>

#include "commands.h"
#include "pass.h"

static origami_status check_step(void *checker, origami_step *step, origami_error *err) {
    return origami_checker_step(checker, step, err);
}

static origami_status check(job *work, origami_error *err) {
    TRY(job_load_circuit(work, err));
    TRY(job_load_traces(work, err));
    TRY(origami_checker_new(work->circuit, work->options, &work->checker, err));
    TRY(pass_run(work, (pass){.doing = "Checking", .take = check_step, .user = work->checker},
                 err));
    TRY(origami_checker_finish(work->checker, err));
    uint64_t steps = traces_steps(&work->traces);
    report_summary("%" PRIu64 " %s.", steps, steps == 1 ? "step holds" : "steps hold");
    return ORIGAMI_OK;
}

const command command_check = {
    .name = "check",
    .operands = {"CIRCUIT", "TRACE..."},
    .takes = WITH_INPUTS | WITH_CIRCOM | WITH(ALLOW_UNBOUND_CHAINS),
    .ignores = WITH_PROTOCOL | WITH(PUBLIC),
    .is_verdict = true,
    .run = check,
    .summary = "does each step hold?",
    .details = "Checks each step against the circuit, without a proof. For the first that fails,\n"
               "it names the step (from 0), the constraint, the row and the values read.",
};

static origami_status preview_step(void *prover, origami_step *step, origami_error *err) {
    return origami_prover_preview(prover, step, NULL, err);
}

static origami_status fold_step(void *prover, origami_step *step, origami_error *err) {
    return origami_prover_fold(prover, step, err);
}

static origami_status preview(job *work, origami_error *err) {
    for (size_t i = 0; i < work->traces.count; i++) {
        trace_file *file = &work->traces.files[i];
        TRY(input_is_stream(file->path) ? traces_spool(file, err) : ORIGAMI_OK);
    }
    TRY(pass_run(work, (pass){.doing = "Committing", .take = preview_step, .user = work->prover},
                 err));
    return origami_prover_seal(work->prover, NULL, 0, err);
}

static origami_status prove(job *work, origami_error *err) {
    TRY(job_load_circuit(work, err));
    TRY(job_load_traces(work, err));
    TRY(job_open_output(work, "proof", err));
    report_progress("Preparing");
    TRY(origami_prover_new(work->circuit, work->options, &work->prover, err));
    pass folding = {.doing = "Folding", .take = fold_step, .user = work->prover};
    if (origami_circuit_is_across_steps(work->circuit)) {
        TRY(preview(work, err));
        folding.is_repeat = true;
        folding.total = traces_steps(&work->traces);
    }
    TRY(pass_run(work, folding, err));
    return job_write_proof(work, err);
}

const command command_prove = {
    .name = "prove",
    .operands = {"CIRCUIT", "TRACE..."},
    .usage = "-o PROOF",
    .needs = WITH(OUTPUT),
    .takes = WITH(FORCE) | WITH_INPUTS | WITH_PROVER,
    .run = prove,
    .summary = "prove a run of steps",
    .details = "Checks and folds each step, then writes one proof of them all. Challenges across\n"
               "steps take two passes over the traces; pipes are then copied to $TMPDIR. With\n"
               "--recursive the proof grows only by the steps' public values, and with\n"
               "--public digest not at all.",
};
