// The walk goes on after a difference, so that a faulty file is called faulty whatever the proof.
#include "report/expect.h"

#include <string.h>

#include "io/json.h"
#include "io/json_read.h"
#include "io/number.h"
#include "report/statement_lookup.h"

// A path into the document, from its end back to the top.
typedef struct place {
    const struct place *parent;
    const char *key; // or NULL, for the entry `index` of a list
    size_t index;
} place;

typedef struct {
    const origami_statement *statement;
    const char *name;
    bool compares; // some value or length
    bool differs;
    origami_error difference; // the first
} comparison;

static void prefix_place(const comparison *c, const place *at, origami_error *err) {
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

#define FAULT(c, at, ...) (error_set(err, __VA_ARGS__), prefix_place(c, at, err), ORIGAMI_INVALID)

#define DIFFER(c, at, ...)                                                                         \
    do {                                                                                           \
        if (!(c)->differs) {                                                                       \
            (c)->differs = true;                                                                   \
            error_set(&(c)->difference, __VA_ARGS__);                                              \
            prefix_place(c, at, &(c)->difference);                                                 \
        }                                                                                          \
    } while (0)

static origami_status compare_value(comparison *c, const place *at, const json_t *given,
                                    const origami_value *shown, origami_error *err) {
    if (!json_is_string(given)) {
        return FAULT(c, at, "this must be a number, or one in quotes");
    }
    const char *text = json_string_value(given);
    size_t length = json_string_length(given);
    fr expected;
    if (number_parse(text, length, &expected, err) != ORIGAMI_OK) {
        prefix_place(c, at, err);
        return ORIGAMI_INVALID;
    }
    c->compares = true;
    origami_value encoded;
    fr_encode(expected, encoded.bytes);
    if (shown && memcmp(&encoded, shown, sizeof encoded) != 0) {
        DIFFER(c, at, "expected %s, but the proof shows %s", text, json_value_decimal(shown).text);
    }
    return ORIGAMI_OK;
}

static origami_status compare_length(comparison *c, const place *at, const json_t *given,
                                     size_t shown, const char *what, origami_error *err) {
    if (!json_is_array(given)) {
        return FAULT(c, at, "this must be a list, in [ ], even of one %s", what);
    }
    size_t length = json_array_size(given);
    c->compares = true;
    if (length != shown) {
        DIFFER(c, at, "expected %zu %s%s, but the proof shows %zu", length, what,
               length == 1 ? "" : "s", shown);
    }
    return ORIGAMI_OK;
}

static origami_status compare_values(comparison *c, const place *at, const json_t *given,
                                     const origami_value *shown, size_t count, origami_error *err) {
    TRY(compare_length(c, at, given, count, "value", err));
    for (size_t i = 0; i < json_array_size(given); i++) {
        TRY(compare_value(c, &(place){at, NULL, i}, json_array_get(given, i),
                          i < count ? &shown[i] : NULL, err));
    }
    return ORIGAMI_OK;
}

// Compares the member whose key is at->key. `subject` is what the object describes.
typedef origami_status member_fn(comparison *c, const place *at, json_t *given, const void *subject,
                                 origami_error *err);

static origami_status compare_members(comparison *c, const place *at, json_t *given,
                                      member_fn *compare, const void *subject, origami_error *err) {
    if (!json_is_object(given)) {
        return FAULT(c, at, "this must be an object, in { }");
    }
    for (void *member = json_object_iter(given); member;
         member = json_object_iter_next(given, member)) {
        place inside = {at, json_object_iter_key(member), 0};
        TRY(compare(c, &inside, json_object_iter_value(member), subject, err));
    }
    return ORIGAMI_OK;
}

static origami_status compare_chain_end(comparison *c, const place *at, json_t *given,
                                        const void *subject, origami_error *err) {
    const statement_chain *chain = subject;
    bool is_start = strcmp(at->key, "start") == 0;
    if (!is_start && strcmp(at->key, "end") != 0) {
        return FAULT(c, at, "unknown key; a chain has \"start\" and \"end\"");
    }
    return compare_values(c, at, given, is_start ? chain->start : chain->end, chain->count, err);
}

static origami_status compare_chain(comparison *c, const place *at, json_t *given,
                                    const void *subject, origami_error *err) {
    const origami_statement *statement = subject;
    const statement_chain *chain = statement_find_chain(statement, at->key);
    if (chain) {
        return compare_members(c, at, given, compare_chain_end, chain, err);
    }
    if (statement_has_idle_chain(statement, at->key)) {
        DIFFER(c, at, "expected it, but no step of the proof has this chain");
        return compare_members(c, at, given, compare_chain_end, &(statement_chain){0}, err);
    }
    origami_status status = FAULT(c, at, "unknown key; the statement has no chain of this name");
    for (size_t i = 0; i < statement->chains.count; i++) {
        error_append(err, "%s\"%s\"", i == 0 ? ", only " : ", ", statement->chains.items[i].name);
    }
    return status;
}

// `subject` is the step, or NULL past the last.
static origami_status compare_public(comparison *c, const place *at, json_t *given,
                                     const void *subject, origami_error *err) {
    const origami_statement *statement = c->statement;
    const statement_step *step = subject;
    const statement_part *part = step ? &statement->parts.items[step->part] : NULL;
    size_t before;
    const statement_public *slot =
        part ? statement_find_public(statement, part, at->key, &before) : NULL;
    if (slot) {
        const origami_value *shown = statement_values(statement, step->first_value + before);
        return compare_values(c, at, given, shown, slot->count, err);
    }
    for (size_t i = 0; i < statement->parts.count; i++) {
        if (statement_find_public(statement, &statement->parts.items[i], at->key, &before)) {
            DIFFER(c, at, "expected it, but the proof shows a step of \"%s\", which has none",
                   part ? part->name : "");
            return compare_values(c, at, given, NULL, 0, err);
        }
    }
    origami_status status = FAULT(c, at, "unknown key; the circuit has no public of this name");
    for (size_t i = 0; part && i < part->public_count; i++) {
        error_append(err, "%s\"%s\"", i == 0 ? ", only " : ", ", part->publics[i].name);
    }
    return status;
}

static const statement_step *step_at(const origami_statement *statement, size_t number) {
    return number < statement->steps.count ? &statement->steps.items[number] : NULL;
}

static origami_status compare_publics(comparison *c, const place *at, const json_t *given,
                                      origami_error *err) {
    TRY(compare_length(c, at, given, c->statement->steps.count, "step", err));
    for (size_t i = 0; i < json_array_size(given); i++) {
        TRY(compare_members(c, &(place){at, NULL, i}, json_array_get(given, i), compare_public,
                            step_at(c->statement, i), err));
    }
    return ORIGAMI_OK;
}

static origami_status compare_circuits(comparison *c, const place *at, const json_t *given,
                                       origami_error *err) {
    TRY(compare_length(c, at, given, c->statement->steps.count, "step", err));
    for (size_t i = 0; i < json_array_size(given); i++) {
        place entry = {at, NULL, i};
        const char *expected = json_string_value(json_array_get(given, i));
        if (!expected) {
            return FAULT(c, &entry, "this must be a circuit's name, in quotes");
        }
        const statement_step *step = step_at(c->statement, i);
        const char *shown = step ? c->statement->parts.items[step->part].name : expected;
        if (strcmp(expected, shown) != 0) {
            DIFFER(c, &entry, "expected \"%s\", but the proof shows \"%s\"", expected, shown);
        }
    }
    return ORIGAMI_OK;
}

static origami_status compare_top(comparison *c, const place *at, json_t *given,
                                  const void *subject, origami_error *err) {
    const origami_statement *statement = subject;
    if (strcmp(at->key, "valid") == 0) {
        if (json_is_false(given)) {
            DIFFER(c, at, "expected false, but the proof is valid");
        }
        return json_is_boolean(given) ? ORIGAMI_OK : FAULT(c, at, "this must be true or false");
    }
    if (strcmp(at->key, "steps") == 0) {
        origami_value steps;
        fr_encode(fr_from_u64(statement->steps.count), steps.bytes);
        return compare_value(c, at, given, &steps, err);
    }
    if (strcmp(at->key, "chain") == 0) {
        return compare_members(c, at, given, compare_chain, statement, err);
    }
    if (strcmp(at->key, "public") == 0) {
        return compare_publics(c, at, given, err);
    }
    if (strcmp(at->key, "circuits") == 0) {
        return compare_circuits(c, at, given, err);
    }
    return FAULT(c, at,
                 "unknown key; the keys are \"valid\", \"steps\", \"chain\", \"public\" and "
                 "\"circuits\"");
}

// snarkjs's public.json lists one step's outputs and then its inputs. Where they form the chain,
// they are its end and its start.
static origami_status compare_snarkjs(comparison *c, json_t *list, origami_error *err) {
    const origami_statement *statement = c->statement;
    const statement_chain *chain = statement_find_chain(statement, "state");
    const statement_part *part = &statement->parts.items[0];
    bool is_listed = !chain && part->public_count == 2 &&
                     strcmp(part->publics[0].name, "outputs") == 0 &&
                     strcmp(part->publics[1].name, "inputs") == 0;
    if (statement->parts.count > 1 || !(is_listed || (chain && part->public_count == 0))) {
        return FAULT(c, NULL,
                     "this must be an object; a list, like snarkjs's public.json, is only for a "
                     ".r1cs circuit without --chain-signal");
    }
    size_t outputs = chain ? chain->count : part->publics[0].count;
    size_t count = outputs + (chain ? chain->count : part->publics[1].count);
    c->compares = true;
    if (statement->steps.count != 1) {
        DIFFER(c, NULL, "it is the statement of one step, but the proof has %zu",
               statement->steps.count);
    } else if (json_array_size(list) != count) {
        DIFFER(c, NULL, "it has %zu values, but the proof shows %zu", json_array_size(list), count);
    }
    for (size_t i = 0; !c->differs && i < count; i++) {
        const origami_value *shown = !chain        ? statement_values(statement, i)
                                     : i < outputs ? &chain->end[i]
                                                   : &chain->start[i - outputs];
        TRY(compare_value(c, &(place){.index = i}, json_array_get(list, i), shown, err));
    }
    return ORIGAMI_OK;
}

origami_status expect_check(const origami_statement *statement, const void *json, size_t size,
                            const char *name, const warnings *to, origami_error *err) {
    SCRATCH_JSON(document);
    TRY(json_read(json, size, name, &document, err));
    comparison c = {.statement = statement, .name = name};
    TRY(json_is_array(document) ? compare_snarkjs(&c, document, err)
                                : compare_members(&c, NULL, document, compare_top, statement, err));
    if (!c.compares && !c.differs) {
        warning(to, "%s gives nothing to compare, so any valid proof matches it", name);
    }
    return c.differs ? FAIL(err, ORIGAMI_FALSE, "%s", c.difference.message) : ORIGAMI_OK;
}
