#include "job.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "circom.h"
#include "interrupt.h"
#include "progress.h"

static origami_status choose_protocol(const arguments *line, origami_options *options,
                                      origami_error *err) {
    unsigned scheme = 0, lookup = 0, final = 0;
    TRY(arguments_choice(line, OPTION_SCHEME, &scheme, err));
    TRY(arguments_choice(line, OPTION_LOOKUP, &lookup, err));
    TRY(arguments_choice(line, OPTION_FINAL, &final, err));
    unsigned shown = ORIGAMI_PUBLIC_LIST;
    TRY(arguments_choice(line, OPTION_PUBLIC, &shown, err));
    if (line->given[OPTION_PUBLIC]) {
        origami_options_set_public(options, (origami_public)shown);
    }
    origami_options_set_recursive(options, line->given[OPTION_RECURSIVE] != NULL);
    origami_options_set_scheme(options, (origami_scheme)scheme);
    origami_options_set_lookup(options, (origami_lookup)lookup);
    if (line->given[OPTION_FINAL]) {
        origami_options_set_final(options, (origami_final) final);
    }
    const char *srs = line->given[OPTION_SRS];
    if (srs && access(srs, R_OK) != 0) {
        return SYSTEM_FAULT(srs, "open it");
    }
    return origami_options_set_srs(options, srs, err);
}

static origami_status choose_resources(job *work, origami_error *err) {
    uint64_t threads = 0, mebibytes = 0;
    TRY(arguments_number(&work->line, OPTION_THREADS, 1, 4096, &threads, err));
    origami_options_set_threads(work->options, (unsigned)threads);
    work->threads = threads ? (unsigned)threads : origami_cores();
    TRY(arguments_number(&work->line, OPTION_TABLE_MEMORY, 0, 1 << 24, &mebibytes, err));
    if (work->line.given[OPTION_TABLE_MEMORY]) {
        origami_options_set_table_memory(work->options, mebibytes << 20);
    }
    return ORIGAMI_OK;
}

origami_status job_begin(job *work, origami_error *err) {
    const arguments *line = &work->line;
    const char *backend = NULL;
    if (line->given[OPTION_QUIET]) {
        report_be_quiet();
    }
    TRY(origami_backend(&backend, err));
    TRY(origami_options_new(&work->options, err));
    origami_options_set_warnings(work->options, report_warning, NULL);
    origami_options_set_progress(work->options, progress_of_library, NULL);
    origami_options_set_chain(work->options, line->given[OPTION_CHAIN] != NULL);
    origami_options_set_allow_unbound_chains(work->options,
                                             line->given[OPTION_ALLOW_UNBOUND_CHAINS] != NULL);
    origami_options_set_check(work->options, line->given[OPTION_NO_CHECK] == NULL);
    TRY(circom_choose(work, err));
    TRY(choose_protocol(line, work->options, err));
    return choose_resources(work, err);
}

static bool is_from_circom(const origami_circuit *circuit) {
    return origami_circuit_column(circuit, 0, "wires") != ORIGAMI_NONE;
}

origami_status job_load_circuit(job *work, origami_error *err) {
    const char *path = work->line.operands[0];
    TRY(job_as_input(origami_circuit_load(input_is_dash(path) ? "/dev/stdin" : path, work->options,
                                          &work->circuit, err)));
    if (job_is_chained(work) && !is_from_circom(work->circuit)) {
        report_warning(NULL, "--chain is for .r1cs circuits; this one has the chains it declares");
    }
    return ORIGAMI_OK;
}

static bool is_for_another_circuit(origami_status status, const origami_error *err) {
    return status && strstr(err->message, "another circuit");
}

// Tries the bytes against the circuit as it is with --chain turned round. The job has failed, so
// its options are free to be changed.
static bool fits_with_other_chain(const job *work, job_try_fn *try_against) {
    const char *path = work->line.operands[0];
    origami_circuit *other = NULL;
    origami_error why;
    origami_options_set_warnings(work->options, NULL, NULL);
    origami_options_set_chain(work->options, !work->line.given[OPTION_CHAIN]);
    if (input_is_stream(path) || origami_circuit_load(path, work->options, &other, &why)) {
        return false;
    }
    origami_status status = try_against(work, other, &why);
    origami_circuit_free(other);
    return !status || (status == ORIGAMI_FALSE && !is_for_another_circuit(status, &why));
}

origami_status job_explain_mismatch(const job *work, job_try_fn *try_against, origami_status status,
                                    origami_error *err) {
    if (!is_for_another_circuit(status, err) || !work->circuit || !is_from_circom(work->circuit)) {
        return status;
    }
    if (work->line.given[OPTION_CHAIN_SIGNAL]) {
        return FAIL(status, "%s; was it made with another --chain-signal, or from another build?",
                    err->message);
    }
    if (fits_with_other_chain(work, try_against)) {
        return FAIL(status, "%s: it was made %s --chain", err->message,
                    work->line.given[OPTION_CHAIN] ? "without" : "with");
    }
    return FAIL(status,
                "%s; was it made from another build of the circuit? circom's --O0, --O1 and --O2, "
                "and its versions, each give another .r1cs",
                err->message);
}

origami_status job_load_traces(job *work, origami_error *err) {
    if (work->line.given[OPTION_INPUTS]) {
        TRY(traces_gather_inputs(&work->traces, work->line.repeats[OPTION_INPUTS],
                                 work->line.repeat_count[OPTION_INPUTS], err));
        return circom_load_generator(work, err);
    }
    return traces_gather(&work->traces, work->circuit, work->line.operands + 1,
                         work->line.operand_count - 1, err);
}

origami_status job_open_output(job *work, const char *kind, origami_error *err) {
    const arguments *line = &work->line;
    const char *name = line->given[line->given[OPTION_STATE] ? OPTION_STATE : OPTION_OUTPUT];
    TRY(output_open(&work->out, name, strcmp(kind, "state") == 0, err));
    for (size_t i = 0; i < line->operand_count; i++) {
        TRY(output_spares(&work->out, line->operands[i], err));
        TRY(output_spares(&work->out, line->operands[i] + (line->operands[i][0] == '@'), err));
    }
    for (size_t i = 0; i < work->traces.count; i++) {
        TRY(output_spares(&work->out, work->traces.files[i].path, err));
    }
    if (line->given[OPTION_WASM]) {
        TRY(output_spares(&work->out, line->given[OPTION_WASM], err));
    }
    if (line->given[OPTION_SRS]) {
        TRY(output_spares(&work->out, line->given[OPTION_SRS], err));
    }
    // A file of --state is read before it is replaced.
    bool is_guarded = line->given[OPTION_OUTPUT] && !line->given[OPTION_FORCE];
    return is_guarded ? output_keeps_kind(&work->out, kind, err) : ORIGAMI_OK;
}

origami_status job_write_proof(job *work, origami_error *err) {
    uint64_t steps = origami_prover_steps(work->prover);
    report_progress("Finishing the proof of %" PRIu64 " step%s", steps, PLURAL(steps));
    TRY(origami_prover_finish(work->prover, &work->made, err));
    TRY(output_write(&work->out, &work->made, err));
    report_summary("Proved %" PRIu64 " step%s in %.2f s: %s, %zu bytes.", steps, PLURAL(steps),
                   report_seconds(), work->out.name, work->made.size);
    return ORIGAMI_OK;
}

static void release(job *work) {
    origami_buffer_free(&work->made);
    input_bytes_free(&work->loaded);
    input_bytes_free(&work->expected);
    origami_statement_free(work->statement);
    origami_verifier_free(work->verifier);
    origami_prover_free(work->prover);
    origami_checker_free(work->checker);
    origami_generator_free(work->generator);
    output_close(&work->out);
    traces_free(&work->traces);
    origami_circuit_free(work->circuit);
    origami_options_free(work->options);
    free(work->compiled);
    arguments_free(&work->line);
}

int job_end(job *work, origami_status status, origami_error *err) {
    if (status) {
        report_error(err);
    }
    if (report_end(err)) {
        report_error(err);
        status = status ? status : ORIGAMI_SYSTEM;
    }
    interrupt_deliver();
    if (work->is_still_read) {
        _exit(report_exit_status(status));
    }
    release(work);
    return report_exit_status(status);
}
