// Copies, as a permutation whose cycles are the classes of equal cells: all copies hold exactly if
// each cell equals the next in its cycle.
// See docs/protocol.md#relations.
#include "relation/lowering.h"

static uint32_t least_of_class(uint32_t *parents, uint32_t place) {
    while (parents[place] != place) {
        parents[place] = parents[parents[place]];
        place = parents[place];
    }
    return place;
}

origami_status lower_copied_columns(lowering *l, origami_error *err) {
    SCRATCH(scratch);
    const part *from = l->from;
    relation *rel = l->rel;
    bool *touched;
    NEW(&scratch, touched, from->columns.count);
    for (size_t i = 0; i < from->copies.count; i++) {
        touched[from->copies.items[i].a.column] = touched[from->copies.items[i].b.column] = true;
    }
    for (origami_column c = 0; c < from->columns.count; c++) {
        if (touched[c]) {
            PUSH(l->owner, rel->copied, c);
        }
    }
    return ORIGAMI_OK;
}

origami_status lower_copies(const part *from, arena *owner, relation *rel, origami_error *err) {
    SCRATCH(scratch);
    if (rel->copied.count * rel->rows > UINT32_MAX) {
        return FAIL(err, ORIGAMI_INVALID, "copies touch columns with 2^32 cells or more in all");
    }
    uint32_t *positions;
    NEW(&scratch, positions, from->columns.count);
    for (uint32_t k = 0; k < rel->copied.count; k++) {
        positions[rel->copied.items[k]] = k;
    }

    uint32_t rows = (uint32_t)rel->rows;
    uint32_t places = (uint32_t)rel->copied.count * rows;
    uint32_t *parents;
    uint32_t *next;
    NEW_RAW(&scratch, parents, places);
    NEW_RAW(owner, next, places);
    for (uint32_t place = 0; place < places; place++) {
        parents[place] = next[place] = place;
    }
    for (size_t i = 0; i < from->copies.count; i++) {
        copy pair = from->copies.items[i];
        uint32_t a = least_of_class(parents, positions[pair.a.column] * rows + pair.a.row);
        uint32_t b = least_of_class(parents, positions[pair.b.column] * rows + pair.b.row);
        parents[max_size(a, b)] = (uint32_t)min_size(a, b);
    }
    // Each cycle ascends from its least place, however the copies were written.
    for (uint32_t place = places; place-- > 0;) {
        uint32_t least = least_of_class(parents, place);
        if (least != place) {
            next[place] = next[least];
            next[least] = place;
        }
    }
    rel->next_copy = next;
    return ORIGAMI_OK;
}
