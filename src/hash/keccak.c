// The steps have the names of FIPS 202, section 3.2, and their constants are worked out as there.
// A proof hashes only a few kilobytes with this, so it is written to be short.
#include "hash/keccak.h"

#include <string.h>

enum { ROUNDS = 24, RATE = 136, FIRST_PADDING = 0x01, LAST_PADDING = 0x80 };

static uint64_t rotate(uint64_t lane, unsigned by) {
    return lane << by % 64 | lane >> (64 - by % 64) % 64;
}

static void theta(uint64_t a[KECCAK_LANES]) {
    uint64_t parity[5] = {0};
    for (size_t i = 0; i < KECCAK_LANES; i++) {
        parity[i % 5] ^= a[i];
    }
    for (size_t i = 0; i < KECCAK_LANES; i++) {
        a[i] ^= parity[(i + 4) % 5] ^ rotate(parity[(i + 1) % 5], 1);
    }
}

static void rho_and_pi(uint64_t a[KECCAK_LANES]) {
    unsigned x = 1, y = 0;
    uint64_t moving = a[x];
    for (unsigned t = 1; t < KECCAK_LANES; t++) {
        unsigned next_y = (2 * x + 3 * y) % 5;
        x = y;
        y = next_y;
        uint64_t displaced = a[x + 5 * y];
        a[x + 5 * y] = rotate(moving, t * (t + 1) / 2);
        moving = displaced;
    }
}

static void chi(uint64_t a[KECCAK_LANES]) {
    for (uint64_t *row = a; row < a + KECCAK_LANES; row += 5) {
        uint64_t before[5];
        memcpy(before, row, sizeof before);
        for (size_t x = 0; x < 5; x++) {
            row[x] ^= ~before[(x + 1) % 5] & before[(x + 2) % 5];
        }
    }
}

// The round constants come from a shift register with the polynomial x^8 + x^6 + x^5 + x^4 + 1.
static void iota(uint64_t a[KECCAK_LANES], uint8_t *shift_register) {
    for (unsigned j = 0; j < 7; j++) {
        a[0] ^= (uint64_t)(*shift_register & 1) << ((1U << j) - 1);
        *shift_register = (uint8_t)(*shift_register << 1 ^ (*shift_register >> 7) * 0x71);
    }
}

static void permute(uint64_t a[KECCAK_LANES]) {
    uint8_t shift_register = 1;
    for (size_t round = 0; round < ROUNDS; round++) {
        theta(a);
        rho_and_pi(a);
        chi(a);
        iota(a, &shift_register);
    }
}

static void add_byte(keccak *k, size_t place, uint8_t byte) {
    k->lanes[place / 8] ^= (uint64_t)byte << place % 8 * 8;
}

void keccak_absorb(keccak *k, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        add_byte(k, k->taken++, ((const uint8_t *)bytes)[i]);
        if (k->taken == RATE) {
            permute(k->lanes);
            k->taken = 0;
        }
    }
}

void keccak_finish(keccak k, uint8_t hash[KECCAK_BYTES]) {
    add_byte(&k, k.taken, FIRST_PADDING);
    add_byte(&k, RATE - 1, LAST_PADDING);
    permute(k.lanes);
    memcpy(hash, k.lanes, KECCAK_BYTES);
}
