// A duplex sponge on Poseidon2. Three places of the state take scalars in and give them out, and
// the fourth, the capacity, starts as a tag for the use.
//
// Scalars overwrite the three places, and a full block is permuted when a further scalar comes. A
// draw that follows input sets the block's unused places to 0 and adds 1 + the number of used ones
// to the capacity, so that no message hashes like itself with a 0 added.
// gadget/hasher.h is the same sponge in a circuit. See docs/formats/recursive.md.
#pragma once

#include "hash/poseidon2.h"

enum { SPONGE_RATE = POSEIDON2_WIDTH - 1 };

typedef struct {
    fr state[POSEIDON2_WIDTH];
    uint8_t taken;   // places of the block that hold input
    uint8_t offered; // scalars that can still be drawn without a permutation
} sponge;

// 256 times the label's bytes, as a little-endian number. The label has at most 30.
fr sponge_tag(const char *label);

sponge sponge_start(const char *label);
void sponge_absorb(sponge *s, fr value);
fr sponge_draw(sponge *s);
