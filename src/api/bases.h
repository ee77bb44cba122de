// The bases that the options name, loaded once for each number of rows.
#pragma once

#include "commit/commit.h"

// Starts as {0}, with `srs` set.
typedef struct {
    const char *srs; // or NULL for Pedersen
    commit_key *by_bits[32];
} bases_store;

MUST_CHECK origami_status bases_get(bases_store *store, size_t rows, arena *owner,
                                    const commit_key **key, origami_error *err);

bool bases_same_commitments(const commit_scheme *a, const commit_scheme *b);
