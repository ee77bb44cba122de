// The public verifier: it gathers what a proof's header calls for, and hands over.
#include "api/verifier.h"

#include "base/parallel.h"
#include "evm/verifier.h"
#include "recursion/verifier.h"
#include "relation/entering.h"
#include "report/statement_lookup.h"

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

static origami_status receive_header(const origami_verifier *v, channel *wire, proof_header *header,
                                     bool *by_sumcheck, origami_error *err) {
    uint8_t bytes[ENVELOPE_BYTES + HEADER_BYTES] = {0};
    reader received = reader_of(bytes, sizeof bytes, "the proof");
    reader *in = wire->receive ? &received : wire->in;
    received.fault = ORIGAMI_FALSE;
    if (wire->receive) {
        TRY(channel_read(wire, bytes, sizeof bytes, err));
    }
    TRY(envelope_open(in, FILE_PROOF, err));
    TRY(header_read(in, header, err));
    *by_sumcheck = envelope_version(in) == SUMCHECK_PROOF_VERSION;
    REQUIRE(!*by_sumcheck || (!header_is_recursive(header) && !wire->receive),
            "no recursive or interactive proof has format version %d", SUMCHECK_PROOF_VERSION);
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

static origami_status require_protocol(const origami_verifier *v, const proof_header *header,
                                       const protocol *p, origami_error *err) {
    REQUIRE(digest_equal(&header->context, &p->context), "the proof is for another circuit%s",
            header->commitments == COMMIT_KZG ? " or setup" : "");
    return v->chosen.allow_unbound_chains ? ORIGAMI_OK : require_bound_chains(p->set, err);
}

static origami_status verify_recursive(origami_verifier *v, const proof_header *header,
                                       key_variant *user, reader *in, origami_statement *statement,
                                       origami_error *err) {
    SCRATCH(scratch);
    key_variant *own;
    TRY(verifier_recursion(v, header->lookup, &own, err));
    const recursion_setup *setup;
    TRY(verifier_recursion_setup(v, header->lookup, &setup, err));
    TRY(require_protocol(v, header, &setup->user, err));
    size_t parts = user->set->count;
    proof_part_key *keys;
    NEW(&scratch, keys, parts + 1);
    TRY(verifier_part_key(v, own, 0, ORIGAMI_FINAL_SUCCINCT, &scratch, &keys[parts], err));
    for (size_t i = 0; i < parts; i++) {
        TRY(verifier_part_key(v, user, i, ORIGAMI_FINAL_SUCCINCT, &scratch, &keys[i], err));
    }
    return recursion_verify(setup, header, keys, in, statement, err);
}

// From a circuit the key takes long, so a proof of another is told apart first.
static origami_status verify_for_evm(origami_verifier *v, const proof_header *header, reader *in,
                                     origami_statement *statement, origami_error *err) {
    const recursion_setup *setup;
    const evm_key *key;
    if (v->circuit) {
        TRY(verifier_recursion_setup(v, header->lookup, &setup, err));
        TRY(require_protocol(v, header, &setup->user, err));
    }
    TRY(verifier_evm(v, header->lookup, &key, err));
    REQUIRE(header->lookup == key->lookup, "the key is for --lookup %s, and the proof is not",
            header_lookup_name(key->lookup));
    REQUIRE(digest_equal(&header->context, &key->run_context),
            "the proof is for another circuit or setup");
    return evm_verify(key, header, in, statement, err);
}

static origami_status verify_on(origami_verifier *v, channel *wire, origami_statement *statement,
                                origami_error *err) {
    SCRATCH(scratch);
    proof_header header;
    key_variant *variant;
    const protocol *p;
    proof_part_key *keys;
    bool by_sumcheck;
    TRY(receive_header(v, wire, &header, &by_sumcheck, err));
    REQUIRE(!wire->receive || !header_is_recursive(&header),
            "a recursive proof has no interactive form");
    if (header.final == ORIGAMI_FINAL_EVM) {
        return verify_for_evm(v, &header, wire->in, statement, err);
    }
    TRY(verifier_relations(v, header.lookup, &variant, err));
    if (header_is_recursive(&header)) {
        return verify_recursive(v, &header, variant, wire->in, statement, err);
    }
    if (wire->receive && variant->set->across) {
        return FAIL(err, ORIGAMI_INVALID, "the interactive form has no challenges across steps");
    }
    TRY(ready_protocol(v, &header, variant->set, &p, err));
    TRY(follow_proof(v, &header, &scratch, &p, err));
    TRY(require_protocol(v, &header, p, err));
    NEW(&scratch, keys, variant->set->count);
    for (size_t i = 0; i < variant->set->count; i++) {
        TRY(verifier_part_key(v, variant, i, header.final, &scratch, &keys[i], err));
    }
    TRY(proof_verify(p, (proof_form){header.final, by_sumcheck}, keys, wire, statement, err));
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
