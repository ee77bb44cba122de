// bench_witness CIRCUIT.r1cs STEPS.jsonl: times the job "witness", which makes the next line's step
// on one thread. The answer's "sha256" is that of the last step's .wtns file.
#include <sodium.h>
#include <string.h>

#include "base/file.h"
#include "worker.h"

typedef struct {
    origami_generator *generator;
    origami_step *step;
    const char *lines, *next;
} workshop;

static origami_status make_witness(void *context, origami_error *err) {
    workshop *shop = context;
    const char *line = *shop->next ? shop->next : shop->lines;
    size_t length = strcspn(line, "\n");
    shop->next = line + length + (line[length] == '\n');
    return origami_generator_step(shop->generator, line, length, shop->step, err);
}

static void report(void *context, json_t *answer) {
    const workshop *shop = context;
    origami_buffer file;
    uint8_t digest[crypto_hash_sha256_BYTES];
    char hex[2 * sizeof digest + 1];
    if (origami_step_save_wtns(shop->step, &file, NULL) == ORIGAMI_OK) {
        crypto_hash_sha256(digest, file.data, file.size);
        sodium_bin2hex(hex, sizeof hex, digest, sizeof digest);
        json_object_set_new(answer, "sha256", json_string(hex));
        origami_buffer_free(&file);
    }
}

static origami_status serve(const char *path, const char *steps, origami_error *err) {
    static const job JOBS[] = {{"witness", NULL, make_witness}};
    SCRATCH(scratch);
    origami_options *options;
    origami_circuit *circuit;
    reader lines;
    TRY(file_read(steps, &scratch, &lines, err));
    workshop shop = {.lines = (const char *)lines.data, .next = ""};
    TRY(origami_options_new(&options, err));
    origami_options_set_threads(options, 1);
    TRY(origami_circuit_load(path, options, &circuit, err));
    TRY(origami_generator_new(circuit, path, NULL, options, &shop.generator, err));
    TRY(origami_step_new(circuit, 0, &shop.step, err));
    return worker_serve(JOBS, COUNT_OF(JOBS), report, &shop, err);
}

int main(int argc, char **argv) {
    origami_error error = {"usage: bench_witness CIRCUIT.r1cs STEPS.jsonl"};
    return worker_exit(argc == 3 ? serve(argv[1], argv[2], &error) : ORIGAMI_INVALID, &error);
}
