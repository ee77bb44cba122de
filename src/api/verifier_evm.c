// The public verifier's part in proofs for the EVM: their key, the contract, and its calls.
#include "api/verifier.h"
#include "base/parallel.h"
#include "evm/circuit.h"
#include "evm/contract.h"
#include "fold/header.h"
#include "relation/entering.h"
#include "setup/srs.h"

static origami_status get_bases(void *verifier, size_t rows, const commit_key **key,
                                origami_error *err) {
    return verifier_bases(verifier, rows, key, err);
}

static origami_status make_key(origami_verifier *v, origami_lookup choice, evm_key *key,
                               origami_error *err) {
    SCRATCH_EVM_CIRCUIT(c);
    key_variant *user;
    recursion_size recursion;
    evm_size size;
    const recursion_setup *setup;
    evm_bases bases = {get_bases, v};
    if (!v->bases.srs) {
        return FAIL(err, ORIGAMI_INVALID, "proofs for the EVM need a setup (--srs)");
    }
    TRY(options_refuse_risks_on_evm(&v->chosen, err));
    TRY(verifier_relations(v, choice, &user, err));
    TRY(entering_check(user->set, err));
    TRY(recursion_size_for(user->set, &recursion, err));
    TRY(evm_size_for(user->set, recursion, &size, err));
    TRY(srs_require_rows(v->bases.srs, size.most_rows, err));
    TRY(verifier_recursion_setup(v, choice, &setup, err));
    TRY(evm_circuit_init(&c, setup, bases, err));
    TRY(evm_circuit_lay_out(&c, size.rows, bases, err));
    return evm_key_of(&c, key, err);
}

origami_status verifier_evm(origami_verifier *v, origami_lookup choice, const evm_key **key,
                            origami_error *err) {
    if (!v->circuit) {
        *key = v->key.evm;
        return *key ? ORIGAMI_OK
                    : FAIL(err, ORIGAMI_INVALID,
                           "the key does not serve proofs for the EVM: make it with --final evm");
    }
    evm_key **kept = &v->evm[recursion_lookup(choice) == ORIGAMI_LOOKUP_LOGUP];
    if (!*kept) {
        evm_key *made;
        NEW(&v->memory, made, 1);
        TRY(make_key(v, recursion_lookup(choice), made, err));
        *kept = made;
    }
    *key = *kept;
    return ORIGAMI_OK;
}

origami_status origami_verifier_solidity(origami_verifier *v, origami_buffer *text,
                                         origami_error *err) {
    SCRATCH_WRITER(out);
    PROGRESS_TO(v->chosen.progress);
    const evm_key *key;
    *text = (origami_buffer){0};
    parallel_use(v->chosen.threads);
    TRY(verifier_evm(v, v->chosen.lookup, &key, err));
    TRY(evm_write_contract(key, &out, err));
    return writer_hand_over(&out, text, err);
}

origami_status origami_verifier_calldata(origami_verifier *v, const uint8_t *proof, size_t size,
                                         origami_buffer *call, origami_error *err) {
    SCRATCH_WRITER(out);
    reader in = reader_of(proof, size, "the proof");
    proof_header header;
    origami_statement *statement;
    const evm_key *key;
    in.fault = ORIGAMI_FALSE;
    *call = (origami_buffer){0};
    TRY(envelope_open(&in, FILE_PROOF, err));
    TRY(header_read(&in, &header, err));
    if (header.final != ORIGAMI_FINAL_EVM) {
        return FAIL(err, ORIGAMI_INVALID, "the contract takes only proofs made with --final evm");
    }
    TRY(origami_verify(v, proof, size, &statement, err));
    origami_statement_free(statement);
    TRY(verifier_evm(v, header.lookup, &key, err));
    evm_write_call(key, proof + in.at, reader_left(&in), &out);
    return writer_hand_over(&out, call, err);
}
