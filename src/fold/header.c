// Writes and reads the header. The verifier trusts none of it: it computes the context from its own
// circuit and the header's choices, and compares the two.
// See docs/formats/proof.md.
#include "fold/header.h"

#include <string.h>

enum { CHOICES = 5 };

void header_write(writer *out, const protocol *p, origami_final final, uint64_t steps) {
    uint8_t fields[HEADER_FIELD_BYTES] = {(uint8_t)p->hash, (uint8_t)p->commitments,
                                          (uint8_t)p->scheme, (uint8_t)p->lookup, (uint8_t) final};
    memcpy(fields + CHOICES, &p->context, DIGEST_BYTES);
    memcpy(fields + CHOICES + DIGEST_BYTES, &steps, sizeof steps);
    origami_digest checksum = digest_of(fields, sizeof fields);
    write_bytes(out, fields, sizeof fields);
    write_bytes(out, &checksum, HEADER_BYTES - HEADER_FIELD_BYTES);
}

static bool knows_choices(const proof_header *h) {
    bool recursive = header_is_recursive(h) && h->scheme == ORIGAMI_SCHEME_PROTOSTAR &&
                     h->final == ORIGAMI_FINAL_SUCCINCT;
    bool for_evm = header_is_recursive(h) && h->scheme == ORIGAMI_SCHEME_PROTOSTAR &&
                   h->commitments == COMMIT_KZG && h->final == ORIGAMI_FINAL_EVM;
    return (h->hash == TRANSCRIPT_BLAKE2B || recursive || for_evm) &&
           (h->commitments == COMMIT_PEDERSEN || h->commitments == COMMIT_KZG) &&
           (h->scheme == ORIGAMI_SCHEME_ORIGAMI || h->scheme == ORIGAMI_SCHEME_PROTOSTAR) &&
           (h->lookup == ORIGAMI_LOOKUP_HALO2 || h->lookup == ORIGAMI_LOOKUP_LOGUP) &&
           (h->final <= ORIGAMI_FINAL_REVEAL || for_evm);
}

// The checksum protects nothing. It tells a damaged file from one that needs other inputs.
origami_status header_read(reader *in, proof_header *header, origami_error *err) {
    const uint8_t *fields;
    TRY(read_view(in, HEADER_BYTES, &fields, err));
    origami_digest checksum = digest_of(fields, HEADER_FIELD_BYTES);
    bool whole =
        memcmp(&checksum, fields + HEADER_FIELD_BYTES, HEADER_BYTES - HEADER_FIELD_BYTES) == 0;
    READ_REQUIRE(in, whole, "its header is damaged");
    *header = (proof_header){.hash = fields[0],
                             .commitments = fields[1],
                             .scheme = fields[2],
                             .lookup = fields[3],
                             .final = fields[4]};
    memcpy(&header->context, fields + CHOICES, DIGEST_BYTES);
    memcpy(&header->steps, fields + CHOICES + DIGEST_BYTES, sizeof header->steps);
    READ_REQUIRE(in, knows_choices(header),
                 "it names a hash or a scheme that this Origami does not know");
    return ORIGAMI_OK;
}

const char *header_scheme_name(origami_scheme scheme) {
    return scheme == ORIGAMI_SCHEME_ORIGAMI ? "origami" : "protostar";
}

const char *header_lookup_name(origami_lookup argument) {
    return argument == ORIGAMI_LOOKUP_HALO2 ? "halo2" : "logup";
}

const char *header_final_name(origami_final final) {
    return final == ORIGAMI_FINAL_EVM      ? "evm"
           : final == ORIGAMI_FINAL_REVEAL ? "reveal"
                                           : "succinct";
}

const char *header_commitments_name(commit_kind kind) {
    return kind == COMMIT_KZG ? "kzg" : "pedersen";
}
