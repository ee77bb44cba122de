// When a prover precomputes multiples of its bases, and when it gives them up.
//
// They save about an eighth of a sum of full-size scalars, and cost about twelve such sums. The
// length of a run is not known in advance, so they are built once they would already have paid for
// themselves. They are released before the final proof, and do not raise the peak memory.
// See docs/msm.md.
#pragma once

#include "fold/prover.h"

// Counts the step just folded, and builds the multiples if they are now due.
// Without memory for the multiples, the run is only slower.
void multiples_build_when_due(prover *p, part_prover *own);
void multiples_release(prover *p);
