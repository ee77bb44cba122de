// The commands that neither prove nor verify: setup, info and explain.
#include <inttypes.h>

#include "commands.h"

static origami_status setup(job *work, origami_error *err) {
    uint64_t rows = 0;
    TRY(arguments_number(&work->line, OPTION_ROWS, 1, UINT32_MAX, &rows, err));
    TRY(job_open_output(work, "setup", err));
    report_progress("Making the setup");
    TRY(origami_setup(rows, work->options, &work->made, err));
    TRY(output_write(&work->out, &work->made, err));
    report_summary("Wrote a KZG setup for %" PRIu64 " row%s: %s, %zu bytes.\n"
                   "Whoever verifies with it trusts you and this machine: its secret was wiped,\n"
                   "but anyone who had kept it could forge proofs. For proofs that others must\n"
                   "believe, use a ceremony's .ptau file, or no --srs at all.",
                   rows, PLURAL(rows), work->out.name, work->made.size);
    return ORIGAMI_OK;
}

const command command_setup = {
    .name = "setup",
    .usage = "--rows N -o FILE",
    .needs = WITH(ROWS) | WITH(OUTPUT),
    .takes = WITH(FORCE),
    .run = setup,
    .summary = "make a one-party KZG setup",
    .details = "Makes a KZG setup for --srs from a random secret, which it wipes. Whoever\n"
               "verifies with it trusts the one who made it: the secret would forge any proof.",
};

static origami_status info(job *work, origami_error *err) {
    const char *path = work->line.operands[0];
    TRY(origami_describe(input_is_dash(path) ? "/dev/stdin" : path, work->options,
                         work->line.given[OPTION_JSON] != NULL, &work->made, err));
    report_result(&work->made);
    return ORIGAMI_OK;
}

const command command_info = {
    .name = "info",
    .operands = {"FILE"},
    .usage = "[--json]",
    .takes = WITH(JSON) | WITH_CIRCOM | WITH_PROTOCOL,
    .run = info,
    .summary = "what a file holds; for a circuit, what a step will cost",
    .details = "Says what a circuit, trace, proof, state, key or setup holds. For a circuit, it\n"
               "also shows what a step will cost under each scheme or, with --recursive, the\n"
               "size of the proof and of the setup. It does not verify a proof.",
};

static origami_status explain(job *work, origami_error *err) {
    TRY(job_load_circuit(work, err));
    TRY(origami_circuit_explain(work->circuit, work->options,
                                work->line.given[OPTION_LATEX] != NULL, &work->made, err));
    report_result(&work->made);
    return ORIGAMI_OK;
}

const command command_explain = {
    .name = "explain",
    .operands = {"CIRCUIT"},
    .usage = "[--latex]",
    .takes = WITH(LATEX) | WITH_CIRCOM | WITH(SCHEME) | WITH(LOOKUP) | WITH(RECURSIVE),
    .ignores = WITH(SRS) | WITH(FINAL),
    .run = explain,
    .summary = "the lowered, relaxed constraints and their cross terms",
    .details = "Prints the constraints as they are folded: lookups and shuffles lowered to\n"
               "gates, each gate relaxed, and its cross terms.",
};
