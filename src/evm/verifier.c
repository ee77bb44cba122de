// The proof shows that the wrapping circuit holds for the statement and a pair of points. The
// circuit has then checked a recursive proof of that statement, provided that right = tau left.
// See docs/formats/evm.md#the-proof.
#include "evm/verifier.h"

#include "commit/kzg.h"
#include "evm/shape.h"
#include "evm/wrapper.h"
#include "field/vector.h"
#include "final/succinct.h"
#include "fold/verifier.h"

static origami_status receive_rounds(const relation *rel, transcript *t, g1_affine *columns,
                                     fr *challenges, origami_error *err) {
    for (uint32_t round = 0; round < rel->rounds; round++) {
        for (size_t i = 0; i < rel->columns.count; i++) {
            const relation_column *c = &rel->columns.items[i];
            if (c->role == ROLE_COMMITTED && c->round == round) {
                TRY(transcript_receive_points(t, "columns", &columns[c->slot], 1, err));
            }
        }
        for (size_t i = 0; i < rel->challenges.count; i++) {
            if (rel->challenges.items[i].round == round) {
                challenges[i] = transcript_hash_challenge(t, "lookup");
            }
        }
    }
    return ORIGAMI_OK;
}

static origami_status verify_step(const evm_key *key, const fr *publics, size_t count,
                                  transcript *t, origami_error *err) {
    SCRATCH(scratch);
    relation_set shape;
    TRY(evm_shape_new(key->rows, count, &scratch, &shape, err));
    instance_layout layout = layout_of(shape.parts, ORIGAMI_SCHEME_ORIGAMI);
    claim_commitments sent = {0};
    fr *scalars, *unused;
    NEW(&scratch, sent.columns, layout.points);
    NEW(&scratch, scalars, layout.scalars);
    scalars[SCALAR_U] = FR_ONE;
    TRY(receive_rounds(layout.rel, t, sent.columns, scalars + SCALAR_CHALLENGES, err));
    claim plain = {&layout, layout.rel, scalars, publics, .is_plain = true};
    TRY(claim_combine_gates(&plain, t, &scratch, &unused, err));
    commit_key without_bases = {.scheme = key->commitments, .rows = key->rows};
    return succinct_verify(&plain, &sent, key->preprocessed, &without_bases, t, err);
}

static origami_status state(const relation_set *set, const fr *publics,
                            origami_statement *statement, origami_error *err) {
    size_t width = wrapper_chain_values(set);
    origami_value *values;
    NEW(&statement->memory, values, 2 * width);
    vec_encode((uint8_t *)values, publics + WRAPPER_CHAINS, 2 * width);
    for (size_t i = 0; i < set->chains.count; values += set->chains.items[i++].count) {
        statement_chain shown = {NULL, values, values + width, set->chains.items[i].count};
        TRY(statement_name(statement, set->chains.items[i].name, &shown.name, err));
        PUSH(&statement->memory, statement->chains, shown);
    }
    statement->has_digest = true;
    fr_encode(publics[WRAPPER_DIGEST], statement->digest.bytes);
    return statement_add_parts(statement, set, err);
}

origami_status evm_verify(const evm_key *key, const proof_header *header, reader *in,
                          origami_statement *statement, origami_error *err) {
    SCRATCH(scratch);
    size_t count = WRAPPER_CHAINS + 2 * wrapper_chain_values(key->user);
    fr *publics;
    g1_affine pair[2];
    transcript t;
    channel wire = {.in = in};
    NEW(&scratch, publics, count);
    transcript_start_with(&t, TRANSCRIPT_KECCAK, &wire, "evm");
    transcript_bind_digest(&t, "context", key->context);
    TRY(transcript_receive_scalars(&t, "statement", publics + WRAPPER_STEPS, count - WRAPPER_STEPS,
                                   err));
    REQUIRE(fr_equal(publics[WRAPPER_STEPS], fr_from_u64(header->steps)),
            "the proof's header miscounts its steps");
    TRY(transcript_receive_points(&t, "pair", pair, 2, err));
    g1_to_pieces(&pair[0], publics + WRAPPER_LEFT);
    g1_to_pieces(&pair[1], publics + WRAPPER_RIGHT);
    TRY(verify_step(key, publics, count, &t, err));
    REQUIRE(reader_left(in) == 0, "bytes follow the end of the proof");
    g1 left = g1_from_affine(&pair[0]), right = g1_from_affine(&pair[1]);
    REQUIRE(kzg_is_tau_times(&key->commitments, &left, &right),
            "the recursive proof is false: the pairing that it left to the verifier fails");
    statement->step_count = header->steps;
    return state(key->user, publics, statement, err);
}
