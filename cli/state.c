// The commands that keep a run in a state file: fold, merge and finish.
#include <inttypes.h>

#include "circom.h"
#include "commands.h"
#include "interrupt.h"
#include "pass.h"
#include "progress.h"

// By default a checkpoint comes after this many seconds, or later if it would take over 1/50 of
// the time.
static const double CHECKPOINT_SECONDS = 1, WORK_PER_CHECKPOINT = 50;

static origami_status load_circuit(job *work, origami_error *err) {
    TRY(job_load_circuit(work, err));
    if (origami_circuit_is_across_steps(work->circuit)) {
        return REFUSE("%s: %s cannot take a challenge or shuffle across steps: its value is drawn "
                      "once all steps have committed, so none can be folded before the whole run "
                      "is known. Use 'origami prove', or origami-mpi to spread the work.",
                      work->line.operands[0], work->line.command->name);
    }
    return ORIGAMI_OK;
}

static origami_status try_state(const job *work, const origami_circuit *circuit,
                                origami_error *err) {
    origami_prover *prover = NULL;
    TRY(origami_prover_resume(circuit, work->options, work->loaded.data, work->loaded.size, &prover,
                              err));
    origami_prover_free(prover);
    return ORIGAMI_OK;
}

// Makes the prover from the state in `work->loaded` or, if there is one, merges that state into it.
static origami_status take_state(job *work, const char *path, origami_error *err) {
    const input_bytes *state = &work->loaded;
    origami_status status =
        work->prover ? origami_prover_merge(work->prover, state->data, state->size, err)
                     : job_as_input(origami_prover_resume(work->circuit, work->options, state->data,
                                                          state->size, &work->prover, err));
    status = job_explain_mismatch(work, try_state, status, err);
    input_bytes_free(&work->loaded);
    return message_about(input_name(path), status, err);
}

static origami_status save(job *work, origami_error *err) {
    TRY(origami_prover_save(work->prover, &work->made, err));
    origami_status status = output_write(&work->out, &work->made, err);
    origami_buffer_free(&work->made);
    return status;
}

static void note_secrecy(const output *out) {
    report_note("%s holds witness data%s: keep it as secret as the traces", out->name,
                out->is_stream ? "" : ", so only you can read it (mode 0600)");
}

typedef struct {
    job *work;
    uint64_t to_skip;
    uint64_t saved; // the steps that the file holds
    bool has_failed;
    double interval, share, due;
} state_session;

static origami_status checkpoint(state_session *self, origami_error *err) {
    double started = report_seconds();
    uint64_t writes = self->work->out.writes;
    origami_status status = save(self->work, err);
    self->has_failed = status != ORIGAMI_OK;
    if (self->work->out.writes > writes) {
        self->saved = origami_prover_steps(self->work->prover);
    }
    TRY(status);
    double pause = self->share * (report_seconds() - started);
    self->due = report_seconds() + (pause > self->interval ? pause : self->interval);
    return ORIGAMI_OK;
}

static bool has_unsaved_steps(const state_session *self) {
    return !self->has_failed && origami_prover_steps(self->work->prover) > self->saved;
}

static origami_status check_last_skipped(const state_session *self, const origami_step *step,
                                         origami_error *err) {
    const char *name = self->work->out.name;
    bool is_known = false;
    if (origami_prover_check_last(self->work->prover, step, &is_known, err)) {
        return REFUSE("--skip-held: step %" PRIu64
                      " of the traces is not the last one that %s holds. "
                      "Give the traces from the start of the run or, if these are all new, leave "
                      "the option out.",
                      self->saved - 1, name);
    }
    if (!is_known) {
        report_warn("--skip-held: %" PRIu64
                    " step%s skipped unchecked, as %s does not know its last step",
                    self->saved, self->saved == 1 ? " was" : "s were", name);
    }
    return ORIGAMI_OK;
}

static origami_status fold_step(void *user, origami_step *step, origami_error *err) {
    state_session *self = user;
    if (self->to_skip > 0) {
        return --self->to_skip == 0 ? check_last_skipped(self, step, err) : ORIGAMI_OK;
    }
    TRY(origami_prover_fold(self->work->prover, step, err));
    origami_prover_mark_last(self->work->prover, step);
    return ORIGAMI_OK;
}

static origami_status between_steps(void *user, origami_error *err) {
    state_session *self = user;
    if (interrupt_is_pending()) {
        return FAIL(ORIGAMI_SYSTEM, "interrupted");
    }
    return has_unsaved_steps(self) && report_seconds() >= self->due ? checkpoint(self, err)
                                                                    : ORIGAMI_OK;
}

// A new run is saved at once, with no steps: from then on there is a file to hold the lock.
static origami_status start_or_continue(state_session *self, origami_error *err) {
    job *work = self->work;
    report_progress("Preparing");
    if (!work->out.exists) {
        TRY(origami_prover_new(work->circuit, work->options, &work->prover, err));
        return checkpoint(self, err);
    }
    TRY(input_read_rest(work->out.file, work->out.name, &work->loaded, err));
    TRY(take_state(work, work->out.name, err));
    self->saved = origami_prover_steps(work->prover);
    self->due = report_seconds() + self->interval;
    return ORIGAMI_OK;
}

// Whatever stops the folding, the steps before it are kept.
static origami_status fold_and_keep(state_session *self, origami_error *err) {
    interrupt_defer();
    pass folding = {.doing = "Folding",
                    .take = fold_step,
                    .tick = between_steps,
                    .user = self,
                    .skipped = self->to_skip};
    origami_status status = pass_run(self->work, folding, err);
    if (!status && self->to_skip > 0) {
        return REFUSE("--skip-held: the traces have fewer steps than the state");
    }
    origami_error saving;
    origami_status saved = has_unsaved_steps(self) ? checkpoint(self, &saving) : ORIGAMI_OK;
    if (saved && status) {
        report_error(err);
    }
    return saved ? FAIL(saved, "%s", saving.message) : status;
}

static origami_status fold(job *work, origami_error *err) {
    uint64_t interval = 0;
    TRY(arguments_number(&work->line, OPTION_CHECKPOINT, 0, UINT32_MAX, &interval, err));
    state_session self = {.work = work, .interval = (double)interval};
    if (!work->line.given[OPTION_CHECKPOINT]) {
        self.interval = CHECKPOINT_SECONDS;
        self.share = WORK_PER_CHECKPOINT;
    }
    if (input_is_stream(work->line.given[OPTION_STATE])) {
        return REFUSE("--state needs a plain file, to read and to replace");
    }
    TRY(load_circuit(work, err));
    TRY(job_load_traces(work, err));
    TRY(job_open_output(work, "state", err));
    bool is_new = !work->out.exists;
    TRY(start_or_continue(&self, err));
    uint64_t before = self.saved;
    self.to_skip = work->line.given[OPTION_SKIP_HELD] ? before : 0;
    TRY(work->generator && before > self.to_skip ? circom_continue(work, err) : ORIGAMI_OK);

    origami_status status = fold_and_keep(&self, err);
    const char *name = work->out.name;
    if (is_new && self.saved == 0) {
        output_remove(&work->out);
        return status
                   ? FAIL(status, "%s\nNo step was kept, so %s was not made.", err->message, name)
                   : REFUSE("the traces hold no steps");
    }
    if (is_new) {
        note_secrecy(&work->out);
    }
    if (status) {
        return FAIL(status, "%s\n%s holds %" PRIu64 " step%s, %" PRIu64 " of them new.",
                    err->message, name, self.saved, PLURAL(self.saved), self.saved - before);
    }
    report_excuse_stdout();
    report_summary("%s holds %" PRIu64 " step%s, %" PRIu64 " of them new.", name, self.saved,
                   PLURAL(self.saved), self.saved - before);
    return ORIGAMI_OK;
}

const command command_fold = {
    .name = "fold",
    .operands = {"CIRCUIT", "TRACE..."},
    .usage = "--state FILE",
    .needs = WITH(STATE),
    .takes = WITH_INPUTS | WITH_PROVER | WITH(SKIP_HELD) | WITH(CHECKPOINT),
    .run = fold,
    .summary = "start or continue a run",
    .details = "Folds the steps into the state, after those that it holds. It saves as it goes:\n"
               "after a false step, a full disk or a kill the state is whole, and 'origami info'\n"
               "says how many steps it holds. To go on from there, repeat the call with\n"
               "--skip-held. A state holds witness data, so it gets mode 0600.",
};

static origami_status merge(job *work, origami_error *err) {
    TRY(load_circuit(work, err));
    TRY(traces_gather_states(&work->traces, work->line.operands + 1, work->line.operand_count - 1,
                             err));
    TRY(job_open_output(work, "state", err));
    size_t count = work->traces.count;
    for (size_t i = 0; i < count; i++) {
        const char *path = work->traces.files[i].path;
        progress_show((progress){"Merging", i, count, .unit = "states"});
        TRY(input_read_state(path, &work->loaded, err));
        TRY(take_state(work, path, err));
    }
    TRY(save(work, err));
    note_secrecy(&work->out);
    uint64_t steps = origami_prover_steps(work->prover);
    report_summary("%s holds %" PRIu64 " step%s, from %zu state%s.", work->out.name, steps,
                   PLURAL(steps), count, PLURAL(count));
    return ORIGAMI_OK;
}

const command command_merge = {
    .name = "merge",
    .operands = {"CIRCUIT", "STATE..."},
    .usage = "-o STATE",
    .needs = WITH(OUTPUT),
    .takes = WITH(FORCE) | WITH_PROVER,
    .run = merge,
    .summary = "join runs, in the order given",
    .details = "Joins runs that were folded apart into one, in the order given. Each chain must\n"
               "start where it ended in the state before. @LIST is a file with one STATE on\n"
               "each line.",
};

static origami_status finish(job *work, origami_error *err) {
    TRY(load_circuit(work, err));
    TRY(job_open_output(work, "proof", err));
    TRY(input_read_state(work->line.operands[1], &work->loaded, err));
    report_progress("Preparing");
    TRY(take_state(work, work->line.operands[1], err));
    return job_write_proof(work, err);
}

const command command_finish = {
    .name = "finish",
    .operands = {"CIRCUIT", "STATE"},
    .usage = "-o PROOF",
    .needs = WITH(OUTPUT),
    .takes = WITH(FORCE) | WITH_PROVER,
    .run = finish,
    .summary = "prove the steps that a state holds",
    .details = "Proves the steps that the state holds. The state stays as it is, so the run can\n"
               "go on and be finished again.",
};
