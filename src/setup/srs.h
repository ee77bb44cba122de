// KZG setups on disk: a snarkjs .ptau, halo2's parameters, or a file of our own.
#pragma once

#include "commit/commit.h"

// Reads and checks only tau * G2 and the first two powers in G1.
MUST_CHECK origami_status srs_read_scheme(const char *path, commit_scheme *scheme,
                                          origami_error *err);
// Reads only what `rows` rows need, and checks with pairings that the points are what they claim.
MUST_CHECK origami_status srs_read_key(const char *path, size_t rows, arena *owner, commit_key *key,
                                       origami_error *err);
// Fails as srs_read_key would if the file is too small, and reads no point.
MUST_CHECK origami_status srs_require_rows(const char *path, size_t rows, origami_error *err);
// Writes a new one-party setup, and wipes its secret.
MUST_CHECK origami_status srs_write_new(size_t rows, writer *out, origami_error *err);

typedef enum { SRS_OWN, SRS_PTAU, SRS_PRUNED_PTAU, SRS_HALO2 } srs_format;

typedef struct {
    srs_format format;
    bool prepared;          // it holds the Lagrange form that we use
    size_t rows;            // the most that it serves
    uint32_t contributions; // A pruned .ptau and halo2's file do not say.
} srs_facts;

MUST_CHECK origami_status srs_read_facts(const char *path, srs_facts *facts, origami_error *err);
