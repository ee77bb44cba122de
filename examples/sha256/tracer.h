// Fills the columns of sha256.ori, step after step.
#pragma once

#include <origami.h>

#include "message.h"

typedef struct tracer tracer;

// The circuit is sha256.ori, with any number of rows.
origami_status tracer_new(const origami_circuit *circuit, tracer **made, origami_error *error);
void tracer_free(tracer *self);

// Hashes one more block. It is taken as given: to judge its padding is the circuit's job.
void tracer_add(tracer *self, const message_block *block);
// Once this is true, tracer_take must come before the next block.
bool tracer_is_full(const tracer *self);
// Hands out a full step, which lasts until the next is taken.
origami_status tracer_take(tracer *self, origami_step **step, origami_error *error);
// The same, after adding the message's next blocks until the step is full.
origami_status tracer_read(tracer *self, message_reader *reader, origami_step **step,
                           origami_error *error);
