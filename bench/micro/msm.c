// Times the MSM and the batched operations on G1: msm [WORD [THREADS]] runs the cases whose name
// has the word in it, and prints the least and the median time of each.
#include "msm/msm.h"
#include "base/parallel.h"
#include "msm/batch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_RUNS = 400, LEAST_RUNS = 3, MILLISECONDS_A_CASE = 150 };

typedef enum { FULL, BITS, BITS_FEW_FULL, BYTES, LIMBS, NEGATIVE, EQUAL, FEW_VALUES } scalar_kind;
typedef enum { MSM, MULTIPLES, MUL, COMBINE, ADD, HASH, TABLE } operation;

typedef struct {
    const char *name;
    size_t count;
    scalar_kind scalars;
    operation what;
    size_t columns, classes, tables;
} bench_case;

static const bench_case CASES[] = {
    {"full-2", .count = 2},
    {"full-3", .count = 3},
    {"full-10", .count = 10},
    {"full-100", .count = 100},
    {"full-1000", .count = 1000},
    {"full-2^12", .count = 1 << 12},
    {"full-2^16", .count = 1 << 16},
    {"large-2^20", .count = 1 << 20},
    {"tables-2^12", .count = 1 << 12, .tables = 32},
    {"tables-2^16", .count = 1 << 16, .tables = 16},
    {"bits-256", .count = 256, BITS},
    {"bits-31000", .count = 31000, BITS},
    {"bits-few-full-31000", .count = 31000, BITS_FEW_FULL},
    {"bytes-2^16", .count = 1 << 16, BYTES},
    {"limbs-2^16", .count = 1 << 16, LIMBS},
    {"negative-2^16", .count = 1 << 16, NEGATIVE},
    {"equal-2^16", .count = 1 << 16, EQUAL},
    {"few-values-2^16", .count = 1 << 16, FEW_VALUES},
    {"columns-100-bytes-2^14", .count = 1 << 14, BYTES, .columns = 100},
    {"classes-10-2^17", .count = 1 << 17, .classes = 10},
    {"classes-100000-2^17", .count = 1 << 17, .classes = 100000},
    {"batch-multiples-2^14", .count = 1 << 14, .what = MULTIPLES},
    {"batch-mul-2^12", .count = 1 << 12, .what = MUL},
    {"batch-combine-2-2^12", .count = 1 << 13, .what = COMBINE},
    {"batch-add-2^14", .count = 1 << 14, .what = ADD},
    {"batch-hash-2^14", .count = 1 << 14, .what = HASH},
    {"blinding-100", .count = 100, .what = TABLE},
};

typedef struct {
    g1_affine *points, *out;
    msm_bases *bases;
    const g1_table *table;
    fr *scalars;
    msm_scalars *columns;
    g1 *sums;
    size_t column_count;
} inputs;

static fr draw(scalar_kind kind, rng *source) {
    fr random = fr_random(source);
    uint64_t dice = random.limb[0];
    switch (kind) {
    case BITS:
        return fr_from_u64(dice % 2);
    case BITS_FEW_FULL:
        return dice % 1009 == 0 ? random : fr_from_u64(dice % 2);
    case BYTES:
        return fr_from_u64(dice % 256);
    case LIMBS:
        return fr_add(fr_mul(fr_from_u64(dice), fr_from_u64(1 << 24)),
                      fr_from_u64(random.limb[1] >> 40));
    case NEGATIVE:
        return fr_neg(fr_from_u64(dice % 4096));
    case EQUAL:
        return fr_inverse(fr_from_u64(12345));
    case FEW_VALUES:
        return fr_inverse(fr_from_u64(dice % 16));
    default:
        return random;
    }
}

static origami_status prepare(const bench_case *c, arena *owner, inputs *in, origami_error *err) {
    rng source = {0};
    uint32_t *classes = NULL;
    in->column_count = max_size(c->columns, 1);
    NEW(owner, in->points, c->count);
    NEW(owner, in->out, c->count);
    NEW(owner, in->scalars, c->count * in->column_count);
    NEW(owner, in->columns, in->column_count);
    NEW(owner, in->sums, in->column_count);
    g1_hash_many("bench", 0, in->points, c->count);
    for (size_t i = 0; i < c->count * in->column_count; i++) {
        in->scalars[i] = draw(c->scalars, &source);
    }
    if (c->classes > 0) {
        NEW(owner, classes, c->count);
        for (size_t i = 0; i < c->count; i++) {
            classes[i] = (uint32_t)(in->scalars[i].limb[0] % c->classes);
        }
    }
    for (size_t i = 0; i < in->column_count; i++) {
        in->columns[i] = (msm_scalars){.values = in->scalars + i * c->count,
                                       .count = c->count,
                                       .classes = classes,
                                       .class_count = c->classes};
    }
    TRY(g1_table_new(in->points, owner, &in->table, err));
    TRY(msm_bases_new(in->points, c->count, owner, &in->bases, err));
    return msm_bases_precompute(in->bases, c->count, c->tables * c->count * sizeof(g1_affine),
                                owner, err);
}

static origami_status run(const bench_case *c, const inputs *in, origami_error *err) {
    switch (c->what) {
    case MULTIPLES:
        return g1_multiples(in->out, in->points, in->scalars, c->count, err);
    case MUL:
        return g1_mul_many(in->out, in->points, in->scalars, c->count, err);
    case COMBINE:
        return g1_combine_many(in->out, in->points, c->count / 2, in->scalars, 2, err);
    case ADD:
        return g1_add_many(in->out, in->out, in->points, c->count, err);
    case HASH:
        g1_hash_many("bench", 0, in->out, c->count);
        return ORIGAMI_OK;
    case TABLE:
        for (size_t i = 0; i < c->count; i++) {
            g1_table_add(in->table, in->scalars[i], in->sums);
        }
        return ORIGAMI_OK;
    default:
        return msm_many(in->bases, in->columns, in->column_count, in->sums, err);
    }
}

static double milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static origami_status measure(const bench_case *c, origami_error *err) {
    SCRATCH(scratch);
    inputs in;
    TRY(prepare(c, &scratch, &in, err));
    double times[MOST_RUNS], deadline = milliseconds() + MILLISECONDS_A_CASE;
    size_t runs = 0;
    while (runs < LEAST_RUNS || (runs < MOST_RUNS && milliseconds() < deadline)) {
        double start = milliseconds();
        TRY(run(c, &in, err));
        times[runs++] = milliseconds() - start;
    }
    qsort(times, runs, sizeof *times, ascending);
    printf("%-24s %10.3f %10.3f ms\n", c->name, times[0], times[runs / 2]);
    return ORIGAMI_OK;
}

int main(int argc, char **argv) {
    parallel_use(argc > 2 ? (unsigned)strtoul(argv[2], NULL, 10) : 0);
    origami_error err;
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        if (strstr(CASES[i].name, argc > 1 ? argv[1] : "") &&
            measure(&CASES[i], &err) != ORIGAMI_OK) {
            (void)fprintf(stderr, "%s\n", err.message);
            return 1;
        }
    }
    return 0;
}
