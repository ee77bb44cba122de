// The options that make steps from circom's inputs, and chain them.
#pragma once

#include "job.h"

// Checks that those options go together, and passes --chain-signal on.
origami_status circom_choose(job *work, origami_error *err);
// Makes the generator, if there are --inputs, and starts its run.
origami_status circom_load_generator(job *work, origami_error *err);
// Takes the generator to the first step, with the values of --start if there are any.
origami_status circom_start(const job *work, origami_error *err);
// Takes it to where the prover's steps end.
origami_status circom_continue(const job *work, origami_error *err);
