// One call of a command, and all that it holds. A command can return at any point: job_end
// releases whatever is here.
#pragma once

#include "arguments.h"
#include "input.h"
#include "output.h"
#include "traces.h"

struct job {
    arguments line;
    origami_options *options;
    unsigned threads;
    origami_circuit *circuit;
    trace_list traces;
    output out;

    char *compiled;               // the .r1cs that has taken a .circom operand's place
    origami_generator *generator; // with --inputs, whose files are then the traces
    origami_checker *checker;
    origami_prover *prover;
    origami_verifier *verifier;
    origami_statement *statement;
    input_bytes loaded, expected;
    origami_buffer made;

    bool is_still_read; // A thread is stuck in a trace, so nothing may be released.
};

// Turns the parsed line into options.
origami_status job_begin(job *work, origami_error *err);
// The circuit is the first operand, and the traces are the others.
origami_status job_load_circuit(job *work, origami_error *err);
origami_status job_load_traces(job *work, origami_error *err);
// Uses the proof or state in `work->loaded` with that circuit, and keeps nothing.
typedef origami_status job_try_fn(const job *work, const origami_circuit *circuit,
                                  origami_error *err);
// Passes `status` on. Where that proof or state is another .r1cs circuit's, adds the likely cause.
origami_status job_explain_mismatch(const job *work, job_try_fn *try_against, origami_status status,
                                    origami_error *err);
// Opens the file of -o or --state, for a `kind` of origami_identify. It must be none of the inputs,
// so list those first.
origami_status job_open_output(job *work, const char *kind, origami_error *err);
// Finishes the prover, writes the proof and says so.
origami_status job_write_proof(job *work, origami_error *err);
// Reports a failure, releases the job and gives the exit status. It may end the process.
int job_end(job *work, origami_status status, origami_error *err);

static inline bool job_is_chained(const job *work) {
    return work->line.given[OPTION_CHAIN] || work->line.given[OPTION_CHAIN_SIGNAL];
}

// For a state or a key: that it is damaged makes the call wrong, and no statement false.
static inline origami_status job_as_input(origami_status status) {
    return status == ORIGAMI_FALSE ? ORIGAMI_INVALID : status;
}
