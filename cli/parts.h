// The NAME of NAME=TRACE: finding a part of the circuit by its name.
#pragma once

#include "message.h"

typedef struct {
    const origami_circuit *circuit;
    uint32_t *sorted; // the parts' numbers, by name
} parts_index;

origami_status parts_index_new(const origami_circuit *circuit, parts_index *index,
                               origami_error *err);
void parts_index_free(parts_index *index);

// Takes "NAME=" off the front of `*path`. A circuit of one part needs no name.
origami_status parts_take_name(const parts_index *index, const char **path, uint32_t *part,
                               origami_error *err);
