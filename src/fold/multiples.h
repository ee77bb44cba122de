// When a prover builds tables of multiples of its bases, and when it gives them up.
//
// They save about an eighth of a sum of full-size scalars, and cost about twelve such sums. How
// long a run will be is not known, so they are built once they would already have paid for
// themselves. They take only memory that the final proof will need anyway, and are released before
// it.
#pragma once

#include "fold/prover.h"

// After each step. Without memory for the tables, the run is only slower.
void multiples_consider(prover *p, part_prover *own);
void multiples_release(prover *p);
