// The verifier's commands: verify, key, solidity and calldata.
#include "commands.h"

static origami_status verifier_from_circuit(job *work, origami_error *err) {
    TRY(work->circuit ? ORIGAMI_OK : job_load_circuit(work, err));
    return job_as_input(origami_verifier_new(work->circuit, work->options, &work->verifier, err));
}

// A stream can be read only once, so it must be a key or the text of a circuit.
static origami_status load_verifier(job *work, origami_error *err) {
    const char *path = work->line.operands[0], *name = input_name(path);
    const input_bytes *file = &work->loaded;
    uint8_t start[8];
    if (!input_is_stream(path) && !origami_is_key(start, input_peek(path, start, sizeof start))) {
        return verifier_from_circuit(work, err);
    }
    TRY(input_read(path, &work->loaded, err));
    if (!origami_is_key(file->data, file->size)) {
        TRY(origami_circuit_parse((const char *)file->data, file->size, name, work->options,
                                  &work->circuit, err));
        return verifier_from_circuit(work, err);
    }
    origami_status status =
        origami_verifier_load(file->data, file->size, work->options, &work->verifier, err);
    return message_about(name, job_as_input(status), err);
}

static origami_status try_proof(const job *work, const origami_circuit *circuit,
                                origami_error *err) {
    origami_verifier *verifier = NULL;
    origami_statement *statement = NULL;
    TRY(origami_verifier_new(circuit, work->options, &verifier, err));
    origami_status status =
        origami_verify(verifier, work->loaded.data, work->loaded.size, &statement, err);
    origami_statement_free(statement);
    origami_verifier_free(verifier);
    return status;
}

static origami_status judge(job *work, origami_error *err) {
    const char *expect = work->line.given[OPTION_EXPECT];
    origami_status status =
        origami_verify(work->verifier, work->loaded.data, work->loaded.size, &work->statement, err);
    TRY(job_explain_mismatch(work, try_proof, status, err));
    size_t width = 0;
    if (!work->circuit && job_is_chained(work) &&
        !origami_statement_start(work->statement, "state", &width)) {
        return FAIL(ORIGAMI_FALSE, "its steps are not chained: the key was made without --chain");
    }
    return expect
               ? origami_statement_expect_with(work->statement, (const char *)work->expected.data,
                                               work->expected.size, input_name(expect),
                                               work->options, err)
               : ORIGAMI_OK;
}

static origami_status verify(job *work, origami_error *err) {
    const char *proof = work->line.operands[1], *expect = work->line.given[OPTION_EXPECT];
    bool json = work->line.given[OPTION_JSON] != NULL;
    if (input_is_dash(work->line.operands[0]) + input_is_dash(proof) +
            (expect && input_is_dash(expect)) >
        1) {
        return REFUSE("standard input can be given only once");
    }
    TRY(expect ? input_read(expect, &work->expected, err) : ORIGAMI_OK);
    report_progress("Verifying");
    TRY(load_verifier(work, err));
    TRY(input_read(proof, &work->loaded, err));
    report_keep_to_one_line(); // A key's names, and those in the JSON, may hold line feeds.
    origami_status status = judge(work, err);
    if (status == ORIGAMI_FALSE) {
        if (json) {
            report_rejection_as_json(err);
        }
        return FAIL(status, "%s is rejected: %s", input_name(proof), err->message);
    }
    TRY(status);
    TRY(origami_statement_describe(work->statement, json, &work->made, err));
    report_result(&work->made);
    if (work->circuit && !json) {
        origami_buffer_free(&work->made);
        TRY(origami_circuit_name_signals(work->circuit, &work->made, err));
        report_result(&work->made);
    }
    return ORIGAMI_OK;
}

const command command_verify = {
    .name = "verify",
    .operands = {"CIRCUIT|KEY", "PROOF"},
    .usage = "[--expect FILE] [--json]",
    .takes = WITH(EXPECT) | WITH(JSON) | WITH_CIRCOM | (WITH_PROTOCOL & ~WITH(RECURSIVE)) |
             WITH(ALLOW_UNBOUND_CHAINS),
    .ignores = WITH(RECURSIVE),
    .is_verdict = true,
    .run = verify,
    .summary = "check a proof, and print what it shows",
    .details = "Checks the proof, and prints what it shows: the number of steps, each chain's\n"
               "start and end, and the public values. Status 0 says only that, so read it, or\n"
               "give --expect a file in the shape that --json prints. A proof names its scheme,\n"
               "lookup and final proof; give those options only to insist on them. A proof made\n"
               "with --public digest shows a digest in place of the public values, and --expect\n"
               "then takes that digest, or the whole list.",
};

static origami_status key(job *work, origami_error *err) {
    TRY(job_open_output(work, "key", err));
    report_progress("Making the key");
    TRY(verifier_from_circuit(work, err));
    TRY(origami_verifier_save(work->verifier, &work->made, err));
    TRY(output_write(&work->out, &work->made, err));
    report_summary("Wrote the key: %s, %zu bytes.", work->out.name, work->made.size);
    return ORIGAMI_OK;
}

const command command_key = {
    .name = "key",
    .operands = {"CIRCUIT"},
    .usage = "-o KEY",
    .needs = WITH(OUTPUT),
    .takes = WITH(FORCE) | WITH_CIRCOM | WITH_PROTOCOL | WITH(ALLOW_UNBOUND_CHAINS),
    .run = key,
    .summary = "all that a verifier needs, in one file",
    .details = "Writes a key, which verify takes in place of the circuit and the setup. With\n"
               "--srs it serves succinct proofs only, unless --final reveal is given. With\n"
               "--recursive it serves recursive proofs as well. With --final evm it is small,\n"
               "and serves only those proofs. Whoever makes a key decides what it accepts.",
};

static origami_status solidity(job *work, origami_error *err) {
    TRY(job_open_output(work, "contract", err));
    report_progress("Making the contract");
    TRY(load_verifier(work, err));
    TRY(origami_verifier_solidity(work->verifier, &work->made, err));
    TRY(output_write(&work->out, &work->made, err));
    report_summary("Wrote the contract OrigamiVerifier: %s.", work->out.name);
    return ORIGAMI_OK;
}

const command command_solidity = {
    .name = "solidity",
    .operands = {"CIRCUIT|KEY"},
    .usage = "-o FILE.sol",
    .needs = WITH(OUTPUT),
    .takes = WITH(FORCE) | WITH_CIRCOM | WITH(SRS) | WITH(LOOKUP) | WITH(ALLOW_UNBOUND_CHAINS),
    .run = solidity,
    .summary = "a contract that verifies proofs on Ethereum",
    .details = "Writes a Solidity file, whose contract OrigamiVerifier takes the proofs that\n"
               "--final evm makes. Give the circuit and --srs, or a key made with --final evm.",
};

static origami_status calldata(job *work, origami_error *err) {
    const char *proof = work->line.operands[1];
    if (input_is_dash(work->line.operands[0]) && input_is_dash(proof)) {
        return REFUSE("standard input can be given only once");
    }
    report_progress("Verifying");
    TRY(load_verifier(work, err));
    TRY(input_read(proof, &work->loaded, err));
    origami_status status = origami_verifier_calldata(work->verifier, work->loaded.data,
                                                      work->loaded.size, &work->made, err);
    status = job_explain_mismatch(work, try_proof, status, err);
    if (status == ORIGAMI_FALSE) {
        return FAIL(status, "%s is rejected: %s", input_name(proof), err->message);
    }
    TRY(status);
    report_hex(&work->made);
    return ORIGAMI_OK;
}

const command command_calldata = {
    .name = "calldata",
    .operands = {"CIRCUIT|KEY", "PROOF"},
    .usage = "[--srs FILE]",
    .takes = WITH_CIRCOM | WITH(SRS) | WITH(ALLOW_UNBOUND_CHAINS),
    .run = calldata,
    .summary = "the call that makes the contract verify a proof",
    .details = "Checks a proof made with --final evm, and prints 0x and the whole call of the\n"
               "contract's verify. It is quick from a key made with --final evm.",
};
