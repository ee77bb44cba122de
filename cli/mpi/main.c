// The command `origami-mpi`.
#include <unistd.h>

#include "circom.h"
#include "compiler.h"
#include "help.h"
#include "mpi/share.h"

static const command spread_prove = {
    .name = "prove",
    .operands = {"CIRCUIT", "TRACE..."},
    .usage = "-o PROOF",
    .needs = WITH(OUTPUT),
    .takes = WITH(FORCE) | WITH_INPUTS | WITH_PROVER,
    .summary = "prove a run of steps, spread over the ranks",
    .details = "Each rank folds a share of the steps, the shares are merged up a tree, and rank 0\n"
               "writes a proof that 'origami verify' takes. All ranks must see the same files\n"
               "under the same names. The ranks on a machine share the job's cores.",
};

static const cli_program origami_mpi = {
    .name = "origami-mpi",
    .purpose = "Proves a run of steps on many machines: mpirun -n K origami-mpi prove ...",
    .commands = (const command *const[]){&spread_prove, NULL},
};

// Rank 0 compiles a .circom file for all.
static origami_status begin(job *work, const ranks *all, origami_error *err) {
    TRY(job_begin(work, err));
    return compiler_take_source(work, all->rank == 0, err);
}

// What each rank does alone. Only rank 0 speaks.
static origami_status prepare(job *work, const ranks *all, origami_error *err) {
    if (!work->line.given[OPTION_THREADS]) {
        origami_options_set_threads(work->options, all->threads);
        work->threads = all->threads;
    }
    if (all->rank > 0) {
        report_be_quiet();
        origami_options_set_warnings(work->options, NULL, NULL);
    }
    if (all->count > 1 && input_is_stream(work->line.operands[0])) {
        return REFUSE("%s: every rank reads the circuit, so it must be a plain file",
                      input_name(work->line.operands[0]));
    }
    TRY(job_load_circuit(work, err));
    if (all->rank == 0) {
        TRY(job_load_traces(work, err));
        TRY(job_open_output(work, "proof", err));
    } else {
        TRY(circom_load_generator(work, err));
    }
    return origami_prover_new(work->circuit, work->options, &work->prover, err);
}

// A failure that this returns is known to all ranks.
static origami_status run(job *work, const ranks *all, int argc, char **argv, origami_error *err) {
    TRY(ranks_agree(all, arguments_parse(&origami_mpi, argc, argv, &work->line, err), err));
    if (work->line.given[OPTION_HELP] || work->line.given[OPTION_VERSION]) {
        return all->rank == 0 ? help_print(&origami_mpi, &work->line, err) : ORIGAMI_OK;
    }
    TRY(ranks_agree(all, begin(work, all, err), err));
    TRY(ranks_agree(all, prepare(work, all, err), err));
    origami_status status = share_prove(work, all, err);
    if (status) {
        ranks_abort(all, status, err);
    }
    return ORIGAMI_OK;
}

int main(int argc, char **argv) {
    job work = {0};
    origami_error error;
    report_begin();
    ranks all = ranks_start(&argc, &argv);
    origami_status status = run(&work, &all, argc, argv, &error);
    ranks_stop();
    // Rank 0 reports for all. If another left with a failure first, mpirun could cut that short.
    return job_end(&work, all.rank == 0 ? status : ORIGAMI_OK, &error);
}
