#include "evm/key.h"

#include "evm/wrapper.h"
#include "recursion/circuit.h"
#include "transcript/words.h"

enum { LEAST_NAMED_BYTES = 8 }; // a name's length, and a count

static void write_named(writer *out, const char *name, size_t count) {
    write_string(out, name);
    write_u32(out, (uint32_t)count);
}

void evm_key_write(writer *out, const evm_key *key) {
    const relation_set *set = key->user;
    commit_scheme_write(out, &key->commitments);
    write_u32(out, key->lookup);
    write_bytes(out, &key->run_context, sizeof key->run_context);
    write_bytes(out, &key->context, sizeof key->context);
    write_u32(out, (uint32_t)key->rows);
    words_write_points(out, key->preprocessed, EVM_PREPROCESSED);
    write_u32(out, (uint32_t)set->count);
    for (const relation *rel = set->parts; rel < set->parts + set->count; rel++) {
        write_named(out, rel->name, rel->publics.count);
        for (size_t i = 0; i < rel->publics.count; i++) {
            write_named(out, rel->publics.items[i].name, rel->publics.items[i].count);
        }
    }
    write_u32(out, (uint32_t)set->chains.count);
    for (size_t i = 0; i < set->chains.count; i++) {
        write_named(out, set->chains.items[i].name, set->chains.items[i].count);
    }
}

static origami_status read_named(reader *in, size_t most, arena *owner, const char **name,
                                 size_t *count, origami_error *err) {
    uint32_t number;
    TRY(read_string(in, owner, name, err));
    TRY(read_below(in, most + 1, &number, err));
    *count = number;
    return ORIGAMI_OK;
}

static origami_status read_part(reader *in, arena *owner, relation *rel, origami_error *err) {
    size_t publics;
    TRY(read_named(in, reader_left(in) / LEAST_NAMED_BYTES, owner, &rel->name, &publics, err));
    for (size_t i = 0; i < publics; i++) {
        relation_public one = {.offset = rel->public_values};
        TRY(read_named(in, RECURSION_MOST_ROWS - rel->public_values, owner, &one.name, &one.count,
                       err));
        rel->public_values += one.count;
        PUSH(owner, rel->publics, one);
    }
    return ORIGAMI_OK;
}

// The chains' values are public values of the wrapping circuit, which has a row for each.
static origami_status read_outline(reader *in, size_t rows, arena *owner, relation_set *set,
                                   origami_error *err) {
    uint32_t parts, chains;
    TRY(read_below(in, MAX_PARTS + 1, &parts, err));
    if (parts == 0) {
        return READ_FAULT(in, err, "the key has no circuit");
    }
    set->count = parts;
    NEW(owner, set->parts, parts);
    for (size_t i = 0; i < parts; i++) {
        TRY(read_part(in, owner, &set->parts[i], err));
    }
    TRY(read_count(in, LEAST_NAMED_BYTES, &chains, err));
    for (size_t i = 0, room = (rows - WRAPPER_CHAINS) / 2; i < chains; i++) {
        shared_link one;
        TRY(read_named(in, room, owner, &one.name, &one.count, err));
        room -= one.count;
        PUSH(owner, set->chains, one);
    }
    return ORIGAMI_OK;
}

origami_status evm_key_read(reader *in, arena *owner, evm_key *key, origami_error *err) {
    uint32_t choice, rows;
    relation_set *set;
    TRY(commit_scheme_read(in, &key->commitments, err));
    TRY(read_u32(in, &choice, err));
    if (key->commitments.kind != COMMIT_KZG ||
        (choice != ORIGAMI_LOOKUP_HALO2 && choice != ORIGAMI_LOOKUP_LOGUP)) {
        return READ_FAULT(in, err, "a key for the EVM needs KZG, and a known lookup argument");
    }
    TRY(read_bytes(in, &key->run_context, sizeof key->run_context, err));
    TRY(read_bytes(in, &key->context, sizeof key->context, err));
    TRY(read_below(in, WRAPPER_MOST_ROWS + 1, &rows, err));
    if (rows < MACHINE_LEAST_ROWS || (rows & (rows - 1)) != 0) {
        return READ_FAULT(in, err, "no wrapping circuit has %u rows", rows);
    }
    TRY(words_read_points(in, key->preprocessed, EVM_PREPROCESSED, err));
    NEW(owner, set, 1);
    key->lookup = choice;
    key->rows = rows;
    key->user = set;
    return read_outline(in, rows, owner, set, err);
}
