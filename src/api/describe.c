// Telling people what a file holds, and what a circuit becomes.
#include "report/describe/describe.h"

#include "api/circuit.h"
#include "circom/r1cs.h"
#include "circom/snarkjs.h"
#include "circuit/builder.h"
#include "fold/cost.h"
#include "report/explain/explain.h"
#include "report/identify.h"
#include "report/signals.h"

static origami_status describe_as_circuit(facts *f, reader file, const options_in_force *chosen,
                                          origami_error *err) {
    bool saved = file_kind_of(file.data, file.size) == FILE_CIRCUIT;
    const char *format = saved ? "saved" : r1cs_has_magic(file.data, file.size) ? "r1cs" : "ori";
    origami_circuit *circuit;
    TRY(circuit_from_file(&file, chosen, &circuit, err));
    describe_circuit(f, circuit, format);
    origami_status status = chosen->recursive
                                ? describe_recursion(f, circuit, chosen->lookup, chosen->final, err)
                                : describe_costs(f, circuit, chosen->scheme, chosen->lookup, err);
    circuit_free(circuit);
    return status;
}

static origami_status describe_whole(facts *f, stream *in, file_kind kind,
                                     const options_in_force *chosen, origami_error *err) {
    reader file = reader_of(in->data, stream_left(in), in->name);
    if (kind == FILE_CIRCUIT || kind == FILE_FOREIGN) {
        TRY(circuit_check_size(&file, in->size, err));
    }
    TRY(stream_peek(in, SIZE_MAX, err));
    file = reader_of(in->data, stream_left(in), in->name);
    if (kind == FILE_PROOF || kind == FILE_STATE) {
        return describe_run(f, file, err);
    }
    return kind == FILE_KEY ? describe_key(f, file, err)
                            : describe_as_circuit(f, file, chosen, err);
}

// Traces and setups can be larger than memory, and are never held whole.
static origami_status describe_stream(facts *f, stream *in, const options_in_force *chosen,
                                      origami_error *err) {
    file_kind kind;
    TRY(identify_stream(in, &kind, err));
    if (kind == FILE_SETUP) {
        return describe_setup(f, in->name, err);
    }
    if (kind == FILE_CACHE) {
        fact_text(f, "kind", "cache");
        return ORIGAMI_OK;
    }
    if (kind != FILE_TRACE) {
        return describe_whole(f, in, kind, chosen, err);
    }
    if (file_kind_of(in->data, stream_left(in)) == FILE_TRACE) {
        return describe_binary_trace(f, in, err);
    }
    if (snarkjs_is_list(in)) {
        return FAIL(
            err, ORIGAMI_INVALID,
            "%s: this is a JSON list, and without its circuit there is no telling a witness from "
            "public values",
            in->name);
    }
    return identify_has_magic(in, "wtns") ? describe_wtns(f, in, err) : describe_csv(f, in, err);
}

origami_status origami_identify(const char *path, const char **kind, origami_error *err) {
    SECRET_SCRATCH(scratch);
    SCRATCH_STREAM(in);
    file_kind found;
    *kind = NULL;
    TRY(stream_open(path, &scratch, &in, err));
    TRY(identify_stream(&in, &found, err));
    found = found == FILE_FOREIGN && identify_is_json(&in) ? FILE_TRACE : found;
    *kind = found == FILE_FOREIGN ? "" : found == FILE_CACHE ? "cache" : file_kind_name(found);
    return ORIGAMI_OK;
}

origami_status origami_describe(const char *path, const origami_options *options, bool json,
                                origami_buffer *text, origami_error *err) {
    SECRET_SCRATCH(scratch);
    SCRATCH_STREAM(in);
    SCRATCH_WRITER(out);
    options_in_force chosen;
    facts f;
    *text = (origami_buffer){0};
    TRY(options_begin(options, &chosen, err));
    TRY(options_settle_recursion(&chosen, err));
    TRY(stream_open(path, &scratch, &in, err));
    facts_begin(&f, &out, json);
    TRY(describe_stream(&f, &in, &chosen, err));
    facts_end(&f);
    return writer_hand_over(&out, text, err);
}

origami_status origami_circuit_explain(const origami_circuit *circuit,
                                       const origami_options *options, bool latex,
                                       origami_buffer *text, origami_error *err) {
    SCRATCH_WRITER(out);
    options_in_force chosen;
    *text = (origami_buffer){0};
    TRY(options_begin(options, &chosen, err));
    TRY(options_settle_recursion(&chosen, err));
    TRY(cost_choose(circuit, &chosen.scheme, &chosen.lookup, err));
    TRY(explain_circuit(&out, circuit, chosen.scheme, chosen.lookup, chosen.recursive, latex, err));
    return writer_hand_over(&out, text, err);
}

origami_status origami_circuit_name_signals(const origami_circuit *circuit, origami_buffer *text,
                                            origami_error *err) {
    SCRATCH_WRITER(out);
    *text = (origami_buffer){0};
    signals_write_legend(circuit, &out);
    return writer_hand_over(&out, text, err);
}
