// The file holds k, then 2^k powers in G1, 2^k Lagrange points, G2 and tau G2. The Lagrange points
// are for another root of unity than ours, so they are passed over.
#include "setup/halo2.h"

#include <string.h>

#include "setup/checks.h"

static uint32_t bits_of(const uint8_t *start) {
    uint32_t bits;
    memcpy(&bits, start, sizeof bits);
    return bits;
}

// The generator's x is 1. A compressed point has it as a plain integer, with flags in the last
// byte.
static bool is_compressed(const uint8_t *start) {
    static const uint8_t one[sizeof(fq) - 1] = {1};
    return memcmp(start + sizeof(uint32_t), one, sizeof one) == 0;
}

bool halo2_is_setup(const uint8_t *start, size_t size) {
    return size >= HALO2_START_BYTES && bits_of(start) >= 1 && bits_of(start) <= SETUP_MOST_BITS &&
           (memcmp(start + sizeof(uint32_t), &G1_GENERATOR.x, sizeof(fq)) == 0 ||
            is_compressed(start));
}

origami_status halo2_layout(const uint8_t *start, const byte_source *file, srs_layout *layout,
                            origami_error *err) {
    if (is_compressed(start)) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%s: this looks like a halo2 setup with compressed points: write it with "
                    "SerdeFormat::RawBytes, as ParamsKZG::write does",
                    file->name);
    }
    size_t rows = (size_t)1 << bits_of(start);
    *layout =
        (srs_layout){.facts = {.format = SRS_HALO2, .rows = rows}, .g1_powers = sizeof(uint32_t)};
    layout->g2_powers = layout->g1_powers + 2 * rows * sizeof(g1_affine);
    return layout_require_size(file, layout, layout->g2_powers + 2 * sizeof(g2_affine), err);
}
