// What a valid proof shows.
#include "api/options.h"
#include "report/expect.h"
#include "report/statement_lookup.h"
#include "report/statement_text.h"

void origami_statement_free(origami_statement *statement) {
    if (statement) {
        arena_free(&statement->memory);
    }
}

uint64_t origami_statement_steps(const origami_statement *statement) {
    return statement->step_count;
}

const origami_value *origami_statement_digest(const origami_statement *statement) {
    return statement->has_digest ? &statement->digest : NULL;
}

static const statement_part *part_of_step(const origami_statement *statement, uint64_t step) {
    statement_step listed;
    return statement_step_at(statement, step, &listed) ? &statement->parts.items[listed.part]
                                                       : NULL;
}

const char *origami_statement_part(const origami_statement *statement, uint64_t step) {
    const statement_part *part = part_of_step(statement, step);
    return part ? part->name : NULL;
}

const origami_value *origami_statement_public(const origami_statement *statement, uint64_t step,
                                              const char *name, size_t *count) {
    const statement_part *part = part_of_step(statement, step);
    size_t before = 0;
    const statement_public *slot =
        part ? statement_find_public(statement, part, name, &before) : NULL;
    *count = slot ? slot->count : 0;
    statement_step listed;
    statement_step_at(statement, step, &listed);
    return slot ? statement_values(statement, listed.first_value + before) : NULL;
}

const origami_value *origami_statement_start(const origami_statement *statement, const char *chain,
                                             size_t *count) {
    const statement_chain *found = statement_find_chain(statement, chain);
    *count = found ? found->count : 0;
    return found ? found->start : NULL;
}

const origami_value *origami_statement_end(const origami_statement *statement, const char *chain,
                                           size_t *count) {
    const statement_chain *found = statement_find_chain(statement, chain);
    *count = found ? found->count : 0;
    return found ? found->end : NULL;
}

origami_status origami_statement_describe(const origami_statement *statement, bool json,
                                          origami_buffer *text, origami_error *err) {
    *text = (origami_buffer){0};
    SCRATCH_WRITER(out);
    (json ? statement_write_json : statement_write_text)(statement, &out);
    return writer_hand_over(&out, text, err);
}

origami_status origami_statement_expect(const origami_statement *statement, const char *json,
                                        size_t size, const char *name, origami_error *err) {
    return expect_check(statement, json, size, name, &(warnings){0}, err);
}

origami_status origami_statement_expect_with(const origami_statement *statement, const char *json,
                                             size_t size, const char *name,
                                             const origami_options *options, origami_error *err) {
    options_in_force chosen;
    TRY(options_begin(options, &chosen, err));
    return expect_check(statement, json, size, name, &chosen.warnings, err);
}
