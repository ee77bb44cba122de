// Fills a statement from a run that was replayed. It lists the very public values that were hashed
// and folded, and checks nothing itself.
// See docs/security.md#what-a-valid-proof-means.
#include <string.h>

#include "field/vector.h"
#include "fold/verifier.h"

origami_status statement_name(origami_statement *statement, const char *name, const char **owned,
                              origami_error *err) {
    return arena_string(&statement->memory, name, strlen(name), owned, err);
}

static origami_status state_part(const relation *rel, origami_statement *statement,
                                 origami_error *err) {
    statement_public *slots;
    NEW(&statement->memory, slots, rel->publics.count);
    for (size_t i = 0; i < rel->publics.count; i++) {
        slots[i].count = rel->publics.items[i].count;
        TRY(statement_name(statement, rel->publics.items[i].name, &slots[i].name, err));
    }
    statement_part shown = {.publics = slots, .public_count = rel->publics.count};
    TRY(statement_name(statement, rel->name, &shown.name, err));
    PUSH(&statement->memory, statement->parts, shown);
    return ORIGAMI_OK;
}

origami_status statement_add_parts(origami_statement *statement, const relation_set *set,
                                   origami_error *err) {
    for (size_t i = 0; i < set->count; i++) {
        TRY(state_part(&set->parts[i], statement, err));
    }
    return ORIGAMI_OK;
}

origami_status replay_list_steps(const replayed_run *run, origami_statement *statement,
                                 origami_error *err) {
    SCRATCH(scratch);
    const relation_set *set = run->protocol->set;
    TRY(statement_add_parts(statement, set, err));
    statement->step_count = run->parts.count;
    statement->is_listed = true;
    size_t *scalars_read; // by part
    NEW(&scratch, scalars_read, set->count);
    for (size_t i = 0; i < run->parts.count; i++) {
        uint32_t number = run->parts.items[i];
        const relation *rel = &set->parts[number];
        scalars_read[number] += rel->challenges.count;
        PUSH(&statement->memory, statement->steps,
             (statement_step){number, statement->values.count});
        RESERVE(&statement->memory, statement->values, rel->public_values + 1);
        vec_encode((uint8_t *)(statement->values.items + statement->values.count),
                   run->trees[number].scalars.items + scalars_read[number], rel->public_values);
        statement->values.count += rel->public_values;
        scalars_read[number] += rel->public_values;
    }
    return ORIGAMI_OK;
}
