#include "report/expect.h"

#include <string.h>

#include "io/json.h"
#include "report/expect_digest.h"
#include "report/statement_lookup.h"

static origami_status compare_value(comparison *c, const json_place *at, const json_t *given,
                                    const origami_value *shown, origami_error *err) {
    origami_value expected;
    TRY(comparison_read_value(c, at, given, &expected, err));
    if (shown && memcmp(&expected, shown, sizeof expected) != 0) {
        COMPARISON_DIFFERS(c, at, "expected %s, but the proof shows %s", json_string_value(given),
                           json_value_decimal(shown).text);
    }
    return ORIGAMI_OK;
}

static origami_status compare_values(comparison *c, const json_place *at, const json_t *given,
                                     const origami_value *shown, size_t count, origami_error *err) {
    TRY(comparison_of_length(c, at, given, count, "value", err));
    for (size_t i = 0; i < json_array_size(given); i++) {
        TRY(compare_value(c, &(json_place){at, NULL, i}, json_array_get(given, i),
                          i < count ? &shown[i] : NULL, err));
    }
    return ORIGAMI_OK;
}

// Compares the member whose key is at->key. `subject` is what the object describes.
typedef origami_status member_fn(comparison *c, const json_place *at, json_t *given,
                                 const void *subject, origami_error *err);

static origami_status compare_members(comparison *c, const json_place *at, json_t *given,
                                      member_fn *compare, const void *subject, origami_error *err) {
    if (!json_is_object(given)) {
        return COMPARISON_FAULT(c, at, "this must be an object, in { }");
    }
    for (void *member = json_object_iter(given); member;
         member = json_object_iter_next(given, member)) {
        json_place inside = {at, json_object_iter_key(member), 0};
        TRY(compare(c, &inside, json_object_iter_value(member), subject, err));
    }
    return ORIGAMI_OK;
}

static origami_status compare_chain_end(comparison *c, const json_place *at, json_t *given,
                                        const void *subject, origami_error *err) {
    const statement_chain *chain = subject;
    bool is_start = strcmp(at->key, "start") == 0;
    if (!is_start && strcmp(at->key, "end") != 0) {
        return COMPARISON_FAULT(c, at, "unknown key; a chain has \"start\" and \"end\"");
    }
    return compare_values(c, at, given, is_start ? chain->start : chain->end, chain->count, err);
}

static origami_status compare_chain(comparison *c, const json_place *at, json_t *given,
                                    const void *subject, origami_error *err) {
    const origami_statement *statement = subject;
    const statement_chain *chain = statement_find_chain(statement, at->key);
    if (chain) {
        return compare_members(c, at, given, compare_chain_end, chain, err);
    }
    if (statement_has_idle_chain(statement, at->key)) {
        COMPARISON_DIFFERS(c, at, "expected it, but no step of the proof has this chain");
        return compare_members(c, at, given, compare_chain_end, &(statement_chain){0}, err);
    }
    origami_status status =
        COMPARISON_FAULT(c, at, "unknown key; the statement has no chain of this name");
    for (size_t i = 0; i < statement->chains.count; i++) {
        error_append(err, "%s\"%s\"", i == 0 ? ", only " : ", ", statement->chains.items[i].name);
    }
    return status;
}

// `subject` is the step, or NULL past the last.
static origami_status compare_public(comparison *c, const json_place *at, json_t *given,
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
            COMPARISON_DIFFERS(c, at,
                               "expected it, but the proof shows a step of \"%s\", which has none",
                               part ? part->name : "");
            return compare_values(c, at, given, NULL, 0, err);
        }
    }
    return comparison_unknown_public(c, at, part, err);
}

static origami_status compare_publics(comparison *c, const json_place *at, const json_t *given,
                                      origami_error *err) {
    TRY(comparison_of_length(c, at, given, c->statement->step_count, "step", err));
    for (size_t i = 0; i < json_array_size(given); i++) {
        statement_step step;
        TRY(compare_members(c, &(json_place){at, NULL, i}, json_array_get(given, i), compare_public,
                            statement_step_at(c->statement, i, &step) ? &step : NULL, err));
    }
    return ORIGAMI_OK;
}

static origami_status compare_circuits(comparison *c, const json_place *at, const json_t *given,
                                       origami_error *err) {
    TRY(comparison_of_length(c, at, given, c->statement->step_count, "step", err));
    for (size_t i = 0; i < json_array_size(given); i++) {
        json_place entry = {at, NULL, i};
        const char *expected = json_string_value(json_array_get(given, i));
        if (!expected) {
            return COMPARISON_FAULT(c, &entry, "this must be a circuit's name, in quotes");
        }
        statement_step step;
        bool exists = statement_step_at(c->statement, i, &step);
        const char *shown = exists ? c->statement->parts.items[step.part].name : expected;
        if (strcmp(expected, shown) != 0) {
            COMPARISON_DIFFERS(c, &entry, "expected \"%s\", but the proof shows \"%s\"", expected,
                               shown);
        }
    }
    return ORIGAMI_OK;
}

static origami_status compare_top(comparison *c, const json_place *at, json_t *given,
                                  const void *subject, origami_error *err) {
    const origami_statement *statement = subject;
    if (strcmp(at->key, "valid") == 0) {
        if (json_is_false(given)) {
            COMPARISON_DIFFERS(c, at, "expected false, but the proof is valid");
        }
        return json_is_boolean(given) ? ORIGAMI_OK
                                      : COMPARISON_FAULT(c, at, "this must be true or false");
    }
    if (strcmp(at->key, "steps") == 0) {
        origami_value steps = origami_value_from_u64(statement->step_count);
        return compare_value(c, at, given, &steps, err);
    }
    if (strcmp(at->key, "chain") == 0) {
        return compare_members(c, at, given, compare_chain, statement, err);
    }
    if (strcmp(at->key, "public") == 0) {
        return statement->is_listed ? compare_publics(c, at, given, err) : ORIGAMI_OK;
    }
    if (strcmp(at->key, "circuits") == 0) {
        return statement->is_listed ? compare_circuits(c, at, given, err) : ORIGAMI_OK;
    }
    if (strcmp(at->key, "digest") == 0) {
        origami_value digest;
        TRY(expect_digest_of_statement(statement, &digest, err));
        return compare_value(c, at, given, &digest, err);
    }
    return COMPARISON_FAULT(
        c, at,
        "unknown key; the keys are \"valid\", \"steps\", \"chain\", \"public\", "
        "\"circuits\" and \"digest\"");
}

static origami_status compare_object(comparison *c, json_t *document, origami_error *err) {
    TRY(compare_members(c, NULL, document, compare_top, c->statement, err));
    return c->statement->is_listed ? ORIGAMI_OK : expect_digest_of_members(c, document, err);
}

// snarkjs's public.json lists one step's outputs and then its inputs. Where they form the chain,
// they are its end and its start.
static origami_status compare_snarkjs(comparison *c, json_t *list, origami_error *err) {
    const origami_statement *statement = c->statement;
    const statement_chain *chain = statement_find_chain(statement, "state");
    const statement_part *part = &statement->parts.items[0];
    bool are_public = !chain && part->public_count == 2 &&
                      strcmp(part->publics[0].name, "outputs") == 0 &&
                      strcmp(part->publics[1].name, "inputs") == 0;
    if (statement->parts.count > 1 || !(are_public || (chain && part->public_count == 0))) {
        return COMPARISON_FAULT(
            c, NULL,
            "this must be an object; a list, like snarkjs's public.json, is only for a "
            ".r1cs circuit without --chain-signal");
    }
    size_t outputs = chain ? chain->count : part->publics[0].count;
    size_t count = outputs + (chain ? chain->count : part->publics[1].count);
    c->compares = true;
    if (statement->step_count != 1) {
        COMPARISON_DIFFERS(c, NULL, "it is the statement of one step, but the proof has %zu",
                           (size_t)statement->step_count);
    } else if (json_array_size(list) != count) {
        COMPARISON_DIFFERS(c, NULL, "it has %zu values, but the proof shows %zu",
                           json_array_size(list), count);
    } else if (are_public && !statement->is_listed) {
        return expect_digest_of_values(c, list, err);
    }
    for (size_t i = 0; !c->differs && i < count; i++) {
        const origami_value *shown = !chain        ? statement_values(statement, i)
                                     : i < outputs ? &chain->end[i]
                                                   : &chain->start[i - outputs];
        TRY(compare_value(c, &(json_place){.index = i}, json_array_get(list, i), shown, err));
    }
    return ORIGAMI_OK;
}

origami_status expect_check(const origami_statement *statement, const void *json, size_t size,
                            const char *name, const warnings *to, origami_error *err) {
    SCRATCH_JSON(document);
    TRY(json_read(json, size, name, &document, err));
    comparison c = {.statement = statement, .name = name};
    TRY(json_is_array(document) ? compare_snarkjs(&c, document, err)
                                : compare_object(&c, document, err));
    if (!c.compares && !c.differs) {
        warning(to, "%s gives nothing to compare, so any valid proof matches it", name);
    }
    return c.differs ? FAIL(err, ORIGAMI_FALSE, "%s", c.difference.message) : ORIGAMI_OK;
}
