// Saving, describing and explaining: refusals, so that programs link until these are written.
#include "base/error.h"

static origami_status refuse(const char *what, origami_buffer *out, origami_error *err) {
    *out = (origami_buffer){0};
    return FAIL(err, ORIGAMI_INVALID, "%s is not implemented", what);
}

origami_status origami_describe(const char *path, const origami_options *options, bool json,
                                origami_buffer *text, origami_error *err) {
    (void)path, (void)options, (void)json;
    return refuse("describing a file", text, err);
}

origami_status origami_circuit_explain(const origami_circuit *circuit,
                                       const origami_options *options, bool latex,
                                       origami_buffer *text, origami_error *err) {
    (void)circuit, (void)options, (void)latex;
    return refuse("explaining a circuit", text, err);
}
