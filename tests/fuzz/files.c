// The targets that read traces, setups and the cache, and the one that describes any file.
#include <glob.h>
#include <string.h>

#include "base/file.h"
#include "commit/cache.h"
#include "fuzz/targets.h"
#include "setup/srs.h"

static const char SMALL[] = "rows 2\nfixed c = [1, 2]\nwitness x, long_name\npublic p\n"
                            "gate g: x * c = long_name + p\n";

static origami_circuit *small_circuit(void) {
    static origami_circuit *circuit;
    return circuit = circuit ? circuit : circuit_of(SMALL);
}

// Reads and checks each step. False ones are passed over.
static origami_status read_trace(const origami_circuit *circuit, origami_buffer input) {
    SCOPED(trace, trace);
    SCOPED(step, step);
    SCOPED(checker, checker);
    save_bytes("input", input.data, input.size);
    assert_ok(origami_step_new(circuit, 0, &step, &error));
    assert_ok(origami_checker_new(circuit, variant_options[0], &checker, &error));
    TRY(origami_trace_open("input", variant_options[0], &trace, &error));
    for (;;) {
        bool found;
        TRY(origami_trace_next(trace, step, &found, &error));
        if (!found) {
            return ORIGAMI_OK;
        }
        assert_in_range(outcome(origami_checker_step(checker, step, &error)), 0, ORIGAMI_FALSE);
    }
}

static origami_status run_trace(origami_buffer input) {
    return read_trace(small_circuit(), input);
}

// As a fixed column too.
static origami_status run_csv(origami_buffer input) {
    static const char TEXT[] = "rows 4\nfixed x = file \"input\" else 0\n";
    SCOPED(circuit, circuit);
    save_bytes("input", input.data, input.size);
    outcome(origami_circuit_parse(TEXT, strlen(TEXT), "c", variant_options[0], &circuit, &error));
    return run_trace(input);
}

static void csv_seeds(seed_fn *take) {
    static const char *const TEXTS[] = {
        "x,long_name,p\n1,0x1,0\n-2,-4,0\nx,long_name,p\n7.0,+7,007\n1.234E+03,1,1\n",
        "\xef\xbb\xbfsep=;\r\nA title\r\n;\"X\";Long Name;p;more\r\n0;=\"7\";'7;7,0;a\r\n;;;;\r\n"
        "1; 1 ;2;3;\"b\"\"\"\r\n",
        "# x long_name p\n1  2 3\n# caf\xe9\n"
        "21888242871839275222246405745257275088548364400416034343698204186575808495616 0 0\n",
        "p\tlong-name\tx\r1\t2\t3\r4\t5\t6",
    };
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        take(TEXTS[i], strlen(TEXTS[i]));
    }
    static const __CHAR16_TYPE__ IN_UTF16[] = u"\ufeffx|long_name|p\n1|2|3\n4|5|6\n";
    static const __CHAR32_TYPE__ IN_UTF32[] = U"x,long_name,p\n1,2,3\n4,5,6\n";
    take(IN_UTF16, sizeof IN_UTF16 - sizeof *IN_UTF16);
    take(IN_UTF32, sizeof IN_UTF32 - sizeof *IN_UTF32);
}

static void trace_seeds(seed_fn *take) {
    static const char *const STEPS[] = {"x 1 2  long_name 1 4", "x 300 -1  p 70000 0x100000000"};
    SCRATCH_WRITER(file);
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        SCOPED_BUFFER(record);
        assert_ok(origami_step_save(step_of(small_circuit(), 0, STEPS[i]), &record, &error));
        write_bytes(&file, record.data, record.size);
        take(file.data, file.size);
    }
}

static origami_status run_wtns(origami_buffer input) {
    return read_trace(specimens[SPECIMEN_CIRCOM], input);
}

static void wtns_seeds(seed_fn *take) {
    SCRATCH_WRITER(file);
    for (uint32_t number = 0; number < 2; number++) {
        SCOPED(step, step);
        step = specimen_step(specimens[SPECIMEN_CIRCOM], number);
        write_wtns(&file, step);
        take(file.data, file.size);
    }
}

// Whatever setup a prover takes must give a proof that verifies.
static origami_status run_setup(origami_buffer input) {
    SCOPED(options, options);
    SCOPED(prover, prover);
    SCOPED(verifier, verifier);
    SCOPED(step, step);
    SCOPED_BUFFER(proof);
    TRY(describe_bytes(input));
    assert_ok(origami_options_new(&options, &error));
    assert_ok(origami_options_set_srs(options, "input", &error));
    origami_options_set_threads(options, 1);
    TRY(origami_prover_new(small_circuit(), options, &prover, &error));
    assert_ok(origami_step_new(small_circuit(), 0, &step, &error));
    assert_ok(origami_prover_fold(prover, step, &error));
    assert_ok(origami_prover_finish(prover, &proof, &error));
    assert_ok(origami_verifier_new(small_circuit(), options, &verifier, &error));
    assert_accepted(verifier, proof);
    return ORIGAMI_OK;
}

static void setup_seeds(seed_fn *take) {
    SCOPED_BUFFER(own);
    assert_ok(origami_setup(2, variant_options[0], &own, &error));
    take(own.data, own.size);
    for (int prepared = 0; prepared < 2; prepared++) {
        ceremony made = ceremony_of(known_secret(2), 1, prepared);
        take(made.file.data, made.file.size);
        writer_free(&made.file);
    }
}

// An input stands for this much of the start of the smallest file of the cache.
enum { CACHE_START = 300 };

// Has the library write that file. The reader is named by its path.
static reader honest_cache(void) {
    static arena memory;
    static reader file;
    if (!file.data) {
        commit_key key;
        glob_t found;
        const char *path;
        assert_ok(commit_key_pedersen(CACHE_LEAST_POINTS, &memory, &key, &error));
        assert_int_equal(glob("origami/*-1024.bases", 0, NULL, &found), 0);
        assert_ok(arena_string(&memory, *found.gl_pathv, strlen(*found.gl_pathv), &path, &error));
        assert_ok(file_read(path, &memory, &file, &error));
        globfree(&found);
    }
    return file;
}

// No cache makes the work fail.
static origami_status run_cache(origami_buffer input) {
    SCRATCH(scratch);
    SCRATCH_WRITER(file);
    reader honest = honest_cache();
    commit_key key;
    g1 commitment;
    fr values[CACHE_LEAST_POINTS];
    write_bytes(&file, input.data, input.size);
    write_bytes(&file, honest.data + CACHE_START, honest.size - CACHE_START);
    repair_seal((origami_buffer){file.data, file.size});
    save_bytes(honest.name, file.data, file.size);
    assert_ok(commit_key_pedersen(COUNT_OF(values), &scratch, &key, &error));
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        assert_true(g1_affine_is_valid(&key.points[i]));
        values[i] = fr_from_u64(i % 7);
    }
    assert_ok(commit_values(&key, values, &commitment, &error));
    return ORIGAMI_OK;
}

static void cache_seeds(seed_fn *take) {
    take(honest_cache().data, CACHE_START);
}

static origami_status run_describe(origami_buffer input) {
    file_kind kind = file_kind_of(input.data, input.size);
    if (kind == FILE_PROOF || kind == FILE_STATE) {
        repair_header(input);
    }
    if (kind == FILE_CIRCUIT || kind == FILE_KEY || kind == FILE_STATE) {
        repair_seal(input);
    }
    return describe_bytes(input);
}

static seed_fn *take_file;

static void drop_run_number(const void *bytes, size_t size) {
    take_file((const uint8_t *)bytes + 1, size - 1);
}

static void describe_seeds(seed_fn *take) {
    const target *plain[] = {&fuzz_ori,   &fuzz_circuit, &fuzz_r1cs,
                             &fuzz_trace, &fuzz_wtns,    &fuzz_setup};
    const target *numbered[] = {&fuzz_proof, &fuzz_key, &fuzz_state};
    static const char CSV[] = "x,y\n1,2\n3,4\n";
    take(CSV, strlen(CSV));
    for (size_t i = 0; i < COUNT_OF(plain); i++) {
        plain[i]->seeds(take);
    }
    take_file = take;
    for (size_t i = 0; i < COUNT_OF(numbered); i++) {
        numbered[i]->seeds(drop_run_number);
    }
}

const target fuzz_csv = {"csv", run_csv, csv_seeds};
const target fuzz_trace = {"trace", run_trace, trace_seeds};
const target fuzz_wtns = {"wtns", run_wtns, wtns_seeds};
const target fuzz_setup = {"setup", run_setup, setup_seeds};
const target fuzz_cache = {"cache", run_cache, cache_seeds};
const target fuzz_describe = {"describe", run_describe, describe_seeds};
