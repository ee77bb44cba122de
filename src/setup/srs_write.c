// A one-party setup: the envelope, log2 of the rows, G2 and tau G2, G1 and tau G1, and the Lagrange
// bases of every size up to the rows. It has no checksum, as a reader checks all that it uses.
#include <sodium.h>

#include "base/envelope.h"
#include "base/progress.h"
#include "msm/batch.h"
#include "poly/domain.h"
#include "setup/checks.h"
#include "setup/srs.h"

// Deeper than the arithmetic goes, which passes the secret by value.
enum { STACK_TO_WIPE = 64 * 1024 };
// Each batch of points precomputes multiples of the generator anew.
enum { MOST_REPORTS = 16, LEAST_BATCH = 1 << 18 };

static origami_status draw_secret(arena *secrets, fr *tau, origami_error *err) {
    rng *source;
    NEW(secrets, source, 1);
    TRY(rng_seed(source, err));
    *tau = fr_random(source);
    return ORIGAMI_OK;
}

// Not inlined, so that its frame is among those that the caller wipes.
__attribute__((noinline)) static origami_status make_points(size_t rows, g2_affine *tau_g2,
                                                            g1_affine *points, origami_error *err) {
    SECRET_SCRATCH(secrets);
    fr *scalars;
    NEW_RAW(&secrets, scalars, 2 * rows + 1);
    scalars[0] = FR_ONE;
    TRY(draw_secret(&secrets, &scalars[1], err));
    for (size_t size = 1; size <= rows; size *= 2) {
        domain_lagrange(size, scalars[1], scalars + size + 1);
    }
    g2_affine generator = g2_generator();
    *tau_g2 = g2_mul(&generator, scalars[1]);
    size_t count = 2 * rows + 1, batch = max_size(count / MOST_REPORTS + 1, LEAST_BATCH);
    for (size_t done = 0; done < count; done += batch) {
        progress_report("Making the setup", done, count);
        TRY(g1_multiples(points + done, &G1_GENERATOR, scalars + done,
                         min_size(batch, count - done), err));
    }
    return ORIGAMI_OK;
}

origami_status srs_write_new(size_t rows, writer *out, origami_error *err) {
    if (rows < 1 || rows > (size_t)1 << SETUP_MOST_BITS) {
        return FAIL(err, ORIGAMI_INVALID, "a setup is for 1 to 2^%d rows, not %zu", SETUP_MOST_BITS,
                    rows);
    }
    uint32_t bits = 0;
    while ((size_t)1 << bits < rows) {
        bits++;
    }
    rows = (size_t)1 << bits;
    SCRATCH(scratch);
    g2_affine in_g2[2] = {g2_generator()};
    g1_affine *points;
    size_t count = 2 * rows + 1;
    TRY(memory_require(2.0 * (double)count * sizeof *points, "the setup", err));
    NEW_RAW(&scratch, points, count);
    origami_status status = make_points(rows, &in_g2[1], points, err);
    sodium_stackzero(STACK_TO_WIPE);
    TRY(status);
    envelope_begin(out, FILE_SETUP);
    write_u32(out, bits);
    write_bytes(out, in_g2, sizeof in_g2);
    write_bytes(out, points, count * sizeof *points);
    return writer_status(out, err);
}
