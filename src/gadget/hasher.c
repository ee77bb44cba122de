#include "gadget/hasher.h"

hasher hasher_start(machine *m, const char *label) {
    return (hasher){.m = m, .state[SPONGE_RATE] = machine_constant(m, sponge_tag(label))};
}

void hasher_absorb(hasher *h, var value) {
    if (h->taken == SPONGE_RATE) {
        machine_permute(h->m, h->state);
        h->taken = 0;
    }
    h->state[h->taken++] = value;
    h->offered = 0;
}

void hasher_absorb_all(hasher *h, const var *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        hasher_absorb(h, values[i]);
    }
}

void hasher_absorb_point(hasher *h, point_var point) {
    var pieces[G1_PIECES];
    point_pieces(h->m, point, pieces);
    hasher_absorb_all(h, pieces, G1_PIECES);
}

var hasher_draw(hasher *h) {
    if (h->offered == 0) {
        for (size_t i = h->taken; i < SPONGE_RATE; i++) {
            h->state[i] = VAR_ZERO;
        }
        h->state[SPONGE_RATE] =
            machine_affine(h->m, FR_ONE, h->state[SPONGE_RATE], fr_from_u64(1 + h->taken));
        machine_permute(h->m, h->state);
        h->taken = 0;
        h->offered = SPONGE_RATE;
    }
    return h->state[SPONGE_RATE - h->offered--];
}

var hasher_digest(hasher h) {
    return hasher_draw(&h);
}

sponge hasher_sponge(const hasher *h) {
    sponge made = {.taken = h->taken, .offered = h->offered};
    for (size_t i = 0; i < POSEIDON2_WIDTH; i++) {
        made.state[i] = machine_value(h->m, h->state[i]);
    }
    return made;
}

var hasher_receive(hasher *h) {
    var value = machine_read(h->m);
    hasher_absorb(h, value);
    return value;
}

void hasher_receive_all(hasher *h, var *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        values[i] = hasher_receive(h);
    }
}

point_var hasher_receive_point(hasher *h) {
    point_var point = point_read(h->m);
    hasher_absorb_point(h, point);
    return point;
}
