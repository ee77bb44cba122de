// The field that a .r1cs or .wtns file declares.
#pragma once

#include "base/error.h"

enum { MAX_PRIME_BYTES = 64 };

// Refuses a little-endian prime other than the order of BN254, and names both. The message lacks
// the place. It reads no bytes if `size` is above MAX_PRIME_BYTES.
MUST_CHECK origami_status prime_check(const uint8_t *prime, size_t size, origami_error *err);
