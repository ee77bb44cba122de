// The targets that read circuits.
#include <string.h>

#include "base/envelope.h"
#include "base/file.h"
#include "circuit/circuit.h"
#include "fuzz/targets.h"

enum { MOST_CELLS_PROVED = 512, MOST_PARTS_PROVED = 3, STEPS_OF_A_PART = 2 };

static bool is_small(const origami_circuit *circuit) {
    size_t cells = 0;
    for (size_t i = 0; i < circuit->parts.count; i++) {
        const part *p = &circuit->parts.items[i];
        cells += p->rows * (1 + p->columns.count + p->lookups.count + p->shuffles.count);
    }
    return cells <= MOST_CELLS_PROVED && circuit->parts.count <= MOST_PARTS_PROVED;
}

// Gives steps of zeros to the checker or else to the prover, for one of its passes.
static origami_status give_zeros(const origami_circuit *circuit, origami_checker *checker,
                                 origami_prover *prover, bool preview) {
    for (uint32_t i = 0; i < STEPS_OF_A_PART * circuit->parts.count; i++) {
        SCOPED(step, step);
        TRY(origami_step_new(circuit, i / STEPS_OF_A_PART, &step, &error));
        TRY(checker   ? origami_checker_step(checker, step, &error)
            : preview ? origami_prover_preview(prover, step, NULL, &error)
                      : origami_prover_fold(prover, step, &error));
    }
    return ORIGAMI_OK;
}

static origami_status check_zeros(const origami_circuit *circuit) {
    SCOPED(checker, checker);
    TRY(origami_checker_new(circuit, variant_options[0], &checker, &error));
    TRY(give_zeros(circuit, checker, NULL, false));
    return origami_checker_finish(checker, &error);
}

static origami_status prove_zeros(const origami_circuit *circuit, const origami_options *options) {
    SCOPED(prover, prover);
    SCOPED(verifier, maker);
    SCOPED(verifier, verifier);
    SCOPED_BUFFER(proof);
    SCOPED_BUFFER(key);
    TRY(origami_prover_new(circuit, options, &prover, &error));
    if (circuit->across) {
        TRY(give_zeros(circuit, NULL, prover, true));
        TRY(origami_prover_seal(prover, NULL, 0, &error));
    }
    TRY(give_zeros(circuit, NULL, prover, false));
    TRY(origami_prover_finish(prover, &proof, &error));
    TRY(origami_verifier_new(circuit, options, &maker, &error));
    TRY(origami_verifier_save(maker, &key, &error));
    TRY(origami_verifier_load(key.data, key.size, options, &verifier, &error));
    return verdict_on(verifier, proof, NULL);
}

static origami_status load_bytes(const char *path, origami_buffer file,
                                 const origami_options *options, origami_circuit **circuit) {
    save_bytes(path, file.data, file.size);
    return origami_circuit_load(path, options, circuit, &error);
}

static void assert_saved_again(origami_buffer saved) {
    SCOPED(circuit, circuit);
    SCOPED_BUFFER(again);
    origami_status status = load_bytes("saved", saved, variant_options[0], &circuit);
    status = status == ORIGAMI_OK ? origami_circuit_save(circuit, &again, &error) : status;
    if (status != ORIGAMI_NO_MEMORY) {
        assert_ok(status);
        assert_int_equal(again.size, saved.size);
        assert_memory_equal(again.data, saved.data, saved.size);
    }
}

// A circuit survives being saved, and the checker and the verifier agree on a run of it. Most
// changes to a file that still loads leave its circuit as it was, and that is not used twice.
static origami_status use_circuit(const origami_circuit *circuit) {
    static origami_digest used[256];
    SCOPED_BUFFER(saved);
    SCOPED_BUFFER(text);
    TRY(origami_circuit_save(circuit, &saved, &error));
    origami_digest digest = digest_of(saved.data, saved.size);
    if (digest_equal(&used[digest.bytes[0]], &digest)) {
        return ORIGAMI_OK;
    }
    used[digest.bytes[0]] = digest;
    assert_saved_again(saved);
    if (!is_small(circuit)) {
        return ORIGAMI_OK;
    }
    unsigned number = digest.bytes[1] % VARIANTS;
    const origami_options *options = variant_options[variant_at(number).kzg ? number - 4 : number];
    if (outcome(origami_circuit_explain(circuit, options, digest.bytes[2] & 1, &text, &error)) ==
        ORIGAMI_OK) {
        assert_printable(text);
    }
    origami_status checked = outcome(check_zeros(circuit));
    origami_status proved = outcome(prove_zeros(circuit, options));
    // Only a prover can tell that a chain starts from the challenge that must follow it.
    if (proved == ORIGAMI_INVALID && strstr(error.message, "--allow-unbound-chains")) {
        return ORIGAMI_OK;
    }
    if (checked != ORIGAMI_NO_MEMORY && proved != ORIGAMI_NO_MEMORY && checked <= ORIGAMI_FALSE) {
        assert_fails(proved, checked, "");
    }
    return ORIGAMI_OK;
}

static origami_status run_ori(origami_buffer input) {
    SCOPED(circuit, circuit);
    TRY(origami_circuit_parse((char *)input.data, input.size, "input", variant_options[0], &circuit,
                              &error));
    return use_circuit(circuit);
}

// The specimens, and the examples in the language's manual.
static void ori_seeds(seed_fn *take) {
    static const char TABLE[] = "c,d\n1,2\n3,\n";
    static const char FROM_FILE[] = "rows 2\nfixed c = file \"t.csv\"\nwitness x\ngate g: x = c\n";
    SCRATCH(scratch);
    reader manual;
    save_bytes("t.csv", TABLE, strlen(TABLE));
    take(FROM_FILE, strlen(FROM_FILE));
    for (specimen which = 0; which < SPECIMEN_CIRCOM; which++) {
        SCRATCH_WRITER(file);
        write_specimen(&file, which, SPECIMEN_LEAST_ROWS);
        take(file.data, file.size);
    }
    assert_ok(file_read(SOURCE_DIR "/docs/language.md", &scratch, &manual, &error));
    for (const char *at = (const char *)manual.data; (at = strstr(at, "```ori\n"));) {
        at = strchr(at, '\n') + 1;
        take(at, (size_t)(strstr(at, "```") - at));
    }
}

static origami_status run_circuit(origami_buffer input) {
    SCOPED(circuit, circuit);
    repair_seal(input);
    TRY(load_bytes("input", input, variant_options[0], &circuit));
    return use_circuit(circuit);
}

static seed_fn *take_saved;

static void save_seed(const void *bytes, size_t size) {
    SCOPED(circuit, circuit);
    SCOPED_BUFFER(saved);
    assert_ok(load_bytes("input", (origami_buffer){(uint8_t *)bytes, size}, NULL, &circuit));
    assert_ok(origami_circuit_save(circuit, &saved, &error));
    take_saved(saved.data, saved.size);
}

static void r1cs_seeds(seed_fn *take) {
    for (size_t rows = 8; rows <= SPECIMEN_LEAST_ROWS; rows *= 2) {
        SCRATCH_WRITER(file);
        write_specimen(&file, SPECIMEN_CIRCOM, rows);
        take(file.data, file.size);
    }
}

static void circuit_seeds(seed_fn *take) {
    take_saved = take;
    ori_seeds(save_seed);
    r1cs_seeds(save_seed);
}

static origami_status run_r1cs(origami_buffer input) {
    SCOPED(options, options);
    assert_ok(origami_options_new(&options, &error));
    origami_options_set_threads(options, 1);
    save_bytes("named.sym", SPECIMEN_SYM, strlen(SPECIMEN_SYM));
    for (int chained = 0; chained < 2; chained++) {
        SCOPED(circuit, circuit);
        origami_options_set_chain(options, chained);
        TRY(load_bytes("named.r1cs", input, options, &circuit));
        TRY(use_circuit(circuit));
    }
    return ORIGAMI_OK;
}

// No .sym keeps its circuit from loading. The names show in the message about a false step.
static origami_status run_sym(origami_buffer input) {
    SCRATCH_WRITER(file);
    SCOPED(circuit, circuit);
    SCOPED(checker, checker);
    SCOPED(step, step);
    SCOPED_BUFFER(saved);
    write_specimen(&file, SPECIMEN_CIRCOM, 8);
    save_bytes("named.sym", input.data, input.size);
    assert_ok(load_bytes("named.r1cs", (origami_buffer){file.data, file.size}, variant_options[0],
                         &circuit));
    assert_ok(origami_checker_new(circuit, variant_options[0], &checker, &error));
    assert_ok(origami_step_new(circuit, 0, &step, &error));
    assert_ok(origami_step_set_u64(step, 0, 0, (uint64_t[]){1, 1, 1}, 3, &error));
    assert_fails(outcome(origami_checker_step(checker, step, &error)), ORIGAMI_FALSE, "step 0");
    assert_ok(origami_circuit_save(circuit, &saved, &error));
    assert_saved_again(saved);
    return ORIGAMI_OK;
}

static void sym_seeds(seed_fn *take) {
    take(SPECIMEN_SYM, strlen(SPECIMEN_SYM));
}

const target fuzz_ori = {"ori", run_ori, ori_seeds};
const target fuzz_circuit = {"circuit", run_circuit, circuit_seeds};
const target fuzz_r1cs = {"r1cs", run_r1cs, r1cs_seeds};
const target fuzz_sym = {"sym", run_sym, sym_seeds};
