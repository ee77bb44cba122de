#include "circom/snarkjs.h"

#include <string.h>

#include "io/json_read.h"
#include "io/number.h"

enum { HEADER_BYTES = 512 };

bool snarkjs_is_list(const stream *in) {
    const char *start = (const char *)in->data + in->at;
    start += strncmp(start, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    return start[0] == '[' && start[1] && strchr(" \t\r\n\"{0123456789", start[1]);
}

static origami_status read_wire(const char *name, const json_t *list, size_t wire, fr *value,
                                origami_error *err) {
    const json_t *item = json_array_get(list, wire);
    if (json_is_object(item)) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%s: this is not a trace, but JSON: circom's inputs are given with --inputs",
                    name);
    }
    if (!json_is_string(item)) {
        return FAIL(err, ORIGAMI_INVALID, "%s: wire %zu is not a number", name, wire);
    }
    if (number_parse(json_string_value(item), json_string_length(item), value, err) != ORIGAMI_OK) {
        error_prefix(err, "%s: wire %zu: ", name, wire);
        return ORIGAMI_INVALID;
    }
    return ORIGAMI_OK;
}

origami_status snarkjs_read_witness(stream *in, origami_step *step, origami_error *err) {
    SCRATCH_JSON(list);
    TRY(stream_peek(in, SIZE_MAX, err));
    TRY(json_read(in->data + in->at, stream_left(in), in->name, &list, err));
    in->at = in->end;
    fr constant;
    TRY(read_wire(in->name, list, 0, &constant, err));
    size_t wires = step->part->trace_rows + 1;
    if (json_array_size(list) != wires) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%s: the list has %zu values, and the circuit %zu wires: it is no witness, or "
                    "one of another build",
                    in->name, json_array_size(list), wires);
    }
    if (!fr_equal(constant, FR_ONE)) {
        return FAIL(err, ORIGAMI_INVALID, "%s: a witness starts with the constant 1, not with %s",
                    in->name, fr_decimal(constant).text);
    }
    for (size_t wire = 1; wire < wires; wire++) {
        TRY(read_wire(in->name, list, wire, &step->columns[0][wire - 1], err));
    }
    return ORIGAMI_OK;
}

bool snarkjs_is_r1cs(const uint8_t *text, size_t size) {
    static const char KEY[] = "\"nVars\"";
    return size > 0 && text[0] == '{' &&
           memmem(text, min_size(size, HEADER_BYTES), KEY, strlen(KEY));
}
