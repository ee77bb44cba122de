#include "setup/srs.h"

#include <string.h>

#include "base/envelope.h"
#include "base/parallel.h"
#include "setup/checks.h"
#include "setup/halo2.h"
#include "setup/ptau.h"

enum {
    POINTS_PER_TASK = 4096,
    // A verifier reads the scheme for each proof, so it looks only for roots of unity of low order.
    QUICK_ORDER_BITS = 8,
    SMALLEST_HERMEZ_POWER = 8,
};

// An open setup file of any format.
typedef struct {
    byte_source source;
    srs_layout layout;
} setup_file;

static void setup_close(setup_file *file) {
    byte_source_close(&file->source);
}

#define SCRATCH_SETUP(name)                                                                        \
    __attribute__((cleanup(setup_close))) setup_file name = {.source.file = -1}

// `head` holds the start of the file.
static origami_status own_layout(reader *head, const byte_source *file, srs_layout *layout,
                                 origami_error *err) {
    uint32_t bits;
    TRY(envelope_open(head, FILE_SETUP, err));
    TRY(read_below(head, SETUP_MOST_BITS + 1, &bits, err));
    *layout = (srs_layout){
        .facts = {
            .format = SRS_OWN, .prepared = true, .rows = (size_t)1 << bits, .contributions = 1}};
    layout->g2_powers = head->at;
    layout->g1_powers = layout->g2_powers + 2 * sizeof(g2_affine);
    layout->lagrange = layout->g1_powers + 2 * sizeof(g1_affine);
    size_t size = layout->lagrange + (2 * layout->facts.rows - 1) * sizeof(g1_affine);
    return layout_require_size(file, layout, size, err);
}

static origami_status setup_open(const char *path, setup_file *file, origami_error *err) {
    TRY(byte_source_open(path, &file->source, err));
    uint8_t start[HALO2_START_BYTES];
    reader head = reader_of(start, 0, path);
    head.size = min_size(sizeof start, file->source.size);
    TRY(byte_source_read(&file->source, 0, start, head.size, err));
    if (halo2_is_setup(start, head.size)) {
        return halo2_layout(start, &file->source, &file->layout, err);
    }
    return file_kind_of(start, head.size) == FILE_FOREIGN
               ? ptau_layout(&file->source, &file->layout, err)
               : own_layout(&head, &file->source, &file->layout, err);
}

// Puts the file's name in front of the message of a check that failed.
static origami_status blame(const setup_file *file, origami_status status, origami_error *err) {
    if (status == ORIGAMI_INVALID) {
        error_prefix(err, "%s: ", file->source.name);
    }
    return status;
}

typedef struct {
    const byte_source *source;
    size_t offset, count;
    g1_affine *points;
} point_run;

static origami_status read_some_points(void *context, size_t task, origami_error *err) {
    const point_run *run = context;
    size_t first = task * POINTS_PER_TASK;
    size_t count = min_size(POINTS_PER_TASK, run->count - first);
    size_t offset = run->offset + first * sizeof(g1_affine);
    g1_affine *points = run->points + first;
    TRY(byte_source_read(run->source, offset, points, count * sizeof *points, err));
    for (size_t i = 0; i < count; i++) {
        if (!g1_affine_is_valid(&points[i])) {
            return FAIL(err, ORIGAMI_INVALID, "%s: offset %zu: a point is not on the curve",
                        run->source->name, offset + i * sizeof *points);
        }
    }
    return ORIGAMI_OK;
}

static origami_status read_points(const setup_file *file, size_t offset, g1_affine *points,
                                  size_t count, origami_error *err) {
    point_run run = {&file->source, offset, count, points};
    return parallel_tasks((count + POINTS_PER_TASK - 1) / POINTS_PER_TASK, read_some_points, &run,
                          err);
}

// What is wrong with G2 and tau * G2 as a file has them, or NULL.
static const char *fault_in_g2(const g2_affine powers[2]) {
    g2_affine generator = g2_generator();
    if (!g2_equal(&powers[0], &generator)) {
        return "its first point in G2 is not the generator";
    }
    if (!g2_is_on_twist(&powers[1])) {
        return "tau * G2 is not on the curve";
    }
    if (!g2_is_in_subgroup(&powers[1])) {
        return "tau * G2 is outside the subgroup";
    }
    if (g2_is_infinity(&powers[1])) {
        return "tau * G2 is at infinity, so anyone can forge proofs with it";
    }
    if (g2_equal(&powers[1], &generator)) {
        return "its secret tau is 1, as in a ceremony to which nobody has contributed yet";
    }
    return NULL;
}

// Reads and checks tau * G2 and `count` powers in G1, a power of two from 2.
static origami_status read_powers(const setup_file *file, unsigned order_bits, size_t count,
                                  g1_affine *powers, commit_scheme *scheme, origami_error *err) {
    g2_affine in_g2[2];
    TRY(byte_source_read(&file->source, file->layout.g2_powers, in_g2, sizeof in_g2, err));
    const char *fault = fault_in_g2(in_g2);
    if (fault) {
        return FAIL(err, ORIGAMI_INVALID, "%s: offset %zu: %s", file->source.name,
                    file->layout.g2_powers, fault);
    }
    *scheme = (commit_scheme){COMMIT_KZG, in_g2[1]};
    TRY(read_points(file, file->layout.g1_powers, powers, count, err));
    TRY(blame(file, setup_check_powers(scheme, powers, count, err), err));
    // Each squaring of tau halves its order, and shortens the search.
    unsigned squarings = (unsigned)__builtin_ctzll(count / 2);
    return blame(file, setup_check_order(&powers[count / 2], order_bits - squarings, err), err);
}

static origami_status require_rows(const setup_file *file, size_t rows, origami_error *err) {
    if (rows <= file->layout.facts.rows) {
        return ORIGAMI_OK;
    }
    size_t power = max_size((size_t)__builtin_ctzll(rows), SMALLEST_HERMEZ_POWER);
    return FAIL(
        err, ORIGAMI_INVALID,
        "%s: it has too few powers: it serves up to %zu rows, and %zu are needed; "
        "powersOfTau28_hez_final_%02zu.ptau would do, or a file from `origami setup --rows %zu`",
        file->source.name, file->layout.facts.rows, rows, power, rows);
}

origami_status srs_require_rows(const char *path, size_t rows, origami_error *err) {
    SCRATCH_SETUP(file);
    TRY(setup_open(path, &file, err));
    return require_rows(&file, rows, err);
}

origami_status srs_read_facts(const char *path, srs_facts *facts, origami_error *err) {
    SCRATCH_SETUP(file);
    TRY(setup_open(path, &file, err));
    *facts = file.layout.facts;
    return ORIGAMI_OK;
}

origami_status srs_read_scheme(const char *path, commit_scheme *scheme, origami_error *err) {
    SCRATCH_SETUP(file);
    TRY(setup_open(path, &file, err));
    g1_affine powers[2];
    return read_powers(&file, QUICK_ORDER_BITS, COUNT_OF(powers), powers, scheme, err);
}

origami_status srs_read_key(const char *path, size_t rows, arena *owner, commit_key *key,
                            origami_error *err) {
    SCRATCH_SETUP(file);
    TRY(setup_open(path, &file, err));
    TRY(require_rows(&file, rows, err));
    const srs_layout *layout = &file.layout;
    g1_affine *points; // the powers, and then the bases
    TRY(memory_require(2.0 * (double)rows * sizeof *points, "the KZG key", err));
    size_t room = max_size(rows, 2);
    NEW_RAW(owner, points, room);
    commit_scheme scheme;
    TRY(read_powers(&file, SETUP_MOST_BITS, layout->facts.format == SRS_OWN ? 2 : room, points,
                    &scheme, err));
    if (!layout->facts.prepared) {
        TRY(setup_to_lagrange(&scheme, points, rows, err));
        return commit_key_of(&scheme, points, rows, owner, key, err);
    }
    TRY(read_points(&file, layout->lagrange + (rows - 1) * sizeof *points, points, rows, err));
    TRY(commit_key_of(&scheme, points, rows, owner, key, err));
    return blame(&file, setup_check_lagrange(key, err), err);
}
