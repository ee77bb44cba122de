// The public verifier: it gathers what a proof's header calls for, once, and hands over.
#include <string.h>

#include "api/bases.h"
#include "api/options.h"
#include "base/parallel.h"
#include "final/proof.h"
#include "final/succinct.h"
#include "fold/header.h"
#include "relation/entering.h"
#include "setup/srs.h"
#include "report/statement_lookup.h"
#include "store/key.h"

struct origami_verifier {
    arena memory;
    options_in_force chosen;
    const origami_circuit *circuit; // or NULL, from a key
    verifier_key key;
    bases_store bases;
    protocol protocols[2][2]; // by scheme and lookup; `set` is NULL until one is needed
};

static origami_status take_settings(origami_verifier *v, const origami_options *options,
                                    commit_scheme *commitments, origami_error *err) {
    TRY(options_begin(options, &v->chosen, err));
    *commitments = (commit_scheme){.kind = COMMIT_PEDERSEN};
    if (!v->chosen.srs) {
        return ORIGAMI_OK;
    }
    TRY(arena_string(&v->memory, v->chosen.srs, strlen(v->chosen.srs), &v->bases.srs, err));
    v->chosen.srs = v->bases.srs;
    return srs_read_scheme(v->bases.srs, commitments, err);
}

static origami_status set_up(origami_verifier *v, const origami_options *options, reader *key,
                             origami_error *err) {
    commit_scheme given;
    TRY(take_settings(v, options, &given, err));
    if (v->circuit) {
        v->key.commitments = given;
        v->key.variant_count = circuit_has_lookups(v->circuit) ? 2 : 1;
        return ORIGAMI_OK;
    }
    TRY(key_read(key, &v->memory, &v->key, err));
    if (v->chosen.srs && !bases_same_commitments(&given, &v->key.commitments)) {
        return FAIL(err, ORIGAMI_INVALID, "the key was not made with the setup %s", v->chosen.srs);
    }
    return ORIGAMI_OK;
}

static origami_status make(const origami_circuit *circuit, reader *key,
                           const origami_options *options, origami_verifier **v,
                           origami_error *err) {
    arena memory = {0};
    NEW(&memory, *v, 1);
    **v = (origami_verifier){.memory = memory, .circuit = circuit};
    origami_status status = set_up(*v, options, key, err);
    if (status != ORIGAMI_OK) {
        origami_verifier_free(*v);
        *v = NULL;
    }
    return status;
}

origami_status origami_verifier_new(const origami_circuit *circuit, const origami_options *options,
                                    origami_verifier **v, origami_error *err) {
    return make(circuit, NULL, options, v, err);
}

origami_status origami_verifier_load(const uint8_t *key, size_t size,
                                     const origami_options *options, origami_verifier **v,
                                     origami_error *err) {
    reader in = reader_of(key, size, "the key");
    return make(NULL, &in, options, v, err);
}

void origami_verifier_free(origami_verifier *v) {
    if (v) {
        arena_free(&v->memory);
    }
}

bool origami_is_key(const uint8_t *bytes, size_t size) {
    return file_kind_of(bytes, size) == FILE_KEY;
}

static origami_status ready_relations(origami_verifier *v, origami_lookup choice,
                                      key_variant **variant, origami_error *err) {
    *variant = key_variant_for(&v->key, choice);
    if (!(*variant)->set) {
        lowered_circuit *made;
        NEW(&v->memory, made, 1);
        TRY(lower_circuit(v->circuit, choice, &v->memory, made, err));
        if (v->chosen.allow_unbound_chains) {
            TRY(entering_place_links(&made->set, false, err));
        }
        TRY(lower_finish(v->circuit, &v->memory, made, err));
        NEW(&v->memory, (*variant)->preprocessed, made->set.count);
        (*variant)->set = &made->set;
    }
    return ORIGAMI_OK;
}

static origami_status ready_protocol(origami_verifier *v, const proof_header *header,
                                     const relation_set *set, const protocol **p,
                                     origami_error *err) {
    protocol *kept = &v->protocols[header->scheme == ORIGAMI_SCHEME_PROTOSTAR]
                                  [header->lookup == ORIGAMI_LOOKUP_LOGUP];
    if (!kept->set) {
        protocol made;
        TRY(protocol_init(&made, set, header->scheme, header->lookup, &v->key.commitments,
                          &v->memory, err));
        *kept = made;
    }
    *p = kept;
    return ORIGAMI_OK;
}

// A circuit or key serves the proofs that hash their entering links early, and those that do not.
static origami_status follow_proof(const origami_verifier *v, const proof_header *header,
                                   arena *scratch, const protocol **p, origami_error *err) {
    if (!digest_equal(&header->context, &(*p)->context)) {
        relation_set *set;
        protocol *other;
        NEW(scratch, set, 1);
        NEW(scratch, other, 1);
        TRY(entering_other_form((*p)->set, scratch, set, err));
        TRY(protocol_init(other, set, header->scheme, header->lookup, &v->key.commitments, scratch,
                          err));
        *p = other;
    }
    return ORIGAMI_OK;
}

static origami_status require_bound_chains(const relation_set *set, origami_error *err) {
    origami_error why;
    origami_status status = entering_check(set, &why);
    REQUIRE(status != ORIGAMI_INVALID, "%s", why.message);
    return status == ORIGAMI_NO_MEMORY ? FAIL(err, status, "%s", why.message) : ORIGAMI_OK;
}

static origami_status ready_bases(origami_verifier *v, size_t rows, const commit_key **key,
                                  origami_error *err) {
    TRY(bases_get(&v->bases, rows, &v->memory, key, err));
    if (!bases_same_commitments(&(*key)->scheme, &v->key.commitments)) {
        return FAIL(err, ORIGAMI_INVALID, "%s has changed since it was first read", v->bases.srs);
    }
    return ORIGAMI_OK;
}

static origami_status ready_preprocessed(origami_verifier *v, key_variant *variant, size_t number,
                                         origami_error *err) {
    if (variant->preprocessed[number]) {
        return ORIGAMI_OK;
    }
    const relation *rel = &variant->set->parts[number];
    const commit_key *key;
    TRY(ready_bases(v, rel->rows, &key, err));
    return succinct_preprocess(rel, key, &v->memory, &variant->preprocessed[number], err);
}

origami_status origami_verifier_save(origami_verifier *v, origami_buffer *key, origami_error *err) {
    SCRATCH_WRITER(out);
    PROGRESS_TO(v->chosen.progress);
    *key = (origami_buffer){0};
    parallel_use(v->chosen.threads);
    for (origami_lookup choice = ORIGAMI_LOOKUP_HALO2; choice <= ORIGAMI_LOOKUP_LOGUP; choice++) {
        key_variant *variant;
        TRY(ready_relations(v, choice, &variant, err));
        if (v->circuit && !v->chosen.allow_unbound_chains) {
            TRY(entering_check(variant->set, err));
        }
        for (size_t i = 0; i < variant->set->count; i++) {
            TRY(ready_preprocessed(v, variant, i, err));
        }
    }
    bool all_tables =
        v->key.commitments.kind == COMMIT_PEDERSEN || v->chosen.final == ORIGAMI_FINAL_REVEAL;
    TRY(key_write(&out, &v->key, all_tables, err));
    return writer_hand_over(&out, key, err);
}

static origami_status ready_part(origami_verifier *v, key_variant *variant, size_t number,
                                 origami_final final, arena *scratch, proof_part_key *out,
                                 origami_error *err) {
    const relation *rel = &variant->set->parts[number];
    bool kzg = v->key.commitments.kind == COMMIT_KZG;
    if (final == ORIGAMI_FINAL_REVEAL) {
        if (!rel->has_tables || (kzg && !v->bases.srs)) {
            return FAIL(err, ORIGAMI_INVALID,
                        "this proof was made with --final reveal, so verifying it takes the setup "
                        "(--srs)%s",
                        rel->has_tables ? ""
                                        : ", and the circuit or a key made with --final reveal");
        }
        return ready_bases(v, rel->rows, &out->key, err);
    }
    TRY(ready_preprocessed(v, variant, number, err));
    out->preprocessed = variant->preprocessed[number];
    if (!kzg) {
        return ready_bases(v, rel->rows, &out->key, err);
    }
    commit_key *without_bases;
    NEW(scratch, without_bases, 1);
    *without_bases = (commit_key){.scheme = v->key.commitments, .rows = rel->rows};
    out->key = without_bases;
    return ORIGAMI_OK;
}

static origami_status receive_header(const origami_verifier *v, channel *wire, proof_header *header,
                                     origami_error *err) {
    uint8_t bytes[ENVELOPE_BYTES + HEADER_BYTES] = {0};
    reader received = reader_of(bytes, sizeof bytes, "the proof");
    reader *in = wire->receive ? &received : wire->in;
    received.fault = ORIGAMI_FALSE;
    if (wire->receive) {
        TRY(channel_read(wire, bytes, sizeof bytes, err));
    }
    TRY(envelope_open(in, FILE_PROOF, err));
    TRY(header_read(in, header, err));
    if (header->commitments == COMMIT_KZG && v->key.commitments.kind != COMMIT_KZG) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the proof was made with KZG: give a setup that you trust (--srs), or a key "
                    "made with one");
    }
    const options_in_force *wanted = &v->chosen;
    REQUIRE(header->commitments == v->key.commitments.kind, "the proof was made without a setup");
    REQUIRE((wanted->scheme == ORIGAMI_SCHEME_AUTO || wanted->scheme == header->scheme) &&
                (wanted->lookup == ORIGAMI_LOOKUP_AUTO || wanted->lookup == header->lookup) &&
                (!wanted->final_is_set || wanted->final == header->final),
            "the proof was made with %s, %s and %s, which is not what was asked for",
            header_scheme_name(header->scheme), header_lookup_name(header->lookup),
            header_final_name(header->final));
    return ORIGAMI_OK;
}

static origami_status verify_on(origami_verifier *v, channel *wire, origami_statement *statement,
                                origami_error *err) {
    SCRATCH(scratch);
    proof_header header;
    key_variant *variant;
    const protocol *p;
    proof_part_key *keys;
    TRY(receive_header(v, wire, &header, err));
    TRY(ready_relations(v, header.lookup, &variant, err));
    if (wire->receive && variant->set->across) {
        return FAIL(err, ORIGAMI_INVALID, "the interactive form has no challenges across steps");
    }
    TRY(ready_protocol(v, &header, variant->set, &p, err));
    TRY(follow_proof(v, &header, &scratch, &p, err));
    REQUIRE(digest_equal(&header.context, &p->context), "the proof is for another circuit%s",
            header.commitments == COMMIT_KZG ? " or setup" : "");
    TRY(v->chosen.allow_unbound_chains ? ORIGAMI_OK : require_bound_chains(p->set, err));
    NEW(&scratch, keys, variant->set->count);
    for (size_t i = 0; i < variant->set->count; i++) {
        TRY(ready_part(v, variant, i, header.final, &scratch, &keys[i], err));
    }
    TRY(proof_verify(p, header.final, keys, wire, statement, err));
    REQUIRE(header.steps == (wire->receive ? 0 : statement->steps.count),
            "the proof's header miscounts its steps");
    REQUIRE(wire->receive || reader_left(wire->in) == 0, "bytes follow the end of the proof");
    return ORIGAMI_OK;
}

static origami_status verify(origami_verifier *v, channel *wire, origami_statement **verdict,
                             origami_error *err) {
    arena memory = {0};
    origami_statement *statement;
    PROGRESS_TO(v->chosen.progress);
    *verdict = NULL;
    parallel_use(v->chosen.threads);
    NEW(&memory, statement, 1);
    statement->memory = memory;
    origami_status status = verify_on(v, wire, statement, err);
    status = status == ORIGAMI_OK ? statement_index(statement, err) : status;
    if (status == ORIGAMI_OK) {
        *verdict = statement;
    } else {
        origami_statement_free(statement);
    }
    return status;
}

origami_status origami_verify(origami_verifier *v, const uint8_t *proof, size_t size,
                              origami_statement **statement, origami_error *err) {
    reader in = reader_of(proof, size, "the proof");
    in.fault = ORIGAMI_FALSE;
    return verify(v, &(channel){.in = &in}, statement, err);
}

origami_status origami_verify_interactive(origami_verifier *v, origami_receive_fn *receive,
                                          origami_draw_fn *draw, void *user,
                                          origami_statement **statement, origami_error *err) {
    return verify(v, &(channel){.receive = receive, .draw = draw, .user = user}, statement, err);
}
