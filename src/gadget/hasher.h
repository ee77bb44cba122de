// The sponge of hash/sponge.h on the machine. As with a transcript, receiving is what hashes.
#pragma once

#include "gadget/points.h"
#include "hash/sponge.h"

typedef struct {
    machine *m;
    var state[POSEIDON2_WIDTH];
    uint8_t taken, offered;
} hasher;

hasher hasher_start(machine *m, const char *label);
void hasher_absorb(hasher *h, var value);
void hasher_absorb_all(hasher *h, const var *values, size_t count);
void hasher_absorb_point(hasher *h, point_var point);
var hasher_draw(hasher *h);
// What would be drawn next. The hasher stays as it is.
var hasher_digest(hasher h);
// The same state as a native sponge, with the values of this run.
sponge hasher_sponge(const hasher *h);

// These read from the machine's input, and absorb it.
var hasher_receive(hasher *h);
void hasher_receive_all(hasher *h, var *values, size_t count);
point_var hasher_receive_point(hasher *h);
