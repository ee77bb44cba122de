#include "report/expect_digest.h"

#include <string.h>

#include "io/json.h"
#include "recursion/listing.h"
#include "report/statement_lookup.h"

#define ONLY_SOME(c, at, ...)                                                                      \
    (error_set(err, __VA_ARGS__),                                                                  \
     error_append(err, "; the proof shows only a digest, so give the whole list or none of it"),   \
     comparison_locate(c, at, err), ORIGAMI_INVALID)

static const json_place at_public = {.key = "public"}, at_circuits = {.key = "circuits"};

// The list that the file gives, as a statement of the same parts.
typedef struct {
    comparison *c;
    origami_statement list;
    arena *owner;
} list_reading;

static list_reading start_reading(comparison *c, arena *owner) {
    return (list_reading){c, {.parts = c->statement->parts}, owner};
}

static origami_status read_values(list_reading *r, const json_place *at, const json_t *given,
                                  origami_error *err) {
    for (size_t i = 0; i < json_array_size(given); i++) {
        origami_value value;
        TRY(comparison_read_value(r->c, &(json_place){at, NULL, i}, json_array_get(given, i),
                                  &value, err));
        PUSH(r->owner, r->list.values, value);
    }
    return ORIGAMI_OK;
}

static origami_status read_part(const list_reading *r, const json_t *circuits, size_t step,
                                uint32_t *number, origami_error *err) {
    const char *name = json_string_value(json_array_get(circuits, step));
    for (*number = 0; name && *number < r->list.parts.count; ++*number) {
        if (strcmp(name, r->list.parts.items[*number].name) == 0) {
            return ORIGAMI_OK;
        }
    }
    return COMPARISON_FAULT(r->c, (&(json_place){&at_circuits, NULL, step}),
                            "this must be a circuit's name, in quotes");
}

// `given` is NULL if the file has no "public".
static origami_status read_publics(list_reading *r, const json_place *at, json_t *given,
                                   const statement_part *of, origami_error *err) {
    if (given && !json_is_object(given)) {
        return COMPARISON_FAULT(r->c, at, "this must be an object, in { }");
    }
    for (void *member = json_object_iter(given); member;
         member = json_object_iter_next(given, member)) {
        json_place inside = {at, json_object_iter_key(member), 0};
        size_t before;
        if (!statement_find_public(r->c->statement, of, inside.key, &before)) {
            return comparison_unknown_public(r->c, &inside, of, err);
        }
    }
    for (size_t i = 0; i < of->public_count; i++) {
        const statement_public *slot = &of->publics[i];
        const json_t *values = json_object_get(given, slot->name);
        json_place inside = {at, slot->name, 0};
        if (values ? !json_is_array(values) || json_array_size(values) != slot->count
                   : slot->count > 0) {
            return ONLY_SOME(r->c, &inside, "this must be a list of %zu value%s", slot->count,
                             slot->count == 1 ? "" : "s");
        }
        TRY(read_values(r, &inside, values, err));
    }
    return ORIGAMI_OK;
}

// A list that is shorter than the run is whole only if the file's own "steps" says so.
static origami_status check_length(comparison *c, const json_t *document, const json_place *at,
                                   size_t steps, origami_error *err) {
    const json_t *given = json_object_get(document, at->key);
    const json_t *count = json_object_get(document, "steps");
    if (!given) {
        return ORIGAMI_OK;
    }
    TRY(comparison_of_length(c, at, given, c->statement->step_count, "step", err));
    origami_value wanted = origami_value_from_u64(c->statement->step_count);
    origami_value length = origami_value_from_u64(json_array_size(given));
    TRY(count ? comparison_read_value(c, NULL, count, &wanted, err) : ORIGAMI_OK);
    bool is_short = json_array_size(given) < c->statement->step_count &&
                    memcmp(&wanted, &length, sizeof length) != 0;
    if (is_short || json_array_size(given) < steps) {
        return ONLY_SOME(c, at, "this lists only %zu of the steps", json_array_size(given));
    }
    return ORIGAMI_OK;
}

static origami_status compare_digest(const list_reading *r, const json_place *at,
                                     origami_error *err) {
    const origami_value *shown = &r->c->statement->digest;
    origami_value digest;
    TRY(listing_digest_of(&r->list, &digest, err));
    if (memcmp(&digest, shown, sizeof digest) != 0) {
        COMPARISON_DIFFERS(r->c, at, "the digest of this list is %s, but the proof shows %s",
                           json_value_decimal(&digest).text, json_value_decimal(shown).text);
    }
    return ORIGAMI_OK;
}

origami_status expect_digest_of_statement(const origami_statement *statement, origami_value *digest,
                                          origami_error *err) {
    *digest = statement->digest;
    return statement->has_digest ? ORIGAMI_OK : listing_digest_of(statement, digest, err);
}

origami_status expect_digest_of_members(comparison *c, json_t *document, origami_error *err) {
    SCRATCH(scratch);
    list_reading r = start_reading(c, &scratch);
    const json_t *publics = json_object_get(document, at_public.key);
    const json_t *circuits = json_object_get(document, at_circuits.key);
    size_t steps = max_size(json_array_size(publics), json_array_size(circuits));
    if (!publics && !circuits) {
        return ORIGAMI_OK;
    }
    if (!circuits && r.list.parts.count > 1) {
        return ONLY_SOME(c, &at_circuits, "this is missing");
    }
    TRY(check_length(c, document, &at_public, steps, err));
    TRY(check_length(c, document, &at_circuits, steps, err));
    for (size_t i = 0; i < steps; i++) {
        statement_step step = {.first_value = r.list.values.count};
        TRY(circuits ? read_part(&r, circuits, i, &step.part, err) : ORIGAMI_OK);
        PUSH(&scratch, r.list.steps, step);
        TRY(read_publics(&r, &(json_place){&at_public, NULL, i}, json_array_get(publics, i),
                         &r.list.parts.items[step.part], err));
    }
    return compare_digest(&r, publics ? &at_public : &at_circuits, err);
}

origami_status expect_digest_of_values(comparison *c, const json_t *values, origami_error *err) {
    SCRATCH(scratch);
    list_reading r = start_reading(c, &scratch);
    PUSH(&scratch, r.list.steps, (statement_step){0});
    TRY(read_values(&r, NULL, values, err));
    return compare_digest(&r, NULL, err);
}
