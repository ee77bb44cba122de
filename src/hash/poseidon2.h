// The Poseidon2 permutation (Grassi, Khovratovich and Schofnegger, ePrint 2023/323) on four
// scalars, with its authors' parameters for BN254: x^5, and 4 full, 56 partial and 4 full rounds.
#pragma once

#include "field/fr.h"

enum {
    POSEIDON2_WIDTH = 4,
    POSEIDON2_FULL_ROUNDS = 8,
    POSEIDON2_PARTIAL_ROUNDS = 56,
    POSEIDON2_ROUNDS = POSEIDON2_FULL_ROUNDS + POSEIDON2_PARTIAL_ROUNDS,
};

// The linear layer before the first round, and of each full round.
static const uint8_t POSEIDON2_MATRIX[POSEIDON2_WIDTH][POSEIDON2_WIDTH] = {
    {5, 7, 1, 3}, {4, 6, 1, 1}, {1, 3, 5, 7}, {1, 1, 4, 6}};

typedef struct {
    fr added[POSEIDON2_ROUNDS][POSEIDON2_WIDTH]; // a partial round has only the first
    // The linear layer of a partial round takes x[i] to diagonal[i] x[i] + the sum of all x.
    fr diagonal[POSEIDON2_WIDTH];
} poseidon2_constants;

const poseidon2_constants *poseidon2_get_constants(void);

static inline bool poseidon2_is_full(size_t round) {
    return round < POSEIDON2_FULL_ROUNDS / 2 ||
           round >= POSEIDON2_ROUNDS - POSEIDON2_FULL_ROUNDS / 2;
}

// The permutation is poseidon2_mix, and then each round in turn.
void poseidon2_permute(fr x[POSEIDON2_WIDTH]);
void poseidon2_mix(fr x[POSEIDON2_WIDTH]);
void poseidon2_round(fr x[POSEIDON2_WIDTH], size_t round);
