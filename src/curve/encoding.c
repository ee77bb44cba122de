// Points from their x: decoding, and hashing to the curve.
#include "base/parallel.h"
#include "curve/g1.h"
#include "curve/roots.h"

#include <sodium.h>
#include <stdatomic.h>
#include <string.h>

enum { FLAGS_AT = 31, ODD_FLAG = 0x80, INFINITY_FLAG = 0x40, GROUP = 128 };

static const g1_bytes INFINITY_BYTES = {.bytes[FLAGS_AT] = INFINITY_FLAG};

// Sets the y of at most GROUP points from their x: the even one, or 0 where there is none.
static void solve_for_y(g1_affine *points, size_t count) {
    fq squares[GROUP], roots[GROUP];
    for (size_t i = 0; i < count; i++) {
        roots[i] = squares[i] = g1_y_squared(points[i].x);
    }
    fq_root_candidates(roots, count);
    for (size_t i = 0; i < count; i++) {
        fq even = fq_is_odd(roots[i]) ? fq_neg(roots[i]) : roots[i];
        points[i].y = fq_equal(fq_square(even), squares[i]) ? even : FQ_ZERO;
    }
}

g1_bytes g1_encode(const g1_affine *p) {
    if (g1_affine_is_infinity(p)) {
        return INFINITY_BYTES;
    }
    g1_bytes out;
    fq_encode(p->x, out.bytes);
    out.bytes[FLAGS_AT] |= fq_is_odd(p->y) ? ODD_FLAG : 0;
    return out;
}

// The infinity flag counts as a bit of x here, and puts it above q.
static bool decode_x(g1_bytes bytes, fq *x) {
    bytes.bytes[FLAGS_AT] &= (uint8_t)~ODD_FLAG;
    return fq_decode(bytes.bytes, x);
}

// Returns the place of the first bad one, or `count`.
static size_t decode_group(const g1_bytes *bytes, g1_affine *out, size_t count) {
    bool reduced[GROUP];
    for (size_t i = 0; i < count; i++) {
        out[i].x = FQ_ZERO;
        reduced[i] = decode_x(bytes[i], &out[i].x);
    }
    solve_for_y(out, count);
    for (size_t i = 0; i < count; i++) {
        if (memcmp(&bytes[i], &INFINITY_BYTES, sizeof INFINITY_BYTES) == 0) {
            out[i] = (g1_affine){0};
        } else if (!reduced[i] || fq_is_zero(out[i].y)) {
            return i;
        } else if (bytes[i].bytes[FLAGS_AT] & ODD_FLAG) {
            out[i].y = fq_neg(out[i].y);
        }
    }
    return count;
}

typedef struct {
    const g1_bytes *bytes;
    g1_affine *out;
    _Atomic size_t first_bad;
} decoding;

static void decode_range(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    decoding *job = context;
    if (job->first_bad < begin) {
        return;
    }
    size_t bad = begin + decode_group(job->bytes + begin, job->out + begin, end - begin);
    if (bad < end) {
        parallel_lower(&job->first_bad, bad);
    }
}

size_t g1_decode_many(const g1_bytes *bytes, g1_affine *out, size_t count) {
    decoding job = {bytes, out, count};
    parallel_for(count, GROUP, decode_range, &job);
    return job.first_bad;
}

typedef struct {
    const char *label;
    uint64_t first;
    g1_affine *out;
} hashing;

// BLAKE2b-512(label || index || counter) modulo q.
static fq hash_to_x(const char *label, uint64_t index, uint32_t counter) {
    crypto_generichash_blake2b_state state;
    uint8_t digest[64];
    crypto_generichash_blake2b_init(&state, NULL, 0, sizeof digest);
    crypto_generichash_blake2b_update(&state, (const uint8_t *)label, strlen(label));
    crypto_generichash_blake2b_update(&state, (const uint8_t *)&index, sizeof index);
    crypto_generichash_blake2b_update(&state, (const uint8_t *)&counter, sizeof counter);
    crypto_generichash_blake2b_final(&state, digest, sizeof digest);
    return fq_from_wide(digest);
}

// Each point takes the first counter whose x is on the curve. Half the tries fail; they stay in
// the group with their next counter, and new points fill it up.
static void hash_range(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    const hashing *job = context;
    struct attempt {
        size_t place;
        uint32_t counter;
    } tries[GROUP];
    g1_affine points[GROUP];
    for (size_t waiting = 0; begin < end || waiting > 0;) {
        size_t count = waiting;
        while (count < GROUP && begin < end) {
            tries[count++] = (struct attempt){begin++, 0};
        }
        for (size_t i = 0; i < count; i++) {
            points[i].x = hash_to_x(job->label, job->first + tries[i].place, tries[i].counter);
        }
        solve_for_y(points, count);
        waiting = 0;
        for (size_t i = 0; i < count; i++) {
            if (fq_is_zero(points[i].y)) {
                tries[waiting++] = (struct attempt){tries[i].place, tries[i].counter + 1};
            } else {
                job->out[tries[i].place] = points[i];
            }
        }
    }
}

void g1_hash_many(const char *label, uint64_t first, g1_affine *out, size_t count) {
    hashing job = {label, first, out};
    parallel_for(count, (size_t)4 * GROUP, hash_range, &job);
}
