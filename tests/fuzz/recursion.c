// The targets that read recursive proofs, keys and states. Making one takes too long, so they start
// from the stored samples.
#include <string.h>

#include "api/prover.h"
#include "base/file.h"
#include "fuzz/targets.h"
#include "recursion/batch.h"
#include "store/state.h"

#define STORED SOURCE_DIR "/tests/stored/v2/"

enum { MOST_FOR_RECURSION = 64 << 20 };

static struct {
    arena memory;
    reader key, list, digest, expected;
    origami_verifier *verifier;
    origami_circuit *circuit;
    origami_prover *prover;
} known;

static void read_samples(void) {
    most_allocated = MOST_FOR_RECURSION;
    if (known.verifier) {
        return;
    }
    assert_ok(file_read(STORED "kzg.key", &known.memory, &known.key, &error));
    assert_ok(file_read(STORED "kzg-list.proof", &known.memory, &known.list, &error));
    assert_ok(file_read(STORED "kzg-digest.proof", &known.memory, &known.digest, &error));
    assert_ok(file_read(STORED "statement.json", &known.memory, &known.expected, &error));
    assert_ok(origami_verifier_load(known.key.data, known.key.size, NULL, &known.verifier, &error));
}

static origami_status expect(const origami_statement *statement, const void *json, size_t size) {
    return origami_statement_expect(statement, json, size, "input", &error);
}

// A proof that is accepted shows what the honest one does.
static origami_status run_proof(origami_buffer input) {
    SCOPED(statement, statement);
    read_samples();
    repair_header(input);
    outcome(describe_bytes(input));
    lenient = true;
    outcome(origami_verify(known.verifier, input.data, input.size, &statement, &error));
    release_statement(&statement);
    lenient = false;
    TRY(origami_verify(known.verifier, input.data, input.size, &statement, &error));
    assert_ok(expect(statement, known.expected.data, known.expected.size));
    return ORIGAMI_OK;
}

static void proof_seeds(seed_fn *take) {
    read_samples();
    take(known.list.data, known.list.size);
    take(known.digest.data, known.digest.size);
}

static origami_status run_key(origami_buffer input) {
    SCOPED(verifier, verifier);
    SCOPED(statement, statement);
    SCOPED_BUFFER(again);
    read_samples();
    repair_seal(input);
    lenient = true;
    TRY(origami_verifier_load(input.data, input.size, NULL, &verifier, &error));
    outcome(describe_bytes(input));
    outcome(origami_verifier_save(verifier, &again, &error));
    return origami_verify(verifier, known.list.data, known.list.size, &statement, &error);
}

static void key_seeds(seed_fn *take) {
    read_samples();
    take(known.key.data, known.key.size);
}

static origami_status run_expect(origami_buffer input) {
    static origami_statement *statement;
    read_samples();
    if (!statement) {
        assert_ok(origami_verify(known.verifier, known.digest.data, known.digest.size, &statement,
                                 &error));
    }
    return expect(statement, input.data, input.size);
}

static void expect_seeds(seed_fn *take) {
    read_samples();
    take(known.expected.data, known.expected.size);
}

// With one step folded.
static recursive_prover *ready_prover(void) {
    most_allocated = MOST_FOR_RECURSION;
    if (known.prover) {
        return known.prover->recursion;
    }
    SCOPED(options, options);
    SCOPED(step, step);
    reader text;
    origami_value x[] = {{{3}}, {{9}}};
    assert_ok(file_read(STORED "run.ori", &known.memory, &text, &error));
    assert_ok(origami_circuit_parse((const char *)text.data, text.size, "run.ori", NULL,
                                    &known.circuit, &error));
    assert_ok(origami_options_new(&options, &error));
    origami_options_set_recursive(options, true);
    assert_ok(origami_prover_new(known.circuit, options, &known.prover, &error));
    assert_ok(origami_step_new(known.circuit, 1, &step, &error));
    assert_ok(origami_step_set(step, 0, 0, x, COUNT_OF(x), &error));
    assert_ok(origami_prover_fold(known.prover, step, &error));
    return known.prover->recursion;
}

// Reads the state and closes its batch, as a merge does first.
static origami_status run_state(origami_buffer input) {
    SCRATCH(scratch);
    SCRATCH_RUN(more);
    recursive_prover *p = ready_prover();
    reader in = reader_of(input.data, input.size, "input");
    proof_header header;
    shard run = {0};
    repair_header(input);
    repair_seal(input);
    TRY(state_read_header(&in, &header, &error));
    origami_status status = state_read_recursive(&in, &header, p, &scratch, &run, &more, &error);
    status = status == ORIGAMI_OK ? batch_close(p, (run_view){&run, &more}, NULL, &error) : status;
    writer_free(&run.records);
    return status;
}

// Before the first batch the own accumulator is all zeros, so one row of it is enough.
static void state_seeds(seed_fn *take) {
    SCRATCH_WRITER(seed);
    recursive_prover *p = ready_prover();
    p->run.own.live = 1;
    state_write_recursive(&seed, p, ORIGAMI_FINAL_SUCCINCT);
    take(seed.data, seed.size);
}

const target fuzz_recursive_proof = {"recursive_proof", run_proof, proof_seeds};
const target fuzz_recursive_key = {"recursive_key", run_key, key_seeds};
const target fuzz_recursive_state = {"recursive_state", run_state, state_seeds};
const target fuzz_digest = {"digest", run_expect, expect_seeds};
