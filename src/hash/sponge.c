#include "hash/sponge.h"

#include <string.h>

fr sponge_tag(const char *label) {
    uint8_t bytes[2 * FR_BYTES] = {0};
    memcpy(bytes + 1, label, strnlen(label, FR_BYTES - 2));
    return fr_from_wide(bytes);
}

sponge sponge_start(const char *label) {
    return (sponge){.state[SPONGE_RATE] = sponge_tag(label)};
}

void sponge_absorb(sponge *s, fr value) {
    if (s->taken == SPONGE_RATE) {
        poseidon2_permute(s->state);
        s->taken = 0;
    }
    s->state[s->taken++] = value;
    s->offered = 0;
}

fr sponge_draw(sponge *s) {
    if (s->offered == 0) {
        for (size_t i = s->taken; i < SPONGE_RATE; i++) {
            s->state[i] = FR_ZERO;
        }
        s->state[SPONGE_RATE] = fr_add(s->state[SPONGE_RATE], fr_from_u64(1 + s->taken));
        poseidon2_permute(s->state);
        s->taken = 0;
        s->offered = SPONGE_RATE;
    }
    return s->state[SPONGE_RATE - s->offered--];
}
