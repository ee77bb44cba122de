#include "base/envelope.h"

#include <sodium.h>
#include <string.h>

static const struct {
    char magic[MAGIC_BYTES + 1];
    const char *name;
} kinds[] = {
    [FILE_CIRCUIT] = {"\x89ORICIRC", "circuit"},
    [FILE_TRACE] = {"\x89ORITRAC", "trace"},
    [FILE_PROOF] = {"\x89ORIPROF", "proof"},
    [FILE_STATE] = {"\x89ORISTAT", "state"},
    [FILE_KEY] = {"\x89ORIVKEY", "key"},
    [FILE_SETUP] = {"\x89ORISETP", "setup"},
    [FILE_CACHE] = {"\x89ORICACH", "cache of bases"},
    [FILE_FOREIGN] = {"", "foreign file"},
};

file_kind file_kind_of(const uint8_t *bytes, size_t size) {
    file_kind kind = 0;
    while (kind < FILE_FOREIGN &&
           (size < MAGIC_BYTES || memcmp(bytes, kinds[kind].magic, MAGIC_BYTES) != 0)) {
        kind++;
    }
    return kind;
}

const char *file_kind_name(file_kind kind) {
    return kinds[kind].name;
}

void envelope_begin_version(writer *out, file_kind kind, uint32_t version) {
    write_bytes(out, kinds[kind].magic, MAGIC_BYTES);
    write_u32(out, version);
}

void envelope_begin(writer *out, file_kind kind) {
    envelope_begin_version(out, kind, FORMAT_VERSION);
}

uint32_t envelope_version(const reader *in) {
    uint32_t version;
    memcpy(&version, in->data + MAGIC_BYTES, sizeof version);
    return version;
}

void envelope_seal(writer *out) {
    origami_digest checksum = digest_of(out->data, out->size);
    write_bytes(out, &checksum, sizeof checksum);
}

origami_status envelope_open(reader *in, file_kind kind, origami_error *err) {
    file_kind found = file_kind_of(in->data + in->at, reader_left(in));
    READ_REQUIRE(in, found != FILE_FOREIGN, "this is not an Origami %s", kinds[kind].name);
    READ_REQUIRE(in, found == kind, "this is a %s, not a %s", kinds[found].name, kinds[kind].name);
    in->at += MAGIC_BYTES;
    uint32_t version;
    TRY(read_u32(in, &version, err));
    uint32_t latest = kind == FILE_KEY     ? EVM_KEY_VERSION
                      : kind == FILE_PROOF ? SUMCHECK_PROOF_VERSION
                                           : FORMAT_VERSION;
    READ_REQUIRE(in, version >= FORMAT_VERSION && version <= latest,
                 "the %s has format version %u, and this Origami reads only %s%u", kinds[kind].name,
                 version, latest > FORMAT_VERSION ? "up to " : "", latest);
    return ORIGAMI_OK;
}

origami_status envelope_open_sealed(reader *in, file_kind kind, origami_error *err) {
    TRY(envelope_open(in, kind, err));
    if (reader_left(in) >= DIGEST_BYTES) {
        in->size -= DIGEST_BYTES;
        origami_digest checksum = digest_of(in->data, in->size);
        if (memcmp(&checksum, in->data + in->size, DIGEST_BYTES) == 0) {
            return ORIGAMI_OK;
        }
    }
    return FAIL(err, in->fault == ORIGAMI_FALSE ? ORIGAMI_FALSE : ORIGAMI_INVALID,
                "%s: the %s is damaged or cut short: its checksum does not match", in->name,
                kinds[kind].name);
}

origami_digest digest_of(const void *bytes, size_t size) {
    origami_digest digest;
    crypto_generichash_blake2b(digest.bytes, sizeof digest.bytes, bytes, size, NULL, 0);
    return digest;
}

bool digest_equal(const origami_digest *a, const origami_digest *b) {
    return memcmp(a, b, sizeof *a) == 0;
}
