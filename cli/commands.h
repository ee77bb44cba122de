// The commands of `origami`.
#pragma once

#include "job.h"

extern const command command_check, command_prove;                 // prove.c
extern const command command_fold, command_merge, command_finish;  // state.c
extern const command command_verify, command_key;                  // verify.c
extern const command command_solidity, command_calldata;           // verify.c
extern const command command_setup, command_info, command_explain; // tools.c
extern const command command_witness;                              // witness.c
