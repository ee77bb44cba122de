// Square roots in Fq, many at a time.
#pragma once

#include "field/fq.h"

// Raises each to the power (q + 1) / 4, which gives a square root if it has one.
void fq_root_candidates(fq *values, size_t count);
void fq_root_candidates_fma(fq *values, size_t count);
void fq_root_candidates_ifma(fq *values, size_t count);
