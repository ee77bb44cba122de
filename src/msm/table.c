// Multiplying one fixed point: a table has every digit's multiple in every window.
#include "base/parallel.h"
#include "curve/adder.h"
#include "msm/batch.h"
#include "msm/msm.h"
#include "msm/plan.h"

#include <stdlib.h>

enum { SMALL_WIDTH = 8, LARGE_WIDTH = 12, LARGE_FROM = 4096, STRETCH = 4 * ADDER_CAPACITY };

struct g1_table {
    unsigned width, windows;
    g1_affine *entries; // [(d - 1) * windows + w] = d * 2^(w * width) * point
};

static origami_status fill_table(g1_table *table, const g1_affine *point, unsigned width,
                                 arena *owner, origami_error *err) {
    SCRATCH(scratch);
    adder *batch;
    g1 *powers;
    size_t windows = msm_plan_pieces(width), size = windows * msm_plan_buckets(width);
    *table = (g1_table){.width = width, .windows = (unsigned)windows};
    NEW_RAW(owner, table->entries, size);
    NEW_RAW(&scratch, powers, windows);
    TRY(adder_new(&scratch, &batch, err));
    g1 power = g1_from_affine(point);
    for (size_t window = 0; window < windows; window++) {
        powers[window] = power;
        for (unsigned bit = 0; bit < width; bit++) {
            g1_double(&power, &power);
        }
    }
    g1_affine *entries = table->entries;
    g1_to_affine_many(entries, powers, windows);
    for (size_t known = windows; known < size; known *= 2) {
        for (size_t i = 0; i < known; i++) {
            adder_push(batch, &entries[known + i], g1_ref_to(&entries[i], false),
                       g1_ref_to(&entries[known - windows + i % windows], false));
        }
        adder_run(batch);
    }
    return ORIGAMI_OK;
}

typedef struct {
    uint64_t doubled[5]; // twice the magnitude
    bool negative;
} signed_scalar;

static signed_scalar signed_scalar_of(fr scalar) {
    bool negative = false;
    u256 k = fr_magnitude(scalar, &negative);
    k = u256_add(k, k);
    return (signed_scalar){{k.limb[0], k.limb[1], k.limb[2], k.limb[3], 0}, negative};
}

// The scalar's part in one window, or NULL for none.
static g1_ref look_up(const g1_table *table, const signed_scalar *k, unsigned window) {
    unsigned start = window * table->width;
    const uint64_t *limbs = &k->doubled[start / 64];
    int32_t digit = digits_booth(digits_bits_from(limbs[0], limbs[1], start % 64), table->width);
    if (digit == 0) {
        return NULL;
    }
    size_t place = (size_t)(abs(digit) - 1) * table->windows + window;
    return g1_ref_to(&table->entries[place], (digit < 0) != k->negative);
}

origami_status g1_table_new(const g1_affine *point, arena *owner, const g1_table **table,
                            origami_error *err) {
    g1_table *made;
    NEW(owner, made, 1);
    TRY(fill_table(made, point, SMALL_WIDTH, owner, err));
    *table = made;
    return ORIGAMI_OK;
}

void g1_table_add(const g1_table *table, fr scalar, g1 *sum) {
    signed_scalar k = signed_scalar_of(scalar);
    g1_ref parts[SCALAR_BITS];
    size_t count = 0;
    for (unsigned window = 0; window < table->windows; window++) {
        parts[count] = look_up(table, &k, window);
        __builtin_prefetch(parts[count]);
        count += parts[count] != NULL;
    }
    for (size_t i = 0; i < count; i++) {
        g1_affine part = g1_ref_value(parts[i]);
        g1_add_affine(sum, sum, &part);
    }
}

typedef struct {
    g1_table table;
    const fr *scalars;
    g1_affine *out;
    size_t count;
} multiples_job;

static void multiply_batch(const g1_table *table, adder *batch, const signed_scalar *scalars,
                           g1_affine *out, size_t count) {
    for (unsigned window = 0; window < table->windows; window++) {
        for (size_t i = 0; i < count; i++) {
            g1_ref part = look_up(table, &scalars[i], window);
            if (window == 0) {
                out[i] = part ? g1_ref_value(part) : (g1_affine){0};
            } else if (part) {
                adder_push(batch, &out[i], g1_ref_to(&out[i], false), part);
            }
        }
        adder_run(batch);
    }
}

static origami_status multiply_stretch(void *context, size_t index, origami_error *err) {
    const multiples_job *work = context;
    SECRET_SCRATCH(scratch);
    adder *batch;
    signed_scalar *scalars;
    TRY(adder_new(&scratch, &batch, err));
    NEW_RAW(&scratch, scalars, ADDER_CAPACITY);
    size_t end = min_size((index + 1) * STRETCH, work->count);
    for (size_t first = index * STRETCH; first < end; first += ADDER_CAPACITY) {
        size_t count = min_size(ADDER_CAPACITY, end - first);
        for (size_t i = 0; i < count; i++) {
            scalars[i] = signed_scalar_of(work->scalars[first + i]);
        }
        multiply_batch(&work->table, batch, scalars, work->out + first, count);
    }
    return ORIGAMI_OK;
}

origami_status g1_multiples(g1_affine *out, const g1_affine *base, const fr *scalars, size_t count,
                            origami_error *err) {
    SCRATCH(scratch);
    multiples_job work = {.scalars = scalars, .out = out, .count = count};
    TRY(fill_table(&work.table, base, count < LARGE_FROM ? SMALL_WIDTH : LARGE_WIDTH, &scratch,
                   err));
    return parallel_tasks((count + STRETCH - 1) / STRETCH, multiply_stretch, &work, err);
}
