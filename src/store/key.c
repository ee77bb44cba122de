#include "store/key.h"

#include "final/succinct.h"
#include "relation/encoding.h"

static void write_part(writer *out, const relation *rel, const g1_affine *preprocessed,
                       bool all_tables) {
    size_t count = succinct_preprocessed_count(rel);
    for (size_t i = 0; i < count; i++) {
        g1_bytes bytes = g1_encode(&preprocessed[i]);
        write_bytes(out, &bytes, sizeof bytes);
    }
    bool tables = rel->has_tables && (all_tables || rel->has_maps);
    write_u32(out, tables);
    if (tables) {
        relation_write_tables(out, rel);
    }
}

static origami_status write_variant(writer *out, const key_variant *variant, bool all_tables,
                                    origami_error *err) {
    TRY(relation_write_shape(out, variant->set, err));
    for (size_t i = 0; i < variant->set->count; i++) {
        write_part(out, &variant->set->parts[i], variant->preprocessed[i], all_tables);
    }
    return ORIGAMI_OK;
}

static bool is_ready(const key_variant *recursion) {
    return recursion->set && recursion->preprocessed[0];
}

origami_status key_write(writer *out, const verifier_key *key, bool all_tables, bool recursive,
                         origami_error *err) {
    recursive = recursive && (is_ready(&key->recursion[0]) || is_ready(&key->recursion[1]));
    envelope_begin_version(out, FILE_KEY, recursive ? RECURSIVE_KEY_VERSION : FORMAT_VERSION);
    commit_scheme_write(out, &key->commitments);
    write_u32(out, key->variant_count);
    for (size_t v = 0; v < key->variant_count; v++) {
        TRY(write_variant(out, &key->variants[v], all_tables, err));
    }
    for (size_t v = 0; recursive && v < key->variant_count; v++) {
        bool has = is_ready(&key->recursion[v]);
        write_u32(out, has);
        TRY(has ? write_variant(out, &key->recursion[v], false, err) : ORIGAMI_OK);
    }
    envelope_seal(out);
    return writer_status(out, err);
}

void key_write_evm(writer *out, const evm_key *key) {
    envelope_begin_version(out, FILE_KEY, EVM_KEY_VERSION);
    evm_key_write(out, key);
    envelope_seal(out);
}

static origami_status read_part(reader *in, arena *owner, relation *rel, g1_affine **preprocessed,
                                origami_error *err) {
    size_t count = succinct_preprocessed_count(rel);
    const uint8_t *bytes;
    uint32_t tables;
    TRY(read_view(in, count * sizeof(g1_bytes), &bytes, err));
    NEW(owner, *preprocessed, count);
    if (g1_decode_many((const g1_bytes *)bytes, *preprocessed, count) != count) {
        return READ_FAULT(in, err, "a commitment is not a point of the curve");
    }
    TRY(read_below(in, 2, &tables, err));
    if (!tables && rel->has_maps) {
        return READ_FAULT(in, err, "the circuit's matrices are missing");
    }
    return tables ? relation_read_tables(in, owner, rel, err) : ORIGAMI_OK;
}

static origami_status read_variant(reader *in, arena *owner, key_variant *variant,
                                   origami_error *err) {
    NEW(owner, variant->set, 1);
    TRY(relation_read_shape(in, owner, variant->set, err));
    NEW(owner, variant->preprocessed, variant->set->count);
    for (size_t i = 0; i < variant->set->count; i++) {
        TRY(read_part(in, owner, &variant->set->parts[i], &variant->preprocessed[i], err));
    }
    return ORIGAMI_OK;
}

static origami_status read_recursion(reader *in, arena *owner, key_variant *variant,
                                     origami_error *err) {
    uint32_t has;
    TRY(read_below(in, 2, &has, err));
    TRY(has ? read_variant(in, owner, variant, err) : ORIGAMI_OK);
    const relation_set *set = variant->set;
    if (has && (set->count != 1 || set->across || set->parts->links.count > 0 ||
                set->parts->public_values != 1)) {
        return READ_FAULT(in, err, "this is not the shape of a recursion circuit");
    }
    return ORIGAMI_OK;
}

origami_status key_read(reader *in, arena *owner, verifier_key *key, origami_error *err) {
    TRY(envelope_open_sealed(in, FILE_KEY, err));
    if (envelope_version(in) == EVM_KEY_VERSION) {
        NEW(owner, key->evm, 1);
        TRY(evm_key_read(in, owner, key->evm, err));
        key->commitments = key->evm->commitments;
        return read_end(in, err);
    }
    TRY(commit_scheme_read(in, &key->commitments, err));
    TRY(read_below(in, COUNT_OF(key->variants) + 1, &key->variant_count, err));
    if (key->variant_count == 0) {
        return READ_FAULT(in, err, "the key has no circuit");
    }
    for (size_t v = 0; v < key->variant_count; v++) {
        TRY(read_variant(in, owner, &key->variants[v], err));
    }
    for (size_t v = 0; envelope_version(in) >= RECURSIVE_KEY_VERSION && v < key->variant_count;
         v++) {
        TRY(read_recursion(in, owner, &key->recursion[v], err));
    }
    return read_end(in, err);
}
