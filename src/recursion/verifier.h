// The native verifier of a recursive proof.
#pragma once

#include "fold/header.h"
#include "recursion/closing.h"

// The byte after the header says which. Both are true of a valid proof, so it is not hashed. They
// differ in five bits, so that damage does not turn one into the other.
typedef enum { SHOWS_LIST = 'l', SHOWS_DIGEST = '#' } recursion_shows;

// Reads all that follows the header, whose context the caller has checked. `keys` is by form.
// `statement` starts empty, and says what was proved only if this succeeds.
MUST_CHECK origami_status recursion_verify(const recursion_setup *setup, const proof_header *header,
                                           const proof_part_key *keys, reader *in,
                                           origami_statement *statement, origami_error *err);
