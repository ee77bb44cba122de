// The commands of `origami`.
#pragma once

#include "job.h"

extern const command check_command, prove_command;                 // prove.c
extern const command fold_command, merge_command, finish_command;  // state.c
extern const command verify_command, key_command;                  // verify.c
extern const command setup_command, info_command, explain_command; // tools.c
