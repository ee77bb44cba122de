// The command `origami`.
#include "commands.h"
#include "compiler.h"
#include "help.h"

static const cli_program origami = {
    .name = "origami",
    .purpose = "Proves many runs (steps) of a circuit by folding them into one.",
    .commands =
        (const command *const[]){&command_check, &command_prove, &command_verify, &command_fold,
                                 &command_merge, &command_finish, &command_witness, &command_key,
                                 &command_solidity, &command_calldata, &command_setup,
                                 &command_info, &command_explain, NULL},
};

static origami_status run(job *work, int argc, char **argv, origami_error *err) {
    TRY(arguments_parse(&origami, argc, argv, &work->line, err));
    if (work->line.given[OPTION_HELP] || work->line.given[OPTION_VERSION]) {
        return help_print(&origami, &work->line, err);
    }
    TRY(job_begin(work, err));
    TRY(compiler_take_source(work, true, err));
    return work->line.command->run(work, err);
}

int main(int argc, char **argv) {
    job work = {0};
    origami_error error;
    report_begin();
    return job_end(&work, run(&work, argc, argv, &error), &error);
}
