#include "base/random.h"

#include <errno.h>
#include <sodium.h>
#include <string.h>
#include <unistd.h>

// libsodium's own source aborts when it fails, and we owe the caller a status.
origami_status rng_seed(rng *source, origami_error *err) {
    *source = (rng){0};
    if (getentropy(source->key, sizeof source->key) != 0) {
        return FAIL(err, ORIGAMI_SYSTEM, "the system's random source failed: %s", strerror(errno));
    }
    return ORIGAMI_OK;
}

void rng_wipe(rng *source) {
    sodium_memzero(source, sizeof *source);
}

void rng_bytes(rng *source, void *bytes, size_t size) {
    memset(bytes, 0, size);
    crypto_stream_chacha20_xor_ic(bytes, bytes, size, (const uint8_t *)&source->stream,
                                  source->block, source->key);
    source->block += (size + 63) / 64;
}
