// Runs closing.c natively, and compares what it shows with the proof's header and list.
// See docs/formats/recursive.md.
#include "recursion/verifier.h"

#include <string.h>

#include "fold/verifier.h"
#include "recursion/listing.h"

static origami_status read_list(const relation_set *set, uint64_t steps, reader *in,
                                origami_statement *statement, origami_error *err) {
    for (uint64_t i = 0; i < steps; i++) {
        uint32_t number = 0;
        const uint8_t *values;
        TRY(set->count > 1 ? read_below(in, set->count, &number, err) : ORIGAMI_OK);
        size_t count = set->parts[number].public_values;
        TRY(read_view(in, count * sizeof(origami_value), &values, err));
        PUSH(&statement->memory, statement->steps,
             (statement_step){number, statement->values.count});
        RESERVE(&statement->memory, statement->values, count + 1);
        memcpy(statement->values.items + statement->values.count, values,
               count * sizeof(origami_value));
        statement->values.count += count;
    }
    return ORIGAMI_OK;
}

static origami_status encode(const machine *m, const var *values, size_t count, arena *owner,
                             const origami_value **encoded, origami_error *err) {
    origami_value *made;
    NEW(owner, made, count);
    for (size_t i = 0; i < count; i++) {
        fr_encode(machine_value(m, values[i]), made[i].bytes);
    }
    *encoded = made;
    return ORIGAMI_OK;
}

static origami_status state_chains(const machine *m, const relation_set *set,
                                   const closing_chain *chains, origami_statement *statement,
                                   origami_error *err) {
    arena *owner = &statement->memory;
    for (size_t i = 0; i < set->chains.count; i++) {
        statement_chain shown = {.count = set->chains.items[i].count};
        TRY(statement_name(statement, set->chains.items[i].name, &shown.name, err));
        if (fr_is_zero(machine_value(m, chains[i].present))) {
            PUSH(owner, statement->idle_chains, shown.name);
        } else {
            TRY(encode(m, chains[i].start, shown.count, owner, &shown.start, err));
            TRY(encode(m, chains[i].end, shown.count, owner, &shown.end, err));
            PUSH(owner, statement->chains, shown);
        }
    }
    return ORIGAMI_OK;
}

origami_status recursion_verify(const recursion_setup *setup, const proof_header *header,
                                const proof_part_key *keys, reader *in,
                                origami_statement *statement, origami_error *err) {
    SCRATCH(scratch);
    const relation_set *set = setup->user.set;
    uint8_t shows;
    TRY(read_u8(in, &shows, err));
    REQUIRE(shows == SHOWS_LIST || shows == SHOWS_DIGEST,
            "the proof shows neither a list nor a digest");
    TRY(statement_add_parts(statement, set, err));
    bool lists = shows == SHOWS_LIST && setup->has_list;
    TRY(lists ? read_list(set, header->steps, in, statement, err) : ORIGAMI_OK);

    machine *m;
    closing_result shown;
    TRY(machine_new(in, &scratch, &m, err));
    TRY(closing_verify(m, setup, keys, &shown, err));
    TRY(deferred_check(&shown.later, &keys->key->scheme, err));
    REQUIRE(reader_left(in) == 0, "bytes follow the end of the proof");
    REQUIRE(fr_equal(machine_value(m, shown.steps), fr_from_u64(header->steps)),
            "the proof's header miscounts its steps");

    statement->step_count = header->steps;
    statement->has_digest = true;
    statement->is_listed = shows == SHOWS_LIST;
    fr_encode(machine_value(m, shown.digest), statement->digest.bytes);
    origami_value of_list = statement->digest;
    TRY(lists ? listing_digest_of(statement, &of_list, err) : ORIGAMI_OK);
    REQUIRE(memcmp(&of_list, &statement->digest, sizeof of_list) == 0,
            "the listed public values are not those that were folded");
    return state_chains(m, set, shown.chains, statement, err);
}
