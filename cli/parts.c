#include "parts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "words.h"

static const char *name_at(const origami_circuit *circuit, const void *number) {
    return origami_circuit_part_name(circuit, *(const uint32_t *)number);
}

static int by_name(const void *a, const void *b, void *circuit) {
    return strcmp(name_at(circuit, a), name_at(circuit, b));
}

origami_status parts_index_new(const origami_circuit *circuit, parts_index *index,
                               origami_error *err) {
    uint32_t count = origami_circuit_parts(circuit);
    *index = (parts_index){circuit, calloc(count, sizeof *index->sorted)};
    if (!index->sorted) {
        return OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++) {
        index->sorted[i] = i;
    }
    qsort_r(index->sorted, count, sizeof *index->sorted, by_name, (void *)circuit);
    return ORIGAMI_OK;
}

void parts_index_free(parts_index *index) {
    free(index->sorted);
}

typedef struct {
    const origami_circuit *circuit;
    const char *text;
    size_t length;
} typed_name;

static int against_name(const void *key, const void *number) {
    const typed_name *typed = key;
    const char *name = name_at(typed->circuit, number);
    int order = strncmp(typed->text, name, typed->length);
    return order ? order : -(name[typed->length] != '\0');
}

// `length` is that of the name, or 0 if the argument has none.
static origami_status refuse_name(const origami_circuit *circuit, const char *argument,
                                  size_t length, origami_error *err) {
    enum { MOST_NAMES_SHOWN = 20 };
    uint32_t count = origami_circuit_parts(circuit);
    char typed[64];
    snprintf(typed, sizeof typed, "%.*s", (int)length, argument);
    words_guess meant = {.typed = typed};
    for (uint32_t i = 0; length > 0 && i < count; i++) {
        words_offer(&meant, origami_circuit_part_name(circuit, i));
    }
    if (length > 0) {
        message_set(err, "%s: there is no circuit called '%s'", argument, typed);
    } else {
        message_set(err, "%s: there are several circuits, so give each step as NAME=TRACE",
                    argument);
    }
    if (meant.best) {
        return REFUSE("%s; did you mean '%s'?", err->message, meant.best);
    }
    for (uint32_t i = 0; i < count && i <= MOST_NAMES_SHOWN; i++) {
        message_set(err, "%s%s%s", err->message, i ? ", " : "; the names are ",
                    i < MOST_NAMES_SHOWN ? origami_circuit_part_name(circuit, i) : "...");
    }
    return ORIGAMI_INVALID;
}

origami_status parts_take_name(const parts_index *index, const char **path, uint32_t *part,
                               origami_error *err) {
    const char *equals = strchr(*path, '=');
    typed_name typed = {index->circuit, *path, equals ? (size_t)(equals - *path) : 0};
    uint32_t count = origami_circuit_parts(index->circuit);
    const uint32_t *found = typed.length > 0
                                ? bsearch(&typed, index->sorted, count, sizeof *found, against_name)
                                : NULL;
    *part = found ? *found : 0;
    *path += found ? typed.length + 1 : 0;
    return found || count == 1 ? ORIGAMI_OK : refuse_name(index->circuit, *path, typed.length, err);
}
