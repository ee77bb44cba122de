// The start of a proof or a state: how it was made. See docs/formats/proof.md.
#pragma once

#include "fold/protocol.h"

typedef struct {
    transcript_hash hash;
    commit_kind commitments;
    origami_scheme scheme;
    origami_lookup lookup;
    origami_final final;
    origami_digest context;
    uint64_t steps; // 0 in the interactive form, where it is not known yet
} proof_header;

static inline bool header_is_recursive(const proof_header *header) {
    return header->hash == TRANSCRIPT_POSEIDON2;
}

// After the envelope: five choices, the context, the steps, and a checksum of those.
enum { HEADER_FIELD_BYTES = 5 + DIGEST_BYTES + 8, HEADER_BYTES = HEADER_FIELD_BYTES + 4 };

void header_write(writer *out, const protocol *p, origami_final final, uint64_t steps);
MUST_CHECK origami_status header_read(reader *in, proof_header *header, origami_error *err);

// As the command spells them.
const char *header_scheme_name(origami_scheme scheme);
const char *header_lookup_name(origami_lookup argument);
const char *header_final_name(origami_final final);
const char *header_commitments_name(commit_kind kind);
