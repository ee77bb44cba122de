// For tests of the readers of traces: a file's steps, written out as text.
#pragma once

#include "base/bytes.h"

#define MODULUS "21888242871839275222246405745257275088548364400416034343698204186575808495617"

// The warnings given through `options_that_listen`, a line each, since it was last called.
extern origami_error heard;
origami_options *options_that_listen(void);

// The columns from the trace of all steps, such as "1 2; 3 4 | 5 6; 7 -1" for two steps of two
// columns, and "*" for a step without any. On a failure the message is in `error`.
extern origami_error steps_read;
origami_status read_steps(const origami_circuit *circuit, const char *path);
