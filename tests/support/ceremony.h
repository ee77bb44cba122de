// KZG setups whose secret the test knows, made the slow and plain way.
#pragma once

#include "commit/commit.h"

// A full-width scalar that is a function of `seed`.
fr known_secret(uint64_t seed);
// L_j(tau) G1 for the domain of `rows` rows.
void known_lagrange(fr tau, size_t rows, g1_affine *out);
commit_key known_kzg_key(fr tau, size_t rows, arena *owner);
// A point on the twist that is not in G2.
g2_affine point_outside_g2(void);

// A section of a .ptau, .r1cs or .wtns file. Gives the offset of its body.
size_t write_section(writer *out, uint32_t type, const void *body, size_t size);

// A .ptau file, and where the bodies of its sections start. Of the powers in G2 only the first two
// are there, and zeros stand for the rest.
typedef struct {
    writer file;
    size_t header, g1_powers, g2_powers, lagrange;
} ceremony;

// The caller frees `file`.
ceremony ceremony_of(fr tau, uint32_t power, bool prepared);

// cmocka fixtures: a new folder as the working directory and as XDG_CACHE_HOME.
int enter_empty_folder(void **state);
int leave_empty_folder(void **state);
void save_bytes(const char *path, const void *bytes, size_t size);
