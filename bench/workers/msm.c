// Times the MSM: bench_msm THREADS COUNT POINTS SCALARS.
#include "worker.h"

#include "base/file.h"
#include "base/parallel.h"
#include "msm/msm.h"

#include <sodium.h>

enum { TABLE_BYTES = 256 << 20 }; // What a prover spends by default.

typedef struct {
    arena *memory;
    size_t count;
    g1_affine *points;
    fr *scalars;
    msm_bases *tables;
    g1 sum;
} bench;

// The files hold values as they lie in memory.
static origami_status load(const char *path, void *values, size_t size, origami_error *err) {
    SCRATCH(scratch);
    reader contents;
    TRY(file_read_start(path, size, &scratch, &contents, err));
    return read_bytes(&contents, values, size, err);
}

static origami_status sum_from_points(void *context, origami_error *err) {
    bench *b = context;
    return msm(b->points, b->scalars, b->count, &b->sum, err);
}

static origami_status precompute_once(void *context, origami_error *err) {
    bench *b = context;
    if (b->tables) {
        return ORIGAMI_OK;
    }
    TRY(msm_bases_new(b->points, b->count, b->memory, &b->tables, err));
    return msm_bases_precompute(b->tables, b->count, TABLE_BYTES, b->memory, err);
}

static origami_status sum_from_tables(void *context, origami_error *err) {
    bench *b = context;
    msm_scalars scalars = {.values = b->scalars, .count = b->count};
    return msm_many(b->tables, &scalars, 1, &b->sum, err);
}

static void report(void *context, json_t *answer) {
    const bench *b = context;
    g1_affine sum = g1_to_affine(&b->sum);
    char hex[2 * sizeof sum + 1];
    sodium_bin2hex(hex, sizeof hex, (const uint8_t *)&sum, sizeof sum);
    json_object_set_new(answer, "sum", json_string(hex));
}

static origami_status serve(int argc, char **argv, origami_error *err) {
    static const job jobs[] = {
        {"points", NULL, sum_from_points},
        {"tables", precompute_once, sum_from_tables},
    };
    if (argc != 5) {
        return FAIL(err, ORIGAMI_INVALID, "usage: bench_msm THREADS COUNT POINTS SCALARS");
    }
    SCRATCH(memory);
    bench b = {.memory = &memory};
    size_t threads = 0;
    TRY(worker_number(argv[1], &threads, err));
    TRY(worker_number(argv[2], &b.count, err));
    parallel_use((unsigned)threads);
    NEW_RAW(&memory, b.points, b.count);
    NEW_RAW(&memory, b.scalars, b.count);
    TRY(load(argv[3], b.points, b.count * sizeof *b.points, err));
    TRY(load(argv[4], b.scalars, b.count * sizeof *b.scalars, err));
    return worker_serve(jobs, COUNT_OF(jobs), report, &b, err);
}

int main(int argc, char **argv) {
    origami_error err;
    return worker_exit(serve(argc, argv, &err), &err);
}
