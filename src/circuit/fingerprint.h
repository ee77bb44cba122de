// Telling steps apart, at the speed of reading them. It finds mistakes, and is no cryptographic
// hash.
#pragma once

#include "circuit/step.h"

// Of the step's part and of all that its trace gave it. Never 0. States hold it, so it must stay as
// docs/formats/state.md defines it.
uint64_t fingerprint_of(const origami_step *step);
