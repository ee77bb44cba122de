// The targets that read proofs and keys for the EVM. They start from the stored samples.
#include "base/file.h"
#include "fuzz/targets.h"

#define STORED SOURCE_DIR "/tests/stored/v2/"

static struct {
    arena memory;
    reader key, proof;
    origami_verifier *verifier;
} known;

static void read_samples(void) {
    if (!known.verifier) {
        assert_ok(file_read(STORED "evm.key", &known.memory, &known.key, &error));
        assert_ok(file_read(STORED "evm.proof", &known.memory, &known.proof, &error));
        assert_ok(
            origami_verifier_load(known.key.data, known.key.size, NULL, &known.verifier, &error));
    }
}

// Nothing in such a proof can be changed.
static origami_status run_proof(origami_buffer input) {
    SCOPED_BUFFER(call);
    read_samples();
    repair_header(input);
    outcome(describe_bytes(input));
    TRY(origami_verifier_calldata(known.verifier, input.data, input.size, &call, &error));
    assert_int_equal(input.size, known.proof.size);
    assert_memory_equal(input.data, known.proof.data, input.size);
    return ORIGAMI_OK;
}

static void proof_seeds(seed_fn *take) {
    read_samples();
    take(known.proof.data, known.proof.size);
}

static origami_status run_key(origami_buffer input) {
    SCOPED(verifier, verifier);
    SCOPED_BUFFER(text);
    SCOPED_BUFFER(call);
    read_samples();
    repair_seal(input);
    TRY(origami_verifier_load(input.data, input.size, NULL, &verifier, &error));
    outcome(describe_bytes(input));
    TRY(origami_verifier_solidity(verifier, &text, &error));
    assert_printable(text);
    return origami_verifier_calldata(verifier, known.proof.data, known.proof.size, &call, &error);
}

static void key_seeds(seed_fn *take) {
    read_samples();
    take(known.key.data, known.key.size);
}

const target fuzz_evm_proof = {"evm_proof", run_proof, proof_seeds};
const target fuzz_evm_key = {"evm_key", run_key, key_seeds};
