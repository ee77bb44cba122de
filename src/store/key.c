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

origami_status key_write(writer *out, const verifier_key *key, bool all_tables,
                         origami_error *err) {
    envelope_begin(out, FILE_KEY);
    commit_scheme_write(out, &key->commitments);
    write_u32(out, key->variant_count);
    for (size_t v = 0; v < key->variant_count; v++) {
        const key_variant *variant = &key->variants[v];
        TRY(relation_write_shape(out, variant->set, err));
        for (size_t i = 0; i < variant->set->count; i++) {
            write_part(out, &variant->set->parts[i], variant->preprocessed[i], all_tables);
        }
    }
    envelope_seal(out);
    return writer_status(out, err);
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

origami_status key_read(reader *in, arena *owner, verifier_key *key, origami_error *err) {
    TRY(envelope_open_sealed(in, FILE_KEY, err));
    TRY(commit_scheme_read(in, &key->commitments, err));
    TRY(read_below(in, COUNT_OF(key->variants) + 1, &key->variant_count, err));
    if (key->variant_count == 0) {
        return READ_FAULT(in, err, "the key has no circuit");
    }
    for (size_t v = 0; v < key->variant_count; v++) {
        key_variant *variant = &key->variants[v];
        NEW(owner, variant->set, 1);
        TRY(relation_read_shape(in, owner, variant->set, err));
        NEW(owner, variant->preprocessed, variant->set->count);
        for (size_t i = 0; i < variant->set->count; i++) {
            TRY(read_part(in, owner, &variant->set->parts[i], &variant->preprocessed[i], err));
        }
    }
    return read_end(in, err);
}
