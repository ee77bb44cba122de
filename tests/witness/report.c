// witness_report FILE.wasm STEPS.jsonl WAY...: prints what each way (plain, native or tape) makes
// of each step, as tests/interop/circom/report.js does for circom's calculator. Standard error gets
// the tape's size and the processor time.
#include <sodium.h>
#include <stdio.h>
#include <time.h>

#include "base/file.h"
#include "field/vector.h"
#include "support/ways.h"

static double milliseconds(void) {
    return 1e3 * (double)clock() / CLOCKS_PER_SEC;
}

static void report_step(ways *all, way chosen, double *least) {
    double started = milliseconds();
    if (!ways_run(all, chosen)) {
        puts("fails");
        return;
    }
    double took = milliseconds() - started;
    *least = *least == 0 || took < *least ? took : *least;
    uint8_t digest[crypto_hash_sha256_BYTES];
    char hex[2 * sizeof digest + 1];
    size_t count = all->calculator.wires - 1;
    vec_encode((uint8_t *)all->wires, all->wires, count);
    crypto_hash_sha256(digest, (const uint8_t *)all->wires, count * FR_BYTES);
    printf("%s%s\n", all->log.data ? (char *)all->log.data : "",
           sodium_bin2hex(hex, sizeof hex, digest, sizeof digest));
}

static origami_status report_way(ways *all, const char *name, reader steps, origami_error *err) {
    way chosen = name[0] == 'p' ? WAY_PLAIN : name[0] == 'n' ? WAY_NATIVE : WAY_TAPE;
    double least = 0;
    for (const char *line = (const char *)steps.data; *line; line += strspn(line, "\n")) {
        size_t length = strcspn(line, "\n");
        TRY(ways_set_inputs(all, line, length, err));
        report_step(all, chosen, &least);
        line += length;
    }
    fprintf(stderr, "%s: %.3f ms\n", name, least);
    return ORIGAMI_OK;
}

static origami_status report(char **words, origami_error *err) {
    SCRATCH_WAYS(all);
    reader wasm, steps;
    TRY(file_read(words[0], &all.memory, &wasm, err));
    TRY(file_read(words[1], &all.memory, &steps, err));
    TRY(ways_load(&all, wasm, 0, err));
    fprintf(stderr, "%u wires, %s of %zu operations and %zu calls, made in %.1f ms\n",
            all.calculator.wires, all.has_tape ? "a tape" : "no tape", all.tape.operations.count,
            all.tape.calls.count, milliseconds());
    for (words += 2; *words; words++) {
        TRY(report_way(&all, *words, steps, err));
    }
    return ORIGAMI_OK;
}

int main(int argc, char **argv) {
    origami_error error = {"usage: witness_report FILE.wasm STEPS.jsonl WAY..."};
    if (argc < 4 || report(argv + 1, &error) != ORIGAMI_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    return 0;
}
