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

enum { RECURSIVE_KEY_VERSION = 2, EVM_KEY_VERSION = 3, SUMCHECK_PROOF_VERSION = 2 };

file_kind file_kind_of(const uint8_t *bytes, size_t size);
// "circuit", "proof" and so on.
const char *file_kind_name(file_kind kind);

void envelope_begin(writer *out, file_kind kind);
void envelope_begin_version(writer *out, file_kind kind, uint32_t version);
// Appends the BLAKE2b-256 of all that was written.
void envelope_seal(writer *out);

// Reads the magic and the version, and says what the file is if it is something else.
MUST_CHECK origami_status envelope_open(reader *in, file_kind kind, origami_error *err);
// The same for a sealed file: checks the checksum too, and takes it off the reader's end.
MUST_CHECK origami_status envelope_open_sealed(reader *in, file_kind kind, origami_error *err);

// Of a file that one of those has opened.
uint32_t envelope_version(const reader *in);

// BLAKE2b-256.
origami_digest digest_of(const void *bytes, size_t size);
bool digest_equal(const origami_digest *a, const origami_digest *b);
