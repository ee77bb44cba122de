// What our binary files share: a magic and a version in front and, for most, a checksum behind.
#pragma once

#include "base/bytes.h"

typedef enum {
    FILE_CIRCUIT,
    FILE_TRACE,
    FILE_PROOF,
    FILE_STATE,
    FILE_KEY,
    FILE_SETUP,
    FILE_CACHE,
    FILE_FOREIGN,
} file_kind;

enum { MAGIC_BYTES = 8, ENVELOPE_BYTES = MAGIC_BYTES + 4, FORMAT_VERSION = 1, DIGEST_BYTES = 32 };

file_kind file_kind_of(const uint8_t *bytes, size_t size);
// "circuit", "proof" and so on.
const char *file_kind_name(file_kind kind);

void envelope_begin(writer *out, file_kind kind);
// Appends the BLAKE2b-256 of all that was written.
void envelope_seal(writer *out);

// Reads the magic and the version, and says what the file is if it is something else.
MUST_CHECK origami_status envelope_open(reader *in, file_kind kind, origami_error *err);
// The same for a sealed file: checks the checksum too, and takes it off the reader's end.
MUST_CHECK origami_status envelope_open_sealed(reader *in, file_kind kind, origami_error *err);

// BLAKE2b-256.
origami_digest digest_of(const void *bytes, size_t size);
bool digest_equal(const origami_digest *a, const origami_digest *b);
