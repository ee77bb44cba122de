// The command that makes witnesses and proves nothing.
#include <inttypes.h>

#include "commands.h"
#include "interrupt.h"
#include "pass.h"

typedef struct {
    job *work;
    int file;
} witness_file;

static origami_status write_step(void *user, origami_step *step, origami_error *err) {
    const witness_file *to = user;
    TRY(origami_step_save_wtns(step, &to->work->made, err));
    origami_status status = output_append(&to->work->made, &to->work->out, to->file, err);
    origami_buffer_free(&to->work->made);
    return status;
}

static origami_status heed_interrupt(void *user, origami_error *err) {
    (void)user;
    return interrupt_is_pending() ? FAIL(ORIGAMI_SYSTEM, "interrupted") : ORIGAMI_OK;
}

static origami_status write_steps(void *work, const output *out, int file, origami_error *err) {
    (void)out;
    witness_file to = {work, file};
    pass writing = {.doing = "Writing", .take = write_step, .tick = heed_interrupt, .user = &to};
    return pass_run(work, writing, err);
}

static origami_status witness(job *work, origami_error *err) {
    TRY(job_load_circuit(work, err));
    TRY(job_load_traces(work, err));
    TRY(job_open_output(work, "trace", err));
    TRY(output_fill(&work->out, write_steps, work, err));
    uint64_t steps = traces_steps(&work->traces);
    report_summary("Wrote %" PRIu64 " step%s: %s.", steps, PLURAL(steps), work->out.name);
    return ORIGAMI_OK;
}

const command command_witness = {
    .name = "witness",
    .operands = {"CIRCUIT"},
    .usage = "--inputs FILE -o FILE",
    .needs = WITH(INPUTS) | WITH(OUTPUT),
    .takes = WITH(FORCE) | WITH_INPUTS | WITH_CIRCOM,
    .run = witness,
    .summary = "make the witnesses of a circuit from circom",
    .details = "Runs circom's witness program on each step's inputs, and writes the .wtns files\n"
               "end to end, as circom's calculator would write each. The result is a trace.",
};
