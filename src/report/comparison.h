// Walking an --expect file. A fault of the file ends the walk. A difference from the statement does
// not, so that a faulty file is called faulty whatever the proof.
#pragma once

#include "fold/statement.h"
#include "io/json_read.h"

// A path into the document, from its end back to the top.
typedef struct json_place {
    const struct json_place *parent;
    const char *key; // or NULL, for the entry `index` of a list
    size_t index;
} json_place;

typedef struct {
    const origami_statement *statement;
    const char *name;
    bool compares; // some value or length
    bool differs;
    origami_error difference; // the first
} comparison;

// Puts the file's name and the place ahead of the message.
void comparison_locate(const comparison *c, const json_place *at, origami_error *err);

#define COMPARISON_FAULT(c, at, ...)                                                               \
    (error_set(err, __VA_ARGS__), comparison_locate(c, at, err), ORIGAMI_INVALID)

#define COMPARISON_DIFFERS(c, at, ...)                                                             \
    do {                                                                                           \
        if (!(c)->differs) {                                                                       \
            (c)->differs = true;                                                                   \
            error_set(&(c)->difference, __VA_ARGS__);                                              \
            comparison_locate(c, at, &(c)->difference);                                            \
        }                                                                                          \
    } while (0)

MUST_CHECK origami_status comparison_read_value(comparison *c, const json_place *at,
                                                const json_t *given, origami_value *value,
                                                origami_error *err);
// `given` must be a list, and differs unless it has `shown` entries, each a `what`.
MUST_CHECK origami_status comparison_of_length(comparison *c, const json_place *at,
                                               const json_t *given, size_t shown, const char *what,
                                               origami_error *err);
// The fault of a key that names no public of `part`, which may be NULL.
MUST_CHECK origami_status comparison_unknown_public(const comparison *c, const json_place *at,
                                                    const statement_part *part, origami_error *err);
