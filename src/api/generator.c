// Steps from circom's inputs.
#include "witness/generator.h"

#include "api/prover.h"
#include "circom/wtns.h"
#include "trace/from_inputs.h"

origami_status origami_generator_new(const origami_circuit *circuit, const char *path,
                                     const char *wasm, const origami_options *options,
                                     origami_generator **generator, origami_error *err) {
    *generator = NULL;
    options_in_force chosen;
    TRY(options_begin(options, &chosen, err));
    TRY(generator_new(circuit, path, wasm, generator, err));
    (*generator)->threads = chosen.threads;
    (*generator)->check = chosen.check;
    return ORIGAMI_OK;
}

void origami_generator_free(origami_generator *generator) {
    generator_free(generator);
}

void origami_generator_set_log(origami_generator *generator, origami_warning_fn *log, void *user) {
    generator->log = (warnings){log, user};
}

origami_status origami_generator_start(origami_generator *generator, const origami_value *values,
                                       size_t count, origami_error *err) {
    SECRET_SCRATCH(scratch);
    fr *decoded;
    NEW(&scratch, decoded, count);
    for (size_t i = 0; i < count; i++) {
        if (!fr_decode(values[i].bytes, &decoded[i])) {
            return FAIL(err, ORIGAMI_INVALID, "value %zu of the start reaches the modulus", i);
        }
    }
    return generator_start(generator, 0, decoded, count, err);
}

origami_status origami_generator_follow(origami_generator *generator, const origami_prover *leader,
                                        origami_error *err) {
    if (leader->core.circuit != generator->circuit) {
        return FAIL(err, ORIGAMI_INVALID, "the prover is of another circuit than the generator");
    }
    const fr *end = generator->chain ? leader->core.ends[generator->chain->shared] : NULL;
    return generator_start(generator, origami_prover_steps(leader), end,
                           end ? generator->chain->count : 0, err);
}

origami_status origami_generator_step(origami_generator *generator, const char *json, size_t size,
                                      origami_step *step, origami_error *err) {
    TRY(generator_check_step(generator, step, err));
    generator_prepare(generator);
    json_object_text text = {(const uint8_t *)json, size, 1};
    return generator_make_next(generator, "inputs", text, step, err);
}

origami_status origami_trace_open_inputs(origami_generator *generator, const char *path,
                                         const origami_options *options, origami_trace **trace,
                                         origami_error *err) {
    TRY(origami_trace_open(path, options, trace, err));
    origami_status status =
        inputs_reader_open(generator, &(*trace)->source, &(*trace)->inputs, err);
    if (status != ORIGAMI_OK) {
        trace_free(*trace);
        *trace = NULL;
    }
    return status;
}

origami_status origami_trace_skip_inputs(origami_trace *trace, bool *found, origami_error *err) {
    *found = false;
    return trace->inputs ? origami_trace_next(trace, NULL, found, err)
                         : FAIL(err, ORIGAMI_INVALID, "%s: this trace is not one of inputs",
                                trace->source.name);
}

origami_status origami_step_save_wtns(const origami_step *step, origami_buffer *bytes,
                                      origami_error *err) {
    *bytes = (origami_buffer){0};
    SCRATCH_WRITER(out);
    TRY(wtns_write(step, &out, err));
    return writer_hand_over(&out, bytes, err);
}
