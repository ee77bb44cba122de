#include "report/comparison.h"

#include "io/number.h"

void comparison_locate(const comparison *c, const json_place *at, origami_error *err) {
    error_prefix(err, "%s", at ? ": " : "");
    for (; at; at = at->parent) {
        if (at->key) {
            error_prefix(err, "%s%s", at->parent ? "." : "", at->key);
        } else {
            error_prefix(err, "[%zu]", at->index);
        }
    }
    error_prefix(err, "%s: ", c->name);
}

origami_status comparison_read_value(comparison *c, const json_place *at, const json_t *given,
                                     origami_value *value, origami_error *err) {
    if (!json_is_string(given)) {
        return COMPARISON_FAULT(c, at, "this must be a number, or one in quotes");
    }
    fr parsed;
    if (number_parse(json_string_value(given), json_string_length(given), &parsed, err) !=
        ORIGAMI_OK) {
        comparison_locate(c, at, err);
        return ORIGAMI_INVALID;
    }
    c->compares = true;
    fr_encode(parsed, value->bytes);
    return ORIGAMI_OK;
}

origami_status comparison_of_length(comparison *c, const json_place *at, const json_t *given,
                                    size_t shown, const char *what, origami_error *err) {
    if (!json_is_array(given)) {
        return COMPARISON_FAULT(c, at, "this must be a list, in [ ], even of one %s", what);
    }
    size_t length = json_array_size(given);
    c->compares = true;
    if (length != shown) {
        COMPARISON_DIFFERS(c, at, "expected %zu %s%s, but the proof shows %zu", length, what,
                           length == 1 ? "" : "s", shown);
    }
    return ORIGAMI_OK;
}

origami_status comparison_unknown_public(const comparison *c, const json_place *at,
                                         const statement_part *part, origami_error *err) {
    origami_status status =
        COMPARISON_FAULT(c, at, "unknown key; the circuit has no public of this name");
    for (size_t i = 0; part && i < part->public_count; i++) {
        error_append(err, "%s\"%s\"", i == 0 ? ", only " : ", ", part->publics[i].name);
    }
    return status;
}
