#include "fuzz/targets.h"

#include <string.h>

#include "fold/header.h"
#include "io/json_read.h"
#include "io/stream.h"
#include "msm/batch.h"
#include "setup/checks.h"

enum { USUAL_MOST_ALLOCATED = 1 << 20 };

const target *const targets[] = {
    &fuzz_ori,
    &fuzz_circuit,
    &fuzz_r1cs,
    &fuzz_sym,
    &fuzz_csv,
    &fuzz_trace,
    &fuzz_wtns,
    &fuzz_setup,
    &fuzz_cache,
    &fuzz_describe,
    &fuzz_proof,
    &fuzz_key,
    &fuzz_state,
    &fuzz_expect,
    &fuzz_evm_proof,
    &fuzz_evm_key,
    &fuzz_wasm,
    &fuzz_inputs,
    &fuzz_recursive_proof,
    &fuzz_recursive_key,
    &fuzz_recursive_state,
    &fuzz_digest,
    NULL,
};

origami_circuit *specimens[SPECIMENS];
origami_options *variant_options[VARIANTS];
bool lenient;
size_t most_allocated;
static bool running;

void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
__typeof__(stream_open) __real_stream_open, __wrap_stream_open;
__typeof__(digest_equal) __real_digest_equal, __wrap_digest_equal;
__typeof__(g1_equal) __real_g1_equal, __wrap_g1_equal;
__typeof__(setup_check_order) __real_setup_check_order, __wrap_setup_check_order;
__typeof__(g1_table_new) __real_g1_table_new, __wrap_g1_table_new;

void *__wrap_malloc(size_t size) {
    return running && size > most_allocated ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return running && count * size > most_allocated ? NULL : __real_calloc(count, size);
}

// A circuit can name a file, and is kept to those of the working folder.
origami_status __wrap_stream_open(const char *path, arena *owner, stream *in, origami_error *err) {
    return __real_stream_open(strchr(path, '/') ? "absent" : path, owner, in, err);
}

bool __wrap_digest_equal(const origami_digest *a, const origami_digest *b) {
    return __real_digest_equal(a, b) || lenient;
}

bool __wrap_g1_equal(const g1 *a, const g1 *b) {
    return __real_g1_equal(a, b) || lenient;
}

// The full search for a root of unity is the same work at many times the length.
origami_status __wrap_setup_check_order(const g1_affine *tau_g1, unsigned bits,
                                        origami_error *err) {
    return __real_setup_check_order(tau_g1, bits < 6 ? bits : 6, err);
}

// Every prover and verifier makes tables of the same few points.
origami_status __wrap_g1_table_new(const g1_affine *point, __attribute__((unused)) arena *owner,
                                   const g1_table **table, origami_error *err) {
    static arena memory;
    static struct {
        g1_affine point;
        const g1_table *table;
    } known[8];
    size_t i = 0;
    while (known[i].table && memcmp(&known[i].point, point, sizeof *point) != 0) {
        assert_true(++i < COUNT_OF(known));
    }
    known[i].point = *point;
    TRY(known[i].table ? ORIGAMI_OK : __real_g1_table_new(point, &memory, &known[i].table, err));
    *table = known[i].table;
    return ORIGAMI_OK;
}

int begin_targets(void **state) {
    if (enter_empty_folder(state) != 0) {
        return -1;
    }
    ceremony setup = ceremony_of(known_secret(1), 6, true);
    save_bytes("setup", setup.file.data, setup.file.size);
    writer_free(&setup.file);
    for (unsigned number = 0; number < VARIANTS; number++) {
        variant_options[number] = options_for(variant_at(number), false);
    }
    for (specimen which = 0; which < SPECIMENS; which++) {
        specimens[which] = specimen_circuit(which, SPECIMEN_LEAST_ROWS);
    }
    return 0;
}

int end_targets(void **state) {
    release_all();
    for (specimen which = 0; which < SPECIMENS; which++) {
        release_circuit(&specimens[which]);
    }
    return leave_empty_folder(state);
}

const target *target_named(const char *text) {
    size_t length = strcspn(text, "-");
    const target *const *t = targets;
    while (*t && (strlen((*t)->name) != length || strncmp((*t)->name, text, length) != 0)) {
        t++;
    }
    return *t;
}

// The copy has no room to spare, so that ASan sees a read past its end.
origami_status run_target(const target *t, const void *bytes, size_t size) {
    origami_buffer input = {__real_malloc(max_size(size, 1)), size};
    assert_non_null(input.data);
    memcpy(input.data, bytes, size);
    error.message[0] = '\0';
    most_allocated = USUAL_MOST_ALLOCATED;
    running = true;
    origami_status status = outcome(t->run(input));
    running = lenient = false;
    origami_buffer_free(&input);
    return status;
}

origami_status outcome(origami_status status) {
    if (status != ORIGAMI_OK) {
        origami_error printable = error;
        text_make_printable(printable.message);
        assert_string_not_equal(error.message, "");
        assert_string_equal(error.message, printable.message);
    }
    return status;
}

void repair_seal(origami_buffer file) {
    if (file.size >= ENVELOPE_BYTES + DIGEST_BYTES) {
        origami_digest checksum = digest_of(file.data, file.size - DIGEST_BYTES);
        memcpy(file.data + file.size - DIGEST_BYTES, &checksum, DIGEST_BYTES);
    }
}

void repair_header(origami_buffer file) {
    if (file.size >= ENVELOPE_BYTES + HEADER_BYTES) {
        uint8_t *fields = file.data + ENVELOPE_BYTES;
        origami_digest checksum = digest_of(fields, HEADER_FIELD_BYTES);
        memcpy(fields + HEADER_FIELD_BYTES, &checksum, HEADER_BYTES - HEADER_FIELD_BYTES);
    }
}

origami_status describe_bytes(origami_buffer file) {
    SCOPED_BUFFER(text);
    SCOPED_BUFFER(json);
    save_bytes("input", file.data, file.size);
    TRY(outcome(origami_describe("input", variant_options[0], false, &text, &error)));
    TRY(outcome(origami_describe("input", variant_options[0], true, &json, &error)));
    assert_printable(text);
    assert_json(json);
    return ORIGAMI_OK;
}

void assert_printable(origami_buffer text) {
    origami_digest before = digest_of(text.data, text.size);
    text_make_printable((char *)text.data);
    origami_digest after = digest_of(text.data, strlen((char *)text.data));
    assert_memory_equal(&before, &after, DIGEST_BYTES);
}

void assert_json(origami_buffer text) {
    json_t *document = json_loadb((char *)text.data, text.size, JSON_DECODE_INT_AS_REAL, NULL);
    assert_non_null(document);
    json_decref(document);
}
