// The targets that read proofs, keys, states and expected statements. The first byte of an input
// picks the run that the rest of it belongs to.
#include <string.h>

#include "fold/protocol.h"
#include "fuzz/targets.h"
#include "store/key.h"

enum { STEPS = 2 };

typedef struct {
    specimen which;
    unsigned variant;
    origami_verifier *verifier;
    origami_buffer proof, key, state, shown; // `shown` is the statement, as JSON
    const origami_statement *statement;
} known_run;

static known_run runs[] = {
    {.which = SPECIMEN_PLAIN, .variant = 0},   {.which = SPECIMEN_PLAIN, .variant = 11},
    {.which = SPECIMEN_PLAIN, .variant = 6},   {.which = SPECIMEN_ACROSS, .variant = 9},
    {.which = SPECIMEN_ACROSS, .variant = 2},  {.which = SPECIMEN_CIRCOM, .variant = 1},
    {.which = SPECIMEN_CIRCOM, .variant = 10}, {.which = SPECIMEN_CIRCOM, .variant = 3},
};

static origami_buffer kept(origami_status status, origami_buffer *made) {
    assert_ok(status);
    origami_buffer held = copy_of(*made, 0);
    origami_buffer_free(made);
    return held;
}

// Where it can be, the last step is folded apart and merged.
static const known_run *run_at(size_t number) {
    known_run *run = &runs[number % COUNT_OF(runs)];
    if (run->verifier) {
        return run;
    }
    const origami_circuit *circuit = specimens[run->which];
    const origami_options *options = variant_options[run->variant];
    origami_prover *prover = prover_for(circuit, options);
    origami_buffer made;
    assert_ok(fold_specimen(prover, circuit, STEPS, &error));
    run->state = state_of(prover);
    if (run->which != SPECIMEN_ACROSS) {
        origami_prover *later = prover_for(circuit, options);
        SCOPED(step, step);
        step = specimen_step(circuit, STEPS);
        assert_ok(origami_prover_fold(later, step, &error));
        merge_into(prover, later);
    }
    run->proof = proof_of(prover);
    run->verifier = verifier_for(circuit, options);
    run->key = kept(origami_verifier_save(run->verifier, &made, &error), &made);
    assert_ok(verdict_on(run->verifier, run->proof, &run->statement));
    run->shown = kept(origami_statement_describe(run->statement, true, &made, &error), &made);
    return run;
}

// Takes the first byte off the input.
static const known_run *run_of(origami_buffer *input) {
    if (input->size == 0) {
        return run_at(0);
    }
    input->size--;
    return run_at(*input->data++);
}

static void give_seeds(seed_fn *take, size_t field) {
    for (size_t number = 0; number < COUNT_OF(runs); number++) {
        const origami_buffer *file = (const void *)((const char *)run_at(number) + field);
        SCRATCH_WRITER(seed);
        write_u8(&seed, (uint8_t)number);
        write_bytes(&seed, file->data, file->size);
        take(seed.data, seed.size);
    }
}

static origami_status verify_and_show(origami_verifier *verifier, origami_buffer proof) {
    SCOPED(statement, statement);
    SCOPED_BUFFER(text);
    SCOPED_BUFFER(json);
    TRY(outcome(origami_verify(verifier, proof.data, proof.size, &statement, &error)));
    TRY(origami_statement_describe(statement, false, &text, &error));
    TRY(origami_statement_describe(statement, true, &json, &error));
    assert_printable(text);
    assert_json(json);
    return ORIGAMI_OK;
}

// A proof that is accepted shows what the honest one does.
static origami_status run_proof(origami_buffer input) {
    const known_run *run = run_of(&input);
    SCOPED(statement, statement);
    repair_header(input);
    lenient = true;
    TRY(verify_and_show(run->verifier, input));
    lenient = false;
    TRY(origami_verify(run->verifier, input.data, input.size, &statement, &error));
    assert_ok(origami_statement_expect(statement, (char *)run->shown.data, run->shown.size, "shown",
                                       &error));
    return ORIGAMI_OK;
}

static void proof_seeds(seed_fn *take) {
    give_seeds(take, offsetof(known_run, proof));
}

// A prover whose messages fit any key: two steps, in which each scalar is 1 and each point is G.
typedef struct {
    const uint8_t *header;
    size_t records, draws;
} mock_prover;

static bool say_ones(void *user, uint8_t *bytes, size_t size) {
    static const uint8_t RECORDS[] = {RECORD_FIRST_STEP, RECORD_STEP, RECORD_END};
    mock_prover *prover = user;
    for (size_t i = 0; i < size; i++) {
        bytes[i] = prover->header ? prover->header[i]
                   : size == 1    ? RECORDS[prover->records++ % COUNT_OF(RECORDS)]
                                  : size >= FR_BYTES && i % FR_BYTES == 0;
    }
    prover->header = NULL;
    return true;
}

static bool draw_next(void *user, __attribute__((unused)) const char *label, origami_value *value) {
    *value = origami_value_from_u64(1000 + ((mock_prover *)user)->draws++);
    return true;
}

static origami_status run_key(origami_buffer input) {
    const known_run *run = run_of(&input);
    SCOPED(verifier, verifier);
    SCOPED(statement, statement);
    SCOPED_BUFFER(again);
    repair_seal(input);
    lenient = true;
    TRY(origami_verifier_load(input.data, input.size, variant_options[run->variant], &verifier,
                              &error));
    outcome(origami_verifier_save(verifier, &again, &error));
    outcome(origami_verify_interactive(verifier, say_ones, draw_next,
                                       &(mock_prover){.header = run->proof.data}, &statement,
                                       &error));
    outcome(verify_and_show(verifier, run->proof));
    return ORIGAMI_OK;
}

enum { LISTS = 5, WAYS_TO_CUT = 2 * LISTS };

// Empties one of a key's lists, or drops its last item, which changing bytes would seldom do.
static void cut_key(writer *out, origami_buffer honest, unsigned way) {
    SCRATCH(scratch);
    verifier_key key = {0};
    reader in = reader_of(honest.data, honest.size, "key");
    assert_ok(key_read(&in, &scratch, &key, &error));
    for (size_t i = 0; i < key.variant_count; i++) {
        relation_set *set = key.variants[i].set;
        relation *rel = &set->parts[0];
        size_t *counts[LISTS] = {&set->count, &rel->gates.count, &rel->sums.count,
                                 &rel->publics.count, &rel->links.count};
        size_t *count = counts[way % LISTS];
        *count = way < LISTS || *count == 0 ? 0 : *count - 1;
    }
    assert_ok(key_write(out, &key, true, false, &error));
}

static void key_seeds(seed_fn *take) {
    give_seeds(take, offsetof(known_run, key));
    for (unsigned i = 0; i < WAYS_TO_CUT * COUNT_OF(runs); i++) {
        SCRATCH_WRITER(key);
        SCRATCH_WRITER(seed);
        cut_key(&key, run_at(i / WAYS_TO_CUT)->key, i % WAYS_TO_CUT);
        write_u8(&seed, (uint8_t)(i / WAYS_TO_CUT));
        write_bytes(&seed, key.data, key.size);
        take(seed.data, seed.size);
    }
}

// Resumes the state, goes on with a step and a merge, and verifies the proof that it finishes.
static origami_status run_state(origami_buffer input) {
    const known_run *run = run_of(&input);
    const origami_circuit *circuit = specimens[run->which];
    SCOPED(prover, prover);
    SCOPED(step, step);
    SCOPED_BUFFER(proof);
    SCOPED_BUFFER(again);
    repair_header(input);
    repair_seal(input);
    TRY(origami_prover_resume(circuit, variant_options[run->variant], input.data, input.size,
                              &prover, &error));
    step = specimen_step(circuit, STEPS);
    outcome(origami_prover_fold(prover, step, &error));
    TRY(origami_prover_finish(prover, &proof, &error));
    outcome(origami_prover_merge(prover, input.data, input.size, &error));
    TRY(origami_prover_save(prover, &again, &error));
    return verify_and_show(run->verifier, proof);
}

static void state_seeds(seed_fn *take) {
    give_seeds(take, offsetof(known_run, state));
}

static origami_status run_expect(origami_buffer input) {
    const known_run *run = run_of(&input);
    return origami_statement_expect(run->statement, (char *)input.data, input.size, "input",
                                    &error);
}

static void expect_seeds(seed_fn *take) {
    static const char BARE[] = "\0{\"steps\": 3.0, \"chain\": {\"value\": {\"end\": [0x3]}}}";
    take(BARE, sizeof BARE - 1);
    give_seeds(take, offsetof(known_run, shown));
}

const target fuzz_proof = {"proof", run_proof, proof_seeds};
const target fuzz_key = {"key", run_key, key_seeds};
const target fuzz_state = {"state", run_state, state_seeds};
const target fuzz_expect = {"expect", run_expect, expect_seeds};
